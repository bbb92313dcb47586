"""Finds every exchange of two containers that keeps a plan valid, so that one plan proves many pairs."""

import numpy as np

from engines.sat.load_table import Integers, LoadTable
from engines.space import Mask, Space

_NO_LIMIT = 2**62


class Swaps:
    def __init__(self, space: Space) -> None:
        self._space = space
        self._loads = LoadTable(space)
        self._ports = np.array([*(kind.port for kind in space.classes), -1])
        self._locked_ports = np.array(
            [space.locked_at[s].port if s in space.locked_at else -1 for s in space.slots]
        )
        stacks, tiers, parts = np.array(space.slots, dtype=int).reshape(-1, 3).T
        self._same_load = (stacks[:, None] == stacks) & (parts[:, None] == parts)
        self._above = np.zeros_like(self._same_load)
        if space.problem.rules.enforces("overstow"):
            for upper, lower in zip(
                *((stacks[:, None] == stacks) & (tiers[:, None] > tiers)).nonzero(), strict=True
            ):
                self._above[upper, lower] = space.is_above(space.slots[upper], space.slots[lower])

    def legal(self, filling: Integers, free: Mask) -> tuple[Integers, Integers]:
        """Pairs of free slots, each both ways round, whose different containers can change places."""
        slots = (free & (filling != self._space.empty)).nonzero()[0]
        values = filling[slots]
        among = np.ix_(slots, slots)
        # Entry (i, j) says that slot i can take what slot j holds.
        takes = self._space.allowed[np.ix_(slots, values)] & (values[:, None] != values)
        takes &= self._keeps_port_order(filling, slots)
        takes &= self._same_load[among] | self._keeps_loads(filling, slots)[:, values]
        first, second = (takes & takes.T).nonzero()
        return slots[first], slots[second]

    def _keeps_port_order(self, filling: Integers, slots: Integers) -> Mask:
        ports = np.maximum(self._ports[filling], self._locked_ports)
        latest = np.where(self._above[slots] & (ports >= 0), ports, _NO_LIMIT).min(axis=1, initial=_NO_LIMIT)
        earliest = np.where(self._above.T[slots], ports, -1).max(axis=1, initial=-1)
        own = ports[slots]
        stacked = self._above[np.ix_(slots, slots)]
        between = (earliest[:, None] <= own) & (own <= latest[:, None]) & ~(stacked | stacked.T)
        keeps: Mask = between | (own[:, None] == own)
        return keeps

    def _keeps_loads(self, filling: Integers, slots: Integers) -> Mask:
        """By slot and value. It ignores what the other slot of a swap gives back, which is safe."""
        table = self._loads
        loads, places = table.shares[:, slots].nonzero()
        spare = table.slack(filling)[loads] // table.shares[loads, slots[places]]
        most = table.amounts[loads, filling[slots[places]]] + spare
        rows, values = (table.amounts[loads] > most[:, None]).nonzero()
        keeps = np.ones((len(slots), self._space.empty + 1), dtype=bool)
        keeps[places[rows], values] = False
        return keeps
