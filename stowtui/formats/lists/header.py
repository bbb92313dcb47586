"""Finds the header of a list, which may have two rows, and what each of its columns holds."""

import re
from collections.abc import Callable, Iterator
from itertools import islice, zip_longest
from typing import NamedTuple

from engines.errors import InputError
from stowtui.amounts import GRAMS
from stowtui.formats.lists.cell_words import NO, YES, is_blank
from stowtui.formats.lists.sheets import Worksheet, column_letters
from stowtui.formats.lists.titles import Topic, field_of, is_free_text, may_count, squeezed, topic_of
from stowtui.formats.text import quoted
from stowtui.vessel.identifiers import is_iso_number, plain_number
from stowtui.vessel.positions import parse_iso
from stowtui.vessel.sizes import parse_size

_TITLE_ROWS = 50
# Of several columns for one of these, only the most trusted is read.
_SINGLE = ("number", "port", "position", "bay", "row", "tier", "length", "height", "quantity")
# Equally trusted columns for one of these must agree, unless their values show which one is meant.
_MUST_AGREE = (*_SINGLE, "type", "weight", "weight unit")
_LOOKS_RIGHT: dict[str, Callable[[str], object]] = {
    "number": lambda cell: is_iso_number(plain_number(cell)),
    "type": parse_size,
    "position": parse_iso,
}
_GROUP_WORDS = {Topic.REEFER: "reefer", Topic.DANGEROUS: "imo", Topic.GAUGE: "oog"}


class ListColumn(NamedTuple):
    number: int
    title: str
    field: str = ""
    """Empty if it is not read."""
    rank: int = 0
    """Lower is more trusted."""


class Header:
    def __init__(self, rows: tuple[int, int], columns: list[ListColumn]) -> None:
        self.rows = rows
        """The first and the last."""
        self._columns = columns
        self.read = sorted((column for column in columns if column.field), key=lambda column: column.rank)
        """The most trusted first."""
        self.fields = {column.field for column in self.read}
        self.suspects = [
            (column, topic_of(title))
            for column in columns
            if not column.field
            and (topic_of(title := column.title) or is_free_text(title) or may_count(title))
        ]
        """Those that are not read and may matter, each with the topic of its title."""

    def uses(self) -> tuple[tuple[str, str], ...]:
        """Each title with its field."""
        return tuple((column.title, column.field) for column in self._columns)


def recognised(sheet: Worksheet) -> int:
    """How many fields the best header row names; 0 if that is too few for a container list."""
    fields = max((_fields(cells) for cells in islice(sheet.rows.values(), _TITLE_ROWS)), key=len, default=())
    return len(fields) if len(fields) >= 3 or "number" in fields else 0


def find_header(sheet: Worksheet) -> Header:
    number = max(islice(sheet.rows, _TITLE_ROWS), key=lambda row: len(_fields(sheet.rows[row])))
    own, above, below = (sheet.rows.get(number + step, []) for step in (0, -1, 1))
    if _has_subtitles(below, own):
        rows, columns = (number, number + 1), list(_joined(own, below, True))
    elif _has_group_titles(above, own):
        rows, columns = (number - 1, number), list(_joined(above, own, False))
    else:
        rows, columns = (number, number), [_column(index, title, title) for index, title in enumerate(own)]
    values: dict[int, list[str]] = {}
    for row, cells in sheet.rows.items():
        if row > rows[-1] and cells != own:
            for index, cell in enumerate(cells):
                if not is_blank(cell):
                    values.setdefault(index, []).append(cell)
    columns += [ListColumn(index, "") for index in sorted(values) if index >= len(columns)]
    columns = [_by_values(c, values.get(c.number, [])) for c in columns if c.title or c.number in values]
    for field in _MUST_AGREE:
        beaten = _beaten([column for column in columns if column.field == field], values, sheet, rows[-1])
        columns = [column._replace(field="") if column in beaten else column for column in columns]
    return Header(rows, columns)


def _fields(cells: list[str]) -> set[str]:
    return {match[0] for cell in cells if cell and (match := field_of(cell))}


def _column(number: int, title: str, *names: str) -> ListColumn:
    """With the field of the first name that has one."""
    return ListColumn(number, title, *next(filter(None, map(field_of, names)), ("", 0)))


def _is_title(cell: str) -> bool:
    return bool(
        field_of(cell) or topic_of(cell) or squeezed(cell) in (*GRAMS, "c", "f", "cm", "left", "right")
    )


