"""What the rest of the ship forbids in a location or an area, as part of the engines' problem."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from engines.problem import Problem, Slot
from engines.ship import Location, Ship
from engines.ship.guard import Guard
from engines.ship.segregation import confined


@dataclass(frozen=True)
class Confinement:
    """It holds only what matters to one problem, so most steps elsewhere leave it equal."""

    dangerous: tuple[Location, ...] = ()
    """The other locations that have dangerous goods."""
    tolerated: frozenset[frozenset[str]] = frozenset()
    shut: tuple[tuple[str, range, str], ...] = ()
    """A container, the stacks of an area that a lid keeps it from, and why."""

    @classmethod
    def of(cls, ship: Ship, parts: Sequence[str], problem: Problem) -> Confinement:
        shut = tuple(_shut(ship, parts, problem)) if len(parts) > 1 else ()
        if not any(c.hazards and c.id not in problem.locked for c in problem.containers):
            return cls(shut=shut)
        others = tuple(each for each in ship.locations if each.dangerous and each.name not in parts)
        return cls(others, ship.rules.conflicts, shut)

    def of_problem(self, problem: Problem) -> Problem:
        problem = confined(self.dangerous, Location("", problem, problem.locked), self.tolerated)
        barred: dict[str, dict[Slot, str]] = {}
        for name, stacks, why in self.shut:
            barred.setdefault(name, {}).update({slot: why for slot in problem.slots if slot.stack in stacks})
        return replace(problem, lid_barred=barred) if barred else problem


UNCONFINED = Confinement()


def _shut(ship: Ship, parts: Sequence[str], problem: Problem) -> Iterator[tuple[str, range, str]]:
    guard, spans, start = Guard(ship), [], 0
    for part in (ship.by_name[name] for name in parts):
        spans.append((part, range(start, start := start + len(part.problem.stacks))))
    if problem.ports != ship.ports:  # its ports are numbered in another way, and no lid is compared
        return
    for container in problem.containers:
        faults = {}
        for part, stacks in spans:
            if container.id in problem.locked or container.id in part.plan:
                continue
            if part.closed:
                faults[stacks] = f"is in {part.name}, under cargo that is already on board"
            elif not guard.lid_admits(container, part):
                faults[stacks] = guard.lid_fault(container, part)
        # Where no part admits it, the breach came with the container, and stowing cannot add to it.
        if len(faults) < len(spans):
            yield from ((container.id, stacks, why) for stacks, why in faults.items())
