"""What the rules do not read still passes from one format to the next."""

from decimal import Decimal

import pytest

from engines.problem import Hazard, Overhang, SetPoint, Unknown
from stowtui.formats.cargo_text import parse_hazards, parse_set_point
from tests.formats.samples import (
    PROFILE,
    SLOT_PLANNING,
    box,
    cargo,
    entries,
    message,
    message_details,
    parsed_independently,
    read,
    saved,
)

LIST = """\
Container;Position;Type;Weight;POD;POL;Carrier;Empty;Reef temp;Temp unit;IMO;UN No;OOG height;OOG left
R;0020202;40RH;20000;NLRTM;ESALG;EXL;N;-0,4;F;;;;
D;0020402;40DV;20000;NLRTM;ESALG;EXL;N;;;8 / 6.1;2735 0335;;
G;0020602;40OT;20000;NLRTM;ESALG;EXL;Y;;;;;25;7,5
"""
DETAILS = {
    "R": (SetPoint(Decimal("-0.4"), "F"), "ESALG", "EXL", True, (), Overhang()),
    "D": (None, "ESALG", "EXL", True, (Hazard("8", "2735"), Hazard("6.1", "0335")), Overhang()),
    "G": (None, "ESALG", "EXL", False, (), Overhang(top=250, port=75)),
}
ODD_CARGO = (
    box("0020102", "A", "L5G1", extra="TMP+2+-18:CEL'DIM+9+CMT:::135'") + "DGS+IMD+8'DGS+IMD+3+1263'",
    box("0020302", "B", "22G1", kg="", port="*****"),
    box("0020502", "C", "ZZZZ", extra="DIM+7+CMT::WIDE'").replace("EQD+CN", "EQD+BB"),
    box("0020702", "D", "4LG1").replace("EQD+CN", "EQD+TE") + "EQA+CN+E'EQA+CN+F'",
    box("0020182", "G").replace("MEA+WT", "MEA+VGM") + "".join(f"EQA+CN+H{n}'" for n in range(9)),
)


def containers(document):
    return {name: entry.container for name, entry in entries(document).items()}


@pytest.mark.parametrize("version", [1, 2, 3])
def test_cargo_from_a_list_is_added_with_its_details(tmp_path, version):
    (tmp_path / "cargo.csv").write_text(LIST.replace("0020202", "0020106").partition("D;0020402")[0])
    text = message(box("0020108", "A", version=version), version=version)
    data, warnings = saved(
        tmp_path, read(tmp_path, text, cargo=tmp_path / "cargo.csv", vessel=PROFILE, location="02")
    )
    assert (message_details(data)["R"], warnings) == (DETAILS["R"], "")
    assert [s.elements for s in parsed_independently(data) if s.tag == "TMP"] == [["2", ["-00.4", "FAH"]]]


@pytest.mark.parametrize("route", ["", "toml", "csv", "xlsx", "edi csv", "edi toml xlsx toml"])
def test_details_survive_any_route_to_a_message(tmp_path, route):
    first = document = read(tmp_path, LIST)
    for extension in (*route.split(), "edi"):
        data, _ = saved(tmp_path, document, f"next.{extension}")
        document = read(tmp_path, data)
    assert message_details(data) == DETAILS
    assert cargo(document) == cargo(first)
    assert [e.container.special for e in entries(document).values()] == [
        "",
        "dangerous goods, class 8, 6.1",
        "out of gauge (top 25 cm, port 7.5 cm)",
    ]


def test_what_a_new_message_cannot_say_is_reported(tmp_path):
    text = "Container,Position,Type,Height,Weight,POD,OOG\n"
    text += "A,0020102,40OT,2.0,9000,X1,Y\nB,0020104,ZZZZ,,9000,X1,\n"
    data, warnings = saved(tmp_path, read(tmp_path, text))
    assert all(part in warnings for part in ("only by a handling note: A", "load port"))
    assert b"DIM+10+CMT:::200'" in data
    assert b"EQD+CN+B+ZZZZ" in data


