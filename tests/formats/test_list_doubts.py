"""Nothing in a list that is not understood is taken as harmless."""

import datetime
import io
import zipfile
from pathlib import Path

import openpyxl
import pytest
from openpyxl.styles import Font

from engines.errors import InputError
from engines.problem import Hazard, Overhang, Unknown
from stowtui.formats.lists.read import read_list
from tests.formats.samples import entries, read, saved

CASES = Path(__file__).parent.parent / "cases"
HEADER = ["Container", "Type", "Weight kg", "POD"]
A, B, C = "ZZQU1000019", "ZZQU1000024", "ZZQU1000030"


def listed(data):
    """The containers, and the warnings as one text."""
    plan = read_list(data.encode() if isinstance(data, str) else data)
    return [record.container for record in plan.records], "\n".join(plan.warnings.summary())


def one(titles, cells, code="45R1"):
    (container,), warnings = listed(f"{';'.join(HEADER)};{titles}\n{A};{code};20000;DEHAM;{cells}\n")
    return container, warnings


def row(name, *more, code="45R1"):
    return [name, code, 20000, "DEHAM", *more]


def workbook(edit=None, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for cells in rows:
            sheet.append(cells)
    if edit:
        edit(book.worksheets[0])
    book.save(output := io.BytesIO())
    return output.getvalue()


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("reefer_flag.csv", [(True, "")]),
        ("oog_flag.csv", [(False, "out of gauge"), (False, ""), (False, "")]),
        ("count.csv", [(False, "")] * 9),
        ("dg_slash.csv", [(False, "")] * 2),
        ("type_iso.csv", [(False, "")]),
        ("slot_stowage.csv", [(False, "")]),
        ("merged.xlsx", [(True, "dangerous goods, class 3")] * 2),
        ("tworow.xlsx", [(True, "dangerous goods, class 3")]),
        (
            "formula.xlsx",
            [(True, "doubt about reefer ('Reefer'); doubt about dangerous goods ('IMO class')")],
        ),
    ],
)
def test_the_cases(name, expected):
    assert [(c.reefer, c.special) for c in listed((CASES / name).read_bytes())[0]] == expected


def test_formulas_and_merged_cells_are_named_by_address():
    assert (
        "cell F2 ('Reefer') is a formula without a result" in listed((CASES / "formula.xlsx").read_bytes())[1]
    )
    assert "F2:F3 ('Temperature'), G2:G3 ('IMO class')" in listed((CASES / "merged.xlsx").read_bytes())[1]


def test_the_columns_are_handed_over():
    plan = read_list((CASES / "slot_stowage.csv").read_bytes())
    assert plan.columns[3:] == (("POD", "port"), ("Slot", "position"), ("Stowage", ""))
    assert str(plan.records[0].position) == "0140102"


def test_a_list_of_weights_points_to_update():
    with pytest.raises(
        InputError, match=r"no column for the type or port, such as 'Type' and 'POD';.*update"
    ):
        listed((CASES / "vgm.csv").read_bytes())


