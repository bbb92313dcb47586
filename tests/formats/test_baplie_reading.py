import pytest

from engines.errors import InputError
from stowtui.vessel import select_location
from tests.formats.samples import TONNE, box, cargo, entries, message, read, saved

PLAIN = message(
    box("0020102", "EXMU 1004150", "45R1", 24340, extra="TMP+2+-18:CEL'"), box("0010202", "B", "2200")
)
CARGO = {
    "EXMU1004150": ("0020102", "NLRTM", 40, 2896, 24_340_000, True),
    "B": ("0010202", "NLRTM", 20, 2591, 20 * TONNE, False),
}


def only(tmp_path, *groups, version=2):
    (entry,) = entries(read(tmp_path, message(*groups, version=version))).values()
    return entry.container


def wrapped(text, width):
    return "\r\n".join(text[start : start + width] for start in range(0, len(text), width))


@pytest.mark.parametrize("version", [1, 2, 3])
def test_each_version(tmp_path, version):
    groups = (
        box("0020102", "EXMU 1004150", "45R1", "24340.0", extra="TMP+2+-18:CEL'", version=version),
        box("0010202", "B", "2200", "020000", version=version),
    )
    document = read(tmp_path, message(*groups, version=version))
    assert (cargo(document), document.warnings) == (CARGO, ())


@pytest.mark.parametrize(
    "data",
    [
        ("UNA:+.? '" + PLAIN).encode(),
        ("UNA|*,\\ ~\n" + PLAIN.translate(str.maketrans(":+'", "|*~")).replace("24340", "24340,0")).encode(),
        PLAIN.translate(str.maketrans(":+'", "\x1f\x1d\x1c")).encode(),
        PLAIN.replace("'", "'\r\n").encode("utf-8-sig"),
        PLAIN.replace("'", "' \n\n").encode("utf-16"),
        wrapped(PLAIN, 80).encode(),
        wrapped(PLAIN, 7).encode(),
        ("Subject: ship's plan\n\n" + PLAIN + "\n\x1a").encode(),
        PLAIN[PLAIN.index("UNH") : PLAIN.index("UNZ")].encode(),
        PLAIN.replace("+0020102", "+020102").encode(),
    ],
    ids=range(10),
)
def test_any_syntax_is_read_and_written_back_unchanged(tmp_path, data):
    document = read(tmp_path, data)
    assert cargo(document) == CARGO
    assert saved(tmp_path, document) == (data, "")


def test_the_release_character(tmp_path):
    assert only(tmp_path, box("0020102", "A?'B?+C?:D??", extra="FTX+AAA+++IT?'S LOC?+147'")).id == "A'B+C:D?"


@pytest.mark.parametrize(
    ("level", "encoding", "name"), [("C", "latin-1", "SØ"), ("D", "iso8859-2", "ŁÓDŹ"), ("Y", "utf-8", "海")]
)
def test_the_declared_character_set(tmp_path, level, encoding, name):
    text = PLAIN.replace("UNOA", f"UNO{level}").replace(
        "BGM++7+9", f"TDT+20++++++++X:103::{name}".replace("++++++++", "+++++++")
    )
    assert read(tmp_path, text.encode(encoding)).title == name


def test_a_message_cut_anywhere_is_refused(tmp_path):
    for length in range(4, len(PLAIN)):
        with pytest.raises(InputError, match="cut short"):
            read(tmp_path, PLAIN[:length])


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (PLAIN.replace("BAPLIE", "COPRAR"), "'COPRAR', not a BAPLIE"),
        (PLAIN + PLAIN, "has 2 messages"),
        (PLAIN.replace("LOC+147+0010202", "47+0010202"), "segment 10 of the message is damaged"),
        ("UNA++.? '" + PLAIN, "different separators"),
    ],
)
def test_a_fault_is_named(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, text)


@pytest.mark.parametrize(
    ("measures", "grams"),
    [
        ("MEA+WT++KGM:1000'MEA+VGM++KGM:2000'", 2 * TONNE),
        ("MEA+VGM++KGM'MEA+WT++KGM:03900'", 3_900_000),
        ("MEA+WT++LBR:10000'", 4_535_924),
        ("MEA+WT++TNE:2.5'", 2_500_000),
    ],
)
def test_weights(tmp_path, measures, grams):
    assert only(tmp_path, box("0020102", "A").replace("MEA+WT++KGM:20000'", measures)).weight == grams


