import csv
import io

import openpyxl
import pytest

from engines.errors import InputError
from stowtui.formats import csv_text, write_table
from stowtui.vessel import rotation_of, select_location
from tests.formats.samples import INSTANCES, PROFILE, cargo, entries, example, read, saved

CLEAN = """\
Container,Position,Type,Weight (kg),POD,Reefer
EXMU1004150,0010202,20DV,12080,PLGDN,N
EXMU1155454,0020102,45R1,25970,DEHAM,Y
"""
CARGO = {
    "EXMU1004150": ("0010202", "PLGDN", 20, 2591, 12_080_000, False),
    "EXMU1155454": ("0020102", "DEHAM", 40, 2896, 25_970_000, True),
}
SEMICOLONS = CLEAN.replace(",", ";")


def weights(title, first, second):
    return SEMICOLONS.replace("Weight (kg)", title).replace("12080", first).replace("25970", second)


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.lower(),
        "sep=;\n" + SEMICOLONS,
        CLEAN.replace(",", "\t").encode("utf-16"),
        "Load list, voyage 12\n\n,,,\n" + CLEAN.replace("\n", "\r\n\r\n") + "Total,,,38050,,\n",
        CLEAN + CLEAN.partition("\n")[0],
        CLEAN.replace(",00", ",").replace("EXMU", " EXMU ").replace("PLGDN", "PL GDN."),
        CLEAN.replace("DEHAM", "\uff24\uff25HAM").replace("0010202", '"=""0010202"""'),
        weights("Gross weight [t]", "12,08", "25,970"),
        weights("VGM", "12.08", "25.97"),
        weights("Weight", "12.080", "25,970"),
        weights("WEIGHT_KG", "12 080", "25.970,00"),
        weights("Weight", "12080 kg", "25.97t"),
        "Cntr No.,Bay,Row,Tier,Size,Type,Wt,Disch. port,Temp\n"
        "EXMU1004150,1,2,2,20',GP,12080,PLGDN,\nEXMU1155454,2,1,2,40,RH,25970,DEHAM,0",
        "Unit,Slot,Length,Height,Tons,POD,Live reefer\n"
        "EXMU1004150,01-02-02,20,8'6,12.08,PLGDN,no\nEXMU1155454,020102,40,2.896,25.97,DEHAM,yes",
    ],
    ids=range(15),
)
def test_any_way_to_save_a_list_gives_the_same_cargo(tmp_path, content):
    assert cargo(read(tmp_path, content)) == CARGO


def test_a_workbook_with_a_cover_sheet_and_numeric_cells(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Voyage 12"])
    sheet = book.create_sheet("List")
    for row in csv.reader(io.StringIO("Title\n\n" + CLEAN)):
        sheet.append([None, *(int(cell) if cell.isdigit() else cell for cell in row)])
    book.save(output := io.BytesIO())
    assert cargo(read(tmp_path, output.getvalue())) == CARGO


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (weights("Weight", "12080", "25.97"), "row 3: cannot tell whether 'Weight' is in kg or tonnes"),
        (weights("Weight (kg)", "12.08", "25.97"), "row 2: no container weighs '12.08' kg"),
        (weights("Weight (t)", "12080", "25970"), "row 2: no container weighs '12080' t"),
        (weights("Weight", "#DIV/0!", "1"), "row 2: the weight must be a number"),
        (CLEAN.replace("Reefer", "Weight"), "'Weight \\(kg\\)' and 'Weight' could both be the weight"),
        (CLEAN.replace("POD", "Whither"), "no column for the port"),
        (CLEAN.replace("12080", "12,080"), "row 2"),
        (CLEAN.replace(",N", ",maybe"), "'reefer' must be yes or no"),
        (CLEAN.replace(",N", ',"N'), "row 2: a quotation mark is not closed"),
        (b"PK\x03\x04 cut short", "not a readable xlsx or xls"),
        (b"\xd0\xcf\x11\xe0 cut short", "not a readable xlsx or xls"),
    ],
    ids=range(11),
)
def test_an_ambiguity_or_fault_is_named(tmp_path, content, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, content)


def test_special_columns_lock_and_block(tmp_path):
    text = "Container,Position,Type,Weight,POD,IMO,OOG_HEIGHT\n"
    text += "A,0060102,40DV,9000,X1,3.0,\nB,0060302,40OT,9000,X1,,25\n"
    problem = select_location(read(tmp_path, text, vessel=PROFILE), "06-2").problem
    assert [c.special for c in problem.containers] == ["dangerous goods, class 3", "out of gauge (top 25 cm)"]
    assert (list(problem.locked), list(map(str, problem.blocked))) == (["A", "B"], ["2.2"])


