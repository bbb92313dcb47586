"""Upper limits on weighted sums, in a size that does not grow with the weights."""

import math
from collections import deque
from collections.abc import Sequence
from itertools import product

from engines.sat.formula import FALSE, TRUE, Formula
from engines.solving.sum_diagram import sum_diagram

Term = Sequence[tuple[int, int]]
"""Pairs of an amount and a literal. At most one literal is true; if none is, the term is 0."""

_MAX_DIAGRAM_WORK = 400_000  # sums times amounts, above which the exact diagram is not tried
_MAX_DIAGRAM_TERMS = 400  # it is built by recursion
_COARSE_STEPS = 64  # into which the coarse diagram divides the room


def limit_sum(formula: Formula, terms: Sequence[Term], room: int) -> None:
    """An exact diagram where it is small; otherwise a coarse one to propagate and an adder to be exact."""
    lows = [min((0, *(amount for amount, _ in term))) for term in terms]
    terms = [
        _raised(formula, term, -low) if low else term for term, low in zip(terms, lows, strict=True) if term
    ]
    room -= sum(lows)
    amounts = {amount for term in terms for amount, _ in term}
    unit = math.gcd(*amounts) or 1
    terms, room = _divided(terms, unit), room // unit
    sums = min(room + 1, math.comb(len(terms) + len(amounts), len(amounts)))
    shallow = len(terms) <= _MAX_DIAGRAM_TERMS
    if room < 0 or (shallow and sums * sum(map(len, terms)) <= _MAX_DIAGRAM_WORK):
        _limit_by_diagram(formula, terms, room)
        return
    if shallow:
        # Amounts are rounded down, so the coarse diagram refuses nothing that fits.
        step = room // _COARSE_STEPS + 1
        _limit_by_diagram(formula, _divided(terms, step), room // step)
    _limit_binary_sum(formula, terms, room)


def _raised(formula: Formula, term: Term, by: int) -> Term:
    none = -formula.any_of(literal for _, literal in term)
    return [(amount + by, literal) for amount, literal in (*term, (0, none))]


def _divided(terms: Sequence[Term], unit: int) -> list[Term]:
    return [[(amount // unit, literal) for amount, literal in term] for term in terms]


def _limit_by_diagram(formula: Formula, terms: Sequence[Term], room: int) -> None:
    """The paper's dynamic program (24), with one variable for all rooms that leave the same options."""

    def branch(cases: list[tuple[int, int]]) -> int:
        children = {child: reached for reached, child in reversed(cases)}
        if len(children) == 1:
            return cases[0][1]
        literal = formula.variable()
        for child, reached in reversed(children.items()):
            formula.add(-literal, -reached, child)
        return literal

    formula.add(sum_diagram([_steps(formula, term) for term in terms], room, FALSE, TRUE, branch))


def _steps(formula: Formula, term: Term) -> Term:
    """Ascending amounts from 0, each with a literal that holds if the term is at least that."""
    steps, larger = [], FALSE
    for amount in sorted({amount for amount, _ in term} - {0}, reverse=True):
        larger = formula.any_of([larger, *(literal for a, literal in term if a == amount)])
        steps.append((amount, larger))
    return [(0, TRUE), *reversed(steps)]


def _limit_binary_sum(formula: Formula, terms: Sequence[Term], room: int) -> None:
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
