"""A small decision diagram for each stack: its paths are the ways to fill it, weight aside.

Layers are positions, bottom up. An edge's label is a form: a length, a height and a port.
"""

from dataclasses import replace
from functools import lru_cache

import numpy as np

from engines.auto.growth import ANY_PORT, LOCKED, Blueprint, Form, Grower, State
from engines.auto.layout import Layout
from engines.problem import Part, Slot
from engines.rules.space import Integers

_MAX_LAYER_EDGES = 3000

_Arc = tuple[int, bool, int]
"""A form, whether it overstows, and where it leads."""


class Diagrams:
    """Edges in layer order, as rows of (source, target, offset in the stack, form, overstows)."""

    def __init__(self, layout: Layout) -> None:
        classes = layout.space.classes
        rules = layout.space.problem.rules
        ordered = rules.enforces("overstow")
        described = [(kind.length, Form(kind.height, kind.port if ordered else 0)) for kind in classes]
        distinct = sorted(set(described))
        self.form_of = [distinct.index(entry) for entry in described] + [len(distinct)]
        """For each class, then for `empty`."""
        self.edges = [
            self._build(layout, s, tuple(form for _, form in distinct)) for s in range(layout.stacks)
        ]

    def _build(self, layout: Layout, stack: int, forms: tuple[Form, ...]) -> Integers:
        problem, tiers = layout.space.problem, layout.used_tiers(stack)
        first = stack * layout.span + 3 * tiers.start
        options = tuple(
            (LOCKED,)
            if position in layout.locked
            else tuple(sorted({self.form_of[value] for value in layout.allowed[position].nonzero()[0]}))
            for position in range(first, first + 3 * len(tiers))
        )
        floors = tuple(floor - tiers.start for floor in problem.stacks[stack].floors)
        heights = [load for load in layout.space.loads if load.stack == stack and load.measure == "height"]
        rooms = tuple(next((x.room for x in heights if x.shares[column]), 2**40) for column in (0, 1))
        rules = problem.rules
        counted = rules.max_overstows and rules.enforces("overstow")
        locked_ports = _locked_ports(layout, stack) if counted else None
        exact = Blueprint(
            forms, options, locked_ports, floors, rooms, rules.enforces("even"), rules.overstow == "cell"
        )
        # Each fallback only adds paths, so what it refutes is still refuted.
        lowest = min((form.height for form in forms), default=0)
        low = replace(exact, forms=tuple(Form(lowest, form.port) for form in forms))
        plain = replace(exact, forms=(Form(lowest, 0),) * len(forms), locked_ports=None)
        edges = next(e for b in (exact, low, plain) if (e := _edges(b, capped=b is not plain)) is not None)
        return edges + np.array([0, 0, 3 * tiers.start, 0, 0], dtype=np.int64)


def _locked_ports(layout: Layout, stack: int) -> tuple[tuple[int, int], ...]:
    space = layout.space
    ports = {slot: container.port for slot, container in space.locked_at.items() if slot.stack == stack}
    return tuple(
        (
            ports.get(slot, 0),
            min((p for other, p in ports.items() if space.is_above(slot, other)), default=ANY_PORT),
        )
        for slot in (Slot(stack, tier, part) for tier in layout.used_tiers(stack) for part in Part)
    )


@lru_cache(maxsize=128)
def _edges(blueprint: Blueprint, capped: bool) -> Integers | None:
    """None if too large. Node 0 ends every path; the first edge leaves the root."""
    grower = Grower(blueprint)
    states = {grower.root(): 0}
    layers = []
    for offset, options in enumerate(blueprint.options):
        following: dict[State, int] = {}
        layers.append(
            [
                [
                    (form, grower.overstows(state, offset, form), following.setdefault(after, len(following)))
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


def _reduce(layers: list[list[list[_Arc]]], final_states: int, no_form: int) -> Integers:
    """Drop dead ends and merge nodes that have the same future."""
    node_of: list[int | None] = [0] * final_states
    nodes = 1
    edges: list[tuple[int, ...]] = []
    for offset in reversed(range(len(layers))):
        merged: dict[tuple[_Arc, ...], int] = {}
        futures = [
            tuple((form, over, node) for form, over, state in arcs if (node := node_of[state]) is not None)
            for arcs in layers[offset]
        ]
        node_of = [merged.setdefault(future, nodes + len(merged)) if future else None for future in futures]
        nodes += len(merged)
        for future, source in merged.items():
            edges += [
                (source, node, offset, no_form if form == LOCKED else form, over)
                for form, over, node in future
            ]
    return np.array(edges[::-1], dtype=np.int64).reshape(-1, 5)
