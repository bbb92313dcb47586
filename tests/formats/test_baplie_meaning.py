"""Whatever a message says of a container is read, or named in a warning."""

from pathlib import Path

import pytest

from engines.problem import Hazard, Overhang, Unknown
from stowtui.formats import ReadOptions, read_document
from stowtui.formats.baplie.read import read_baplie
from tests.formats.samples import blocked, box, breaches, edited, entries, message, read
from tests.support.shared_data import DATA, needs_data

CASES = Path(__file__).resolve().parents[1] / "cases"
each_version = pytest.mark.parametrize("version", [1, 2, 3])


def unit(extra="", code="42G1", version=2, position="0020102", after=""):
    """The container and the warnings."""
    text = message(box(position, "A", code, extra=extra, version=version) + after, version=version)
    plan = read_baplie(text.encode())
    return plan.records[0].container, "\n".join(plan.warnings.summary())


def case(name):
    return read_document(CASES / name, ReadOptions(vessel=CASES / "ship.staf"))


@each_version
@pytest.mark.parametrize(
    ("extra", "height", "overhang"),
    [
        ("DIM+9+CMT:::120'", 2591, Overhang(top=1200)),
        ("DIM+13+MMT:::95'", 2591, Overhang(top=95)),
        ("DIM+13+INH:::10'DIM+13+MTR:::0.2'", 2591, Overhang(top=254)),
        ("DIM+5+CM:30'DIM+8+FOT::1'", 2591, Overhang(fore=300, port=305)),
        ("DIM+15+CMT::20'DIM+16+CMT:7'", 2591, Overhang(0, 200, 200, 70, 70)),
        ("DIM+10+CMT:1219:244:320'", 3200, Overhang()),
        ("DIM+10+CMT:1219:244:259'", 2591, Overhang()),
        ("DIM+17+CMT:::244'DIM+19+CMT:::61'", 2440, Overhang()),
        ("DIM+18+CMT:::305'DIM+13+CMT:::10'", 3050, Overhang(top=100)),
        ("DIM+19+CMT:::65'", 650, Overhang()),
        ("DIM+20+CMT:::400'", 4000, Overhang()),
        ("DIM+1+CMT:900:343.8:309.1'", 2591, Overhang(500, 500, 500)),
        ("DIM+21+CMT:::60'DIM+11+CMT:1203:235:239'DIM+23+CMT::250'", 2591, Overhang()),
    ],
)
def test_dimensions(version, extra, height, overhang):
    container, warnings = unit(extra, "42P1", version)
    assert (container.height, container.overhang, container.unknown) == (height, overhang, set())
    assert (container.too_wide, warnings) == (False, "")


def test_stated_dimensions_give_a_size_that_the_code_does_not():
    container, _ = unit("DIM+10+CMT:1372:260:300'", "9999")
    assert (container.feet, container.height, container.too_wide, container.unknown) == (
        45,
        3000,
        True,
        set(),
    )
    container, _ = unit("DIM+18+CMT:::305'", "46G1")
    assert (container.feet, container.height, container.unknown) == (40, 3050, set())
    container, _ = unit("DIM+18+CMT:::305'", "ZZZZ")
    assert (container.height, container.unknown) == (3050, {Unknown.SIZE})


@pytest.mark.parametrize(("first", "height"), [("", 1800), ("DIM+17+CMT:::190'", 1900)])
def test_folded_flats_lie_on_each_other(tmp_path, first, height):
    flats = "".join(f"EQD+CN+{name}+42P3'MEA+AAE+AET+KGM:5000'DIM+19+CMT:::60'" for name in "BC")
    group = box("0020102", "A", "42P3", extra=f"{first}DIM+19+CMT:::60'{flats}", version=3)
    assert entries(read(tmp_path, message(group, version=3)))["A"].container.height == height


@pytest.mark.parametrize(
    ("extra", "named"),
    [
        ("DIM+77+CMT:::30'", "DIM+77"),
        ("DIM+9+YRD:::1'", "YRD"),
        ("DIM+9+CMT:35'", "DIM+9+CMT:35"),
        ("DIM+9+CMT+35'", "DIM+9+CMT+35"),
        ("DIM+10+CMT:::3.2'", "3.2"),
        ("DMI+9+CMT:::30'", "DMI"),
        ("EQN+3'", "EQN"),
        ("FTX+HAN+++AB'", "AB"),
        ("HAN+ZZZ:HANDLING:306:Stow away from heat'", "AWAY FROM HEAT"),
        ("FTX+HAN+++NOT ON TOP'", "NOT ON TOP"),
        ("FTX+HAN+++OH'", "out of gauge"),
    ],
)
def test_what_leaves_its_space_in_doubt_is_named_and_locked(tmp_path, extra, named):
    document = read(tmp_path, message(box("0020102", "A", "42U1", extra=extra)))
    assert named in "".join(document.warnings)
    assert list(document.locations[0].problem.locked) == ["A"]


