"""Upper limits on weighted sums, in a size that does not grow with the weights."""

import math
from bisect import bisect_right, insort
from collections import deque
from collections.abc import Sequence
from itertools import product

from engines.sat.formula import FALSE, TRUE, Formula

Term = Sequence[tuple[int, int]]
"""Pairs of an amount and a literal. The term is the largest amount whose literal is true, or else 0."""

_MAX_DIAGRAM_WORK = 400_000
_COARSE_STEPS = 64


def limit_sum(formula: Formula, terms: Sequence[Term], room: int) -> None:
    """An exact diagram where it is small; otherwise a coarse one to propagate and an adder to be exact."""
    terms = [term for term in terms if term]
    amounts = {amount for term in terms for amount, _ in term}
    unit = math.gcd(*amounts) or 1
    terms, room = _divided(terms, unit), room // unit
    sums = min(room + 1, math.comb(len(terms) + len(amounts), len(amounts)))
    if sums * sum(map(len, terms)) <= _MAX_DIAGRAM_WORK:
        formula.add(_Diagram(formula, terms).fits(room))
        return
    # Amounts are rounded down, so the coarse diagram refuses nothing that fits.
    step = room // _COARSE_STEPS + 1
    formula.add(_Diagram(formula, _divided(terms, step)).fits(room // step))
    _limit_binary_sum(formula, terms, room)


def _divided(terms: Sequence[Term], unit: int) -> list[Term]:
    return [[(amount // unit, literal) for amount, literal in term] for term in terms]


class _Diagram:
    """The paper's dynamic program (24), with one variable for all rooms that leave the same options."""

    def __init__(self, formula: Formula, terms: Sequence[Term]) -> None:
        self._formula = formula
        self._terms = [self._steps(term) for term in terms]
        self._nodes: list[list[tuple[float, float, int]]] = []
        for level in range(len(terms) + 1):
            most = sum(term[-1][0] for term in self._terms[level:])
            self._nodes.append([(-math.inf, -1, FALSE), (most, math.inf, TRUE)])

    def fits(self, room: int) -> int:
        """A literal that keeps the sum within the room."""
        return self._node(0, room)[2]

    def _steps(self, term: Term) -> Term:
        """Ascending amounts from 0, each with a literal that holds if the term is at least that."""
        steps, larger = [], FALSE
        for amount in sorted({amount for amount, _ in term} - {0}, reverse=True):
            larger = self._formula.any_of([larger, *(literal for a, literal in term if a == amount)])
            steps.append((amount, larger))
        return [(0, TRUE), *reversed(steps)]

    def _node(self, level: int, room: int) -> tuple[float, float, int]:
        """The least and most room that act like this one from a level on, and their literal."""
        nodes = self._nodes[level]
        known = nodes[bisect_right(nodes, (room, math.inf, math.inf)) - 1]
        if room <= known[1]:
            return known
        least, most = -math.inf, math.inf
        children: dict[int, int] = {}
        for amount, reached in self._terms[level]:
            low, high, child = self._node(level + 1, room - amount)
            least, most = max(least, low + amount), min(most, high + amount)
            children.setdefault(child, reached)
        literal = next(iter(children))
        if len(children) > 1:
            literal = self._formula.variable()
            for child, reached in children.items():
                self._formula.add(-literal, -reached, child)
        insort(nodes, (least, most, literal))
        return least, most, literal


def _limit_binary_sum(formula: Formula, terms: Sequence[Term], room: int) -> None:
    """Needs at most one true literal in each term."""
    bits: list[int] = []
    carries: list[int] = []
    width = max(room, sum(max(amount for amount, _ in term) for term in terms)).bit_length()
    for place in range(width):
        ones = (formula.any_of(literal for amount, literal in term if amount >> place & 1) for term in terms)
        waiting = deque(literal for literal in (*ones, *carries) if literal != FALSE)
        carries = []
        while len(waiting) > 1:
            bit, carry = _add_bits(formula, [waiting.popleft() for _ in range(min(3, len(waiting)))])
            waiting.append(bit)
            carries.append(carry)
        bits.append(waiting[0] if waiting else FALSE)
    for place, bit in enumerate(bits):
        if not room >> place & 1:
            formula.add(-bit, *(-bits[higher] for higher in range(place + 1, width) if room >> higher & 1))


def _add_bits(formula: Formula, inputs: list[int]) -> tuple[int, int]:
    bit, carry = formula.variable(), formula.variable()
    for signs in product((1, -1), repeat=len(inputs)):
        differs = [-sign * literal for sign, literal in zip(signs, inputs, strict=True)]
        formula.add(*differs, bit if signs.count(1) % 2 else -bit)
    a, b, c = (*inputs, FALSE)[:3]
    for first, second in ((a, b), (a, c), (b, c)):
        formula.add(-first, -second, carry)
        formula.add(first, second, -carry)
    return bit, carry