@pytest.mark.parametrize(
    ("titles", "cells", "fields"),
    [
        *(
            (title, "Y", {"reefer": True})
            for title in ("Is Live", "Reefer Active", "RF (Y/N)", "Requires power")
        ),
        ("NOR;Temp", "Y;", {"reefer": False}),
        ("Reefer;Operating reefer", "Y;N", {"reefer": False}),
        ("Temp Required (C)", "- 18", {"reefer": True}),
        ("Reefer;Temp", "N;0", {"reefer": False, "set_point": None}),
        ("O/H", "30", {"overhang": Overhang(top=300)}),
        ("Over height (m)", "0,3", {"overhang": Overhang(top=300)}),
        ("OOG Top", "12 in", {"overhang": Overhang(top=305)}),
        ("Overwidth;Is OOG", "20;Y", {"overhang": Overhang(port=200, starboard=200), "unknown": set()}),
        ("Over height", "Y", {"unknown": {Unknown.OVERHANG}}),
        ("OH", "0.4", {"unknown": {Unknown.OVERHANG}}),
        ("Height (cm)", "320", {"height": 3200}),
        ("Height (ft)", "9.5", {"height": 2896}),
        ("Hazardous?", "1", {"hazards": (Hazard(),)}),
        ("IMDG;UNNo", "1.4S;12", {"hazards": (Hazard("1.4S", "0012"),)}),
        ("DG class;Sub risk;UN#", "3;6.1/8;1230", {"hazards": (Hazard("3", "1230", ("6.1", "8")),)}),
        ("IMO", "Class 6,1 (8) UN2927 PG 2", {"hazards": (Hazard("6.1", "2927", ("8",)),)}),
        ("IMO", "3+8", {"hazards": (Hazard("3", "", ("8",)),)}),
        ("IMO;Ltd Qty", "3;Y", {"hazards": (Hazard("3", limited_quantity=True),)}),
        ("IMO;LQ", "3/8;Y", {"hazards": (Hazard("3"), Hazard("8"))}),
        ("IMO", "3 LQ, 8", {"hazards": (Hazard("3", limited_quantity=True), Hazard("8"))}),
        ("IMO_DG", "0335 3268L", {"hazards": (Hazard("", "0335"), Hazard("", "3268", (), True))}),
        ("VGM", "21000", {"weight": 21_000_000, "vgm": True}),
        ("VGM", "", {"weight": 20_000_000, "vgm": False}),
        ("VGM", "Y", {"weight": 20_000_000, "vgm": True}),
        ("Top stow", "x", {"do_not_overstow": True}),
    ],
)
def test_columns_that_can_be_read_are(titles, cells, fields):
    container, warnings = one(titles, cells, "42U1")
    assert ({name: getattr(container, name) for name in fields}, container.remark, warnings) == (
        fields,
        "",
        "",
    )


@pytest.mark.parametrize("cell", ["/", "-", "--", "\\", ".", "N/A", "n.a.", "none", "0", "No", "\u2014"])
def test_a_placeholder_is_nothing(cell):
    container, warnings = one("DG;UN No;OOG;OH;Reefer;Flash point", ";".join([cell] * 6))
    assert (container.special, container.reefer, warnings) == ("", False, "")


@pytest.mark.parametrize(
    ("title", "cell"),
    [
        ("Vessel IMO", "9123456"),
        ("IMO", "9123456"),
        ("IMO No", "9123456"),
        ("Country", "DE"),
        ("Account", "4711"),
        ("Template", "A"),
        ("Event", "gate in"),
        ("Handover", "Monday"),
        ("Package count", "400"),
        ("Width", "2438"),
        ("Remarks", "non-haz, call the shipper"),
        ("Class", "Export"),
        ("TEU", "2"),
        ("Amount", "1200"),
    ],
)
def test_ordinary_columns_raise_no_alarm(title, cell):
    container, warnings = one(title, cell, "42G1")
    assert (container.special, warnings) == ("", "")


@pytest.mark.parametrize(
    ("title", "cell", "topic"),
    [
        ("Temp;Kühltemperatur", ";-18", "reefer"),
        ("Temp;ReeferSettings", ";frozen", "reefer"),
        ("Temp", "#REF!", "reefer"),
        ("Temp", "TBA", "reefer"),
        ("Temp", "2 to 8", "reefer"),
        ("Reefer;Temp", "N;-18", "reefer"),
        ("Gefahrgut", "ja", "dangerous goods"),
        ("Flashpoint", "21", "dangerous goods"),
        ("DGINFO", "3", "dangerous goods"),
        ("OOGDETAILS", "30", "gauge"),
        ("IMO class", "#N/A", "dangerous goods"),
        ("IMO class", "?", "dangerous goods"),
        ("Remarks", "IMO 3, UN1263", "dangerous goods"),
        ("Cargo dimensions", "600x280x310", "gauge"),
        ("Over height", "#WERT!", "gauge"),
        ("Special stow", "top stow", "stowage instructions"),
    ],
)
def test_what_only_looks_special_is_named_and_locks(title, cell, topic):
    container, warnings = one(
        f"Is reefer;{title}" if topic != "reefer" else title, f"N;{cell}" if topic != "reefer" else cell
    )
    assert container.remark == f"doubt about {topic} ('{title.split(';')[-1]}')"
    assert (container.reefer, title.split(";")[-1] in warnings) == (topic == "reefer", True)


