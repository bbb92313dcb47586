"""Several locations as one, and back. An area allows as many overstows as its locations together."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

from engines.checker import check_plan
from engines.errors import InputError
from engines.problem import Plan, Problem, Slot
from engines.ship.location import Location

STABILITY_NOTE = "Moving cargo between locations changes heel and torsion; stability is not checked."


def join_locations(parts: Sequence[Location]) -> Location:
    """Their stacks side by side. They must have the same rotation."""
    rules = {replace(part.problem.rules, max_overstows=0) for part in parts}
    if len(rules) > 1:
        raise InputError("locations with different rules cannot be opened as one area")
    shifted = list(zip(parts, _offsets(parts), strict=False))
    problem = Problem(
        tuple(stack for part in parts for stack in part.problem.stacks),
        tuple(container for part in parts for container in part.problem.containers),
        parts[0].problem.ports,
        {name: _shift(slot, by) for part, by in shifted for name, slot in part.problem.locked.items()},
        frozenset(_shift(slot, by) for part, by in shifted for slot in part.problem.blocked),
        replace(rules.pop(), max_overstows=sum(part.problem.rules.max_overstows for part in parts)),
    )
    name = "+".join(part.name for part in parts)
    return Location(
        name,
        problem,
        {name: _shift(slot, by) for part, by in shifted for name, slot in part.plan.items()},
        frozenset(_shift(slot, by) for part, by in shifted for slot in part.kept_empty),
        f"Area {name}",
        (STABILITY_NOTE, *dict.fromkeys(note for part in parts for note in part.notes)),
        all(part.closed for part in parts),
    )


def split_area(area: Location, parts: Sequence[Location]) -> list[Location]:
    """A container goes where its slot is; one without a slot stays in the location that had it."""
    offsets = _offsets(parts)
    home = {name: number for number, part in enumerate(parts) for name in part.problem.by_id}
    home |= {name: bisect_right(offsets[1:-1], slot.stack) for name, slot in area.plan.items()}
    pieces = [
        _piece(area, part, range(*span), (n for n in area.problem.by_id if home.get(n, 0) == number))
        for number, (part, span) in enumerate(zip(parts, pairwise(offsets), strict=True))
    ]
    shares = _allowances(area.problem.rules.max_overstows, pieces, parts)
    return [_allowing(piece, share) for piece, share in zip(pieces, shares, strict=True)]


def some_stacks(location: Location, stacks: range) -> Location:
    """These stacks of a location, with the cargo that stands in them."""
    if len(stacks) == len(location.problem.stacks):
        return location
    return _piece(
        location, location, stacks, (n for n, slot in location.plan.items() if slot.stack in stacks)
    )


def _piece(whole: Location, named: Location, stacks: range, cargo: Iterable[str]) -> Location:
    names = set(cargo)

    def own_plan(plan: Plan) -> Plan:
        return {name: _shift(slot, -stacks.start) for name, slot in plan.items() if name in names}

    def own_slots(slots: frozenset[Slot]) -> frozenset[Slot]:
        return frozenset(_shift(slot, -stacks.start) for slot in slots if slot.stack in stacks)

    problem = replace(
        whole.problem,
        stacks=whole.problem.stacks[stacks.start : stacks.stop],
        containers=tuple(container for container in whole.problem.containers if container.id in names),
        locked=own_plan(whole.problem.locked),
        blocked=own_slots(whole.problem.blocked),
        barred={},
        lid_barred={},
    )
    return replace(named, problem=problem, plan=own_plan(whole.plan), kept_empty=own_slots(whole.kept_empty))


def _allowances(total: int, pieces: Sequence[Location], parts: Sequence[Location]) -> list[int]:
    """Shares the area's out, so that every location passes exactly when the area does."""
    if not total:
        return [0] * len(pieces)
    before, needs = [part.problem.rules.max_overstows for part in parts], list(map(_overstows, pieces))
    if sum(before) == total and all(need <= had for need, had in zip(needs, before, strict=True)):
        return before
    shares: list[int] = []
    for need in needs:
        shares.append(min(need, total - sum(shares)))
    shares[0] += total - sum(shares)
    return shares


def _overstows(location: Location) -> int:
    breaches = check_plan(_allowing(location, 0).problem, location.plan, partial=True)
    return sum(breach.rule == "overstow" and not breach.tolerated for breach in breaches)


def _allowing(location: Location, overstows: int) -> Location:
    problem = location.problem
    if problem.rules.max_overstows == overstows:
        return location
    return replace(location, problem=replace(problem, rules=replace(problem.rules, max_overstows=overstows)))


def _offsets(parts: Sequence[Location]) -> list[int]:
    return [0, *accumulate(len(part.problem.stacks) for part in parts)]


def _shift(slot: Slot, by: int) -> Slot:
    return slot._replace(stack=slot.stack + by)
