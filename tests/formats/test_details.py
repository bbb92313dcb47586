"""What the rules do not read still passes from one format to the next."""

import pytest

from stowtui.formats.baplie.read import message_details
from stowtui.vessel.details import Details, Overhang, declared_goods, set_point
from tests.formats.samples import (
    PROFILE,
    SLOT_PLANNING,
    box,
    cargo,
    entries,
    message,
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
    "R": Details("-0.4F", "ESALG", "EXL", "F"),
    "D": Details("", "ESALG", "EXL", "F", "8/6.1", "2735/0335"),
    "G": Details("", "ESALG", "EXL", "E", overhang=Overhang(top=250, port=75)),
}


@pytest.mark.parametrize("version", [1, 2, 3])
def test_cargo_from_a_list_is_added_with_its_details(tmp_path, version):
    (tmp_path / "cargo.csv").write_text(LIST.replace("0020202", "0020106").partition("D;0020402")[0])
    text = message(box("0020108", "A", version=version), version=version)
    data, warnings = saved(
        tmp_path, read(tmp_path, text, cargo=tmp_path / "cargo.csv", vessel=PROFILE, location="02")
    )
    assert (message_details(data)["R"], warnings) == (DETAILS["R"], "")
    assert [s.elements for s in parsed_independently(data) if s.tag == "TMP"] == [["2", ["-0.4", "FAH"]]]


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
    assert all(part in warnings for part in ("remark only: A", "size codes are not held: A", "load port"))
    assert b"EQD+CN+B+ZZZZ" in data


def test_the_imo_category_of_a_slot_planning_file_is_kept(tmp_path):
    native = read(tmp_path, saved(tmp_path, read(tmp_path, SLOT_PLANNING), "plan.toml")[0])
    data, warnings = saved(tmp_path, native, "plan.txt")
    assert (b" 20 7 0 5 4\n" in data, warnings) == (True, "")


@pytest.mark.parametrize("text", ["-18.5", "-18,5 °C", "\u221218.5", "(18.5)", "18.5-"])
def test_a_set_point_below_zero(text):
    assert set_point(text) == "-18.5C"


def test_a_un_number_is_never_given_a_class_by_guessing():
    goods = declared_goods("dangerous goods", Details(imdg="8/3", un="1263"))
    assert goods == [("8", ""), ("3", ""), ("", "1263")]
