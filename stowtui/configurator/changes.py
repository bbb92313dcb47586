"""The change list: what the terminal must be told to get from one plan to another."""

from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

from engines.problem.naming import slot_label
from stowtui.document import Location
from stowtui.formats import csv_text, printable, write_atomically, write_table
from stowtui.text import columns

HEADER = ("container", "from", "to", "note")


class Change(NamedTuple):
    container: str
    origin: str
    """ISO bay-row-tier where the bay is known; empty for no slot, as is `target`."""
    target: str
    note: str


class _Entry(NamedTuple):
    slot: str
    weight: int
    port: str


def list_changes(before: Iterable[Location], after: Iterable[Location]) -> tuple[Change, ...]:
    old, new = _entries(before), _entries(after)
    changes = []
    for name in old | new:
        was, now = old.get(name), new.get(name)
        if was != now:
            changes.append(Change(name, was.slot if was else "", now.slot if now else "", _note(was, now)))
    return tuple(changes)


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


def _entries(locations: Iterable[Location]) -> dict[str, _Entry]:
    return {
        container.id: _Entry(
            slot_label(location.problem, location.plan[container.id])
            if container.id in location.plan
            else "",
            container.weight,
            location.problem.ports[container.port],
        )
        for location in locations
        for container in location.problem.containers
    }


def _note(was: _Entry | None, now: _Entry | None) -> str:
    if was is None or now is None:
        return "added" if was is None else "cancelled"
    notes = ["not placed"] if was.slot and not now.slot else []
    if was.weight != now.weight:
        notes.append(f"weight {was.weight / 1000:.10g} kg to {now.weight / 1000:.10g} kg")
    if was.port != now.port:
        notes.append(f"port {was.port} to {now.port}")
    return "; ".join(notes)
