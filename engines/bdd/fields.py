"""Log-encoded integers, and linear limits over them."""

import math
from bisect import bisect_right, insort
from collections.abc import Iterable, Mapping, Sequence
from itertools import accumulate
from operator import itemgetter

from engines.bdd.manager import Function, Manager


def bit_names(name: str, size: int) -> list[str]:
    """The variables of an integer below `size`, most significant first."""
    return [f"{name}_{bit}" for bit in reversed(range((size - 1).bit_length()))]


class Field:
    """An integer from 0 to `size` - 1. Bits that are not declared yet go to the end of the order."""

    def __init__(self, manager: Manager, name: str, size: int) -> None:
        self._manager = manager
        self.bits = bit_names(name, size)
        manager.bdd.declare(*self.bits)
        self.codes = [
            {bit: bool(value >> place & 1) for place, bit in enumerate(reversed(self.bits))}
            for value in range(size)
        ]
        self.equals: list[Function] = [manager.bdd.cube(code) for code in self.codes]

    def among(self, values: Iterable[int]) -> Function:
        return self._manager.any_of(self.equals[value] for value in values)


Term = tuple[Field, Mapping[int, int]]
"""A field, and what each of its values adds to a sum. A value that is not listed adds nothing."""

_Span = tuple[float, float, Function]


def at_most(manager: Manager, terms: Sequence[Term], bound: int) -> Function:
    """The sum of the terms, given in variable order, is within the bound.

    Each node is kept with the whole span of bounds that it stands for, so sums that the remaining
    terms cannot tell apart are built once.
    """
    cases = [_by_cost(field, costs) for field, costs in terms]
    least = list(accumulate(map(min, reversed(cases)), initial=0))[::-1]
    most = list(accumulate(map(max, reversed(cases)), initial=0))[::-1]
    spans: list[list[_Span]] = [
        [(-math.inf, low - 1, manager.false), (high, math.inf, manager.true)]
        for low, high in zip(least, most, strict=True)
    ]
    return _build(manager, cases, spans, 0, bound)[2]


def _by_cost(field: Field, costs: Mapping[int, int]) -> dict[int, Function]:
    cases: dict[int, Function] = {}
    for value, equals in enumerate(field.equals):
        cost = costs.get(value, 0)
        cases[cost] = cases[cost] | equals if cost in cases else equals
    return cases


def _build(
    manager: Manager, cases: list[dict[int, Function]], spans: list[list[_Span]], depth: int, room: int
) -> _Span:
    known = spans[depth][bisect_right(spans[depth], room, key=itemgetter(0)) - 1]
    if room <= known[1]:
        return known
    manager.checkpoint()
    low, high, node = -math.inf, math.inf, manager.false
    for cost, condition in cases[depth].items():
        child_low, child_high, child = _build(manager, cases, spans, depth + 1, room - cost)
        low, high = max(low, child_low + cost), min(high, child_high + cost)
        node |= condition & child
    insort(spans[depth], (low, high, node), key=itemgetter(0))
    return low, high, node
