"""The order of ports that best fits a stowed plan."""

import heapq
from collections import Counter
from collections.abc import Iterable, Sequence

# Partial orders kept at each step: every one for up to 12 ports, fewer as the steps get dearer.
_EFFORT = 1000 * 12**3

Evidence = Counter[tuple[str, str]]
"""How strongly a plan suggests that the first port is called before the second."""


def count_columns(columns: Iterable[Sequence[str]], weight: int) -> Evidence:
    """The evidence of columns, each a list of ports from the bottom up."""
    evidence: Evidence = Counter()
    for column in columns:
        below: Counter[str] = Counter()
        for port in column:
            for lower, count in below.items():
                if lower != port:
                    evidence[port, lower] += count * weight
            below[port] += 1
    return evidence


def best_order(ports: Iterable[str], evidence: Evidence, fixed: Sequence[str] = ()) -> tuple[str, ...]:
    """All of `fixed` and `ports`, with the least evidence against them. `fixed` keeps its order."""
    names = tuple(dict.fromkeys((*fixed, *ports)))
    numbers = range(len(names))
    against = [[evidence[later, port] for later in names] for port in names]
    width = max(1, _EFFORT // max(1, len(names)) ** 3)
    best: list[tuple[int, tuple[int, ...]]] = [(0, ())]
    for _ in numbers:
        extended: dict[frozenset[int], tuple[int, tuple[int, ...]]] = {}
        for cost, order in best:
            called = frozenset(order)
            left = [number for number in numbers if number not in called]
            for port in left:
                if port >= len(fixed) or port == left[0]:
                    step = (cost + sum(against[port][later] for later in left), (*order, port))
                    key = called | {port}
                    extended[key] = min(step, extended.get(key, step))
        best = heapq.nsmallest(width, extended.values())
    return tuple(names[number] for number in best[0][1])
