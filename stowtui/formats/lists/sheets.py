"""A table as text, with what a spreadsheet knows about its cells; and tables from CSV."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field

from engines.errors import InputError
from stowtui.formats.size_limits import MAX_COLUMNS, check_count
from stowtui.formats.tables import FORMULA_STARTS
from stowtui.formats.text import printable

_SEPARATOR_LINE = re.compile(r'\s*"?sep=([^"\s]|\t)"?[ ]*\n', re.I)
_TEXT_FORMULA = re.compile(r'="(.*)"')
_EXCEL_ROWS = 2**20
_PLENTY_OF_ROWS = 100  # without a header among them, the rest need not be read

Address = tuple[int, int]
"""A row from 1 and a column from 0."""


@dataclass
class Worksheet:
    name: str
    """Empty for CSV."""
    rows: dict[int, list[str]]
    """By row number, without the empty ones."""
    hidden: bool = False
    faults: dict[Address, str] = field(default_factory=dict)
    """What is wrong with a cell that has no value to read: words that follow "is"."""
    merged: dict[Address, str] = field(default_factory=dict)
    """The range, for each cell that has its value from the one above."""
    struck: set[Address] = field(default_factory=set)
    hidden_rows: set[int] = field(default_factory=set)

    def cell(self, row: int, column: int) -> str:
        cells = self.rows.get(row, ())
        return cells[column] if column < len(cells) else ""

    def put(self, row: int, column: int, text: str) -> None:
        cells = self.rows[row]
        cells += [""] * (column + 1 - len(cells))
        cells[column] = text


def column_letters(column: int) -> str:
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def csv_sheet(text: str, has_header: Callable[[Worksheet], int]) -> Worksheet:
    """Split by the separator under which `has_header` recognises the most columns."""
    check_count(text.count("\n"), "rows", _EXCEL_ROWS)
    declared = _SEPARATOR_LINE.match(text)
    if declared:
        text = "\n" * declared[0].count("\n") + text[declared.end() :]
    start = "\n".join(text[:100_000].split("\n")[:200])
    separator = (
        declared[1]
        if declared
        else max(",;\t|", key=lambda s: (has_header(_split(start, s, False)), start.count(s)))
    )
    found = bool(has_header(top := _split(start, separator, False)))
    if not found and len(top.rows) > _PLENTY_OF_ROWS and not all(map(_is_word, top.rows.values())):
        return top
    return _split(text, separator, found)


def _is_word(cells: list[str]) -> bool:
    """Whether this may be a line of a bare list of container numbers."""
    return all(len(cell) < 20 and (not cell or cell[0].isalpha()) for cell in cells)


def _split(text: str, separator: str, strict: bool) -> Worksheet:
    return make_sheet("", _csv_rows(text, separator, strict))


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


def make_sheet(name: str, rows: Iterable[Iterable[object]]) -> Worksheet:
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


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))
