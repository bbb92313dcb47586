"""A small decision diagram for each stack: its paths are the ways to fill it, weight aside.

Layers are positions, bottom up. An edge's label is a form: a length, a height and a port.
"""

from bisect import bisect_right
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from engines.auto.layout import Integers, Layout

_MAX_LAYER_EDGES = 3000
_GAP, _TWENTY, _FORTY = range(3)  # what a half holds; floor, and hull under it, count as a 20'
_LOCKED = -1


class _Form(NamedTuple):
    height: int
    port: int


class _Column(NamedTuple):
    top: int
    latest_port: int
    room: int


_CLOSED = _Column(_GAP, 0, 0)
_State = tuple[_Column, _Column, _Column | None, _Column | None]
"""Both columns below the current cell, then each as the current cell has changed it."""


@dataclass(frozen=True)
class _Blueprint:
    """All that a stack's diagram depends on. Tiers count from its lower floor."""

    forms: tuple[_Form, ...]
    options: tuple[tuple[int, ...], ...]
    """For each position: form numbers, or only `_LOCKED`."""
    floors: tuple[int, ...]
    rooms: tuple[int, ...]
    even: bool
    across: bool


class Diagrams:
    """Edges as rows of (source, target, offset of the position in its stack, form), in layer order."""

    def __init__(self, layout: Layout) -> None:
        classes = layout.space.classes
        rules = layout.space.problem.rules
        ordered = rules.enforces("overstow") and not rules.max_overstows
        described = [(kind.length, _Form(kind.height, kind.port if ordered else 0)) for kind in classes]
        distinct = sorted(set(described))
        self.form_of = [distinct.index(entry) for entry in described] + [len(distinct)]
        """For each class, then for `empty`."""
        self.edges = [self._build(layout, s, tuple(form for _, form in distinct)) for s in range(layout.stacks)]

    def _build(self, layout: Layout, stack: int, forms: tuple[_Form, ...]) -> Integers:
        problem, tiers = layout.space.problem, layout.used_tiers(stack)
        first = stack * layout.span + 3 * tiers.start
        options = tuple(
            (_LOCKED,)
            if position in layout.locked
            else tuple(sorted({self.form_of[value] for value in layout.allowed[position].nonzero()[0]}))
            for position in range(first, first + 3 * len(tiers))
        )
        floors = tuple(floor - tiers.start for floor in problem.stacks[stack].floors)
        heights = [load for load in layout.space.loads if load.stack == stack and load.measure == "height"]
        rooms = tuple(next((x.room for x in heights if x.shares[column]), 2**40) for column in (0, 1))
        lowest = min((form.height for form in forms), default=0)
        # Each fallback only adds paths, so what it refutes is still refuted.
        for coarse in (forms, [_Form(lowest, form.port) for form in forms], [_Form(lowest, 0)] * len(forms)):
            rules = problem.rules
            edges = _edges(
                _Blueprint(tuple(coarse), options, floors, rooms, rules.enforces("even"), rules.overstow == "cell"),
                capped=len(set(coarse)) > 1,
            )
            if edges is not None:
                return edges + np.array([0, 0, 3 * tiers.start, 0])
        raise AssertionError("a diagram of one form is never capped")


@lru_cache(maxsize=128)
def _edges(blueprint: _Blueprint, capped: bool) -> Integers | None:
    """None if too large. Node 0 ends every path; the first edge leaves the root."""
    grower = _Grower(blueprint)
    states = {grower.root(): 0}
    layers = []
    for offset, options in enumerate(blueprint.options):
        following: dict[_State, int] = {}
        layers.append(
            [
                [
                    (form, following.setdefault(after, len(following)))
                    for form in options
                    if (after := grower.step(state, offset, form)) is not None
                ]
                for state in states
            ]
        )
        if capped and sum(map(len, layers[-1])) > _MAX_LAYER_EDGES:
            return None
        states = following
    return _reduce(layers, len(states), len(blueprint.forms))


def _reduce(layers: list[list[list[tuple[int, int]]]], final_states: int, no_form: int) -> Integers:
    """Drop dead ends and merge nodes that have the same future."""
    node_of: list[int | None] = [0] * final_states
    nodes = 1
    edges: list[tuple[int, int, int, int]] = []
    for offset in reversed(range(len(layers))):
        merged: dict[tuple[tuple[int, int], ...], int] = {}
        futures = [
            tuple((form, node) for form, state in arcs if (node := node_of[state]) is not None)
            for arcs in layers[offset]
        ]
        node_of = [merged.setdefault(future, nodes + len(merged)) if future else None for future in futures]
        nodes += len(merged)
        for future, source in merged.items():
            edges += [(source, node, offset, no_form if form == _LOCKED else form) for form, node in future]
    return np.array(edges[::-1], dtype=np.int64).reshape(-1, 4)


class _Grower:
    """The stacking rules as steps from one state to the next."""

    def __init__(self, blueprint: _Blueprint) -> None:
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

    def root(self) -> _State:
        latest = max((form.port for form in self.blueprint.forms), default=0)
        fore, aft = (_Column(_TWENTY, latest, self._usable(room, self.tiers)) for room in self.blueprint.rooms)
        return fore, aft, None, None

    def step(self, state: _State, offset: int, form: int) -> _State | None:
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

    def _load(self, column: _Column, form: int, top: int) -> _Column | None:
        if form == _LOCKED:  # its port and height are already in the options and the room
            return _Column(top, column.latest_port, column.room)
        height, port = self.blueprint.forms[form]
        if port > column.latest_port or height > column.room:
            return None
        return _Column(top, port, column.room - height)

    def _next_tier(self, fore: _Column, aft: _Column, tiers_left: int) -> _State:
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
