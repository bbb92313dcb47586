"""`changes` finds every difference between two files, and none that is not there."""

import re
from pathlib import Path

import pytest

from stowtui.examples import example_path
from stowtui.formats import read_document, write_document
from stowtui.vessel.differences import compare
from tests.support.shared_data import DATA, needs_data

VESSEL = example_path("vessel").read_text()
HEADER = VESSEL[: VESSEL.index("LOC+147")]


def box(position, number="QXAU1000011", kg=9000, port="NLRTM", code="42G1", before="", after="", status=5):
    return (
        f"LOC+147+{position}::5'MEA+WT++KGM:{kg}'{before}LOC+9+ESALG'LOC+11+{port}'RFF+BM:1'"
        f"EQD+CN+{number}+{code}+++{status}'{after or 'NAD+CA+QXA:172:20' + chr(39)}"
    )


def message(*boxes):
    return f"{HEADER}{''.join(boxes)}UNT+1+1'UNZ+1+1'"


@pytest.fixture
def changes(cli):
    def listed(before, after, *options, names=("old.edi", "new.edi")):
        for name, text in zip(names, (before, after), strict=True):
            Path(name).write_text(text)
        (answer,) = cli("changes", *names, "--json", *options).lines
        return [(row["container"], row["from"], row["to"], row["note"]) for row in answer["changes"]]

    return listed


def edited(*pairs):
    return re.sub("|".join(re.escape(old) for old, _ in pairs), lambda found: dict(pairs)[found[0]], VESSEL)


def test_deck_cargo_is_compared(changes):
    after = edited(("0060482", "0060282"), ("0060282", "0060482"), ("KGM:10080", "KGM:18080"))
    after = re.sub(r"(KGM:18080'\n.*\nLOC\+11\+)NLRTM", r"\1PLGDN", after)
    assert set(changes(VESSEL, after)) == {
        ("EXMU1123586", "0060482", "0060282", ""),
        ("EXMU1148500", "0060282", "0060482", ""),
        ("EXMU1170295", "0060182", "0060182", "weight 10080 kg to 18080 kg; port NLRTM to PLGDN"),
    }


def test_a_class_a_set_point_and_a_status_are_compared(changes):
    after = edited(("EXMU1007523+45G1+++5", "EXMU1007523+45G1+++4")).replace("TMP+2+-18", "TMP+2+25.0", 1)
    after = re.sub(r"(EXMU1005222.*\n.*\n)", r"\1DGS+IMD+3+1263'\n", after)
    notes = [note for *_, note in changes(VESSEL, after)]
    assert sorted(notes) == ["hazard none to class 3", "set point -18C to 25.0C", "status full to empty"]


DANGEROUS = "NAD+CA+QXA:172:20'DGS+IMD+3+1263'"


@pytest.mark.parametrize(
    ("was", "now", "note"),
    [
        ({}, {"code": "45G1"}, "size 40' 2.59 m to 40' 2.90 m"),
        ({"code": "45G1"}, {"code": "L5G1"}, "size 40' 2.90 m to 45' 2.90 m"),
        ({}, {"code": "42U1"}, "type 42G1 to 42U1"),
        ({"code": "4310"}, {"code": "42T0"}, "type 4310 to 42T0"),
        ({}, {"before": "TMP+2+-018:CEL'"}, "reefer off to -18C"),
        ({}, {"before": "DIM+9+CMT:::60'"}, "overhang none to top 60 cm"),
        ({}, {"after": "NAD+CA+QXB:172:20'"}, "operator QXA to QXB"),
        ({"after": DANGEROUS}, {}, "hazard class 3 to none"),
        ({"after": DANGEROUS}, {"after": DANGEROUS.replace("1263", "1203")}, "UN number 1263 to 1203"),
        ({}, {"after": "EQA+CN+QXAU1000027'NAD+CA+QXA:172:20'"}, "bundle none to QXAU1000011+QXAU1000027"),
        ({"port": "*****"}, {}, "port unknown to NLRTM"),
        ({"code": "4300"}, {}, None),
        ({"code": "42GP"}, {}, None),
        ({"before": "TMP+2+-020:CEL'"}, {"before": "TMP+2+-004:FAH'"}, None),
        ({}, {"number": "qxau 1000011"}, None),
    ],
)
def test_each_fact_is_told_by_its_meaning(changes, was, now, note):
    other = box("0020202", "QXAU1000032")
    found = changes(message(box("0020102", **was), other), message(other, box("0020102", **now)))
    assert [each[3] for each in found] == ([note] if note else [])


