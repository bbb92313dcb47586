"""Valid domains by asking a solver: the paper's Algorithm 2 with its three savings, for SAT and SMT alike."""

import time
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from engines.errors import InputError
from engines.rules.space import Choices, Filling, Mask, Space
from engines.rules.symmetry import Symmetry
from engines.sat.oracle import UNLIMITED, Pair, PlanOracle
from engines.sat.witnesses import Witnesses
from engines.solving.budget import Budget
from engines.solving.domains import Domains
from engines.solving.memory import Memory
from engines.solving.options import SAVINGS, EngineOptions
from engines.solving.protocol import Completion, OnProgress, OnUpdate

_FIRST_CONFLICTS = 1000  # a question that takes more is put off
_CONFLICT_GROWTH = 4  # how many times more it gets in each later round
_STEERED_SLOTS = 5  # steering more takes the solver too far from its last plan
_UPDATE_SECONDS = 0.1


class SearchEngine:
    def __init__(self, space: Space, oracle: PlanOracle, options: EngineOptions) -> None:
        for name in sorted(options.savings_off - set(SAVINGS)):
            raise InputError(f"there is no saving '{name}': choose from {', '.join(SAVINGS)}")
        self.space = space
        self.oracle = oracle
        self.savings = set(SAVINGS) - options.savings_off
        self.random = np.random.default_rng(abs(options.seed))
        self._memory = Memory(space)
        self._last_choices: Choices = {}

    @property
    def label(self) -> str:
        return self.oracle.label

    def prepare(self, budget: Budget, on_progress: OnProgress | None = None) -> None:
        self.oracle.encode(budget, on_progress or (lambda doing, share: None))
        self.symmetry = Symmetry(self.space)
        self.witnesses = Witnesses(self.space, self.random)

    def examine(
        self, choices: Choices, wanted: Mask, budget: Budget, on_update: OnUpdate | None = None
    ) -> Domains:
        domains = self._recall(choices)
        if not domains.settles(wanted):
            _Examination(self, choices, domains, wanted, budget, on_update).run()
        return domains.copy()

    def complete(self, choices: Choices, budget: Budget) -> Completion:
        domains = self._recall(choices)
        if domains.feasible is False:
            return Completion(False)
        for plan in self.witnesses.keeping(choices, budget):
            return Completion(True, plan.tolist())
        self.oracle.assume(choices, domains.invalid)
        answer = self.oracle.ask([], budget)
        if answer.filling is not None:
            self.hint(answer.filling)
        elif answer.feasible is False:
            domains.refute_all()
        return answer

    def hint(self, filling: Filling) -> None:
        if "witnesses" in self.savings:
            self.witnesses.keep(filling)

    def idle(self, choices: Choices, budget: Budget) -> None:
        """Nothing is worth doing ahead."""

    def close(self) -> None:
        self.oracle.close()

    def _recall(self, choices: Choices) -> Domains:
        if "refusals" not in self.savings and choices != self._last_choices:
            self._memory = Memory(self.space)
        self._last_choices = dict(choices)
        return self._memory.recall(choices)


@dataclass
class _Examination:
    """Settles the wanted pairs under one set of choices, writing into `domains` as it goes."""

    engine: SearchEngine
    choices: Choices
    domains: Domains
    wanted: Mask
    budget: Budget
    on_update: OnUpdate | None

    def __post_init__(self) -> None:
        self.updated = time.monotonic()
        self.leaders = self.engine.symmetry.leaders(self.choices)
        is_leader = self.leaders == np.arange(len(self.leaders))
        self.wanted = self._shared(self.wanted) & is_leader[:, None]

    def run(self) -> None:
        engine, domains = self.engine, self.domains
        domains.invalid |= self._shared(domains.invalid)
        for plan in engine.witnesses.keeping(self.choices, self.budget):
            if domains.settles(self.wanted):
                break
            if not domains.valid[np.arange(len(plan)), plan].all() or not domains.feasible:
                self._admit(plan.tolist())
        engine.oracle.assume(self.choices, domains.invalid)
        if domains.feasible is None:
            self._ask([], UNLIMITED)
        # Hard questions are put off: the answers to the easy ones often settle them.
        conflicts = _FIRST_CONFLICTS
        while not domains.settles(self.wanted) and not self.budget.spent:
            for slot in np.flatnonzero((domains.undecided & self.wanted).any(axis=1)).tolist():
                self._settle(slot, conflicts)
            conflicts *= _CONFLICT_GROWTH
        domains.valid |= self._shared(domains.valid)

    def _settle(self, slot: int, conflicts: int) -> None:
        while not self.budget.spent:
            values = self.wanted[slot] & ~self.domains.valid[slot] & ~self.domains.invalid[slot]
            pairs = [(slot, value) for value in values.nonzero()[0].tolist()]
            if not pairs or not self._ask(pairs, conflicts):
                return

    def _ask(self, pairs: Sequence[Pair], conflicts: int) -> bool:
        """Whether the solver found an answer."""
        engine = self.engine
        if "branching" in engine.savings:
            engine.oracle.prefer(self._unseen())
        answer = engine.oracle.ask(pairs, self.budget, conflicts)
        if answer.filling is not None:
            engine.hint(answer.filling)
            self._admit(answer.filling, pairs)
        elif answer.feasible is False:
            self._refute(pairs)
        if self.on_update and time.monotonic() - self.updated >= _UPDATE_SECONDS:
            self.on_update(self.domains.copy())
            self.updated = time.monotonic()
        return answer.feasible is not None

    def _unseen(self) -> list[Pair]:
        """One value that no plan has shown yet, for each of a few wanted slots."""
        unseen = self.domains.undecided & self.wanted
        slots = self.engine.random.permutation(np.flatnonzero(unseen.any(axis=1)))[:_STEERED_SLOTS]
        draws = unseen[slots] * (1 + self.engine.random.random((len(slots), unseen.shape[1])))
        return list(zip(slots.tolist(), draws.argmax(axis=1).tolist(), strict=True))

    def _admit(self, filling: Filling, asked: Sequence[Pair] = ()) -> None:
        self.domains.feasible = True
        if "witnesses" in self.engine.savings:
            self.engine.witnesses.prove(filling, self.choices, self.domains, self.budget)
        for slot, value in asked:
            self.domains.valid[slot, value] |= filling[slot] == value
        self.domains.valid |= self._shared(self.domains.valid)

    def _refute(self, pairs: Sequence[Pair]) -> None:
        if not pairs:
            self.domains.refute_all()
        alike = [(s, value) for slot, value in pairs for s in (self.leaders == slot).nonzero()[0].tolist()]
        for pair in alike:
            self.domains.invalid[pair] = True
        self.engine.oracle.refuse(alike)

    def _shared(self, mask: Mask) -> Mask:
        """A mask in which each slot has all that any slot with its leader has."""
        merged = np.zeros_like(mask)
        slots, values = mask.nonzero()
        merged[self.leaders[slots], values] = True
        return merged[self.leaders]
