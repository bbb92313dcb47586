"""The states that a stack passes through as it is filled, position by position from the bottom."""

from bisect import bisect_right
from functools import cache
from typing import NamedTuple

from engines.auto.tuning import Tuning

_FORE, _AFT, _FORTY = 1, 2, 4  # a set of parts has bit `1 << part` for each
_CELL_FILLINGS = (0, _FORE, _AFT, _FORE | _AFT, _FORTY)


class Form(NamedTuple):
    """A container as a diagram sees it. In a mask, bit `2 * n` lets form `n` stand higher up, and the next
    bit lets it do so without using the allowance."""

    height: int
    above: int
    """The mask for its own columns."""
    beside: int
    """The mask for the other column."""


class Blueprint(NamedTuple):
    """All that a stack's diagram depends on. Tiers count from its lower floor."""

    forms: tuple[Form, ...]
    nothing: int
    """The form of an empty position. Those of locked containers follow it."""
    options: tuple[tuple[int, ...], ...]
    """For each position, form numbers."""
    footings: tuple[tuple[int, ...], ...]
    """For each position, sets of parts: the cell below must have one of each set filled."""
    rooms: tuple[int, ...]
    """The height left in each column."""


StackState = tuple[int, int, int, int, int, int, int]
"""The current cell's parts that have a footing, and those filled; the masks of the fore and aft column, and
of the fore container for the aft column's next tier; the two rooms."""


class StackStates:
    def __init__(self, blueprint: Blueprint) -> None:
        self._blueprint = blueprint
        self._tiers = len(blueprint.options) // 3
        self._footed, self._reach = cache(self._find_footed), cache(self._find_reach)
        heights = {form.height for form in blueprint.forms}
        self._tallest = max(heights)
        self._totals = [[0]]
        for _ in range(self._tiers):
            totals = {total + height for total in self._totals[-1] for height in heights}
            self._totals.append(sorted(totals) if len(totals) < Tuning.height_totals else self._totals[-1])

    def root(self) -> StackState:
        anything = 4 ** len(self._blueprint.forms) - 1
        return self._enter(0, 0, anything, anything, *self._blueprint.rooms)

    def step(self, state: StackState, offset: int, form: int) -> tuple[bool, StackState] | None:
        """Whether the form uses the allowance there, and the next state. None if it cannot go there."""
        footed, filled, fore, aft, held_back, fore_room, aft_room = state
        tier, part = divmod(offset, 3)
        counted = False
        if form != self._blueprint.nothing:
            leave = (fore, aft, fore & aft)[part] >> 2 * form
            if not footed >> part & leave & 1 or (part == 2 and filled):
                return None
            counted, filled = not leave & 2, filled | 1 << part
            height, above, beside = self._blueprint.forms[form]
            if part == 0:
                fore, held_back, fore_room = fore & above, beside, fore_room - height
            elif part == 1:
                fore, aft, aft_room = fore & beside, aft & above, aft_room - height
            else:
                fore, aft, fore_room, aft_room = (
                    fore & above,
                    aft & above,
                    fore_room - height,
                    aft_room - height,
                )
            if fore_room < 0 or aft_room < 0:
                return None
        if part < 2:
            return counted, (footed, filled, fore, aft, held_back, fore_room, aft_room)
        return counted, self._enter(tier + 1, filled, fore, aft & held_back, fore_room, aft_room)

    def _enter(self, tier: int, below: int, fore: int, aft: int, *rooms: int) -> StackState:
        """Forgets what can no longer matter, so that equivalent states meet."""
        reach, (fore_room, aft_room) = self._reach(tier, below), rooms
        if reach == _FORTY:
            fore = aft = fore & aft
            fore_room = aft_room = min(rooms)
        if not reach & (_FORE | _FORTY):
            fore = fore_room = 0
        if not reach & (_AFT | _FORTY):
            aft = aft_room = 0
        fore_room, aft_room = self._usable(fore_room, tier), self._usable(aft_room, tier)
        return self._footed(tier, below), 0, fore, aft, -1, fore_room, aft_room

    def _find_footed(self, tier: int, below: int) -> int:
        plan = self._blueprint
        return sum(
            1 << position % 3
            for position in range(3 * tier, 3 * min(tier + 1, self._tiers))
            if plan.options[position] != (plan.nothing,) and all(c & below for c in plan.footings[position])
        )

    def _find_reach(self, tier: int, below: int) -> int:
        """The parts that may yet be filled, in this tier or any higher."""
        reach = footed = self._footed(tier, below)
        for filled in _CELL_FILLINGS if tier < self._tiers else ():
            if filled & footed == filled:
                reach |= self._reach(tier + 1, filled)
        return reach

    def _usable(self, room: int, tier: int) -> int:
        """The most of a height that containers can take from this tier up."""
        totals, most = self._totals[self._tiers - tier], self._tallest * (self._tiers - tier)
        return totals[bisect_right(totals, room) - 1] if totals[-1] == most else min(room, most)
