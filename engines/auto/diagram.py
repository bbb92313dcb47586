"""A small decision diagram for each stack: its paths are the ways to fill it, weight aside.

Layers are positions, bottom up. An edge's label is a form: a length, a height and a rank in each order.
"""

from functools import lru_cache
from itertools import groupby

import numpy as np

from engines.auto.layout import Layout
from engines.auto.stack_states import Blueprint, Form, StackState, StackStates
from engines.auto.tuning import Tuning
from engines.rules.space import Integers

_Arc = tuple[int, bool, int]
"""A form, whether it uses the allowance, and where it leads."""


class Diagrams:
    """Edges in layer order, as rows of (source, target, offset in the stack, form, uses the allowance)."""

    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        looks = [(c.length, c.height, layout.ranks[value]) for value, c in enumerate(layout.space.classes)]
        runs = [list(run) for _, run in groupby(range(layout.empty), looks.__getitem__)]
        runs += [[value] for value in range(layout.empty, layout.width)]
        self.form_of = [form for form, run in enumerate(runs) for _ in run]
        """For each value. Those of a form are adjacent."""
        values = [run[0] for run in runs]
        forms = tuple(self._form(value, values) for value in values)
        self.edges = [self._build(stack, forms) for stack in range(layout.stacks)]

    def _form(self, lower: int, uppers: list[int]) -> Form:
        layout = self._layout
        above = beside = -1
        for form, upper in enumerate(uppers if lower != layout.empty else ()):
            for order, high, low in zip(
                layout.space.orders, layout.ranks[upper], layout.ranks[lower], strict=True
            ):
                if high.needs > low.bears and min(upper, lower) < layout.empty:
                    barred = (2 if order.allowance else 3) << 2 * form
                    above &= ~barred
                    beside &= ~(barred * order.across)
        return Form(layout.space.classes[lower].height if lower < layout.empty else 0, above, beside)

    def _build(self, stack: int, forms: tuple[Form, ...]) -> Integers:
        layout, tiers = self._layout, self._layout.used_tiers(stack)
        positions = range(stack * layout.span + 3 * tiers.start, stack * layout.span + 3 * tiers.stop)
        options = tuple(
            tuple(sorted({self.form_of[value] for value in layout.allowed[position].nonzero()[0].tolist()}))
            for position in positions
        )
        footings = tuple(tuple(carriers for _, carriers in layout.footings[p]) for p in positions)
        # A sum that is not a plain column's is weakened into one, or left to search and CP-SAT.
        heights = [x for x in layout.space.loads if x.stack == stack and x.measure == "height"]
        rooms = tuple(
            min((x.room // share for x in heights if (share := min(x.shares[c], x.shares[2]))), default=2**40)
            for c in (0, 1)
        )
        exact = Blueprint(forms, self.form_of[layout.empty], options, footings, rooms)
        # Each fallback only adds paths, so what it refutes is still refuted.
        lowest = min((form.height for form in forms[: exact.nothing]), default=0)
        low = exact._replace(forms=tuple(Form(min(lowest, height), *masks) for height, *masks in forms))
        plain = exact._replace(forms=tuple(Form(form.height, -1, -1) for form in low.forms))
        edges = next(e for b in (exact, low, plain) if (e := _edges(b, capped=b is not plain)) is not None)
        return edges + np.array([0, 0, 3 * tiers.start, 0, 0], dtype=np.int64)


@lru_cache(maxsize=128)
def _edges(blueprint: Blueprint, capped: bool) -> Integers | None:
    """None if too large. Node 0 ends every path; the first edge leaves the root."""
    rules = StackStates(blueprint)
    states = {rules.root(): 0}
    layers = []
    for offset, options in enumerate(blueprint.options):
        following: dict[StackState, int] = {}
        layers.append(
            [
                [
                    (min(form, blueprint.nothing), step[0], following.setdefault(step[1], len(following)))
                    for form in options
                    if (step := rules.step(state, offset, form))
                ]
                for state in states
            ]
        )
        if capped and sum(map(len, layers[-1])) > Tuning.layer_edges:
            return None
        states = following
    return _reduce(layers, len(states))


def _reduce(layers: list[list[list[_Arc]]], final_states: int) -> Integers:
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
            edges += [(source, node, offset, form, over) for form, over, node in future]
    return np.array(edges[::-1], dtype=np.int64).reshape(-1, 5)
