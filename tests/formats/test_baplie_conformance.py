"""Written messages conform, new or patched, and hold nothing stale."""

from dataclasses import replace
from decimal import Decimal
from pathlib import Path

import pytest

from engines.errors import InputError
from engines.problem import Container, Hazard, SetPoint
from stowtui.formats import read_document
from stowtui.formats.baplie.header import HEADER_FACTS, VERSIONS, MessageHeader
from stowtui.formats.baplie.header_segments import stated_header
from stowtui.formats.baplie.message import parse_message
from stowtui.formats.baplie.write import missing_facts, why_unwritable, write_baplie
from tests.formats.samples import TONNE, box, cargo, edited, entries, example, message, read
from tests.support.baplie_validator import faults
from tests.support.shared_data import DATA, needs_data

CASES = Path(__file__).resolve().parents[1] / "cases"
BASE = (CASES / "base.edi").read_text()
FIRST, SECOND = "ZZQU1000019", "ZZQU1000024"
HEADER = MessageHeader(**{fact.name: fact.example for fact in HEADER_FACTS})
each_release = pytest.mark.parametrize("release", VERSIONS)
ODD = message(
    box("0020102", "A", "L5R1", extra="FTX+HAN+++UD'TMP+2+-18:CEL'") + "NAD+CA+EXM'",
    box("0020202", "B", "42P1", extra="DIM+9+CMT:::135'DIM+7+CMT::20'DIM+10+CMT:::305'") + "EQA+CN+B2'",
    box("0020302", "C", extra="FTX+HAN+++NO'RNG+4+CEL:2:6'") + "DGS+IMD+3+1230+++++++6.1'FTX+AAC+++LQ'",
    box("0020402", "D", "", extra="DIM+1+CMT:890:240:420'").replace("EQD+CN", "EQD+BB"),
    box("0020502", "E", "42U1", kg="", port="*****", extra="DIM+77+CMT:5'") + "DGS+IMD++1263'",
    box("0020602", "F", "4999", extra="DIM+10+CMT:1219:244:320'"),
    box("0020182", "G", extra="FTX+HAN+++OD'TMP+2+104:FAH'"),
).replace("SMDG22", "SMDG21")


def written(document, **facts):
    data, warnings = write_baplie(document, MessageHeader(**facts))
    assert faults(data) == []
    return data.decode(), "\n".join(warnings)


def changed(document, name, **fields):
    return edited(document, containers={name: replace(entries(document)[name].container, **fields)})


def difference(before, after):
    """The segments that went and those that came, but for the count."""
    old, new = ([s for s in text.replace("\n", "").split("'") if s[:3] != "UNT"] for text in (before, after))
    for segment in list(old):
        if segment in new:
            old.remove(segment)
            new.remove(segment)
    return old, new


@pytest.mark.parametrize(
    ("old", "new", "fault"),
    [
        ("LOC+5+SGSIN:139:6'\nLOC+61+NLRTM:139:6'\n", "", "LOC is missing"),
        ("DTM+133:2601010000:201'\n", "", "DTM is missing"),
        ("RFF+BM:1'\n", "", "RFF is missing"),
        ("ZZQ:172:20+++", "+++", "element 5.1 is missing"),
        ("KGM:20000", "KGM:20150.5", "whole units"),
        ("LOC+9", "TMP+2+2:CEL'LOC+9", "three digits"),
        ("LOC+9", "TMP+2'LOC+9", "element 2.1 is missing"),
        ("RFF+BM:1'", "TMP+2+02.0:CEL'RFF+BM:1'", "out of place"),
        ("UNT", "DGS+IMD'UNT", "not a class"),
        ("DEHAM", "HAMBURG", "UN/LOCODE"),
        (FIRST, "A" * 18, "too long"),
        (FIRST, "MY_BOX", "level A"),
        ("UNT+23", "UNT+22", "count"),
        ("SMDG22", "SMDG20", "not a weight of this version"),
    ],
)
def test_the_validator_finds(old, new, fault):
    assert faults(BASE.encode()) == []
    assert fault in "\n".join(faults(BASE.replace(old, new, 1).encode()))


@each_release
def test_a_list_alone_gives_a_conforming_message_and_names_what_is_missing(release):
    document = read_document(CASES / "list.csv")
    text, warnings = written(document, baplie_version=release)
    assert all(part in text for part in ("KGM:20151'", "TMP+2+02.0:CEL'", "DGS+IMD+UNKNOWN+1263'"))
    assert "HAMBURG" not in text
    assert all(fact.flag in warnings for fact in missing_facts(document))
    assert "Other names of a port: HAMBURG is DEHAM" in document.warnings
    assert all(part in warnings for part in ("IMDG class: ZZQU1000030", "whole kilograms"))
    assert len(missing_facts(document)) == len(HEADER_FACTS) - 1


@each_release
def test_a_given_header_is_written(release):
    document, header = read_document(CASES / "list.csv"), replace(HEADER, baplie_version=release)
    data, warnings = write_baplie(document, header)
    assert (faults(data), missing_facts(document, header), b"ZZUNK" in data) == ([], (), False)
    assert "header" not in "".join(warnings)
    times = {"departure": "202603021800", "arrival": "202603060700"}
    assert stated_header(parse_message(data)) == replace(header, baplie_version="", **times)


