"""Reads a list that corrects containers by their numbers."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from engines.errors import InputError
from engines.problem import Hazard, SetPoint
from stowtui.amounts import weight_warning
from stowtui.formats.files import read_bytes
from stowtui.formats.lists.rows import HAZARD_FIELDS, ListRow
from stowtui.formats.lists.sheet_choice import file_sheets, list_tables, within
from stowtui.formats.lists.sheets import Worksheet
from stowtui.formats.lists.table import ListTable
from stowtui.formats.text import at, quoted
from stowtui.vessel.file_warnings import FileWarnings
from stowtui.vessel.identifiers import is_iso_number, plain_number, plain_port
from stowtui.vessel.positions import parse_iso
from stowtui.vessel.records import IMPLAUSIBLE_WEIGHTS
from stowtui.vessel.sizes import ContainerSize

_APPLIED = {
    *("weight", "weight unit", "verified", "port", "type", "length", "height"),
    *("reefer", "set point", "temperature unit", "not operating"),
    *("position", "bay", "row", "tier", "empty", "status", "cancelled"),
    *HAZARD_FIELDS,
}
_GRID_SLOT = re.compile(r"[0-9]+\.[0-9]+[FA]?", re.I)
_EXAMPLES = "Weight, VGM, POD, Type, Reefer, Temperature, Position, IMO class or Cancelled"


class BareList(InputError):
    """The list has container numbers, and nothing that says what to do with them."""


class RowUpdate(NamedTuple):
    """What is None stays as it is."""

    number: str
    """As `plain_number` gives it."""
    place: str
    """For messages, such as "row 7"."""
    cancelled: bool = False
    weight: int | None = None
    vgm: bool = False
    """Whether `weight` is a verified gross mass."""
    port: str | None = None
    size_type: str | None = None
    size: ContainerSize | None = None
    reefer: bool | None = None
    set_point: SetPoint | None = None
    position: str | None = None
    """Seven digits, or a slot name such as 3.2F."""
    hazards: tuple[Hazard, ...] | None = None
    """Empty for cargo that is not dangerous."""
    full: bool | None = None


class UpdateList(NamedTuple):
    updates: tuple[RowUpdate, ...]
    """One for each container, in the order of the list."""
    warnings: tuple[str, ...]
    columns: tuple[tuple[str, str], ...]
    """Each title with what it is read as; empty if it is ignored."""


def read_updates(path: Path | str, *, cancel: bool = False) -> UpdateList:
    """With `cancel`, every container listed is cancelled, unless its row says that it is not."""
    data, warnings = read_bytes(Path(path)), FileWarnings()
    updates: dict[str, RowUpdate] = {}
    with at(path):
        sheets = file_sheets(data, warnings)
        tables, _ = list_tables(sheets, [{"number"}, _APPLIED], warnings)
        if tables:
            found = (
                update for table in tables for update in _listed(table, cancel, len(tables) > 1, warnings)
            )
        else:
            found = (update for sheet in sheets for update in _bare(sheet))
        for update in found:
            earlier = updates.get(update.number)
            updates[update.number] = _joined(earlier, update) if earlier else update
        if not updates:
            raise InputError("the list has no containers")
    if not cancel and not any(table.header.fields & _APPLIED for table in tables):
        raise BareList(f"{path}: the list has container numbers, but no column such as {_EXAMPLES}")
    uses = (use for table in tables for use in table.header.uses())
    columns = dict.fromkeys((title, field * (field in {"number", *_APPLIED})) for title, field in uses)
    return UpdateList(tuple(updates.values()), warnings.summary(), tuple(columns))


def _bare(sheet: Worksheet) -> Iterator[RowUpdate]:
    """Numbers without a header: one on a line, or several if all are ISO numbers."""
    for row, cells in sheet.rows.items():
        text = " ".join(cells).strip()
        names = re.findall(r"[A-Z]{4}[0-9]{7}|.+", re.sub(r"[\s/.,;-]", "", text.upper()))
        if not all(map(is_iso_number, names)):
            names = [plain_number(text)]
            if not re.fullmatch(r"[\w-]{1,20}", text):
                raise InputError(
                    f"row {row}: {quoted(text)} is no container number, and no header above it "
                    f"names the columns: Container, and {_EXAMPLES}"
                )
        yield from (RowUpdate(name, f"row {row}", cancelled=True) for name in names)


def _listed(table: ListTable, cancel: bool, name_sheet: bool, warnings: FileWarnings) -> Iterator[RowUpdate]:
    with within(table.sheet):
        if "number" not in table.header.fields:
            raise InputError(f"row {table.header.rows[0]}: the header has no column such as 'Container'")
        above = ""
        for row in table.rows(warnings):
            place = f"sheet {quoted(table.sheet.name)}, {row.place}" if name_sheet else row.place
            with at(row.place):
                above = row.name or above * (row.fields() <= set(HAZARD_FIELDS))
                if not above:
                    raise InputError(row.unread[0].words if row.unread else "the container number is missing")
                update = _update(row, RowUpdate(above, place), cancel)
            if update.weight and weight_warning(update.weight):
                warnings.add(IMPLAUSIBLE_WEIGHTS, f"{update.number} in {place}")
            skipped = [column for column, _, _ in row.suspicious()] + row.special_columns(_APPLIED)
            for column in () if update.cancelled else skipped:
                warnings.add(
                    "Columns that may matter, and that an update does not apply", quoted(column.title)
                )
            yield update


def _update(row: ListRow, blank: RowUpdate, cancel: bool) -> RowUpdate:
    if row.is_struck_out():
        raise InputError("it is struck out; delete it, or mark it as cancelled in a column 'Status'")
    said = row.cancelled()
    if said or (cancel and said is None):
        return blank._replace(cancelled=True)
    (weight, vgm), (code, size), (live, set_point) = row.weight(), row.size(), row.reefer()
    update = blank._replace(
        weight=weight,
        vgm=vgm,
        port=plain_port(row.text("port")) or None,
        size_type=code or None,
        size=size,
        reefer=live,
        set_point=set_point,
        position=_position(row),
        hazards=row.hazards(),
        full=row.full(),
    )
    for column, _, words in row.unread:
        if column.field in _APPLIED:
            raise InputError(f"{words}, which is not understood")
    if row.text("weight") and not weight:
        raise InputError("the weight is 0; leave the cell empty to keep the weight")
    if row.text("port") and not update.port:
        raise InputError(f"{quoted(row.text('port'))} is not a port")
    if code and not size:
        raise InputError(f"the size of the type {quoted(code)} is not known: write it like 22G1 or 40HC")
    if row.text("height") and not size:
        raise InputError("a height needs the type beside it")
    return update


def _position(row: ListRow) -> str | None:
    text = row.position() or "-".join(filter(None, map(row.text, ("bay", "row", "tier"))))
    if position := parse_iso(text):
        return str(position)
    if text and not _GRID_SLOT.fullmatch(text):
        raise InputError(f"{quoted(text)} is not a position: write it like 0140206")
    return text.upper() or None


def _joined(first: RowUpdate, second: RowUpdate) -> RowUpdate:
    """Two rows for one container may add to each other, but not disagree."""
    if first.hazards and second.hazards and all(item.un_number for item in first.hazards + second.hazards):
        items = tuple(dict.fromkeys(first.hazards + second.hazards))  # a row for each substance
        first, second = first._replace(hazards=items), second._replace(hazards=items)
    values: dict[str, Any] = {"vgm": first.vgm or second.vgm}
    for name, old, new in zip(RowUpdate._fields, first, second, strict=True):
        if name in ("place", "vgm", "size_type"):
            values.setdefault(name, old or new)
        elif old is not None and new is not None and old != new:
            about = "whether it is cancelled" if name == "cancelled" else f"its {name.replace('_', ' ')}"
            raise InputError(
                f"{second.place}: {second.number} is in {first.place} too, and they differ on {about}"
            )
        else:
            values[name] = new if old is None else old
    return first._replace(**values)
