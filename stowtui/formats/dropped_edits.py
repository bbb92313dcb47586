"""Edits that only the native format can hold."""

from collections.abc import Iterator

from stowtui.document import Document, Location
from stowtui.vessel.file_warnings import FileWarnings


def dropped_edits(document: Document, holder: str, *, holds_locks: bool = False) -> tuple[str, ...]:
    """Warnings for a format that lists containers but does not describe the ship."""
    listed = document.format in ("baplie", "list")
    opened = {location.name: location for location in document.source.opened if listed}
    warnings = FileWarnings()
    for location in document.locations:
        if location.name not in opened:
            lost = f"stacks, limits, plugs, blocked cells, {'locks, ' * (not holds_locks)}rules"
            warnings.add(f"{holder} does not hold {lost} or the rotation; a .toml file does")
        else:
            for edit in _edits(opened[location.name], location, holds_locks):
                warnings.add(f"{holder} does not hold {edit} (a .toml file does), in location", location.name)
    return warnings.summary()


def _edits(before: Location, after: Location, holds_locks: bool) -> Iterator[str]:
    old, new = before.problem, after.problem
    if [stack.cells for stack in old.stacks] != [stack.cells for stack in new.stacks]:
        yield "changed plugs"
    if _limits(before) != _limits(after):
        yield "changed limits"
    if old.blocked != new.blocked:
        yield "changes to blocked cells"
    if before.kept_empty != after.kept_empty:
        yield "slots kept empty"
    if [stack.excuses for stack in old.stacks] != [stack.excuses for stack in new.stacks]:
        yield "tolerated breaches"
    if not holds_locks and old.locked.keys() & new.by_id.keys() != new.locked.keys():
        yield "locks"


def _limits(location: Location) -> list[object]:
    return [(s.weight_limit, s.height_limits, s.limits_20, s.limit_40) for s in location.problem.stacks]