@pytest.mark.parametrize("version", [1, 2, 3])
def test_facts_that_a_message_lacks_are_inserted_in_their_places(tmp_path, version):
    release = ("1.5", "2.2", "3.1")[version - 1]
    header = replace(HEADER, baplie_version=release)
    whole = write_baplie(read_document(CASES / "list.csv"), header)[0]
    lines = whole.splitlines(keepends=True)
    lacking = [line for line in lines if not line.startswith((b"LOC+61", b"DTM+133", b"DTM+132"))]
    assert write_baplie(read(tmp_path, b"".join(lacking)), header)[0] == whole


@pytest.mark.parametrize(
    "fact",
    [
        {"ship": "SØ"},
        {"call_sign": "ABCDEFGHIJ"},
        {"this_port": "Port Nowhere"},
        {"departure": "2026-02-30T10:00"},
        {"arrival": "tomorrow"},
        {"baplie_version": "4"},
    ],
)
def test_a_fact_that_no_message_holds_is_refused(fact):
    with pytest.raises(InputError, match=next(f.label for f in HEADER_FACTS if f.name in fact)):
        MessageHeader(**fact)


@pytest.mark.parametrize("release", ["1.5", "2.0", "2.2", "3.1"])
def test_another_version_keeps_every_field_of_the_cargo(tmp_path, release):
    document = read(tmp_path, ODD)
    text, warnings = written(document, baplie_version=release)
    again = read(tmp_path, text)
    assert {n: e[:3] for n, e in entries(again).items()} == {n: e[:3] for n, e in entries(document).items()}
    assert all(part in warnings for part in ("the message is new", "give each its set point: C"))


@pytest.mark.parametrize("release", ["1.5", "2.0", "3.1"])
def test_the_example_ship_in_other_versions(tmp_path, release):
    text, _ = written(example(), baplie_version=release)
    assert (cargo(read(tmp_path, text)), read(tmp_path, text).title) == (cargo(example()), example().title)


def test_a_port_without_a_code_keeps_its_name(tmp_path):
    listed = read(tmp_path, "Container,Type,Weight,POD,Position\nA,40HC,9000,São Nenhum,0020102")
    text, warnings = written(listed)
    assert ("LOC+11+ZZUNK:::SAO NENHUM'" in text, "without a UN/LOCODE" in warnings) == (True, True)
    assert entries(read(tmp_path, text))["A"].port == "SAO NENHUM"


def test_the_edits_of_a_script_leave_nothing_stale(tmp_path):
    document = read(tmp_path, BASE, ports=("NLRTM", "DEHAM"), vessel=CASES / "ship.staf")
    first, second = (entries(document)[name].container for name in (FIRST, SECOND))
    late = Container("ZZQU1000030", 40, 2896, 18_400_000, 1, reefer=True, size_type="40RH")
    new = {FIRST: first.with_weight(21_234_500), SECOND: second.with_weight(23 * TONNE).with_port(0)}
    text, warnings = written(edited(document, containers=new | {late.id: late}, moves={late.id: "0020104"}))
    assert all(part in text for part in ("MEA+WT++KGM:21235'", "MEA+WT++KGM:23000'", "LOC+11+NLRTM:139:6'"))
    assert not any(part in text for part in ("VGM", "CTA", "TMP"))
    assert "give each its set point: ZZQU1000030" in warnings
    again = read(tmp_path, text)
    assert entries(again)[late.id].container.reefer
    cooled, _ = written(changed(again, late.id, set_point=SetPoint(Decimal(-5))))
    assert difference(text, cooled) == (["FTX+HAN+++LIVE REEFER SET POINT NOT KNOWN"], ["TMP+2+-05.0:CEL"])


@pytest.mark.parametrize(
    ("measures", "fields", "expected"),
    [
        ("MEA+WT++KGM:20000'", {"vgm": True}, "MEA+VGM++KGM:20000'"),
        ("MEA+VGM++KGM:20000'", {"vgm": False}, "MEA+WT++KGM:20000'"),
        ("FTX+AAY++SM1'MEA+VGM++KGM:20000'MEA+WT++KGM:20000'", {"vgm": False}, "MEA+WT++KGM:20000'"),
        (
            "FTX+AAY++SM1'MEA+VGM++KGM:20000'MEA+WT++LBR:44000'",
            {"weight": 9 * TONNE},
            "MEA+VGM++KGM:9000'MEA+WT++KGM:9000'",
        ),
        ("MEA+VGM++KGM'MEA+WT++KGM:20000'", {"weight": 9 * TONNE}, "MEA+WT++KGM:9000'"),
    ],
)
def test_a_weight_is_vgm_only_if_marked_so(tmp_path, measures, fields, expected):
    def ship(segments):
        return message(box("0020102", "A").replace("MEA+WT++KGM:20000'", segments))

    assert write_baplie(changed(read(tmp_path, ship(measures)), "A", **fields))[0].decode() == ship(expected)