@pytest.mark.parametrize(
    ("extra", "named"),
    [
        ("FTX+HAN+++BN35936'", "BN35936"),
        ("FTX+HAN+++BOOKING NO 7'", "BOOKING NO 7"),
        ("FTX+HAN+++OH'", "OH"),
        ("HAN+XYZ:HANDLING:306'", "XYZ"),
        ("FTX+QQQ+++MELONS'", "QQQ MELONS"),
        ("MEA+AAE+QQ+KGM:5'", "MEA+AAE+QQ"),
    ],
)
def test_other_notes_are_named_and_leave_the_container_free(extra, named):
    container, warnings = unit(extra)
    assert (container.special, container.weight, named in warnings) == ("", 20_000_000, True)


@pytest.mark.parametrize(
    ("words", "position", "top", "on_deck"),
    [
        ("NO", "0020102", True, None),
        ("TS", "0020102", True, None),
        ("do not overstow", "0020102", True, None),
        ("NON-STACKABLE", "0020102", True, None),
        ("OD", "0020182", False, True),
        ("OD/TS", "0020182", True, True),
        ("OT", "0020182", True, True),
        ("ON DECK ONLY", "0020182", False, True),
        ("NOT UNDER DECK", "0020182", False, True),
        ("UND", "0020102", False, False),
        ("UD,NO", "0020102", True, False),
        ("UNDER DECK TOP", "0020102", True, False),
        ("DO NOT STOW ON DECK", "0020102", False, False),
        ("NOR", "0020102", False, None),
    ],
)
@pytest.mark.parametrize("form", ["FTX+HAN+++{}'", "HAN+ZZZ:HANDLING:306:{}'"])
def test_handling(form, words, position, top, on_deck):
    container, warnings = unit(form.format(words), position=position)
    assert (container.do_not_overstow, container.on_deck, container.reefer, warnings) == (
        top,
        on_deck,
        False,
        "",
    )


def test_an_instruction_that_the_plan_has_already_set_aside_does_not_bind():
    container, warnings = unit("FTX+HAN+++ONDK'")
    assert (container.on_deck, "Asked for on deck but stowed below" in warnings) == (None, True)


def test_a_description_of_goods_is_no_instruction():
    container, warnings = unit("FTX+AAA+++BOILER PARTS, UNDER DECK FITTINGS NO 5'")
    assert (container.special, container.on_deck, warnings) == ("", None, "")


@pytest.mark.parametrize("extra", ["RNG+4+CEL:2:6'", "TMP+2+COLD:CEL'", "TMP+2+255:KEL'", "TMP+2'"])
def test_a_reefer_without_a_readable_set_point_is_live(extra):
    container, warnings = unit(extra)
    assert (container.reefer, container.set_point, "taken as live" in warnings) == (True, None, True)


@pytest.mark.parametrize(
    ("goods", "hazard"),
    [
        ("DGS+IMD+8+2734++2+++++8:3:0'", Hazard("8", "2734", ("3",))),
        ("DGS+IMD+3:6.1:40-20+1230'", Hazard("3", "1230", ("6.1",))),
        ("DGS+IMD+3:3251+1230'", Hazard("3", "1230")),
        ("DGS+IMD+3(8)+UN2924'", Hazard("3", "2924", ("8",))),
        ("DGS+IMD+1.4S+0012+++++++1.4'", Hazard("1.4S", "0012")),
        ("DGS+IMD+2,3+1017'FTX+AAC+++SUB RISK 5.1/8'", Hazard("2.3", "1017", ("5.1", "8"))),
        ("DGS+IMD+3+1263'ATT+26+QTY:DGATT:306+TLQ:DGQTY:306'", Hazard("3", "1263", (), True)),
        ("DGS+IMD+3+1263'FTX+AAD+++PAINT, LTD QTY:1200'", Hazard("3", "1263", (), True)),
        ("DGS+IMD+3+1263'FTX+AAC++LQ'", Hazard("3", "1263", (), True)),
        ("DGS+IMD+3+1263'FTX+AAC+++Limited quantities'", Hazard("3", "1263", (), True)),
        ("DGS+IMD+3+1263'FTX+AAC+++NOT LTD QTY'", Hazard("3", "1263", (), False)),
        ("DGS+IMD+3+1263'FTX+AAC+++LQ=N'", Hazard("3", "1263", (), False)),
        ("DGS+IMD+3+1263'FTX+AAC+++LQ 5 L'", Hazard("3", "1263")),
    ],
)
def test_dangerous_goods(goods, hazard):
    for container, warnings in (unit(after=goods + "DGS+IMD+9'"), unit(goods + "DGS+IMD+9'", version=3)):
        assert (container.hazards, warnings) == ((hazard, Hazard("9")), "")


