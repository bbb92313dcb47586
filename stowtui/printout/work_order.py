"""What a terminal must do to get from one plan to another, in an order in which it can be done."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from engines.errors import InputError
from engines.problem import Slot
from engines.problem.words import counted
from stowtui.document import Document, Location
from stowtui.printout.sheet import parts_named
from stowtui.vessel.differences import Difference, compare, port_of_change
from stowtui.vessel.facts import cargo_words
from stowtui.vessel.manifest import ManifestEntry, cargo_in
from stowtui.vessel.on_board import is_on_board
from stowtui.vessel.positions import across, parse_iso


class Stage(StrEnum):
    """All is taken off before anything is loaded, so a slot is free when it is wanted."""

    STRIKE = "Do not load"
    TAKE_OFF = "Take off, from the top down"
    LOAD = "Load, from the bottom up"
    CORRECT = "Correct the records"


class Task(NamedTuple):
    stage: Stage
    entry: ManifestEntry
    """The container, at the slot that is worked."""
    difference: Difference | None
    """None for a container that is only in the way, and goes back where it was."""

    @property
    def place(self) -> str:
        """The heading that it comes under."""
        location = self.entry.location
        if not self.entry.position or location is None:
            return "No slot"
        if not location.bay:
            return f"Location {location.name}"
        return f"Bay {location.bay:02d}, {'deck' if location.on_deck else 'hold'}"

    @property
    def is_restow(self) -> bool:
        return self.difference is None or self.difference.restow

    @property
    def row(self) -> tuple[str, str, str, str, str]:
        """Container, from, to, cargo and note. The quay is where a restow waits."""
        each, position = self.difference, self.entry.position
        origin, target = (each.origin, each.target) if each else (position, position)
        notes = [each.note if each else "in the way"]
        if self.is_restow and self.stage is Stage.TAKE_OFF:
            target, notes = "quay", [f"RESTOW to {target}" if each else "RESTOW, in the way"]
        elif self.is_restow:
            origin, notes = "quay", [f"RESTOW from {origin}", each.note] if each else ["RESTOW, put back"]
        cells = self.entry.container.id, origin or "-", target or "-"
        return *cells, cargo_words(self.entry), "; ".join(filter(None, notes))


@dataclass(frozen=True)
class WorkOrder:
    title: str
    summary: str
    notes: tuple[str, ...]
    tasks: tuple[Task, ...]
    differences: tuple[Difference, ...]
    """One for each container that differs, in the order of the tasks."""
    uncompared: tuple[str, ...]
    document: Document
    """The plan that it leads to."""


def make_work_order(before: Document, after: Document, part: str | None = None) -> WorkOrder:
    """With `part`, only for the containers that either plan has in that location or area."""
    found, uncompared = compare(before, after)
    if part is not None:
        found = _within(found, before, after, part)
    here = port_of_change(before, after)
    tasks = [task for each in found for task in _tasks(each)]
    in_the_way = list(_in_the_way(tasks, before, after, here))
    tasks += [Task(stage, entry, None) for entry in in_the_way for stage in (Stage.TAKE_OFF, Stage.LOAD)]
    tasks.sort(key=_sequence)
    # A restow is listed where it is loaded, so that a list with one row each has the order of loading.
    once = (t.difference for t in tasks if t.difference and not (t.is_restow and t.stage is Stage.TAKE_OFF))
    return WorkOrder(
        f"Work order: {after.title or before.title or after.path.name}" + f", at {here}" * bool(here),
        _summary(found, len(in_the_way)),
        (*_notes(found, here), *uncompared),
        tuple(tasks),
        tuple(once),
        uncompared,
        after,
    )


def _within(
    found: Sequence[Difference], before: Document, after: Document, part: str
) -> tuple[Difference, ...]:
    """The two files may be divided differently, so it is enough that one knows the name."""
    names: list[set[str]] = []
    for document in (before, after):
        try:
            names.append({location.name for location in parts_named(document, part)})
        except InputError:
            if names == [set()]:
                raise
            names.append(set())
    return tuple(
        each
        for each in found
        for sides in [zip((each.before, each.after), names, strict=True)]
        if any(entry and entry.location and entry.location.name in own for entry, own in sides)
    )


def _tasks(each: Difference) -> Iterator[Task]:
    if each.before and (each.after is None or each.moved):
        if each.on_board:
            yield Task(Stage.TAKE_OFF, each.before, each)
        elif not each.target:
            yield Task(Stage.STRIKE, each.before, each)
    if each.after and each.target and (each.before is None or each.moved):
        yield Task(Stage.LOAD, each.after, each)
    elif each.after and not each.moved:
        yield Task(Stage.CORRECT, each.after, each)


def _in_the_way(tasks: list[Task], before: Document, after: Document, here: str) -> Iterator[ManifestEntry]:
    """What is on board and keeps its slot, but stands above a slot that is worked, or on the lid over it."""
    leaving = [task.entry for task in tasks if task.stage is Stage.TAKE_OFF]
    arriving = [task.entry for task in tasks if task.stage is Stage.LOAD]
    shifted = {entry.container.id for entry in (*leaving, *arriving)}
    found: dict[str, ManifestEntry] = {}
    for document, entries in ((after, arriving), (before, leaving)):
        worked: dict[str, list[Slot]] = {}
        for entry in entries:
            if entry.location:
                worked.setdefault(entry.location.name, []).append(entry.location.plan[entry.container.id])
        for name, slots in worked.items():
            location = document.ship.by_name[name]
            lids = [] if location.on_deck else document.ship.across_lid(location)
            for entry in (*_above(location, slots), *cargo_in(lids)):
                if entry.position and is_on_board(entry.container, here):
                    found.setdefault(entry.container.id, entry)
    return (entry for name, entry in found.items() if name not in shifted)


def _above(location: Location, slots: Iterable[Slot]) -> Iterator[ManifestEntry]:
    """A 40' that is lifted frees both its columns."""
    lowest: dict[tuple[int, int], int] = {}
    for slot in sorted(slots, reverse=True):
        lowest |= {(slot.stack, column): slot.tier for column in slot.part.columns}
    placed = (entry for entry in cargo_in([location]) if entry.position)
    for entry in sorted(placed, key=lambda entry: location.plan[entry.container.id]):
        slot = location.plan[entry.container.id]
        columns = [(slot.stack, column) for column in slot.part.columns]
        if any(lowest.get(column, slot.tier + 1) <= slot.tier for column in columns):
            lowest |= {column: min(slot.tier, lowest.get(column, slot.tier)) for column in columns}
            yield entry


