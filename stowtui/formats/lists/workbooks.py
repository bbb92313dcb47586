"""The sheets of an xlsx or xls file, with their merged, hidden, struck-out and faulty cells."""

import io
import re
import warnings
import zipfile
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator
from typing import Any
from xml.etree import ElementTree

from engines.errors import InputError
from stowtui.formats.lists.sheets import Address, Worksheet, column_letters, make_sheet
from stowtui.formats.size_limits import MAX_CELLS, MAX_COLUMNS, MAX_UNPACKED_BYTES, check_count
from stowtui.formats.text import printable

_DATE, _NO_RESULT = "a date", "a formula without a result"
_NOTABLE_XML = re.compile(rb"[<:]f[ >/]|mergeCell |hidden=.[1t]")
_NEVER_CALCULATED = re.compile(rb"fullCalcOnLoad=.[1t]")


def workbook_sheets(data: bytes) -> list[Worksheet]:
    try:
        return list(_xlsx_sheets(data) if data.startswith(b"PK") else _xls_sheets(data))
    except InputError:
        raise
    except Exception as error:  # the libraries raise almost any type on a damaged file
        cause = printable(str(error))[:80] or type(error).__name__
        raise InputError(
            f"not a readable xlsx or xls workbook ({cause}); save it again as xlsx or CSV"
        ) from error


def _xlsx_sheets(data: bytes) -> Iterator[Worksheet]:
    from openpyxl import load_workbook

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if "[Content_Types].xml" not in archive.namelist():
            raise InputError(
                "this zip file is no xlsx workbook; unpack it, or save a spreadsheet as xlsx or CSV"
            )
        check_count(
            sum(entry.file_size for entry in archive.infolist()), "unpacked bytes", MAX_UNPACKED_BYTES
        )
        parts = {name: archive.read(name) for name in archive.namelist() if ".xml" in name}
    # A cell is up to four tags. Counting them is quick, and parsing them is not.
    check_count(sum(part.count(b"<") for part in parts.values()) // 4, "cells", MAX_CELLS)
    uncalculated = bool(_NEVER_CALCULATED.search(parts.get("xl/workbook.xml", b"")))
    with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not read
        for source in load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets:
            sheet = _xlsx_sheet(source, b"strike" in parts.get("xl/styles.xml", b"strike"))
            # openpyxl gives these only when it builds an object for every cell of every merged range.
            with source._get_source() as part:
                if _NOTABLE_XML.search(xml := part.read()):
                    _read_layout(sheet, xml, uncalculated)
            yield sheet


def _xlsx_sheet(source: Any, has_struck_font: bool) -> Worksheet:
    dates: dict[Address, str] = {}
    struck: set[Address] = set()

    def values() -> Iterator[list[object]]:
        for number, cells in enumerate(source.iter_rows(), 1):
            for column, cell in enumerate(cells[:MAX_COLUMNS]):
                if cell.data_type == "d":
                    dates[number, column] = _DATE
                if has_struck_font and cell.value is not None and cell.font.strike:
                    struck.add((number, column))
            yield [cell.value for cell in cells[:MAX_COLUMNS]]

    source.reset_dimensions()  # some programs state them wrongly
    sheet = make_sheet(source.title, values())
    sheet.hidden, sheet.faults, sheet.struck = source.sheet_state != "visible", dates, struck
    return sheet


def _read_layout(sheet: Worksheet, xml: bytes, uncalculated: bool) -> None:
    """Hidden rows, formulas without a result, and merged ranges."""
    from openpyxl.utils import coordinate_to_tuple, range_boundaries

    number, ranges = 0, []
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        tag = element.tag.rpartition("}")[2]
        if tag == "mergeCell":
            left, top, right, bottom = range_boundaries(element.get("ref"))
            ranges.append((top, bottom, left - 1, right - 1))
        elif tag == "row":
            number, column = int(float(element.get("r", number + 1))), -1
            if element.get("hidden") in ("1", "true"):
                sheet.hidden_rows.add(number)
            for cell in element:
                column = coordinate_to_tuple(cell.get("r"))[1] - 1 if cell.get("r") else column + 1
                if column < MAX_COLUMNS and _lacks_result(cell, uncalculated):
                    sheet.rows.setdefault(number, [])
                    sheet.put(number, column, "=")
                    sheet.faults[number, column] = _NO_RESULT
            element.clear()
    sheet.rows = dict(sorted(sheet.rows.items()))
    _spread(sheet, ranges)


def _lacks_result(cell: ElementTree.Element, uncalculated: bool) -> bool:
    """Empty text is a result. Programs that cannot calculate write none, or a 0."""
    if cell.find("{*}f") is None or cell.get("t") in ("str", "inlineStr"):
        return False
    result = cell.findtext("{*}v")
    return not result or (uncalculated and result == "0")


def _xls_sheets(data: bytes) -> Iterator[Worksheet]:
    from xlrd import XL_CELL_DATE, XL_CELL_ERROR, error_text_from_code, open_workbook

    book = open_workbook(file_contents=data, logfile=io.StringIO(), ragged_rows=True, formatting_info=True)
    struck = {index for index, style in enumerate(book.xf_list) if _is_struck(book, style.font_index)}
    for source in book.sheets():
        rows = [source.row(number) for number in range(source.nrows)]
        values = (
            [error_text_from_code[c.value] if c.ctype == XL_CELL_ERROR else c.value for c in cells]
            for cells in rows
        )
        sheet = make_sheet(source.name, values)
        filled = [
            ((n, k), c) for n, cells in enumerate(rows, 1) for k, c in enumerate(cells) if c.value != ""
        ]
        sheet.hidden = bool(source.visibility)
        sheet.faults = {address: _DATE for address, cell in filled if cell.ctype == XL_CELL_DATE}
        sheet.struck = {address for address, cell in filled if cell.xf_index in struck}
        sheet.hidden_rows = {number + 1 for number, row in source.rowinfo_map.items() if row.hidden}
        _spread(sheet, ((top + 1, end, left, right - 1) for top, end, left, right in source.merged_cells))
        yield sheet


def _is_struck(book: Any, font: int) -> bool:
    return font < len(book.font_list) and bool(book.font_list[font].struck_out)


def _spread(sheet: Worksheet, ranges: Iterable[tuple[int, int, int, int]]) -> None:
    """A merged cell counts in each of its rows that has anything else, and in its first column only."""
    numbers, cells = list(sheet.rows), 0
    for top, bottom, left, right in ranges:
        if not (text := sheet.cell(top, left)):
            continue
        name = f"{column_letters(left)}{top}:{column_letters(right)}{bottom}"
        covered = range(left + 1, min(right + 1, MAX_COLUMNS))
        for number in numbers[bisect_left(numbers, top) : bisect_right(numbers, bottom)]:
            check_count(cells := cells + 1 + len(covered), "cells", MAX_CELLS)
            sheet.faults.update({(number, column): f"merged into {name}" for column in covered})
            if number > top:
                sheet.put(number, left, text)
                sheet.merged[number, left] = name
                if (top, left) in sheet.faults:
                    sheet.faults[number, left] = sheet.faults[top, left]