def test_a_column_about_cargo_that_is_already_special_locks_nothing_more():
    container, warnings = one("Temp;Vent", "-18;25%")
    assert (container.special, warnings) == (
        "",
        "Columns that seem to tell of reefer and are not read: 'Vent'",
    )


@pytest.mark.parametrize("cells", ["40;XY", "40;22G1"])
def test_a_length_does_not_make_a_type_known(cells):
    (container,), _ = listed(f"Size;Type;Weight;POD\n{cells};9000;DEHAM\n")
    assert Unknown.SIZE in container.unknown


@pytest.mark.parametrize(
    ("text", "tonnes"),
    [
        ("Qty,Type,Weight,POD\n2,40HC,9,X1\n0,40HC,8,X1\n,40HC,7,X1\n", [9, 9, 7]),
        ("Containers,Type,Total weight (t),POD\n3,40HC,60,X1\n", [20, 20, 20]),
        (f"Container,Qty,Type,Weight,POD\n{A},400,40HC,9,X1\n", [9]),
        (f"Container,Status,Type,Weight,POD\n{A},cancelled,40HC,9,X1\n{B},F,40HC,8,X1\n", [8]),
    ],
)
def test_a_row_may_be_several_containers_or_none(text, tonnes):
    containers, warnings = listed(text)
    assert ([c.weight / 1e6 for c in containers], "row 2" in warnings) == (tonnes, True)


@pytest.mark.parametrize(
    ("title", "cell", "cause"),
    [
        ("Anzahl", "5", "'Anzahl' is '5': if that counts containers"),
        *((title, "5", f"'{title}' is '5'") for title in ("Pcs", "Number", "TEU")),
        ("Qty", "2.5", "the quantity must be a whole number"),
        ("Qty", "#N/A", "the quantity must be a number, but cell D2"),
        ("Qty", "999999999", "more containers than the limit"),
        ("Qty,Slot", "2,0140102", "2 containers cannot have one position"),
    ],
)
def test_a_doubtful_quantity_is_refused(title, cell, cause):
    with pytest.raises(InputError, match=f"row 2: .*{cause}"):
        listed(f"Type,Weight,POD,{title}\n40HC,9000,X1,{cell}\n")


@pytest.mark.parametrize(
    "header",
    [
        "Container,Type,Weight,POD,Reefer,,Dangerous goods,,Over dimension,\n"
        ",,kg,,Temp,Vent,Class,UN,Height,Left",
        ",,,,Reefer,,IMDG,,OOG,\nContainer,Type,Weight,POD,Temp,Vent,Class,UN No,Height,Left",
        "Container,,,Port,Temp,Vent,IMO,UN,OH,OWL\nNo,Type,Gross,Discharge,°C,,,,cm,cm",
        "Reefer list\nContainer,Type,Weight,POD,Temp,Vent,IMO,UN,OH,OWL",
    ],
    ids=range(4),
)
def test_a_header_of_two_rows(header):
    (c,), warnings = listed(f"{header}\n{A},45R1,20000,DEHAM,-18,,3,1263,30,10\n")
    assert (c.id, str(c.set_point), c.height, warnings) == (A, "-18C", 2896, "")
    assert (c.hazards, c.overhang) == ((Hazard("3", "1263"),), Overhang(300, 100))


@pytest.mark.parametrize("again", [f"{A},42G1,9000,X1,0140102", ",,,,"])
def test_a_container_may_have_a_row_for_each_substance(again):
    text = f"Container,Type,Weight,POD,Slot,IMO,UN\n{A},42G1,9000,X1,0140102,3,1263\n{again},8,1760\n"
    (container,), _ = listed(text)
    assert (container.weight, container.hazards) == (9_000_000, (Hazard("3", "1263"), Hazard("8", "1760")))


def test_hidden_and_struck_out_rows_are_read_and_named():
    def edit(sheet):
        sheet.row_dimensions[2].hidden = True
        sheet["A3"].font = Font(strike=True)

    containers, warnings = listed(workbook(edit, List=[HEADER, row(A, code="42G1"), row(B, code="42G1")]))
    hidden, struck = warnings.split("\n")
    assert (len(containers), hidden) == (2, "Hidden rows, read like the others: row 2")
    assert struck.startswith("Rows with struck-out cells") and struck.endswith("row 3")


