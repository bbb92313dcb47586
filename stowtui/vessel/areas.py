"""Neighbouring locations of one bay, opened as one."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate

from engines.errors import InputError
from engines.problem import Plan, Problem, Slot
from stowtui.document import Location
from stowtui.vessel.rotation import reorder

STABILITY_NOTE = "Moving cargo between locations changes heel and torsion; stability is not checked."


def join_locations(parts: Sequence[Location], ports: tuple[str, ...]) -> Location:
    if len({part.problem.rules for part in parts}) > 1:
        raise InputError("locations with different rules cannot be opened as one area")
    if len({part.problem.ports for part in parts}) > 1:
        parts = [reorder(part, ports) for part in parts]
    shifted = list(zip(parts, _offsets(parts), strict=False))
    problem = Problem(
        tuple(stack for part in parts for stack in part.problem.stacks),
        tuple(container for part in parts for container in part.problem.containers),
        parts[0].problem.ports,
        {name: _shift(slot, by) for part, by in shifted for name, slot in part.problem.locked.items()},
        frozenset(_shift(slot, by) for part, by in shifted for slot in part.problem.blocked),
        parts[0].problem.rules,
    )
    name = "+".join(part.name for part in parts)
    return Location(
        name,
        problem,
        {name: _shift(slot, by) for part, by in shifted for name, slot in part.plan.items()},
        frozenset(_shift(slot, by) for part, by in shifted for slot in part.kept_empty),
        f"Area {name}",
        (STABILITY_NOTE, *dict.fromkeys(note for part in parts for note in part.notes)),
        tuple(above for part in parts for above in part.deck),
    )


def split_area(area: Location, parts: Sequence[Location]) -> Iterator[Location]:
    """A container goes where its slot is; one without a slot stays in the location that had it."""
    offsets = _offsets(parts)
    home = {name: number for number, part in enumerate(parts) for name in part.problem.by_id}
    for name, slot in area.plan.items():
        home[name] = sum(slot.stack >= offset for offset in offsets[1:-1])
    for number, part in enumerate(parts):
        start, end = offsets[number : number + 2]
        containers = tuple(c for c in area.problem.containers if home.get(c.id, 0) == number)
        names = {container.id for container in containers}
        problem = replace(
            area.problem,
            stacks=area.problem.stacks[start:end],
            containers=containers,
            locked=_own_plan(area.problem.locked, names, start),
            blocked=_own_slots(area.problem.blocked, start, end),
        )
        above = {other.position for other in part.deck}
        yield replace(
            part,
            problem=problem,
            plan=_own_plan(area.plan, names, start),
            kept_empty=_own_slots(area.kept_empty, start, end),
            deck=tuple(other for other in area.deck if other.position in above),
        )


def _offsets(parts: Sequence[Location]) -> list[int]:
    return [0, *accumulate(len(part.problem.stacks) for part in parts)]


def _shift(slot: Slot, by: int) -> Slot:
    return slot._replace(stack=slot.stack + by)


def _own_plan(plan: Plan, names: set[str], start: int) -> Plan:
    return {name: _shift(slot, -start) for name, slot in plan.items() if name in names}


def _own_slots(slots: frozenset[Slot], start: int, end: int) -> frozenset[Slot]:
    return frozenset(_shift(slot, -start) for slot in slots if start <= slot.stack < end)
