"""The plans found so far, and all that they prove under a set of choices."""

from collections import deque
from collections.abc import Iterator

import numpy as np

from engines.rules.space import Choices, Filling, Integers, Space
from engines.sat.swaps import Swaps, exchange, free_slots
from engines.solving.budget import Budget
from engines.solving.domains import Domains

_KEPT = 400  # plans; each is tried again at every step
_FRUITLESS_SWAPS = 2  # in a row, before the solver is asked again


class Witnesses:
    def __init__(self, space: Space, random: np.random.Generator) -> None:
        self._space = space
        self._random = random
        self._swaps = Swaps(space)
        self._plans: deque[Integers] = deque(maxlen=_KEPT)

    def keep(self, filling: Filling) -> None:
        self._plans.appendleft(np.array(filling, dtype=np.int64))

    def keeping(self, choices: Choices, budget: Budget) -> Iterator[Integers]:
        """The plans that keep the choices, newest first, some of them mended by one swap."""
        slots, values = np.array(list(choices.items()), dtype=np.int64).reshape(-1, 2).T
        for plan in list(self._plans):
            if budget.spent:
                return
            wrong = slots[plan[slots] != values].tolist()
            if not wrong or (len(wrong) == 1 and self._mend(plan, wrong[0], choices)):
                yield plan

    def prove(self, filling: Filling, choices: Choices, domains: Domains, budget: Budget) -> None:
        """Admit a plan and the plans one swap from it, and swap on for as long as that proves more."""
        plan, free = np.array(filling, dtype=np.int64), free_slots(self._space, choices)
        domains.admit(filling)
        fruitless = 0
        while fruitless < _FRUITLESS_SWAPS and not budget.spent:
            slots, others = self._swaps.legal(plan, free)
            if not len(slots):
                return
            new = (~domains.valid[slots, plan[others]]).nonzero()[0]
            domains.valid[slots, plan[others]] = True
            fruitless = 0 if len(new) else fruitless + 1
            pick = new[self._random.integers(len(new))] if len(new) else self._random.integers(len(slots))
            exchange(plan, slots[pick], others[pick])

    def _mend(self, plan: Integers, slot: int, choices: Choices) -> bool:
        free = free_slots(self._space, choices) & (plan == choices[slot])
        free[slot] = True
        slots, others = self._swaps.legal(plan, free)
        for other in others[slots == slot][:1]:
            exchange(plan, slot, other)
        return bool(plan[slot] == choices[slot])