@pytest.mark.parametrize("goods", ["DGS+IMD'", "DGS+IMD++1263'", "DGS+IMD+XX'"])
def test_goods_without_a_class_are_named(goods):
    container, warnings = unit(after=goods)
    assert (len(container.hazards), warnings) == (1, "Dangerous goods without a known class: A")


@pytest.mark.parametrize(
    ("bgm", "words"),
    [
        ("BGM++7+2", "cargo to add"),
        ("BGM++7+3", "cargo to delete"),
        ("BGM++7+4", "cargo to change"),
        ("BGM++7+1", "cargo to cancel"),
        ("BGM++7+77", "'77' is not understood"),
        ("BGM+659:::SINGLEOP+7+9", "partial"),
        ("BGM+659:::LOADONLY+7+9", "only the cargo loaded here"),
        ("BGM++7+22", ""),
        ("BGM++7+5", ""),
    ],
)
def test_a_partial_message_says_what_it_is(tmp_path, bgm, words):
    warnings = read(tmp_path, message(box("0020102", "A")).replace("BGM++7+9", bgm)).warnings
    assert [words in warning for warning in warnings] == [True] * bool(words)


def test_a_position_with_cargo_but_no_equipment_is_kept_free(tmp_path):
    document = read(tmp_path, message(box("0020102", "A"), "LOC+147+0020104::5'DIM+9+CMT:::50'"))
    assert "0020104" in blocked(document)
    assert document.warnings == ("Positions with details of cargo but no equipment, kept free: 0020104",)


def test_the_header_gives_this_port_and_the_next_apart():
    text = message(box("0020102", "A")).replace("LOC+5+ESALG", "LOC+5+*****'LOC+61+NLRTM")
    plan = read_baplie(text.encode())
    assert (plan.this_port, plan.next_port) == ("", "NLRTM")


@pytest.mark.parametrize(("name", "metres"), [("dim10.edi", "8.38"), ("overheight.edi", "8.97")])
def test_stated_heights_reach_the_height_rule(name, metres):
    assert {(breach.rule, metres in breach.message) for breach in breaches(case(name))} == {("height", True)}


@pytest.mark.parametrize("name", ["breakbulk.edi", "top.edi"])
def test_nothing_may_stand_on(name):
    assert not breaches(case(name))
    assert "top" in {breach.rule for breach in breaches(edited(case(name), moves={"ZZQU1000024": "0020104"}))}


def test_a_reefer_with_only_a_range_needs_its_plug():
    swapped = edited(case("rng.edi"), moves={"ZZQU1000019": "0020202", "ZZQU1000024": "0020102"})
    assert [breach.rule for breach in breaches(swapped)] == ["reefer"]
    assert "RNG" in swapped.warnings[0]


def test_a_delete_message_says_so_in_its_title():
    assert case("delete.edi").title == "INVENTED STAR, voyage 001W (delete message)"


@needs_data
def test_labels_and_limited_quantities_of_a_real_ship():
    plan = read_baplie((DATA / "baplie" / "v31_seacos_marco_polo_cnytn.edi").read_bytes())
    hazards = [hazard for record in plan.records for hazard in record.container.hazards]
    assert (len(hazards), sum(bool(hazard.limited_quantity) for hazard in hazards)) == (452, 20)
    assert sorted(label for hazard in hazards for label in hazard.subsidiary) == [*"3333", "5.1", "6.1"]
    assert not any(record.container.remark or record.container.unknown for record in plan.records)


def test_break_bulk_takes_the_room_that_it_needs():
    piece = box("0010102", "A", "", extra="DIM+1+CMT:809.6:343.8:420'RFF+AWN:0010104'", version=3)
    plan = read_baplie(message(piece.replace("EQD+CN", "EQD+BB"), version=3).encode())
    container = plan.records[0].container
    assert (container.height, container.overhang) == (4200, Overhang(0, 500, 500, 1000, 1000))
    assert list(map(str, plan.lost)) == ["0010104"]