def _sequence(task: Task) -> tuple[object, ...]:
    """By stage and bay, then tier by tier, from port to starboard."""
    location, way = task.entry.location, -1 if task.stage is Stage.TAKE_OFF else 1
    stage, name = list(Stage).index(task.stage), task.entry.container.id
    if location is None or not task.entry.position:
        return stage, True, name
    slot, at = location.plan[name], parse_iso(task.entry.position)
    if at is None:
        return stage, False, 0, location.name, way * slot.tier, slot.stack, slot.part
    return stage, False, location.bay, "", way * at.tier, across(at.row), at.bay


def _summary(found: Sequence[Difference], in_the_way: int) -> str:
    counts = {
        "moved": sum(each.moved and bool(each.target) for each in found),
        "added": sum(each.before is None for each in found),
        "cancelled": sum(each.after is None for each in found),
        "left without a slot": sum(each.moved and not each.target for each in found),
        "corrected": sum(bool(each.facts) for each in found),
    }
    kinds = ", ".join(f"{count} {kind}" for kind, count in counts.items() if count)
    restows = sum(each.restow for each in found) + in_the_way
    more = f", of which {in_the_way} only in the way" * bool(in_the_way)
    return f"{counted(len(found), 'container')}: {kinds}." + f" {counted(restows, 'restow')}{more}." * bool(
        restows
    )


def _notes(found: Sequence[Difference], here: str) -> Iterator[str]:
    leaving = [
        each.before.container for each in found if each.before and each.origin and each.origin != each.target
    ]
    if leaving and not here:
        yield "Restows are not marked, since the plan does not say where the ship is."
    elif leaving:
        yield f"Cargo loaded before {here} is on board. The rest is taken as still ashore."
        if unknown := sum(not container.load_port for container in leaving):
            yield f"The rest includes {counted(unknown, 'container')} without a load port."
