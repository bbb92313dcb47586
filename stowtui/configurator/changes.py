"""The change list: what the terminal must be told to get from one plan to another."""

from collections.abc import Iterable
from typing import NamedTuple

from engines.naming import slot_label, tonnes
from engines.problem import Problem, Slot
from stowtui.document import Location
from stowtui.formats import csv_text

HEADER = ("container", "from", "to", "note")


class Change(NamedTuple):
    container: str
    origin: str
    """ISO bay-row-tier where the bay is known; empty for no slot, as is `target`."""
    target: str
    note: str


def list_changes(before: Location, after: Location) -> tuple[Change, ...]:
    def label(location: Location, slot: Slot | None) -> str:
        return "" if slot is None else slot_label(location.problem, slot)

    changes = []
    for name in {**before.problem.by_id, **after.problem.by_id}:
        origin, target = label(before, before.plan.get(name)), label(after, after.plan.get(name))
        notes = _corrections(name, before.problem, after.problem)
        if origin and not target and name in after.problem.by_id:
            notes.append("not placed")
        if origin != target or notes:
            changes.append(Change(name, origin, target, "; ".join(notes)))
    return tuple(changes)


def changes_text(changes: Iterable[Change]) -> str:
    """Aligned columns, for a mail."""
    rows = [HEADER, *((c.container, c.origin or "-", c.target or "-", c.note) for c in changes)]
    if len(rows) == 1:
        return "no changes\n"
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "".join("  ".join(map(str.ljust, row, widths)).rstrip() + "\n" for row in rows)


def changes_csv(changes: Iterable[Change]) -> str:
    return csv_text(HEADER, changes)


def _corrections(name: str, before: Problem, after: Problem) -> list[str]:
    old, new = before.by_id.get(name), after.by_id.get(name)
    if old is None or new is None:
        return ["added" if old is None else "cancelled"]
    notes = []
    if old.weight != new.weight:
        notes.append(f"weight {tonnes(old.weight)} to {tonnes(new.weight)}")
    if before.ports[old.port] != after.ports[new.port]:
        notes.append(f"port {before.ports[old.port]} to {after.ports[new.port]}")
    return notes