def test_the_weight_of_dangerous_goods_is_not_the_containers(tmp_path):
    group = box(
        "0020102", "A", kg="", extra="DGS+IMD+3+1263'MEA+AAE+AAA+KGM:500'MEA+AAE+G+KGM:600'", version=3
    )
    container = only(tmp_path, group, version=3)
    assert (container.weight, container.special) == (0, "dangerous goods, class 3; weight unknown")


@pytest.mark.parametrize(
    ("group", "reason"),
    [
        (box("0020102", "A") + "DGS+IMD+8+2735'DGS+IMD+3'", "dangerous goods, class 8, 3"),
        (box("0020102", "A", extra="DIM+9+CMT:::135'"), "out of gauge (top 135 cm)"),
        (box("0020102", "A", extra="DIM+7+CMT::WIDE'"), "out of gauge"),
        (box("0020102", "A") + "EQA+CN+B'", "bundle with B"),
        (box("0020102", "A") + "EQD+CN+B+42P1'", "bundle with B"),
        (box("0020102", "A") + box("0020102", "B"), "bundle with B"),
        (box("0020102", "A", "L5G1"), ""),
        (box("0020102", "A", "M5G1"), "48' long"),
        (box("0020102", "A", "22G1"), "a 20' in a 40' bay"),
        (box("0020102", "A", "ZZZZ"), "size unknown (ZZZZ)"),
        (box("0020102", "A", kg="HEAVY"), "weight unknown"),
        (box("0020102", "A", port="*****"), "discharge port unknown, taken as ?"),
        (box("0020102", "A").replace("EQD+CN", "EQD+BB"), "break bulk"),
        (box("0020102", "A") + "EQA+CN+A'", ""),
        (box("0020102", "A", "45R1", extra="DIM+9+CMT:::0'"), ""),
    ],
)
def test_cargo_outside_the_rules_is_locked_with_its_reason(tmp_path, group, reason):
    problem = select_location(read(tmp_path, message(group))).problem
    assert [(c.special, c.reefer) for c in problem.containers] == [(reason, False)]
    assert list(problem.locked) == ["A"] * bool(reason)


def test_doubtful_records_are_kept_and_summarised(tmp_path):
    numbers = ["", "", "", "", "EXMU1004151", "A", "A"]
    groups = [box(f"00201{2 * tier:02d}", number) for tier, number in enumerate(numbers, 1)]
    document = read(tmp_path, message(*groups, box("QUAY", "Q")).replace("UNT+", "UNT+9"))
    assert list(entries(document)) == ["C1", "C2", "C3", "C4", "EXMU1004151", "A", "A-7", "Q"]
    assert document.container_count == 8
    assert [warning.rpartition(": ")[2] for warning in document.warnings] == [
        "UNT counts 944 segments, but the message has 44",
        "C1, C2, C3 and 1 more",
        "EXMU1004151",
        "A-7",
        "QUAY",
    ]


def test_an_apostrophe_that_is_not_released_stays_text(tmp_path):
    text = PLAIN.replace("RFF+BM:1'", "FTX+AAA+++MEN'S 20' RACKS'", 1)
    text = text.replace("BGM++7+9", "TDT+20+++++++X:103::L'ETOILE++1")
    document = read(tmp_path, text)
    assert (cargo(document), document.title) == (CARGO, "L'ETOILE")
    assert [warning.partition(":")[0] for warning in document.warnings] == [
        "Text with a segment terminator that is not released, read as text"
    ]
    assert saved(tmp_path, document) == (text.encode(), "")


def test_a_damaged_position_is_not_taken_for_text(tmp_path):
    with pytest.raises(InputError, match="damaged"):
        read(tmp_path, PLAIN.replace("LOC+147+0010202", "FTX+AAA+++A'47+0010202"))


def test_a_message_of_another_kind_may_stand_beside_the_plan(tmp_path):
    other = "UNH+1+MOVINS:D:95B:UN'LOC+147+0020102'EQD+CN+Z'UNT+4+1'"
    text = PLAIN.replace("UNH", other + "UNH").replace("UNZ", other + "UNZ")
    document = read(tmp_path, text)
    assert cargo(document) == CARGO
    assert document.warnings == ("Other messages in the file, left as they are: 'MOVINS'",)
    assert saved(tmp_path, document) == (text.encode(), "")
    with pytest.raises(InputError, match="cut short"):
        read(tmp_path, PLAIN + PLAIN[:60])