def test_a_class_that_became_a_date_and_a_cell_under_its_neighbour_are_named():
    rows = [[*HEADER, "Note", "IMO"], row(A, None, datetime.date(2026, 1, 2)), row(B, "see list")]
    containers, warnings = listed(workbook(lambda sheet: sheet.merge_cells("E3:F3"), List=rows))
    assert [(c.hazards, c.remark) for c in containers] == [((), "doubt about dangerous goods ('IMO')")] * 2
    assert "cell F2 ('IMO') is a date, cell F3 ('IMO') is merged into E3:F3" in warnings


@pytest.mark.parametrize(
    ("xml", "special"),
    [
        (b'<c r="E2"><f>1+2</f><v>3</v></c>', "dangerous goods, class 3"),
        (b'<c r="E2" t="str"><f>""</f><v></v></c>', ""),
        (b'<c r="E2"><f>1+2</f><v>0</v></c>', "doubt about dangerous goods ('IMO')"),
    ],
)
def test_a_formula_counts_only_if_it_was_calculated(xml, special):
    source = zipfile.ZipFile(io.BytesIO(workbook(List=[[*HEADER, "IMO"], row(A, code="42G1")])))
    with zipfile.ZipFile(output := io.BytesIO(), "w") as patched:
        for name in source.namelist():
            patched.writestr(
                name, source.read(name).replace(b"</row></sheetData>", xml + b"</row></sheetData>")
            )
    assert listed(output.getvalue())[0][0].special == special


def test_a_huge_merged_range_costs_nothing():
    data = workbook(lambda sheet: sheet.merged_cells.add("A4:XFD1048576"), List=[HEADER, row(A), [], ["End"]])
    assert [container.id for container in listed(data)[0]] == [A]


def test_sheets_with_other_containers_are_one_list():
    data = workbook(Hamburg=[HEADER, row(A), row(B)], Gdansk=[HEADER, row(C)], Old=[HEADER, row(A)])
    containers, warnings = listed(data)
    assert [container.id for container in containers] == [A, B, C]
    assert "read as one list: 'Hamburg', 'Gdansk'" in warnings and "not read: 'Old'" in warnings


def test_a_sheet_of_dangerous_goods_locks_the_containers_that_it_names():
    data = workbook(Extra=[["Container", "UN No"], [B, 1263]], List=[HEADER, row(A), row(B)])
    assert [c.remark for c in listed(data)[0]] == ["", "doubt about dangerous goods (sheet 'Extra')"]


@pytest.mark.parametrize("name", ["out.csv", "out.xlsx", "out.toml"])
def test_labels_marks_and_doubts_survive_saving(tmp_path, name):
    text = "Container,Type,Weight,POD,Slot,IMO,UN,Flash point\n"
    text += f"{A},42G1,9000,X1,0140102,3(6.1 8)/9 LQ,1230/3082,\n{B},42G1,9000,X1,0140104,,,21\n"
    first = read(tmp_path, text)
    again = read(tmp_path, saved(tmp_path, first, name)[0])
    before, after = ({n: e.container for n, e in entries(document).items()} for document in (first, again))
    assert before[A].hazards == (Hazard("3", "1230", ("6.1", "8")), Hazard("9", "3082", (), True))
    assert after == before


@pytest.mark.parametrize("code", ["4999", "46G1", "WHAT"])
def test_an_unknown_size_is_still_unknown_in_an_export(tmp_path, code):
    first = read(tmp_path, f"Container,Type,Weight,POD,Slot\n{A},{code},9000,X1,0140102\n")
    again = read(tmp_path, saved(tmp_path, first, "out.csv")[0])
    assert entries(again)[A].container == entries(first)[A].container


def test_an_unedited_position_is_written_as_it_was(tmp_path):
    rows = saved(tmp_path, read(tmp_path, (CASES / "odd_bay.csv").read_bytes()), "out.csv")[0].splitlines()
    assert [line.split(b",")[1] for line in rows[1:]] == [b"0150102", b"0140202"]
