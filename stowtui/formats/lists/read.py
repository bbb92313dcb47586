"""Reads the containers of a list."""

import re
from collections.abc import Iterator

from engines.errors import InputError
from stowtui.formats.lists.header import Header, find_header, recognised
from stowtui.formats.lists.rows import RowReader
from stowtui.formats.lists.sheets import Worksheet, csv_sheet, is_workbook, workbook_sheets
from stowtui.formats.text import at, decode_text, encoding_warnings, quoted
from stowtui.vessel.file_warnings import FileWarnings
from stowtui.vessel.identifiers import is_iso_number, plain_number
from stowtui.vessel.records import BayPlan, CargoRecord

FORMAT = "list"
_TOTAL = re.compile(r"(grand |sub-? ?)?(totals?|sum|summe|gesamt)\b", re.I)


def read_list(data: bytes) -> BayPlan | None:
    """None if no sheet has the header of a container list."""
    sheets = (
        workbook_sheets(data) if is_workbook(data) else [csv_sheet(decode_text(data, "this"), recognised)]
    )
    if not (lists := sorted(filter(recognised, sheets), key=recognised, reverse=True)):
        return None
    warnings = FileWarnings()
    for other in lists[1:]:
        warnings.add(f"Only the sheet {quoted(lists[0].name)} is read, not", quoted(other.name))
    if not is_workbook(data):
        for warning in encoding_warnings(data, "The list"):
            warnings.add(warning)
        return BayPlan(FORMAT, list(_records(lists[0], warnings)), warnings)
    with at(f"sheet {quoted(lists[0].name)}"):
        return BayPlan(FORMAT, list(_records(lists[0], warnings)), warnings)


def _records(sheet: Worksheet, warnings: FileWarnings) -> Iterator[CargoRecord]:
    header = find_header(sheet)
    titles = sheet.rows[header.row]
    reader = RowReader(header, warnings)
    first = min((number for number in sheet.rows if number > header.row), default=0)
    for number, cells in sheet.rows.items():
        if number <= header.row or cells == titles or (number == first and reader.takes_units(cells)):
            continue
        if _is_remark(cells, header):
            warnings.add(
                "Rows that are not containers", f"row {number} ({quoted(next(filter(None, cells)))})"
            )
            continue
        with at(f"row {number}"):
            if not sheet.name and any(cells[len(titles) :]):
                raise InputError("it has more values than the header; is a comma in a value not in quotes?")
            record = reader.record(cells)
        yield record


def _is_remark(cells: list[str], header: Header) -> bool:
    """A total, a note or a ruled line. A row with a container number never is one."""
    filled = [cell for cell in cells if cell.strip("-=_ ")]
    if any(is_iso_number(plain_number(cell)) for cell in filled):
        return False
    described = (
        any(
            cells[column.number : column.number + 1] not in ([], [""])
            for column in header.columns.get(field, ())
        )
        for field in ("type", "length", "port")
    )
    return len(filled) < 2 or bool(_TOTAL.match(filled[0])) or filled[0].startswith("#") or not any(described)
