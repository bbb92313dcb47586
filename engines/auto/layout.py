"""A space laid out on a full grid of positions, which is how the kernel addresses slots."""

import numpy as np
from numpy.typing import NDArray

from engines.problem import Slot
from engines.rules.space import Filling, Integers, Space

Values = NDArray[np.intc]
"""One value for each position."""


class Layout:
    """Position `3 * (stack * tiers + tier) + part` exists for every part of every cell, hull included.

    A position's value is a class, `empty`, or above that `empty + 1 + port` for a locked container.
    """

    def __init__(self, space: Space) -> None:
        problem = space.problem
        self.space = space
        self.stacks = len(problem.stacks)
        self.tiers = max([1, *(len(stack.cells) for stack in problem.stacks)])
        self.span = 3 * self.tiers
        self.empty = space.empty
        self.width = self.empty + 1 + len(problem.ports)
        self.positions: Integers = np.array([self.position(slot) for slot in space.slots], dtype=np.int64)
        self.locked = {self.position(slot): self.empty + 1 + c.port for slot, c in space.locked_at.items()}

        self.allowed = np.zeros((self.stacks * self.span, self.width), dtype=np.bool_)
        self.allowed[:, self.empty] = True
        self.allowed[self.positions, : self.empty + 1] = space.allowed
        for position, value in self.locked.items():
            self.allowed[position] = False
            self.allowed[position, value] = True

    def position(self, slot: Slot) -> int:
        return 3 * (slot.stack * self.tiers + slot.tier) + slot.part

    def values(self, filling: Filling) -> Values:
        values = np.full(self.stacks * self.span, self.empty, dtype=np.intc)
        values[self.positions] = filling
        values[list(self.locked)] = list(self.locked.values())
        return values

    def filling(self, values: Values) -> Filling:
        return tuple(np.minimum(values[self.positions], self.empty).tolist())

    def used_tiers(self, stack: int) -> range:
        """From the lower floor up to the highest cell that has a slot."""
        cells = self.space.problem.stacks[stack].cells
        used = [tier for tier, cell in enumerate(cells) if cell.fore or cell.aft or cell.forty]
        return range(used[0], used[-1] + 1) if used else range(0)