def _has_subtitles(cells: list[str], upper: list[str]) -> bool:
    """Values have digits, and the heading of a section stands alone at the left."""
    new = [(n, c) for n, (c, over) in enumerate(zip_longest(cells, upper, fillvalue="")) if c and c != over]
    if any(re.search("[0-9]", cell) and not field_of(cell) for _, cell in new):
        return False
    alone = len(new) == 1 and not any(upper[: new[0][0]])
    titles = sum(_is_title(cell) for _, cell in new)
    return not alone and titles > 0 and not any(cell.upper() in YES and cell for _, cell in new)


def _has_group_titles(cells: list[str], lower: list[str]) -> bool:
    """The name of the list stands alone at the left, and its particulars have digits or colons."""
    filled = [number for number, cell in enumerate(cells) if cell]
    if any(re.search("[0-9:]", cell) for cell in cells) or (len(filled) == 1 and not any(lower[: filled[0]])):
        return False
    return any(_is_title(cells[number]) for number in filled)


def _joined(upper: list[str], lower: list[str], upper_leads: bool) -> Iterator[ListColumn]:
    """A title in the upper row spans the columns to its right, until one is something else."""
    group = ""
    for number, (over, title) in enumerate(zip_longest(upper, lower, fillvalue="")):
        group = over or group
        if not title or title == over:
            group = ""
            yield _column(number, over, over)
            continue
        both, topic = f"{group} {title}".strip(), topic_of(group)
        column = _column(number, both, both, f"{_GROUP_WORDS.get(topic, group) if topic else group} {title}")
        if not column.field and field_of(title):
            column, group = _column(number, both if over else title, title), group * bool(over)
        elif not column.field and over and upper_leads and not topic_of(title):
            spans = number + 1 < len(lower) and lower[number + 1] and not any(upper[number + 1 : number + 2])
            column = column if spans else _column(number, both, over)
        yield column


def _by_values(column: ListColumn, values: list[str]) -> ListColumn:
    """Some titles have two meanings."""
    name = squeezed(column.title)
    if not column.title:
        return column._replace(title=f"column {column_letters(column.number)}")
    if not values:
        return column
    if name == "vgm" and all(cell.upper() in YES | NO for cell in values):
        return column._replace(field="verified")
    if name in ("containers", "units", "boxes") and all(re.fullmatch("[0-9]{1,3}", cell) for cell in values):
        return column._replace(field="quantity", rank=0)
    small = all(re.fullmatch("[0-9]{1,2}", cell) for cell in values)
    if name == "number" and small and list(map(int, values)) != list(range(1, len(values) + 1)):
        return column._replace(field="")  # it may be a count
    if name == "class" and not any(cell[0].isdigit() for cell in values):
        return column._replace(field="")
    if name.startswith("imo") and all(re.fullmatch("[0-9]{7}", cell) for cell in values):
        return column._replace(field="")  # the ship's number
    return column


def _beaten(
    rivals: list[ListColumn], values: dict[int, list[str]], sheet: Worksheet, header_row: int
) -> list[ListColumn]:
    """The columns that are not read, of those whose titles give one field."""
    if len(rivals) < 2:
        return []
    field = rivals[0].field
    kept = [column for column in rivals if column.number in values] or rivals[:1]
    if looks_right := _LOOKS_RIGHT.get(field):
        right = [column for column in kept if any(map(looks_right, values.get(column.number, ())))]
        ranks = {column.rank for column in right}
        kept = [c for c in kept if c in right or not right or (field == "type" and c.rank not in ranks)]
    if field in _SINGLE:
        kept = [column for column in kept if column.rank == min(other.rank for other in kept)]
    first: dict[int, ListColumn] = {}
    for column in kept:
        rival = first.setdefault(column.rank, column)
        if rival != column and _differ(sheet, header_row, rival, column):
            raise InputError(
                f"row {header_row}: the columns {quoted(rival.title)} and {quoted(column.title)} "
                f"could both be the {field}; rename or delete one"
            )
    return [c for c in rivals if c not in kept and (field in _SINGLE or c.number in values)]


def _differ(sheet: Worksheet, header_row: int, first: ListColumn, second: ListColumn) -> bool:
    pairs = (
        {sheet.cell(row, first.number), sheet.cell(row, second.number)}
        for row in sheet.rows
        if row > header_row
    )
    return any(len(pair) > 1 and not any(map(is_blank, pair)) for pair in pairs)
