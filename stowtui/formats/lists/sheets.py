"""The cells of a spreadsheet or a CSV file, as text."""

import csv
import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from engines.errors import InputError
from stowtui.formats.size_limits import MAX_CELLS, MAX_COLUMNS, MAX_UNPACKED_BYTES, check_count
from stowtui.formats.tables import FORMULA_STARTS
from stowtui.formats.text import printable

_XLSX, _XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_SEPARATOR_LINE = re.compile(r'\s*"?sep=([^"\s]|\t)"?[ ]*\n', re.I)
_TEXT_FORMULA = re.compile(r'="(.*)"')
_EXCEL_ROWS = 2**20
_PLENTY_OF_ROWS = 100  # without a header among them, the rest need not be read


class Worksheet(NamedTuple):
    name: str
    rows: dict[int, list[str]]
    """By row number, without the empty ones."""


def is_workbook(data: bytes) -> bool:
    return data.startswith((_XLSX, _XLS))


def workbook_sheets(data: bytes) -> list[Worksheet]:
    """The sheets that are not hidden."""
    try:
        return list(_xlsx_sheets(data) if data.startswith(_XLSX) else _xls_sheets(data))
    except InputError:
        raise
    except Exception as error:  # the libraries raise almost any type on a damaged file
        cause = printable(str(error))[:80] or type(error).__name__
        raise InputError(
            f"not a readable xlsx or xls workbook ({cause}); save it again as xlsx or CSV"
        ) from error


def csv_sheet(text: str, has_header: Callable[[Worksheet], int]) -> Worksheet:
    """Split by the separator under which `has_header` recognises the most columns."""
    check_count(text.count("\n"), "rows", _EXCEL_ROWS)
    declared = _SEPARATOR_LINE.match(text)
    start = "\n".join(text[:100_000].split("\n")[:200])
    separator = declared[1] if declared else max(",;\t|", key=lambda s: has_header(_split(start, s, False)))
    if not has_header(top := _split(start, separator, False)) and len(top.rows) > _PLENTY_OF_ROWS:
        return top
    return _split(text, separator, bool(has_header(top)))


def _split(text: str, separator: str, strict: bool) -> Worksheet:
    return _sheet("", _csv_rows(text, separator, strict))


def _csv_rows(text: str, separator: str, strict: bool) -> Iterator[list[str]]:
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for row in reader:
            # A quote that is never closed swallows the rows below it, separators and all.
            if strict and any(0 < 2 * cell.count("\n") < cell.count(separator) for cell in row):
                raise InputError(f"row {number}: a quotation mark is not closed")
            yield row
            number += 1
    except csv.Error as error:
        if strict:
            raise InputError(f"row {number}: {error}") from error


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
        # A cell is up to four tags. Counting them is quick, and parsing them is not.
        tags = sum(
            archive.read(entry).count(b"<") for entry in archive.infolist() if ".xml" in entry.filename
        )
        check_count(tags // 4, "cells", MAX_CELLS)
    with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not read
        for sheet in load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets:
            if sheet.sheet_state == "visible":
                sheet.reset_dimensions()  # some programs state them wrongly
                yield _sheet(sheet.title, sheet.iter_rows(values_only=True))


def _xls_sheets(data: bytes) -> Iterator[Worksheet]:
    from xlrd import open_workbook

    for sheet in open_workbook(file_contents=data, logfile=io.StringIO(), ragged_rows=True).sheets():
        if not sheet.visibility:
            yield _sheet(sheet.name, (sheet.row_values(number) for number in range(sheet.nrows)))


def _sheet(name: str, rows: Iterable[Iterable[object]]) -> Worksheet:
    filled = {}
    for number, row in enumerate(rows, 1):
        check_count(number, "rows", _EXCEL_ROWS)
        cells = [_text(value) for _, value in zip(range(MAX_COLUMNS), row, strict=False)]
        if any(cells):
            filled[number] = cells
            check_count(len(filled), "rows")
    return Worksheet(printable(name), filled)


def _text(value: object) -> str:
    if value is None or value == "":
        return ""
    if isinstance(value, float):
        return f"{value:.15g}"
    text = printable(unicodedata.normalize("NFKC", str(value)))
    # The two ways to keep a spreadsheet from changing text.
    if match := _TEXT_FORMULA.fullmatch(text):
        return match[1]
    return (
        text[1:] if text[:1] == "'" and (text[1:].startswith(FORMULA_STARTS) or text[1:].isdigit()) else text
    )
