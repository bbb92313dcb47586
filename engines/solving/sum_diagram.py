"""A decision diagram for "these terms add up to no more than a room", over any kind of node."""

import math
from bisect import bisect_right, insort
from collections.abc import Callable, Sequence
from operator import itemgetter
from typing import TypeVar

Node = TypeVar("Node")


def sum_diagram(
    terms: Sequence[Sequence[tuple[int, Node]]],
    room: int,
    false: Node,
    true: Node,
    branch: Callable[[list[tuple[Node, Node]]], Node],
) -> Node:
    """A term lists its amounts, each with a condition. `branch` joins such conditions with their children.

    Each node is kept with the whole span of rooms that it stands for, so sums that the remaining terms
    cannot tell apart are built once.
    """
    least = most = 0
    spans: list[list[tuple[float, float, Node]]] = [[(-math.inf, -1, false), (0, math.inf, true)]]
    for term in reversed(terms):
        least, most = least + min(amount for amount, _ in term), most + max(amount for amount, _ in term)
        spans.insert(0, [(-math.inf, least - 1, false), (most, math.inf, true)])
    return _span(terms, spans, branch, 0, room)[2]


def _span(
    terms: Sequence[Sequence[tuple[int, Node]]],
    spans: list[list[tuple[float, float, Node]]],
    branch: Callable[[list[tuple[Node, Node]]], Node],
    depth: int,
    room: int,
) -> tuple[float, float, Node]:
    known = spans[depth][bisect_right(spans[depth], room, key=itemgetter(0)) - 1]
    if room <= known[1]:
        return known
    low, high, cases = -math.inf, math.inf, []
    for amount, condition in terms[depth]:
        child_low, child_high, child = _span(terms, spans, branch, depth + 1, room - amount)
        low, high = max(low, child_low + amount), min(high, child_high + amount)
        cases.append((condition, child))
    span = low, high, branch(cases)
    insort(spans[depth], span, key=itemgetter(0))
    return span