def test_the_imo_category_of_a_slot_planning_file_is_kept(tmp_path):
    native = read(tmp_path, saved(tmp_path, read(tmp_path, SLOT_PLANNING), "plan.toml")[0])
    data, warnings = saved(tmp_path, native, "plan.txt")
    assert (b" 20 7 0 5 4\n" in data, warnings) == (True, "")


@pytest.mark.parametrize("text", ["-18.5", "-18,5 °C", "\u221218.5", "(18.5)", "18.5-"])
def test_a_set_point_below_zero(text):
    assert parse_set_point(text) == SetPoint(Decimal("-18.5"), "C")


def test_a_un_number_is_never_given_a_class_by_guessing():
    assert parse_hazards(["8/3"], ["1263"]) == (Hazard("8"), Hazard("3"), Hazard(un_number="1263"))


def test_a_message_fills_the_fields(tmp_path):
    a, b, c, d, g = map(containers(read(tmp_path, message(*ODD_CARGO))).get, "ABCDG")
    assert (a.length, a.feet, a.overhang.top, a.set_point, a.vgm) == (40, 45, 1350, (-18, "C"), False)
    assert a.hazards == (Hazard("8"), Hazard("3", "1263"))
    assert (b.length, b.feet, b.wrong_bay, b.unknown) == (40, 20, True, {Unknown.WEIGHT, Unknown.PORT})
    assert (c.break_bulk, c.unknown) == (True, {Unknown.SIZE, Unknown.OVERHANG})
    assert (d.too_wide, d.other_equipment, d.bundled) == (True, "TE", ("E", "F"))
    assert (g.vgm, g.with_weight(1).vgm, len(g.bundled)) == (True, False, 9)


def test_every_field_survives_a_native_file(tmp_path):
    document = read(tmp_path, message(*ODD_CARGO))
    again = read(tmp_path, saved(tmp_path, document, "plan.toml")[0])
    assert containers(again) == containers(document)


@pytest.mark.parametrize(
    ("words", "fields"),
    [
        ("dangerous goods, class 8, 6.1", {"hazards": (Hazard("8"), Hazard("6.1"))}),
        ("out of gauge (top 25 cm, aft 7.5 cm); 45' long", {"overhang": (250, 0, 0, 0, 75), "feet": 45}),
        ("do not overstow; bundle with B, C", {"do_not_overstow": True, "bundled": ("B", "C")}),
        ("discharge port unknown, taken as X", {"unknown": {Unknown.PORT}}),
        ("keep dry; weight unknown", {"remark": "keep dry", "unknown": {Unknown.WEIGHT}}),
        ("discharge port unknown, taken as Y", {"remark": "discharge port unknown, taken as Y"}),
        ("out of gauge (top 1.2.3 cm)", {"remark": "out of gauge (top 1.2.3 cm)"}),
    ],
)
def test_the_words_of_version_1_become_fields(tmp_path, words, fields):
    text = 'version = 1\nports = ["X"]\nstacks = [{ cells = 1 }]\n'
    text += f'containers = [{{ length = 40, weight_t = 9, special = "{words}" }}]'
    (container,) = containers(read(tmp_path, text)).values()
    assert "; ".join(container.reasons()) == words
    expected = {"remark": "", **fields}
    assert {name: getattr(container, name) for name in expected} == expected


def test_only_positions_change_when_hold_and_deck_cargo_change_places(tmp_path):
    text = message(ODD_CARGO[0], box("0060102", "B"), box("0060182", "C", extra="TMP+2+05:CEL'"))
    document = read(tmp_path, text)
    ship = document.ship
    document = document.with_ship(ship.after({"A": ship.spot_of("C"), "C": ship.spot_of("A")}))
    swapped = text.replace("0020102", "#").replace("0060182", "0020102").replace("#", "0060182")
    assert saved(tmp_path, document)[0].decode() == swapped
