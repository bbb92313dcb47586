"""The change list: each container that differs from the file as it was opened."""

from collections.abc import Iterable
from typing import NamedTuple

from stowtui.document import Location
from stowtui.vessel.differences import Difference, edits
from stowtui.vessel.manifest import cargo_in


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
