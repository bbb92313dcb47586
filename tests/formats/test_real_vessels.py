from collections import Counter

import pytest

from engines.problem.naming import slot_label
from stowtui.formats import ReadOptions, read_document
from stowtui.vessel import select_location
from tests.formats.samples import breaches, cargo, edited, entries, read, saved
from tests.support.shared_data import DATA, needs_data

pytestmark = needs_data
BEIJING = DATA / "baplie" / "v20_lbct_oocl_beijing.edi"
PROFILE = DATA / "vessels" / "oocl_beijing.staf.txt"


@pytest.mark.parametrize(
    ("name", "containers", "holds", "broken"),
    [
        ("v15_bayplan_emma_small", 1059, 5, {"support": 3}),
        ("v15_pstow_estelle_maersk", 5609, 22, {"support": 5, "overstow": 1}),
        ("v15_seacos_feeder", 370, 6, {}),
        ("v20_lbct_oocl_beijing", 2799, 17, {}),
        ("v20_pstow_ange_aphrodite", 1457, 11, {}),
        ("v20_seacos_del_monte_gold", 672, 8, {}),
        ("v22_adt_xpress_euphrates", 609, 11, {"overstow": 17}),
        ("v22_apmt_del_monte_rose", 642, 8, {}),
        ("v31_edifabric_tiny", 1, 0, {}),
        ("v31_seacos_marco_polo_cnytn", 7683, 22, {"overstow": 103}),
    ],
)
def test_every_message_opens_and_is_written_back_unchanged(tmp_path, name, containers, holds, broken):
    document = read_document(DATA / "baplie" / f"{name}.edi")
    assert (document.container_count, len(entries(document))) == (containers, containers)
    assert sum(not location.on_deck for location in document.locations) == holds
    assert Counter(breach.rule for breach in breaches(document)) == broken
    assert saved(tmp_path, document) == (document.path.read_bytes(), "")


def test_the_profile_fits_its_ship():
    document = read_document(BEIJING, ReadOptions(vessel=PROFILE))
    assert sum(len(location.plan) for location in document.locations) == 2799
    assert (len(document.locations), document.warnings) == (153, ())
    (breach,) = breaches(document)
    assert "22/13 carries 153.5 t, 3.5 t over its 40' limit" in breach.message


@pytest.mark.parametrize(("name", "locations", "broken"), [("VSMed2", 108, 25), ("VMLow1", 126, 2)])
def test_the_benchmark_ships_break_only_the_overstow_rule(name, locations, broken):
    ports = tuple(f"ZZPA{letter}" for letter in "BCDEFGHIJKL")
    options = ReadOptions(vessel=DATA / "ships" / f"{name[:2]}.staf", ports=ports)
    document = read_document(DATA / "ships" / f"{name}.edi", options)
    assert (len(document.locations), sum(at.broken for at in document.locations)) == (locations, broken)
    assert {breach.rule for breach in breaches(document)} == {"overstow"}


def test_moves_in_two_locations_are_the_only_changes(tmp_path):
    document = read_document(BEIJING, ReadOptions(vessel=PROFILE))
    for name in ("10-2", "38-3"):
        location = select_location(document, name)
        (a, here), (b, there) = [entry for entry in location.plan.items() if entry[1].length == 40][:2]
        moves = {a: slot_label(location.problem, there), b: slot_label(location.problem, here)}
        document = edited(document, name, moves=moves)
    data, _ = saved(tmp_path, document)
    pairs = zip(BEIJING.read_bytes().split(b"'"), data.split(b"'"), strict=True)
    assert [new[:8] for old, new in pairs if old != new] == [b"LOC+147+"] * 4
    assert cargo(read(tmp_path, data, vessel=PROFILE)) == cargo(document)


def test_the_excel_lists():
    plan = read_document(DATA / "loadlists" / "baplie-template.xls")
    assert cargo(plan)["UACU4729240"] == ("0140308", "SAJED", 40, 2896, 28_050_000, True)
    assert [name for name, entry in entries(plan).items() if entry.container.special] == [
        "UACU3450396",
        "UACU5541155",
    ]
    loads = read_document(DATA / "loadlists" / "loadlist2.xls")
    assert Counter(row[2:4] for row in cargo(loads).values()) == {
        (40, 2896): 500,
        (40, 2591): 124,
        (20, 2591): 67,
    }
