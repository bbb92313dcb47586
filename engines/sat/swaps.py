"""Exchanges between two slots that keep a plan valid: two containers, or a top one and a free place."""

from collections.abc import Iterable

import numpy as np

from engines.problem import Slot
from engines.rules.space import Integers, Mask, Space
from engines.solving.budget import Budget

_HUGE = 2**62


class Swaps:
    def __init__(self, space: Space) -> None:
        self._space = space
        stacks, tiers, parts = np.array(space.slots, dtype=int).reshape(-1, 3).T
        self._same_stack = stacks[:, None] == stacks
        self._same_part = self._same_stack & (parts[:, None] == parts)
        self._cells = stacks * (tiers.max(initial=0) + 2) + tiers
        self._halves = parts + 1  # a bit for each column
        self._locked = ~free_slots(space, map(space.number.__getitem__, space.locked_at))

        self._homes = space.mask()
        for home in (home for homes in space.excuses for home in homes):
            self._homes[home] = True

        needs = [(n, footing) for n, footings in enumerate(space.footings) for footing in footings]
        self._leaning = np.array([number for number, _ in needs], dtype=int)
        self._carriers = np.full((len(needs), 3), -1)
        for row, (number, footing) in zip(self._carriers, needs, strict=True):
            stack, tier, _ = space.slots[number]
            for part in footing.carriers:
                row[part] = space.number.get(Slot(stack, tier - 1, part), -1)

        self._orders = []
        for order in space.orders:
            above = np.zeros_like(self._same_stack)
            for upper, lower in np.argwhere(np.tril(self._same_stack)).tolist():
                above[upper, lower] = order.compares(space.slots[upper], space.slots[lower])
            # Ranks by slot and value. A vacant slot needs nothing and bears anything.
            ranks = np.tile([*space.ranks(order).T, (-_HUGE, _HUGE)], (len(stacks), 1, 1))
            for slot, container in space.locked_at.items():
                ranks[space.number[slot]] = order.ranks[container.id]
            self._orders.append((above, ranks))

        loads = space.loads
        shares = [np.array(load.shares)[parts] * (stacks == load.stack) for load in loads]
        self._shares = np.array(shares, np.int64).reshape(len(loads), len(stacks))
        amounts = [[*(kind.amount(load.measure) for kind in space.classes), 0] for load in loads]
        self._amounts = np.array(amounts, np.int64).reshape(len(loads), space.empty + 1)
        self._rooms = np.array([min(load.room, _HUGE) for load in loads], np.int64)

    def slack(self, plan: Integers) -> Integers:
        """What each load has left; negative where it is exceeded."""
        used: Integers = (self._shares * self._amounts[:, plan]).sum(axis=1)
        return self._rooms - used

    def legal(self, plan: Integers, free: Mask) -> tuple[Integers, Integers]:
        """Pairs of free slots, each both ways round, whose different values can change places."""
        slots, takes = self._stackable(plan, free)
        takes &= self._same_part[slots][:, slots] | self._keeps_loads(plan, slots)[:, plan[slots]]
        first, second = (takes & takes.T).nonzero()
        return slots[first], slots[second]

    def balanced(self, filling: Integers, free: Mask, budget: Budget) -> Integers | None:
        """A plan from one that only exceeds loads, by the swaps that relieve them most; None if stuck."""
        plan = filling.copy()
        while ((slack := self.slack(plan)) < 0).any():
            slots, takes = self._stackable(plan, free)
            overloaded = self._shares[slack.argmin(), slots] > 0
            first, second = (slots[side] for side in (takes & takes.T & overloaded[:, None]).nonzero())
            added = self._amounts[:, plan[second]] - self._amounts[:, plan[first]]
            after = slack[:, None] - (self._shares[:, first] - self._shares[:, second]) * added
            # Squares let an excess spread through a full stack to one with room.
            excess = ((np.minimum(np.c_[slack, after], 0) / (self._rooms[:, None] + 1)) ** 2).sum(axis=0)
            best = excess.argmin() - 1
            if best < 0 or budget.spent:
                return None
            exchange(plan, first[best], second[best])
        return plan

    def _stackable(self, plan: Integers, free: Mask) -> tuple[Integers, Mask]:
        """The slots that can take part, and whether slot i can take what slot j holds, loads aside."""
        filled = plan != self._space.empty
        uncovered, footed = self._tops(filled | self._locked)
        excused = self._homes[np.arange(len(plan)), plan]  # no other container may take such a place over
        slots = (free & ~excused & (filled | footed)).nonzero()[0]
        values = plan[slots]
        takes = self._space.allowed[slots][:, values] & (values[:, None] != values)
        # Within one stack, a container could be lifted from under its own new place.
        takes &= filled[slots] | (uncovered[slots, None] & ~self._same_stack[slots][:, slots])
        for above, ranks in self._orders:
            takes &= _keeps_order(above, ranks[np.arange(len(plan)), plan], slots)
        for _, amounts, room in self._space.ties:
            now = amounts[np.arange(len(plan)), plan]
            added = amounts[slots][:, values] - now[slots, None]
            takes &= added + added.T <= room - now.sum()
        return slots, takes

    def _tops(self, occupied: Mask) -> tuple[Mask, Mask]:
        """The slots with nothing in the cell above, and the vacant ones that have their footings."""
        taken = np.bincount(self._cells, self._halves * occupied, self._cells.max(initial=0) + 2).astype(int)
        footed = taken[self._cells] & self._halves == 0
        footed[self._leaning[~np.append(occupied, False)[self._carriers].any(axis=1)]] = False
        return taken[self._cells + 1] == 0, footed

    def _keeps_loads(self, plan: Integers, slots: Integers) -> Mask:
        """By slot and value. It ignores what the other slot of a swap gives back, which is safe."""
        loads, places = self._shares[:, slots].nonzero()
        spare = self.slack(plan)[loads] // self._shares[loads, slots[places]]
        most = self._amounts[loads, plan[slots[places]]] + spare
        rows, values = (self._amounts[loads] > most[:, None]).nonzero()
        keeps = np.ones((len(slots), self._space.empty + 1), dtype=bool)
        keeps[places[rows], values] = False
        return keeps


def _keeps_order(compared: Mask, ranks: Integers, slots: Integers) -> Mask:
    """Whether slot i can take the rank of slot j: it has that rank, or nothing above or below objects."""
    below, above = compared[slots], compared.T[slots]
    borne = np.where(below, ranks[:, 1], _HUGE).min(axis=1, initial=_HUGE)
    needed = np.where(above, ranks[:, 0], -_HUGE).max(axis=1, initial=-_HUGE)
    needs, bears = ranks[slots].T
    fits = (needs <= borne[:, None]) & (needed[:, None] <= bears) & ~(below | above)[:, slots]
    keeps: Mask = fits | ((needs[:, None] == needs) & (bears[:, None] == bears))
    return keeps


def exchange(plan: Integers, first: int, second: int) -> None:
    plan[first], plan[second] = plan[second], plan[first]


def free_slots(space: Space, fixed: Iterable[int]) -> Mask:
    free = np.ones(len(space.slots), dtype=bool)
    free[list(fixed)] = False
    return free