@each_release
@pytest.mark.parametrize(
    ("fields", "went", "came"),
    [
        ({"set_point": SetPoint(Decimal("-0.5"))}, "TMP", "TMP"),
        ({"reefer": False, "set_point": None}, "TMP", ""),
        ({"size_type": "42R1", "height": 2591}, "EQD", "EQD"),
        ({"height": 3050}, "", "DIM"),
        ({"full": False}, "EQD", "EQD"),
        ({"hazards": (Hazard("8", "2735"),)}, "DGS", "DGS"),
        ({"hazards": (Hazard("3", "1263"), Hazard("8", "", ("6.1",)))}, "", "DGS"),
        ({"hazards": ()}, "DGS", ""),
        ({"weight": 9 * TONNE, "operator": "EXM", "load_port": "BEANR"}, "MEA NAD", "LOC MEA NAD"),
    ],
)
def test_an_edit_changes_only_its_own_segments(tmp_path, release, fields, went, came):
    listed = "Container,Type,Weight,POD,Position,Temperature,IMO class,UN No\n"
    listed += "A,45R1,20000,NLRTM,0020102,2,3,1263\nB,45R1,20000,NLRTM,0020104,2,3,1263"
    before, _ = written(read(tmp_path, listed), baplie_version=release)
    document = changed(read(tmp_path, before), "A", **fields)
    after, _ = written(document)
    assert [" ".join(sorted(s[:3] for s in side)) for side in difference(before, after)] == [went, came]
    assert entries(read(tmp_path, after))["A"].container == entries(document)["A"].container


def test_what_belonged_to_the_old_value_goes_with_it(tmp_path):
    extra = (
        "TDT+30+7'TMP+2+5:CEL'RNG+4+CEL:2:6'DGS+IMD+3+1263'ATT+26+PSN:DGATT:306+:::PAINT'MEA+AAE+AAA+KGM:9'"
    )
    text = message(box("0020102", "A", extra=extra, version=3), version=3)
    document = read(tmp_path, text, ports=("NLRTM", "DEHAM"))
    new = changed(document, "A", port=1, set_point=SetPoint(Decimal(12)), hazards=(Hazard("9"),))
    group = box("0020102", "A", port="DEHAM", extra="TMP+2+12.0:CEL'DGS+IMD+9'", version=3)
    assert write_baplie(new)[0].decode() == message(group, version=3)


def test_a_corrected_class_keeps_the_rest_of_its_declaration(tmp_path):
    text = message(box("0020102", "A") + "DGS+IMD+2+1950++2+++++2'FTX+AAD+++AEROSOLS'")
    data, _ = write_baplie(changed(read(tmp_path, text), "A", hazards=(Hazard("2.1", "1950"),)))
    assert data.decode() == text.replace("2+1950++2+++++2", "2.1+1950++2")


def test_a_skipped_next_port_is_asked_for(tmp_path):
    text = BASE.replace("LOC+61+NLRTM", "LOC+61+DEHAM")
    document = read(tmp_path, text, ports=("DEHAM", "PLGDN"))
    assert missing_facts(changed(document, FIRST, port=1)) == ()
    diverted = changed(changed(document, FIRST, port=1), SECOND, port=1)
    assert [fact.name for fact in missing_facts(diverted)] == ["next_port"]
    assert "--next-port" in written(diverted)[1]
    after, warnings = written(diverted, next_port="PLGDN")
    assert difference(text, after)[1] == ["LOC+61+PLGDN:139:6", "LOC+11+PLGDN", "LOC+11+PLGDN:139:6"]
    assert warnings == ""


def test_what_a_message_cannot_hold_is_told_when_typed(tmp_path):
    document = read(tmp_path, BASE.replace("LOC+83+DEHAM", "LOC+83+VSL"))
    assert "'_'" in why_unwritable(document, number="MY_BOX@1_WITH_A_LONG_NAME")
    assert "18 characters" in why_unwritable(document, number="A" * 18)
    assert "DEHAM" in why_unwritable(document, port="Hamburg")
    assert [why_unwritable(document, "late-1", port) for port in ("plgdn", "VSL")] == ["", ""]
    assert why_unwritable(read(tmp_path, BASE.replace("UNOA", "UNOC")), number="MY_BØX") == ""
    assert why_unwritable(read_document(CASES / "list.csv"), "MY_BOX", "Hamburg") == ""


@needs_data
@pytest.mark.parametrize("release", ["1.5", "3.1"])
def test_a_real_ship_in_another_version(tmp_path, release):
    document = read_document(DATA / "baplie" / "v22_adt_xpress_euphrates.edi")
    assert cargo(read(tmp_path, written(document, baplie_version=release)[0])) == cargo(document)


def test_a_precaution_is_added_and_never_dropped(tmp_path):
    marked, _ = written(changed(read(tmp_path, BASE), FIRST, do_not_overstow=True))
    assert difference(BASE, marked) == ([], ["FTX+HAN+++NO"])
    again, warnings = written(changed(read(tmp_path, marked), FIRST, do_not_overstow=False))
    assert (again, warnings.endswith(f"kept in the message: {FIRST}")) == (marked, True)
