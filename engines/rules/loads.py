"""The third form of rule: a sum over a stack."""

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from operator import attrgetter
from typing import Literal, NamedTuple

from engines.problem import COLUMNS, Container, Part, Plan, Problem, Stack

Measure = Literal["weight", "height"]
"""What is summed, and the name of the rule that limits the sums."""

AMOUNTS: Mapping[Measure, Callable[[Container], int]] = {
    "weight": attrgetter("weight"),
    "height": attrgetter("full_height"),
}

Shares = tuple[int, ...]
"""Indexed by `Part`."""


class StackLimit(NamedTuple):
    name: str
    measure: Measure
    halves: Shares
    """How many halves of a fore 20', an aft 20' and a 40' it counts."""
    most: int | None
    """None is unknown, and is not checked."""
    excused: int = 0
    """By how much an excuse has raised `most`."""

    @property
    def stated(self) -> int | None:
        """The real limit, for showing."""
        return None if self.most is None else self.most - self.excused

    def used(self, stowed: Iterable[tuple[Container, Part]]) -> float:
        amount = AMOUNTS[self.measure]
        return sum(self.halves[part] * amount(c) for c, part in stowed) / 2


def limits(problem: Problem, stack: Stack) -> Iterator[StackLimit]:
    for limit in _stated_limits(problem, stack):
        for fault, _, carried, exceeded in stack.excuses:
            if fault == limit.name and limit.most is not None and exceeded <= limit.most < carried:
                yield limit._replace(most=carried, excused=carried - limit.most)
                break
        else:
            yield limit


def _stated_limits(problem: Problem, stack: Stack) -> Iterator[StackLimit]:
    # A 40' rests on the outer corner posts alone, so as a rule it leaves the 20' limits be.
    shared = int(problem.rules.stack_weights == "shared")
    yield StackLimit("limit", "weight", (2, 2, 2), stack.weight_limit)
    yield StackLimit("fore 20' limit", "weight", (2, 0, shared), stack.limits_20[Part.FORE])
    yield StackLimit("aft 20' limit", "weight", (0, 2, shared), stack.limits_20[Part.AFT])
    yield StackLimit("40' limit", "weight", (1, 1, 2), stack.limit_40)
    yield StackLimit("fore height limit", "height", (2, 0, 2), stack.height_limits[Part.FORE])
    yield StackLimit("aft height limit", "height", (0, 2, 2), stack.height_limits[Part.AFT])


def stack_sums(problem: Problem, plan: Plan, stack: int) -> list[tuple[StackLimit, float]]:
    """Each limit of a stack, unknown and relaxed ones too, with the grams or millimetres that a plan uses."""
    stowed = [(problem.by_id[name], slot.part) for name, slot in plan.items() if slot.stack == stack]
    return [(limit, limit.used(stowed)) for limit in limits(problem, problem.stacks[stack])]


class StackLoad(NamedTuple):
    """Over a stack's unlocked containers, the sum of `shares[part] * measure` is at most `room`."""

    measure: Measure
    stack: int
    shares: Shares
    room: int


def binding_loads(problem: Problem) -> tuple[StackLoad, ...]:
    """The limits in force that some filling could exceed. One that the locked exceed has no room left."""
    unlocked = [c for c in problem.containers if c.id not in problem.locked]
    largest = {
        (measure, length): sorted((amount(c) for c in unlocked if c.length == length), reverse=True)
        for measure, amount in AMOUNTS.items()
        for length in (20, 40)
    }
    loads = []
    for number, stack in enumerate(problem.stacks):
        full = {s.tier for s in problem.locked.values() if s.stack == number and s.part is Part.FORTY}
        cells = sum(any(map(c.takes, Part)) and tier not in full for tier, c in enumerate(stack.cells))
        for (_, measure, halves, most, _), used in stack_sums(problem, problem.locked, number):
            if most is not None and problem.rules.enforces(measure):
                unit = math.gcd(*halves)
                shares, room = tuple(h // unit for h in halves), max(0, 2 * most - int(2 * used)) // unit
                if _most(shares, cells, largest[measure, 20], largest[measure, 40]) > room:
                    loads.append(StackLoad(measure, number, shares, room))
    return tuple(loads)


def _most(shares: Shares, cells: int, twenties: list[int], forties: list[int]) -> int:
    """An upper bound on a load, from amounts sorted largest first."""
    halves = [shares[column] for column in COLUMNS if shares[column]]
    return max(
        max(halves, default=0) * sum(twenties[: len(halves) * split])
        + shares[Part.FORTY] * sum(forties[: cells - split])
        for split in range(cells + 1)
    )
