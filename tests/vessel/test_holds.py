import pytest

from engines.problem import HULL, Cell
from stowtui.vessel import select_location
from stowtui.vessel.sizes import parse_size
from tests.formats.samples import PROFILE, TONNE, blocked, box, breaches, message, read, saved

FORTY, TWENTIES = Cell(fore=False, aft=False), Cell(forty=False)


def stowed(tmp_path, *positions, **options):
    groups = (box(at, f"N{at}", "22G1" if int(at[:3]) % 2 else "42G1") for at in positions)
    return read(tmp_path, message(*groups), **options)


def test_without_a_profile_only_what_is_occupied_exists(tmp_path):
    reefer = box("0020204", "R", "45R1", extra="TMP+2+5:CEL'")
    document = read(
        tmp_path,
        message(box("0010102", "A", "22G1"), box("0030102", "B", "22G1"), box("0020104", "C"), reefer),
    )
    port, starboard = select_location(document).problem.stacks
    assert port.cells == (HULL, Cell(fore=False, aft=False, fore_plug=True))
    assert starboard.cells == (TWENTIES, FORTY)
    assert breaches(document) == []


def test_a_forty_on_unequal_columns_is_a_hull_step(tmp_path):
    document = stowed(tmp_path, "0030102", "0030104", "0010104", "0020106")
    assert select_location(document).problem.stacks[0].floors == (1, 0)
    assert breaches(document) == []


@pytest.mark.parametrize(
    ("positions", "rule", "cells"),
    [
        (("0020102", "0020106"), "support", (FORTY,) * 3),
        (("0010102", "0030102", "0010104", "0010106"), "even", (TWENTIES,) * 3),
    ],
)
def test_a_gap_is_a_breach_and_can_be_filled(tmp_path, positions, rule, cells):
    document = stowed(tmp_path, *positions)
    assert [breach.rule for breach in breaches(document)] == [rule]
    assert select_location(document).problem.stacks[0].cells == cells


@pytest.mark.parametrize(
    ("positions", "bays"),
    [
        (("0010102", "0070102"), [(1, 3, 2), (5, 7, 6)]),
        (
            ("0150102", "0190102", "0210102", "0200182", "0230102", "0140182"),
            [(13, 15, 14), (19, 21, 20), (23, 25, 24)],
        ),
        (("0010102", "0040102"), [(1, 1, 1), (3, 5, 4)]),
    ],
)
def test_bays_pair_as_the_forties_show(tmp_path, positions, bays):
    document = stowed(tmp_path, *positions)
    assert [
        location.problem.stacks[0].address.bays for location in document.locations if not location.on_deck
    ] == bays


def test_tiers_counted_in_ones(tmp_path):
    document = stowed(tmp_path, "0020101", "0020102", "0020103")
    assert (select_location(document).problem.stacks[0].address.tiers, breaches(document)) == ((1, 2, 3), [])


@pytest.mark.parametrize(
    ("position", "code", "dimensions", "expected"),
    [
        ("0060102", "42P1", "DIM+9+CMT:::300'", ["0060104", "0060106"]),
        ("0060102", "42P1", "DIM+8+CMT::20'", ["0060202"]),
        ("0060102", "42P1", "DIM+7+CMT::20'DIM+9+CMT:::20'", ["0060104", "0060302", "0060304"]),
        ("0050102", "22P1", "DIM+6+CMT:20'", ["0070102"]),
    ],
)
def test_out_of_gauge_cargo_blocks_what_it_takes(tmp_path, position, code, dimensions, expected):
    assert (
        blocked(read(tmp_path, message(box(position, "A", code, extra=dimensions)), vessel=PROFILE))
        == expected
    )


def test_an_occupied_cell_is_never_blocked(tmp_path):
    groups = box("0060102", "A", "42U1", extra="DIM+9+CMT:::5'"), box("0060104", "B")
    document = read(tmp_path, message(*groups), vessel=PROFILE)
    assert (blocked(document), [breach.rule for breach in breaches(document)]) == ([], ["top"])


@pytest.mark.parametrize("profile", [None, PROFILE])
def test_a_lost_slot_is_blocked(tmp_path, profile):
    text = message(box("0060102", "A", version=3), "LOC+147+0060104'FTX+AGW++LOST'CNT+8:0'", version=3)
    document = read(tmp_path, text, vessel=profile)
    assert (blocked(document), document.container_count) == (["0060104"], 1)


def test_unchecked_limits_are_noted_until_supplied(tmp_path):
    assert (
        "Not checked: stack weight (--stack-weight) and stack height"
        in select_location(stowed(tmp_path, "0020102")).notes[-1]
    )
    document = stowed(tmp_path, "0020102", stack_weight=15 * TONNE, stack_height=2500)
    assert [breach.rule for breach in breaches(document)] == ["weight", "height"]
    assert not any("Not checked" in note for note in select_location(document).notes)


def test_supplied_limits_do_not_override_a_profile(tmp_path):
    assert breaches(stowed(tmp_path, "0060102", vessel=PROFILE, stack_weight=TONNE, stack_height=1)) == []


@pytest.mark.parametrize(
    ("codes", "size"),
    [
        ("22G1 2200 2370 20DV 20GP 20' DV20 20RF", (20, 2591)),
        ("42G1 4310 40DV 40GP 40ft", (40, 2591)),
        ("45G1 4500 4430 4EG1 45GP 45R1 40HC 40hq 40RH 40'HC", (40, 2896)),
        ("L5G1 9500 5EGB LNRB 45HC", (45, 2896)),
        ("20G1 20T6", (20, 2438)),
        ("44G1", (40, 2743)),
        ("28T0", (20, 1295)),
        ("49P0", (40, 1219)),
    ],
)
def test_size_codes(codes, size):
    assert {parse_size(code)[:2] for code in codes.split()} == {size}


def test_both_halves_of_a_lost_cell_are_blocked(tmp_path):
    lost = (f"LOC+147+{at}:9711:5'FTX+AGW++LOST'CNT+8:0'" for at in ("0010104", "0030104"))
    cargo = (box(at, f"N{at}", "22G1", version=3) for at in ("0010102", "0030102"))
    assert blocked(read(tmp_path, message(*cargo, *lost, version=3))) == ["0010104", "0030104"]


def test_two_half_height_units_share_a_cell(tmp_path):
    text = message(box("0020102", "A"), box("0020103", "B", "48P0"), box("0020104", "C", "49P0"))
    document = read(tmp_path, text)
    assert [c.special for c in select_location(document).problem.containers] == ["", "bundle with C"]
    assert (breaches(document), document.container_count) == ([], 3)
    assert saved(tmp_path, document)[0] == text.encode()


@pytest.mark.parametrize(("forty", "names"), [("020", ["02", "06", "20"]), ("008", ["01", "04", "08"])])
def test_twenties_pair_up_with_a_near_forty_or_else_from_the_bow(tmp_path, forty, names):
    document = stowed(tmp_path, *(f"{bay}0102" for bay in ("001", "003", "005", forty)))
    assert [location.name for location in document.locations] == names
