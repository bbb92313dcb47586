"""Where a container can be lifted from a plan, and where one can be set down."""

import numpy as np

from engines.problem import COLUMNS, Part, Slot, overlapping
from engines.rules.space import Integers, Mask, Space

_NOTHING, _FLOOR = -2, -1
"""Indices of the two entries that follow the slots."""


class Tops:
    """It always applies the `even` rule, and so may miss a place but never offers a wrong one."""

    def __init__(self, space: Space) -> None:
        def carriers(slot: Slot, column: Part) -> list[int]:
            if slot.tier <= space.problem.stacks[slot.stack].floors[column]:
                return [_FLOOR, _FLOOR]
            parts = (column, column if slot.part == column else Part.FORTY)
            return [number(Slot(slot.stack, slot.tier - 1, part)) for part in parts]

        def number(slot: Slot) -> int:
            return space.number.get(slot, _NOTHING)

        def table(rows: list[list[int]], width: int) -> Integers:
            return np.array(rows, dtype=int).reshape(-1, width)

        slots = space.slots
        self._over = table([[number(Slot(s.stack, s.tier + 1, part)) for part in Part] for s in slots], 3)
        self._sharing = table([[number(other) for other in (*overlapping(s), s)[:3]] for s in slots], 3)
        self._carriers = [table([carriers(slot, column) for slot in slots], 2) for column in COLUMNS]

    def of(self, occupied: Mask) -> tuple[Mask, Mask]:
        """The slots with nothing in the cell above, and the vacant ones that have a footing."""
        padded = np.append(occupied, (False, True))
        fore, aft = (padded[carriers].any(axis=1) for carriers in self._carriers)
        covered, taken = (np.asarray(padded[slots].any(axis=1)) for slots in (self._over, self._sharing))
        return ~covered, fore & aft & ~taken
