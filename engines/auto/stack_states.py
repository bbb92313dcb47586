"""The states that a stack passes through as its columns are filled from the bottom, in any interleaving."""

from bisect import bisect_right
from collections.abc import Iterator
from functools import lru_cache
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


class _Column(NamedTuple):
    tier: int
    """The next to be filled."""
    below: int
    """The part that fills the tier below, as a bit; 0 for a gap."""
    room: int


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
                later = ahead[after[0].tier + after[1].tier]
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
        for side in (0, 1):
            own, other = state[side], state[1 - side]
            if own.tier < self.tiers and not (self._blueprint.level and own.tier > other.tier):
                for step, after, beside in self._half_steps(side, own, other):
                    yield 3 * own.tier + side, step, (beside, after) if side else (after, beside)
        fore, aft = state
        position = 3 * fore.tier + _FORTY
        if fore.tier == aft.tier < self.tiers and all(self._rests(position, c, state[c]) for c in (0, 1)):
            for step in self._blueprint.options[position]:
                new_fore, new_aft = self._loaded(fore, step, _FORTY), self._loaded(aft, step, _FORTY)
                if new_fore and new_aft:
                    yield position, step, (new_fore, new_aft)

    def _half_steps(self, side: int, own: _Column, other: _Column) -> Iterator[tuple[int, _Column, _Column]]:
        options, cell = self._blueprint.options, 3 * own.tier
        abreast = own.tier == other.tier
        footed = self._rests(cell + side, side, own)
        footed = footed and (not abreast or self._rests(cell + side, 1 - side, other))
        if abreast and not self._rests(cell + 1 - side, side, own):
            other = other._replace(below=0)  # this step forgets why the other column cannot go on
        for step in options[cell + side] if footed else ():
            if after := self._loaded(own, step, side):
                yield step, after, other
        if LOCKED in options[cell + side] or LOCKED in options[cell + _FORTY]:
            return
        after = self._column(own.tier + 1, 0, own.room)
        if other.tier == after.tier + 1 and other.below and not self._rests(cell + 4 - side, side, after):
            return
        if own.tier < self._highest_floor[side]:
            yield GAP, after, other
        elif self._blueprint.level:
            yield GAP, after._replace(room=0), other
        elif own.tier + side <= other.tier:  # the lower column first, while the other still shows its top
            yield CLOSING, after._replace(room=0), other

    def _rests(self, position: int, side: int, column: _Column) -> bool:
        carriers = self._carriers[position][side]
        return carriers is None or bool(carriers & column.below)

    def _loaded(self, column: _Column, step: int, part: int) -> _Column | None:
        height, topmost = (0, False) if step == LOCKED else self._blueprint.sizes[step]
        if height > column.room:
            return None
        return self._column(column.tier + 1, 1 << part, 0 if topmost else column.room - height)

    def _column(self, tier: int, below: int, room: int) -> _Column:
        """With only as much room as containers can take from this tier up, so that equivalent states meet."""
        totals, most = self._totals[self.tiers - tier], self._tallest * (self.tiers - tier)
        usable = totals[bisect_right(totals, room) - 1] if totals[-1] == most else min(room, most)
        return _Column(tier, below, usable)
