"""Rules outside the three forms, which tie the stacks together. Not every engine takes them."""

from collections.abc import Callable, Hashable, Iterable
from enum import Enum
from typing import Any, NamedTuple

from engines.problem import Container, Plan, Problem, Slot


class Feature(Enum):
    """What an engine lists in its `SUPPORTS`."""

    ALLOWANCE = "--max-overstows"
    SPANNING_SUM = "a limit across stacks"


class SpanningSum(NamedTuple):
    """Over all containers, the locked too, the amounts add up to at most `most`. They may be negative."""

    rule: str
    reads: Callable[[Container], Hashable]
    amount: Callable[[Slot, Any], int]
    """Of a container in a slot, given what `reads` returns for it."""
    most: int

    def used(self, problem: Problem, plan: Plan) -> int:
        return sum(self.amount(slot, self.reads(problem.by_id[name])) for name, slot in plan.items())


SPANNING_SUMS: list[Callable[[Problem], Iterable[SpanningSum]]] = []


def spanning_sums(problem: Problem) -> list[SpanningSum]:
    return [
        found for state in SPANNING_SUMS for found in state(problem) if problem.rules.enforces(found.rule)
    ]
