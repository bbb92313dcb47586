"""Builds clauses, with Tseitin gates and constants, under a size cap."""

from collections.abc import Iterable
from itertools import combinations, pairwise

from engines.errors import EngineGaveUp, EngineOutOfMemory
from engines.solving.budget import Budget

TRUE, FALSE = 1, -1
MAX_CLAUSES = 6_000_000
_CLAUSES_PER_CHECK = 2048
_PAIRWISE_UP_TO = 6


class Formula:
    """Literals are numbered as in DIMACS. Clauses wait in `pending` until a solver takes them."""

    def __init__(self, budget: Budget) -> None:
        self.budget = budget
        self.variable_count = TRUE
        self.pending: list[list[int]] = [[TRUE]]
        self._clause_count = 0
        self._gates: dict[frozenset[int], int] = {}

    def variable(self) -> int:
        self.variable_count += 1
        return self.variable_count

    def ladder(self, steps: int) -> list[int]:
        """New variables, each implying the one before: a number in the order encoding."""
        rungs = [self.variable() for _ in range(steps)]
        for lower, upper in pairwise(rungs):
            self.add(-upper, lower)
        return rungs

    def add(self, *literals: int) -> None:
        if TRUE in literals:
            return
        self.pending.append([literal for literal in literals if literal != FALSE] or [FALSE])
        self._clause_count += 1
        if self._clause_count % _CLAUSES_PER_CHECK == 0:
            self._check_caps()

    def add_guarded(self, guard: int, *literals: int) -> None:
        """A clause that holds only while `guard` is assumed. It does not count against the cap."""
        if TRUE not in literals:
            self.pending.append([-guard, *literals])

    def any_of(self, literals: Iterable[int]) -> int:
        """A literal that is true exactly when one of these is."""
        inputs = frozenset(literals) - {FALSE}
        if TRUE in inputs:
            return TRUE
        if len(inputs) <= 1:
            return next(iter(inputs), FALSE)
        if inputs not in self._gates:
            gate = self.variable()
            self.add(-gate, *inputs)
            for literal in inputs:
                self.add(gate, -literal)
            self._gates[inputs] = gate
        return self._gates[inputs]

    def all_of(self, literals: Iterable[int]) -> int:
        return -self.any_of(-literal for literal in literals)

    def forbid_subsets(self, literals: Iterable[int], size: int) -> None:
        """Fewer than `size` are true, by one clause for each subset."""
        for subset in combinations([-literal for literal in literals], max(0, size)):
            self.add(*subset)

    def at_most_one(self, literals: list[int]) -> None:
        while len(literals) > _PAIRWISE_UP_TO:
            group, rest = literals[:3], literals[3:]
            self.forbid_subsets(group, 2)
            literals = [*rest, self.any_of(group)]
        self.forbid_subsets(literals, 2)

    def _check_caps(self) -> None:
        stop_if_spent(self.budget)
        if self._clause_count > MAX_CLAUSES:
            raise EngineOutOfMemory(
                f"the SAT encoding needs more than {MAX_CLAUSES:,} clauses: "
                "try --engine auto, another --encoding, or --groups"
            )


def stop_if_spent(budget: Budget) -> None:
    if budget.cancel.is_set():
        raise EngineGaveUp("encoding was cancelled")
    if budget.spent:
        raise EngineGaveUp("encoding ran out of time: try --engine auto, or --groups")
