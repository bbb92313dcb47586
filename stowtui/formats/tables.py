"""Writing CSV and xlsx tables in which text never becomes a formula."""

import csv
import io
from collections.abc import Iterable, Sequence
from decimal import Decimal
from pathlib import Path

from stowtui.formats.files import write_atomically
from stowtui.formats.text import printable

Rows = Iterable[Sequence[object]]
FORMULA_STARTS = ("=", "+", "-", "@")


def write_table(path: Path, header: Sequence[str], rows: Rows) -> None:
    """As xlsx if the name says so, otherwise as CSV."""
    encode = xlsx_bytes if path.suffix.lower() == ".xlsx" else csv_bytes
    write_atomically(path, encode(header, rows))


def csv_text(header: Sequence[str], rows: Rows) -> str:
    """Text that a spreadsheet would run gets a leading apostrophe. Numbers stay numbers."""
    output = io.StringIO()
    csv.writer(output, lineterminator="\n").writerows(
        [f"'{cell}" if isinstance(cell, str) and cell.startswith(FORMULA_STARTS) else cell for cell in row]
        for row in _cleaned(header, rows)
    )
    return output.getvalue()


def csv_bytes(header: Sequence[str], rows: Rows) -> bytes:
    text = csv_text(header, rows)
    return text.encode("ascii" if text.isascii() else "utf-8-sig")  # Excel needs the mark to see UTF-8


def xlsx_bytes(header: Sequence[str], rows: Rows) -> bytes:
    from openpyxl import Workbook
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book = Workbook()
    sheet = book.active
    for number, row in enumerate(_cleaned(header, rows), 1):
        for column, value in enumerate(row, 1):
            cell = sheet.cell(number, column, None if value == "" else value)
            if value and isinstance(value, str):
                cell.data_type, cell.number_format = "s", "@"
    for column, title in enumerate(header, 1):
        sheet.cell(1, column).font = Font(bold=True)
        sheet.column_dimensions[get_column_letter(column)].width = max(14, len(title) + 2)
    sheet.freeze_panes = "A2"
    output = io.BytesIO()
    book.save(output)
    return output.getvalue()


def _cleaned(header: Sequence[str], rows: Rows) -> Rows:
    for row in (header, *rows):
        yield [
            cell if cell is None or isinstance(cell, int | float | Decimal) else printable(str(cell))
            for cell in row
        ]
