"""Weight and height limits in one form, less what the locked containers already use."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from engines.problem import COLUMNS, Part, Problem, Stack

Measure = Literal["weight", "height"]
Shares = tuple[int, int, int]


@dataclass(frozen=True)
class Load:
    """Over a stack's unlocked containers, the sum of `shares[part] * measure` is at most `room`."""

    measure: Measure
    """Also the name of the rule."""
    stack: int
    shares: Shares
    room: int


def binding_loads(problem: Problem) -> tuple[Load, ...]:
    """The limits in force that some filling could exceed. One that the locked exceed has no room left."""
    largest = {
        (measure, length): sorted(
            (
                getattr(c, measure)
                for c in problem.containers
                if c.length == length and c.id not in problem.locked
            ),
            reverse=True,
        )
        for measure in ("weight", "height")
        for length in (20, 40)
    }
    loads = []
    for number, stack in enumerate(problem.stacks):
        locked = [
            (problem.by_id[name], slot) for name, slot in problem.locked.items() if slot.stack == number
        ]
        full_tiers = {slot.tier for _, slot in locked if slot.part is Part.FORTY}
        cells = sum(any(map(c.takes, Part)) and tier not in full_tiers for tier, c in enumerate(stack.cells))
        for measure, shares, limit in _limits(stack):
            if problem.rules.enforces(measure):
                room = max(0, limit - sum(shares[slot.part] * getattr(c, measure) for c, slot in locked))
                if _most(shares, cells, largest[measure, 20], largest[measure, 40]) > room:
                    loads.append(Load(measure, number, shares, room))
    return tuple(loads)


def _limits(stack: Stack) -> Iterator[tuple[Measure, Shares, int]]:
    if stack.weight_limit is not None:
        yield "weight", (1, 1, 1), stack.weight_limit
    # The profile's limits count halves, so both sides are doubled.
    for shares, limit in zip(
        ((2, 0, 1), (0, 2, 1), (1, 1, 2)), (*stack.limits_20, stack.limit_40), strict=True
    ):
        if limit is not None:
            yield "weight", shares, 2 * limit
    if stack.height_limit is not None:
        yield "height", (1, 0, 1), stack.height_limit
        yield "height", (0, 1, 1), stack.height_limit


def _most(shares: Shares, cells: int, twenties: list[int], forties: list[int]) -> int:
    """An upper bound on a load, from amounts sorted largest first."""
    halves = [shares[column] for column in COLUMNS if shares[column]]
    return max(
        max(halves) * sum(twenties[: len(halves) * split])
        + shares[Part.FORTY] * sum(forties[: cells - split])
        for split in range(cells + 1)
    )
