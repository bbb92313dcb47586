"""Counts in unary, and totalizers that add them."""

from collections.abc import Sequence
from typing import NamedTuple

from engines.sat.formula import FALSE, TRUE, Formula


class Count(NamedTuple):
    """`least` plus the number of true rungs. Each rung implies the one before."""

    rungs: Sequence[int]
    least: int = 0

    @property
    def most(self) -> int:
        return self.least + len(self.rungs)

    def at_least(self, number: int) -> int:
        if number <= self.least:
            return TRUE
        return FALSE if number > self.most else self.rungs[number - self.least - 1]


def singles(literals: Sequence[int]) -> list[Count]:
    return [Count([literal]) for literal in literals if literal != FALSE]


def total(formula: Formula, counts: Sequence[Count], least: int, most: int) -> Count:
    """The sum of the counts, which is made to lie between the bounds."""
    counts = [count for count in counts if count.most]
    least = max(least, sum(count.least for count in counts))
    most = min(most, sum(count.most for count in counts))
    if least > most:
        formula.add(FALSE)
        return Count([], least)
    if len(counts) <= 1:
        only = counts[0] if counts else Count([])
        formula.add(only.at_least(least))
        formula.add(-only.at_least(most + 1))
        return Count([only.at_least(number) for number in range(least + 1, most + 1)], least)
    # Each half needs only the values from which the other can still reach the bounds.
    halves = counts[: len(counts) // 2], counts[len(counts) // 2 :]
    left, right = (
        total(formula, half, least - sum(c.most for c in other), most - sum(c.least for c in other))
        for half, other in (halves, halves[::-1])
    )
    result = Count(formula.ladder(most - least), least)
    _link(formula, left, right, result)
    return result


def _link(formula: Formula, left: Count, right: Count, result: Count) -> None:
    for a in range(left.least, left.most + 1):
        reaches, exceeds = left.at_least(a), left.at_least(a + 1)
        # Beyond these values of b the clauses are true, or follow from the ladders.
        first = min(right.most, max(right.least, result.least - a - 1))
        last = max(right.least, min(right.most, result.most - a + 1))
        for b in range(first, last + 1):
            formula.add(-reaches, -right.at_least(b), result.at_least(a + b))
            formula.add(exceeds, right.at_least(b + 1), -result.at_least(a + b + 1))
