"""The default engine: every yes has a plan behind it, every no a counting argument or an exhausted search."""

import time

import numpy as np

from engines.auto.branching import NoPlan
from engines.auto.finder import Finder
from engines.auto.findings import Findings
from engines.auto.kernel import is_compiled
from engines.auto.kernel.board import Board
from engines.auto.layout import Layout
from engines.auto.scheduler import Scheduler
from engines.auto.tactics import Tactics
from engines.auto.tuning import MILLISECOND, Tuning
from engines.rules.space import Choices, Filling, Mask, Space
from engines.solving.budget import Budget
from engines.solving.domains import Domains
from engines.solving.memory import Memory
from engines.solving.protocol import Completion, OnProgress, OnUpdate

_UPDATE_SECONDS = 0.1


class AutoEngine:
    label = "auto" if is_compiled() else "auto (pure Python)"

    def __init__(self, space: Space, seed: int) -> None:
        self.space = space
        self._memory = Memory(space)
        self._layout = Layout(space)
        self._findings = Findings(self._layout)
        self._board = Board(self._layout, self._findings, seed)
        self._finder = Finder(self._layout, self._board)
        self._scheduler: Scheduler | None = None
        self._loaded: Domains | None = None

    def prepare(self, budget: Budget, on_progress: OnProgress | None = None) -> None:
        self._prepared()

    def examine(
        self, choices: Choices, wanted: Mask, budget: Budget, on_update: OnUpdate | None = None
    ) -> Domains:
        known = self._memory.recall(choices)
        if not known.settles(wanted):
            self._work(choices, known, wanted, budget, on_update)
        return known.copy()

    def complete(self, choices: Choices, budget: Budget) -> Completion:
        known = self._memory.recall(choices)
        if known.feasible is not False:
            self._work(choices, known, self.space.mask(), budget)
        if known.feasible is False:
            return Completion(False)
        plan = self._finder.latest if self._finder.has_plan else None
        return Completion(None) if plan is None else Completion(True, self._layout.filling(plan))

    def hint(self, filling: Filling) -> None:
        self._finder.latest = self._layout.values(filling)
        self._finder.has_plan = False

    def idle(self, choices: Choices, budget: Budget) -> None:
        """Decide all that is open, then pool plans for valid pairs that have none of their own."""
        known = self._memory.recall(choices)
        if known.feasible is not False:
            self._work(choices, known, ~self.space.mask(), budget)
        if not known.feasible:
            return
        layout, finder = self._layout, self._finder
        slots, values = (known.valid[:, :-1] & (known.valid.sum(axis=1) > 1)[:, np.newaxis]).nonzero()
        pairs = (layout.positions[slots] * layout.width + values).tolist()
        for _ in range(min(Tuning.idle_plans, len(pairs))):
            pair = pairs[self._board.random(len(pairs))]
            if budget.spent:
                return
            if pair not in finder.pool and finder.find(pair, MILLISECOND):
                finder.keep(pair, MILLISECOND)

    def close(self) -> None:
        """There is nothing to free."""

    def _prepared(self) -> Scheduler:
        if self._scheduler is None:
            tactics = Tactics(self._layout, self._findings, self._board, self._finder)
            self._scheduler = Scheduler(self._board, self._findings, self._finder, tactics)
        return self._scheduler

    def _work(
        self,
        choices: Choices,
        known: Domains,
        wanted: Mask,
        budget: Budget,
        on_update: OnUpdate | None = None,
    ) -> None:
        findings, scheduler = self._findings, self._prepared()
        next_update = time.monotonic() + _UPDATE_SECONDS

        def report() -> None:
            nonlocal next_update
            if on_update and time.monotonic() > next_update:
                findings.store(known, self._finder.has_plan)
                on_update(known.copy())
                next_update = time.monotonic() + _UPDATE_SECONDS

        self._board.budget = budget
        findings.want(wanted)
        try:
            if self._loaded is not known:
                self._loaded = known
                findings.load(choices, known)
                scheduler.choices_changed()
            scheduler.run(report)
        except NoPlan:
            known.refute_all()
        except BaseException:
            # An interrupt may have left a pair imposed in the kernel.
            self._scheduler = self._loaded = None
            raise
        else:
            findings.store(known, self._finder.has_plan)
