"""The states that a stack passes through as its columns are filled from the bottom, in any interleaving."""

from bisect import bisect_right
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from engines.auto.tuning import Tuning
from engines.rules.space import Integers

LOCKED, GAP, CLOSING = -1, -2, -3
"""Steps that take no cargo. A closing gap has nothing above it."""

_FORTY = 2


class Size(NamedTuple):
    height: int
    topmost: bool
    """Whether nothing may stand on it."""


class Blueprint(NamedTuple):
    """All that a stack's states depend on. Tiers count from its lower floor."""

    sizes: tuple[Size, ...]
    options: tuple[tuple[int, ...], ...]
    """For each position: numbers of sizes, or only `LOCKED`."""
    footings: tuple[tuple[tuple[int, int], ...], ...]
    """For each position: a column, and the parts as bits of which the cell below must have one filled."""
    rooms: tuple[int, ...]
    """The height left in each column."""
    level: bool
    """Whether the columns rise together, tier by tier."""


_Column = tuple[int, int, int]
"""The next tier to be filled; the part that fills the tier below, as a bit, or 0 for a gap; the room left."""
_State = tuple[_Column, _Column]


@lru_cache(maxsize=128)
def stack_steps(blueprint: Blueprint, most_states: int) -> Integers | None:
    """Rows of (source, target, position, size or other step, the fewest 20's that it leaves in the stack).

    None if there are too many states. Every step leads to a later state.
    The first state is the empty stack, and the last the finished one.
    """
    rules = _StackStates(blueprint)
    ahead: list[dict[_State, int]] = [{} for _ in range(2 * rules.tiers + 1)]
    ahead[0][rules.root()] = 0
    number: dict[_State, int] = {}
    steps = []
    for states in ahead:
        for state, twenties in states.items():
            number[state] = len(number)
            for position, step, after in rules.steps(state):
                count = twenties + (step >= 0 and position % 3 != _FORTY)
                later = ahead[after[0][0] + after[1][0]]
                later[after] = min(count, later.get(after, count))
                steps.append((number[state], after, position, step, count))
            if len(number) > most_states:
                return None
    finished = len(number) - len(ahead[-1])
    rows = [(source, min(number[after], finished), *step) for source, after, *step in steps]
    return np.array(rows if ahead[-1] else [], dtype=np.int64).reshape(-1, 5)


class _StackStates:
    """It may let through more than the rules do, never less."""

    def __init__(self, blueprint: Blueprint) -> None:
        self._blueprint = blueprint
        self.tiers = len(blueprint.options) // 3
        self._column, self._loads = cache(self._make_column), cache(self._list_loads)
        heights = {0, *(size.height for size in blueprint.sizes)}
        self._tallest = max(heights)
        self._totals = [[0]]
        for _ in range(self.tiers):
            totals = {total + height for total in self._totals[-1] for height in heights}
            self._totals.append(sorted(totals) if len(totals) < Tuning.height_totals else self._totals[-1])
        self._carriers = [
            [next((bits for c, bits in footings if c == column), None) for column in (0, 1)]
            for footings in blueprint.footings
        ]
        # The highest tier of each column in which a container can stand above a gap.
        self._highest_floor = [
            max(
                (
                    position // 3
                    for position, options in enumerate(blueprint.options)
                    if options and position % 3 != 1 - column and self._carriers[position][column] is None
                ),
                default=0,
            )
            for column in (0, 1)
        ]

    def root(self) -> _State:
        fore, aft = (self._column(0, 0, room) for room in self._blueprint.rooms)
        return fore, aft

    def steps(self, state: _State) -> Iterator[tuple[int, int, _State]]:
        fore, aft = state
        for side, own, other in ((0, fore, aft), (1, aft, fore)):
            if own[0] < self.tiers and not (self._blueprint.level and own[0] > other[0]):
                steps, other = self._half_steps(side, own, other)
                for step, after in steps:
                    yield 3 * own[0] + side, step, (other, after) if side else (after, other)
        if fore[0] == aft[0] < self.tiers:
            position = 3 * fore[0] + _FORTY
            afts = dict(self._loads(position, 1, aft))
            for step, after in self._loads(position, 0, fore):
                if step in afts:
                    yield position, step, (after, afts[step])

    def _half_steps(
        self, side: int, own: _Column, other: _Column
    ) -> tuple[list[tuple[int, _Column]], _Column]:
        """The steps of one column, and what any of them makes of the other."""
        (tier, below, room), (other_tier, other_below, other_room) = own, other
        options, cell = self._blueprint.options, 3 * tier
        steps = []
        if tier != other_tier or self._rests(cell + side, 1 - side, other_below):
            steps += self._loads(cell + side, side, own)
        if tier == other_tier and not self._rests(cell + 1 - side, side, below):
            other = other_tier, 0, other_room  # a step forgets why the other column cannot go on
        if LOCKED in options[cell + side] or LOCKED in options[cell + _FORTY]:
            return steps, other
        if other_tier == tier + 2 and other_below and not self._rests(cell + 4 - side, side, 0):
            return steps, other
        if tier < self._highest_floor[side]:
            steps.append((GAP, self._column(tier + 1, 0, room)))
        elif self._blueprint.level:
            steps.append((GAP, (tier + 1, 0, 0)))
        elif tier + side <= other_tier:  # the lower column first, while the other still shows its top
            steps.append((CLOSING, (tier + 1, 0, 0)))
        return steps, other

    def _rests(self, position: int, side: int, below: int) -> bool:
        carriers = self._carriers[position][side]
        return carriers is None or bool(carriers & below)

    def _list_loads(self, position: int, side: int, column: _Column) -> list[tuple[int, _Column]]:
        """What one column lets a position take, and what the column then is."""
        tier, below, room = column
        loads = []
        for step in self._blueprint.options[position] if self._rests(position, side, below) else ():
            height, topmost = (0, False) if step == LOCKED else self._blueprint.sizes[step]
            if height <= room:
                loads.append(
                    (step, self._column(tier + 1, 1 << position % 3, 0 if topmost else room - height))
                )
        return loads

    def _make_column(self, tier: int, below: int, room: int) -> _Column:
        """With only as much room as containers can take from this tier up, so that equivalent states meet."""
        totals, most = self._totals[self.tiers - tier], self._tallest * (self.tiers - tier)
        return tier, below, totals[bisect_right(totals, room) - 1] if totals[-1] == most else min(room, most)
