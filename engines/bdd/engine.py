"""The `Engine` in front of the diagrams."""

import math
from contextlib import suppress

import numpy as np

from engines.bdd.child import OutOfTime
from engines.bdd.session import Session
from engines.rules.space import Choices, Filling, Mask, Space
from engines.solving.budget import Budget
from engines.solving.domains import Domains
from engines.solving.memory import Memory
from engines.solving.options import EngineOptions
from engines.solving.protocol import Completion, OnProgress, OnUpdate

# A count may take roughly a fifth of the budget. It is estimated, not timed, so that all machines agree.
_COUNTING_WORK_A_SECOND = 1e8
_LONGEST_COUNTING_BUDGET = 200


class BddEngine:
    def __init__(self, space: Space, options: EngineOptions) -> None:
        self.space = space
        self.session = Session(space, options)
        self._memory = Memory(space)
        self._stack_of = np.array([slot.stack for slot in space.slots], dtype=int)
        self._too_much: dict[frozenset[tuple[int, int]], float] = {}

    @property
    def label(self) -> str:
        return "bdd (pure Python)" if self.session.pure else "bdd"

    def prepare(self, budget: Budget, on_progress: OnProgress | None = None) -> None:
        """Also starts the child again after it has died."""
        valid = self.session.start(budget, on_progress).valid
        if valid.any():
            self._record(self._memory.recall({}), valid)

    def examine(
        self, choices: Choices, wanted: Mask, budget: Budget, on_update: OnUpdate | None = None
    ) -> Domains:
        most_work = _COUNTING_WORK_A_SECOND * math.ceil(min(budget.remaining, _LONGEST_COUNTING_BUDGET))
        known = self._memory.recall(choices)
        with suppress(OutOfTime):  # what is not proven stays undecided
            self._decide(choices, known, wanted, budget)
            if on_update:
                on_update(known.copy())
            # A mere test of feasibility is followed by the full question, and should not wait for a count.
            if wanted.any() or not known.undecided.any():
                self._count(choices, known, most_work, budget)
        return known.copy()

    def complete(self, choices: Choices, budget: Budget) -> Completion:
        if self._memory.recall(choices).feasible is False:
            return Completion(False)
        try:
            filling = self.session.ask(budget, "filling", choices)
        except OutOfTime:
            return Completion(None)
        return Completion(filling is not None, filling)

    def hint(self, filling: Filling) -> None:
        """The diagrams hold every plan already."""

    def idle(self, choices: Choices, budget: Budget) -> None:
        with suppress(OutOfTime):
            self._decide(choices, self._memory.recall(choices), self.space.allowed, budget)

    def close(self) -> None:
        self.session.close()

    def _decide(self, choices: Choices, known: Domains, wanted: Mask, budget: Budget) -> None:
        if known.settles(wanted):
            return
        stacks = np.unique(self._stack_of[(known.undecided & wanted).any(axis=1)])
        valid = self.session.ask(budget, "valid", choices, stacks.tolist())
        if valid is None:
            known.refute_all()
        else:
            self._record(known, valid)

    @staticmethod
    def _record(known: Domains, valid: Mask) -> None:
        """A slot that was examined has at least one valid value."""
        known.feasible = True
        known.valid |= valid
        known.invalid |= ~valid & valid.any(axis=1, keepdims=True)

    def _count(self, choices: Choices, known: Domains, most_work: float, budget: Budget) -> None:
        key = frozenset(choices.items())
        if not known.feasible:
            known.plan_count = 0
        elif known.plan_count is None and most_work > self._too_much.get(key, 0):
            known.plan_count = self.session.ask(budget, "count", choices, most_work)
            if known.plan_count is None:
                self._too_much[key] = most_work
