import io
from decimal import Decimal

import openpyxl
import pytest
from openpyxl.styles import Font

from engines.errors import InputError
from engines.problem import Hazard, SetPoint
from stowtui.formats.lists.updates import BareList, RowUpdate, read_updates
from stowtui.vessel.sizes import ContainerSize

A, B = "EXMU1087679", "EXMU1005222"


def updates(folder, content, **options):
    (path := folder / "list").write_bytes(content.encode() if isinstance(content, str) else content)
    return read_updates(path, **options)


@pytest.mark.parametrize(
    ("title", "cell", "change"),
    [
        ("VGM (kg)", "19700", {"weight": 19_700_000, "vgm": True}),
        ("Weight", "19,7", {"weight": 19_700_000}),
        ("Weight;VGM", "19700;Y", {"weight": 19_700_000, "vgm": True}),
        ("Weight;New weight", ";19.700", {"weight": 19_700_000}),
        ("POD;New POD", "DEHAM;nl rtm", {"port": "NLRTM"}),
        ("Type", "40hc", {"size_type": "40HC", "size": ContainerSize(40, 2896)}),
        ("Reefer", "N", {"reefer": False}),
        ("Temp", "-18", {"reefer": True, "set_point": SetPoint(Decimal(-18))}),
        ("Temp", "off", {"reefer": False}),
        ("Position", "140206", {"position": "0140206"}),
        ("Bay;Row;Tier", "14;2;6", {"position": "0140206"}),
        ("Slot", "3.2f", {"position": "3.2F"}),
        ("IMO class", "3 (8)", {"hazards": (Hazard("3", subsidiary=("8",)),)}),
        ("DG", "no", {"hazards": ()}),
        ("Cancelled", "x", {"cancelled": True}),
        ("Cancelled", "no", {}),
        ("Status;Weight", "Rolled;TBA", {"cancelled": True}),
        ("Status", "empty", {"full": False}),
        ("Weight;POD;Type;Reefer;Position;IMO;Status", ";-;/;N/A;;;", {}),
    ],
)
def test_each_column_changes_only_what_it_names(tmp_path, title, cell, change):
    found = updates(tmp_path, f"Container;{title}\nexmu 108767-9;{cell}\n")
    assert (found.updates, found.warnings) == ((RowUpdate(A, "row 2", **change),), ())


def test_an_empty_cell_does_not_fall_back_on_a_lesser_column(tmp_path):
    found = updates(tmp_path, "Container,POD,Destination\nC1,,CZPRG\nC2,DEHAM,CZPRG\n")
    assert [update.port for update in found.updates] == [None, "DEHAM"]
    assert found.columns == (("Container", "number"), ("POD", "port"), ("Destination", ""))


@pytest.mark.parametrize(
    "text", [f"{A}\n{B}\n", f"{A}, {B}", f"Container No\n{A}\n\n{B}", f"Unit;Booking\n{A};7\n{B};8\n{A};9"]
)
def test_bare_numbers_are_cancelled_only_when_the_caller_says_so(tmp_path, text):
    with pytest.raises(BareList):
        updates(tmp_path, text)
    found = updates(tmp_path, text, cancel=True)
    assert [(update.number, update.cancelled) for update in found.updates] == [(A, True), (B, True)]


def test_a_long_bare_list_is_read_to_its_end(tmp_path):
    text = "\n".join(f"EXMU{number:07d}" for number in range(500))
    assert len(updates(tmp_path, text, cancel=True).updates) == 500


def test_rows_for_one_container_add_up(tmp_path):
    text = f"Container,Weight,POD,IMO,UN\n{A},19700,,3,1263\n{A},19700,DEHAM,8,1760\n,,,9,3082\n"
    hazards = (Hazard("3", "1263"), Hazard("8", "1760"), Hazard("9", "3082"))
    assert updates(tmp_path, text).updates == (
        RowUpdate(A, "row 2", weight=19_700_000, port="DEHAM", hazards=hazards),
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("Container,Weight\nC1,19700\nC1,19800", "row 3: C1 is in row 2 too, and they differ on its weight"),
        ("Container,Status\nC1,OK\nC1,cancelled", "differ on whether it is cancelled"),
        ("Container,Weight\nC1,950", "row 2: cannot tell whether"),
        ("Container,Weight\nC1,heavy", "row 2: the weight must be a number"),
        ("Container,Weight\nC1,0", "row 2: the weight is 0"),
        ("Container,Weight\nC1,#N/A", "row 2: cell B2"),
        ("Container,Weight,POD\nC1,9000,\n,19700,DEHAM", "row 3: the container number is missing"),
        ("Container,POD\nC1,*****", "row 2: '.*' is not a port"),
        ("Container,Type\nC1,40XX", "row 2: the size of the type '40XX' is not known"),
        ("Container,Temp\nC1,cold", "row 2: cell B2 .* is 'cold'"),
        ("Container,IMO\nC1,33", "row 2: cell B2 .* is '33'"),
        ("Container,Status\nC1,on hold", "row 2: cell B2 .* is 'on hold'"),
        ("Container,Position\nC1,deck", "row 2: 'deck' is not a position"),
        ("Container,Bay,Row,Tier\nC1,14,2,", "row 2: '14-2' is not a position"),
        ("Type,Weight,POD\n40HC,9000,DEHAM", "no column such as 'Container'"),
        (f"{A},19700", "row 1: .* no header"),
        ("Container,Weight\n", "no containers"),
    ],
)
def test_what_is_not_understood_is_an_error_that_names_its_row(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        updates(tmp_path, text)


def test_what_an_update_cannot_apply_is_named(tmp_path):
    found = updates(tmp_path, "Container,Weight (t),Over height,Flash point\nC1,117,30,21\n")
    assert found.warnings == (
        "Weights below 100 kg or above 100 t: C1 in row 2",
        "Columns that may matter, and that an update does not apply: 'Flash point', 'Over height'",
    )


def test_a_struck_out_value_is_not_applied(tmp_path):
    book = openpyxl.Workbook()
    for row in (["Container", "VGM"], [A, 19700]):
        book.active.append(row)
    book.active["B2"].font = Font(strike=True)
    book.save(output := io.BytesIO())
    with pytest.raises(InputError, match="row 2: it is struck out"):
        updates(tmp_path, output.getvalue())
