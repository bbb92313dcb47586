"""Exchanges between two slots that keep a plan valid: two containers, or a top one and a free place."""

from collections.abc import Iterable

import numpy as np

from engines.rules.space import Integers, Mask, Space
from engines.sat.load_table import LoadTable
from engines.sat.tops import Tops
from engines.solving.budget import Budget

_NO_PORT = -1
_ANY_PORT = 2**62


class Swaps:
    def __init__(self, space: Space) -> None:
        self._space = space
        self._loads = LoadTable(space)
        self._tops = Tops(space)
        self._ports = np.array([*(kind.port for kind in space.classes), _NO_PORT])
        self._locked_ports = np.full(len(space.slots), _NO_PORT)
        for slot, container in space.locked_at.items():
            self._locked_ports[space.number[slot]] = container.port
        stacks, _, parts = np.array(space.slots, dtype=int).reshape(-1, 3).T
        self._same_stack = stacks[:, None] == stacks
        self._same_loads = self._same_stack & (parts[:, None] == parts)
        self._above = np.zeros_like(self._same_stack)
        if space.problem.rules.enforces("overstow"):
            for upper, lower in np.argwhere(np.tril(self._same_stack)).tolist():
                self._above[upper, lower] = space.is_above(space.slots[upper], space.slots[lower])

    def legal(self, plan: Integers, free: Mask) -> tuple[Integers, Integers]:
        """Pairs of free slots, each both ways round, whose different values can change places."""
        slots, takes = self._stackable(plan, free)
        takes &= self._same_loads[slots][:, slots] | self._keeps_loads(plan, slots)[:, plan[slots]]
        first, second = (takes & takes.T).nonzero()
        return slots[first], slots[second]

    def balanced(self, filling: Integers, free: Mask, budget: Budget) -> Integers | None:
        """A plan from one that only exceeds limits, by the swaps that relieve them most; None if stuck."""
        table, plan = self._loads, filling.copy()
        while ((slack := table.slack(plan)) < 0).any():
            slots, takes = self._stackable(plan, free)
            overloaded = table.shares[slack.argmin(), slots] > 0
            first, second = (slots[side] for side in (takes & takes.T & overloaded[:, None]).nonzero())
            added = table.amounts[:, plan[second]] - table.amounts[:, plan[first]]
            after = slack[:, None] - (table.shares[:, first] - table.shares[:, second]) * added
            # Squares let an excess spread through a full stack to one with room.
            excess = ((np.minimum(np.c_[slack, after], 0) / (table.rooms[:, None] + 1)) ** 2).sum(axis=0)
            best = excess.argmin() - 1
            if best < 0 or budget.spent:
                return None
            exchange(plan, first[best], second[best])
        return plan

    def _stackable(self, plan: Integers, free: Mask) -> tuple[Integers, Mask]:
        """The slots that can take part, and whether slot i can take what slot j holds, limits aside."""
        filled = plan != self._space.empty
        uncovered, footed = self._tops.of(filled | (self._locked_ports != _NO_PORT))
        slots = (free & (filled | footed)).nonzero()[0]
        values = plan[slots]
        takes = self._space.allowed[slots][:, values] & (values[:, None] != values)
        # Within one stack, a container could be lifted from under its own new place.
        can_leave = uncovered[slots, None] & ~self._same_stack[slots][:, slots]
        return slots, takes & np.where(filled[slots], self._keeps_port_order(plan, slots), can_leave)

    def _keeps_port_order(self, plan: Integers, slots: Integers) -> Mask:
        ports = np.maximum(self._ports[plan], self._locked_ports)
        below, above = self._above[slots], self._above.T[slots]
        latest = np.where(below & (ports != _NO_PORT), ports, _ANY_PORT).min(axis=1, initial=_ANY_PORT)
        earliest = np.where(above, ports, _NO_PORT).max(axis=1, initial=_NO_PORT)
        own = ports[slots]
        between = (earliest[:, None] <= own) & (own <= latest[:, None]) & ~(below | above)[:, slots]
        keeps: Mask = between | (own[:, None] == own)
        return keeps

    def _keeps_loads(self, plan: Integers, slots: Integers) -> Mask:
        """By slot and value. It ignores what the other slot of a swap gives back, which is safe."""
        table = self._loads
        loads, places = table.shares[:, slots].nonzero()
        spare = table.slack(plan)[loads] // table.shares[loads, slots[places]]
        most = table.amounts[loads, plan[slots[places]]] + spare
        rows, values = (table.amounts[loads] > most[:, None]).nonzero()
        keeps = np.ones((len(slots), self._space.empty + 1), dtype=bool)
        keeps[places[rows], values] = False
        return keeps


def exchange(plan: Integers, first: int, second: int) -> None:
    plan[first], plan[second] = plan[second], plan[first]


def free_slots(space: Space, fixed: Iterable[int]) -> Mask:
    free = np.ones(len(space.slots), dtype=bool)
    free[list(fixed)] = False
    return free