def test_the_stand_in_of_an_unknown_port_is_no_port(changes):
    lost = box("0020104", port="*****")
    before, after = (message(box("0020102", "QXAU1000032", port=port), lost) for port in ("NLRTM", "DEHAM"))
    assert changes(before, after) == [("QXAU1000032", "0020102", "0020102", "port NLRTM to DEHAM")]


@pytest.mark.parametrize("number", ["", "QXAU1000011"], ids=["no number", "one number for all"])
def test_containers_that_no_number_tells_apart_are_matched_by_slot_and_cargo(changes, number):
    boxes = [box(f"0020{row}02", number, kg=1000 * row) for row in range(1, 5)]
    assert changes(message(*boxes), message(*boxes[::-1])) == []
    after = message(box("0020402", number, kg=4400), boxes[2], box("0020304", number, kg=2000))
    assert {each[1:] for each in changes(message(*boxes), after)} == {
        ("0020102", None, "cancelled"),
        ("0020202", "0020304", ""),
        ("0020402", "0020402", "weight 4000 kg to 4400 kg"),
    }


def test_a_bundle_is_the_same_whichever_unit_comes_first(changes):
    units = [box("0020102", number, code="42P3") for number in ("QXAU1000011", "QXAU1000027")]
    assert changes(message(*units), message(*units[::-1])) == []


def test_a_long_bundle_and_break_bulk_are_the_same_in_a_list(cli):
    units = [box("0020102", f"FLAT{n}", code="42P3") for n in range(9)]
    Path("old.edi").write_text(message(*units, box("0020202", "PIECE", code="").replace("+CN+", "+BB+")))
    cli("convert", "old.edi", "new.csv")
    assert cli("changes", "old.edi", "new.csv").out == "no changes\n"


def test_what_a_list_has_no_column_for_is_named_and_not_compared(cli):
    Path("old.edi").write_text(message(box("0020102", after=DANGEROUS)))
    Path("new.csv").write_text("Container,Position,Type,Weight,POD\nQXAU1000011,20102,40DV,9 t,Rotterdam\n")
    result = cli("changes", "old.edi", "new.csv")
    assert result.out == "no changes\n"
    assert "new.csv does not give it: hazard, UN number, status, operator, load port" in result.err
    Path("new.csv").write_text("Container,Position,Type,Weight,POD,IMO\nQXAU1000011,20102,40DV,9 t,NLRTM,\n")
    assert "hazard class 3 to none" in cli("changes", "old.edi", "new.csv").out


@pytest.mark.parametrize("name", ["same.edi", "same.csv", "same.xlsx", "same.toml"])
def test_a_conversion_is_the_same_without_its_profile_and_rotation(cli, name):
    assert cli("convert", "vessel", name).status == 0
    assert cli("changes", name, example_path("vessel")).out == "no changes\n"


def test_waiting_cargo_is_compared(cli):
    assert cli("replay", "vessel", "-", "-o", "more.toml", stdin="add LATE 40HC 9t DEHAM").status == 0
    assert cli("changes", "vessel", "more.toml", "--csv").out.splitlines()[1:] == ["LATE,,,added"]
    assert cli("changes", "more.toml", "vessel", "--csv").out.splitlines()[1:] == ["LATE,,,cancelled"]


def test_a_container_that_leaves_the_chosen_location_has_moved(changes):
    stays = box("0020202", "QXAU1000032")
    before, after = message(box("0020102"), stays), message(box("0100102"), stays.replace("9000", "9500"))
    assert ("QXAU1000011", "0020102", "0100102", "") in changes(before, after, "--location", "02")
    assert changes(before, after, "--location", "10") == [("QXAU1000011", "0020102", "0100102", "")]


def test_a_location_that_neither_file_has_is_refused(cli):
    result = cli("changes", "vessel", "vessel", "--location", "99")
    assert result.status == 2 and "no location '99'" in result.err


@needs_data
@pytest.mark.parametrize("name", ["v20_seacos_del_monte_gold.edi", "v22_apmt_del_monte_rose.edi"])
def test_a_real_plan_is_the_same_after_a_list_and_a_new_message(tmp_path, name):
    document = first = read_document(DATA / "baplie" / name)
    for path in (tmp_path / "list.csv", tmp_path / "new.edi"):
        write_document(document, path)
        document = read_document(path)
        assert compare(first, document).differences == ()


def test_show_marks_what_differs_from_an_earlier_plan(cli):
    Path("new.edi").write_text(edited(("KGM:10080", "KGM:18080")))
    shown = cli("show", "new.edi", "--since", "vessel", "--location", "06").out
    assert "EXMU1170295: 0060182; weight 10080 kg to 18080 kg" in shown and "18he" in shown
