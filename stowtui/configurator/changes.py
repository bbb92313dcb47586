"""The change list: what the terminal must be told to get from one plan to another."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from stowtui.document import Location
from stowtui.formats import csv_text, printable, write_atomically, write_table
from stowtui.text import columns
from stowtui.vessel.differences import Difference, edits
from stowtui.vessel.manifest import cargo_in

HEADER = ("container", "from", "to", "note")


class Change(NamedTuple):
    container: str
    origin: str
    """ISO bay-row-tier where the bay is known; empty for no slot, as is `target`."""
    target: str
    note: str


def list_changes(before: Iterable[Location], after: Iterable[Location]) -> tuple[Change, ...]:
    """Between two states of the same locations."""
    return changes_of(edits(cargo_in(before), cargo_in(after)))


def changes_of(differences: Iterable[Difference]) -> tuple[Change, ...]:
    return tuple(Change(each.container, each.origin, each.target, each.note) for each in differences)


def changes_text(changes: Iterable[Change]) -> str:
    """Aligned columns, for a mail."""
    rows = [(printable(c.container), c.origin or "-", c.target or "-", printable(c.note)) for c in changes]
    return columns([HEADER, *rows]) if rows else "no changes\n"


def changes_csv(changes: Iterable[Change]) -> str:
    return csv_text(HEADER, list(changes))


def write_changes(changes: Iterable[Change], path: Path) -> None:
    """As a table for .csv and .xlsx, otherwise as text."""
    if path.suffix.lower() in (".csv", ".xlsx"):
        write_table(path, HEADER, list(changes))
    else:
        write_atomically(path, changes_text(changes).encode())
