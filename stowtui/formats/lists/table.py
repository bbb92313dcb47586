"""The rows under a header that stand for containers."""

import re
from collections.abc import Iterator

from engines.errors import InputError
from stowtui.amounts import WeightColumn
from stowtui.formats.lists.header import find_header
from stowtui.formats.lists.rows import HAZARD_FIELDS, ListRow
from stowtui.formats.lists.sheets import Worksheet
from stowtui.formats.lists.titles import weight_unit
from stowtui.formats.text import quoted
from stowtui.vessel.file_warnings import FileWarnings
from stowtui.vessel.identifiers import is_iso_number, plain_number

_TOTAL = re.compile(r"(grand |sub-? ?)?(totals?|sum|summe|gesamt)\b", re.I)


class ListTable:
    """A sheet with its header. It remembers the units of its weights."""

    def __init__(self, sheet: Worksheet) -> None:
        self.sheet, self.header = sheet, find_header(sheet)
        weights = (column for column in self.header.read if column.field == "weight")
        self._weights = {column: WeightColumn(column.title, weight_unit(column.title)) for column in weights}
        lengths = [column.number for column in self.header.read if column.field == "length"]
        self._in_feet = not any(sheet.cell(row, at) in ("22", "42") for at in lengths for row in sheet.rows)

    def rows(self, warnings: FileWarnings) -> Iterator[ListRow]:
        """Those that are no header, total, note or ruled line."""
        sheet, titles = self.sheet, [self.sheet.rows[number] for number in self.header.rows]
        for number, cells in sheet.rows.items():
            if number <= self.header.rows[-1] or cells in titles:
                continue
            row = ListRow(sheet, self.header, self._weights, number, self._in_feet)
            if self._is_remark(row, cells):
                warnings.add(
                    "Rows that are not containers", f"{row.place} ({quoted(next(filter(None, cells)))})"
                )
                continue
            if not sheet.name and any(cells[max(map(len, titles)) :]):
                raise InputError(
                    f"row {number}: it has more values than the header; is a comma in a value not in quotes?"
                )
            if number in sheet.hidden_rows:
                warnings.add("Hidden rows, read like the others", row.place)
            for column in self.header.read if sheet.merged else ():
                if merged := sheet.merged.get((number, column.number)):
                    warnings.add(
                        "Merged cells, read for each of their rows", f"{merged} ({quoted(column.title)})"
                    )
            yield row

    def _is_remark(self, row: ListRow, cells: list[str]) -> bool:
        """A row with a container number never is one."""
        if is_iso_number(row.name) or any(is_iso_number(plain_number(cell)) for cell in cells):
            return False
        filled = [cell for cell in cells if cell.strip("-=_ ")]
        fields = row.fields()
        if fields and fields <= set(HAZARD_FIELDS) and any(map(str.isdigit, filled[0])):
            return False  # one more item of the container above
        if filled and (_TOTAL.match(filled[0]) or re.match("#( |$)|#[a-z]", filled[0])):
            return True
        named = bool(re.fullmatch(r"[^\s:]{1,15}|\S{1,4} \S{1,8}", row.text("number")))
        if len(filled) < 2:
            return not (named and len(self.header.read) == 1)
        has_values = row.unread or any(re.search("[0-9]", row.text(field)) for field in fields)
        fields |= {cell.column.field for cell in row.unread}
        return not (has_values and (named or fields & {"type", "length", "port"}))
