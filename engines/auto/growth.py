"""The stacking rules as steps up a stack, from one state to the next."""

from bisect import bisect_right
from dataclasses import dataclass
from typing import NamedTuple

_GAP, _TWENTY, _FORTY = range(3)  # what a half holds; floor, and hull under it, count as a 20'
LOCKED = -1
ANY_PORT = 2**30


class Form(NamedTuple):
    height: int
    port: int


class _Column(NamedTuple):
    top: int
    latest_port: int
    room: int


_CLOSED = _Column(_GAP, 0, 0)
State = tuple[_Column, _Column, _Column | None, _Column | None]
"""Both columns below the current cell, then each as the current cell has changed it."""


@dataclass(frozen=True)
class Blueprint:
    """All that a stack's diagram depends on. Tiers count from its lower floor."""

    forms: tuple[Form, ...]
    options: tuple[tuple[int, ...], ...]
    """For each position: form numbers, or only `LOCKED`."""
    locked_ports: tuple[tuple[int, int], ...] | None
    """With an overstow allowance, for each position: the port of the container locked there, and the
    earliest among those locked below."""
    floors: tuple[int, ...]
    rooms: tuple[int, ...]
    even: bool
    across: bool


class Grower:
    def __init__(self, blueprint: Blueprint) -> None:
        self.blueprint = blueprint
        self.nothing = len(blueprint.forms)
        self.tiers = len(blueprint.options) // 3
        heights = {form.height for form in blueprint.forms}
        self.totals = [[0]]
        for _ in range(self.tiers):
            totals = {total + height for total in self.totals[-1] for height in (0, *heights)}
            # With many heights, rounding a room down to a reachable total costs more than it merges.
            self.totals.append(sorted(totals) if len(totals) < 500 else self.totals[-1])
        self.tallest = max(heights, default=0)

    def root(self) -> State:
        latest = max((form.port for form in self.blueprint.forms), default=0)
        if self.blueprint.locked_ports is not None:
            latest = ANY_PORT
        fore, aft = (
            _Column(_TWENTY, latest, self._usable(room, self.tiers)) for room in self.blueprint.rooms
        )
        return fore, aft, None, None

    def step(self, state: State, offset: int, form: int) -> State | None:
        fore, aft, new_fore, new_aft = state
        tier, part = divmod(offset, 3)
        if form != self.nothing:
            if part == 2:
                if new_fore or new_aft or _GAP in (fore.top, aft.top):
                    return None
                new_fore, new_aft = self._load(fore, form, _FORTY), self._load(aft, form, _FORTY)
                if not (new_fore and new_aft):
                    return None
            else:
                own, other = (aft, fore) if part else (fore, aft)
                if own.top != _TWENTY or (self.blueprint.even and other.top == _GAP):
                    return None
                if not (loaded := self._load(own, form, _TWENTY)):
                    return None
                new_fore, new_aft = (new_fore, loaded) if part else (loaded, None)
        if part < 2:
            return fore, aft, new_fore, new_aft
        floors = self.blueprint.floors
        fore = new_fore or (fore if tier < floors[0] else _CLOSED)
        aft = new_aft or (aft if tier < floors[1] else _CLOSED)
        return self._next_tier(fore, aft, self.tiers - tier - 1)

    def overstows(self, state: State, offset: int, form: int) -> bool:
        if form == self.nothing or self.blueprint.locked_ports is None:
            return False
        part = offset % 3
        earliest = (
            min(state[0].latest_port, state[1].latest_port) if part == 2 else state[:2][part].latest_port
        )
        own, locked_below = self.blueprint.locked_ports[offset]
        if form == LOCKED:
            return own > earliest
        return self.blueprint.forms[form].port > min(earliest, locked_below)

    def _load(self, column: _Column, form: int, top: int) -> _Column | None:
        if form == LOCKED:  # its port and height are already in the options and the room
            return _Column(top, column.latest_port, column.room)
        height, port = self.blueprint.forms[form]
        if height > column.room or (port > column.latest_port and self.blueprint.locked_ports is None):
            return None
        return _Column(top, min(port, column.latest_port), column.room - height)

    def _next_tier(self, fore: _Column, aft: _Column, tiers_left: int) -> State:
        if fore.top == _FORTY:  # only 40's follow, which the tighter column limits
            fore = aft = _Column(_FORTY, min(fore.latest_port, aft.latest_port), min(fore.room, aft.room))
        elif self.blueprint.across and fore.top and aft.top:
            latest = min(fore.latest_port, aft.latest_port)
            fore, aft = _Column(fore.top, latest, fore.room), _Column(aft.top, latest, aft.room)
        fore, aft = (_Column(c.top, c.latest_port, self._usable(c.room, tiers_left)) for c in (fore, aft))
        return fore, aft, None, None

    def _usable(self, room: int, tiers_left: int) -> int:
        """The most of a height that containers can take, so that equivalent states meet."""
        totals, most = self.totals[tiers_left], self.tallest * tiers_left
        return totals[bisect_right(totals, room) - 1] if totals[-1] == most else min(room, most)