def test_a_reefer_type_is_live_only_if_nothing_says_otherwise(tmp_path):
    document = read(tmp_path, "Container,Type,Weight,POD,F/E\nA,40RH,9000,X1,F\nB,40RH,4000,X1,E\n")
    assert [entry.container.reefer for entry in entries(document).values()] == [True, False]
    assert "taken as live" in document.warnings[0]


def test_a_list_without_positions_is_cargo(tmp_path):
    with pytest.raises(InputError, match="give it as --cargo"):
        select_location(read(tmp_path, (INSTANCES / "cargo.csv").read_bytes()))
    document = example(cargo=INSTANCES / "cargo.csv", location="06-2", ports=("NLRTM", "DEHAM", "PLGDN"))
    location = select_location(document, "06-2")
    unplaced = [
        (c.weight, c.height, c.port) for c in location.problem.containers if c.id not in location.plan
    ]
    assert unplaced == [(12_480_000, 2896, 0), (18_250_000, 2591, 0), (9_730_000, 2591, 0)]
    assert (document.container_count, document.rotation_guessed) == (80, False)


def test_cargo_for_an_empty_location_brings_its_ports_and_positions(tmp_path):
    (tmp_path / "cargo.csv").write_text(
        "Type,Weight,POD,Slot\n40DV,9000,ham,1.1\n40DV,9000,RTM,1.2\n20DV,9000,RTM,\n"
    )
    document = read(tmp_path, "version = 1\nstacks = [{ cells = 3 }]", cargo=tmp_path / "cargo.csv")
    assert {name: str(slot) for name, slot in select_location(document).plan.items()} == {
        "C1": "1.1",
        "C2": "1.2",
    }
    assert (rotation_of(document), document.rotation_guessed) == (("RTM", "HAM"), True)


@pytest.mark.parametrize(
    ("row", "cause"),
    [("EXMU1004150,40DV,9000,X1", "already on board"), ("A,40DV,,X1", "without a weight: A")],
)
def test_cargo_that_cannot_be_loaded(tmp_path, row, cause):
    (tmp_path / "cargo.csv").write_text(f"Container,Type,Weight,POD\n{row}\n")
    with pytest.raises(InputError, match=cause):
        example(cargo=tmp_path / "cargo.csv", location="02")


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_an_export_opens_as_the_same_plan(tmp_path, name):
    again = read(tmp_path, saved(tmp_path, example(), name)[0], vessel=PROFILE)
    assert cargo(again) == cargo(example())
    assert [(p.plan, p.problem.locked) for p in again.locations] == [
        (p.plan, p.problem.locked) for p in example().locations
    ]


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx"])
def test_a_name_like_a_formula_survives_an_export(tmp_path, name):
    document = read(tmp_path, CLEAN.replace("EXMU1004150", "=1+1"))
    assert cargo(read(tmp_path, saved(tmp_path, document, name)[0])) == cargo(document)


def test_text_never_becomes_a_formula(tmp_path):
    row = ["=1+1", "\t@SUM(A1)", "-2", -2, "a\x07"]
    assert csv_text(["h"], [row]) == "h\n'=1+1,'@SUM(A1),'-2,-2,a\ufffd\n"
    write_table(tmp_path / "out.xlsx", ["h"], [row])
    cells = openpyxl.load_workbook(tmp_path / "out.xlsx").active[2]
    assert [(cell.value, cell.data_type) for cell in cells[:4]] == [
        ("=1+1", "s"),
        ("@SUM(A1)", "s"),
        ("-2", "s"),
        (-2, "n"),
    ]


def test_a_token_weight_survives_an_export(tmp_path):
    document = read(tmp_path, CLEAN.replace("12080", "1 kg"))
    assert document.warnings == ("Weights below 100 kg or above 100 t: EXMU1004150",)
    assert cargo(read(tmp_path, saved(tmp_path, document, "out.csv")[0])) == cargo(document)


def test_a_whole_position_may_stand_under_bay(tmp_path):
    assert cargo(read(tmp_path, CLEAN.replace("Position", "Bay"))) == CARGO


@pytest.mark.parametrize(("word", "live"), [("0", True), ("-18 °C", True), ("NOR", False), ("amb", False)])
def test_a_temperature_column_may_say_that_a_reefer_is_off(tmp_path, word, live):
    document = read(tmp_path, f"Container,Type,Weight,POD,Temp\nA,40RH,9000,X1,{word}\n")
    assert entries(document)["A"].container.reefer is live


def test_a_row_of_units_under_the_header_counts(tmp_path):
    document = read(tmp_path, "Container,Type,Weight,POD\n,ISO,[lbs],\nA,40DV,10000,X1\n")
    assert (entries(document)["A"].container.weight, document.warnings) == (4_535_924, ())
