"""A plan as a way to load: the containers come one by one, deepest first, each on top of some stack."""

from collections import defaultdict
from functools import lru_cache

import numpy as np

from engines.auto.diagram import Diagrams
from engines.auto.layout import Layout
from engines.auto.stack_states import CLOSING
from engines.auto.tuning import Tuning
from engines.rules.space import Integers, Mask


def loads_in_turns(layout: Layout, diagrams: Diagrams) -> bool:
    """Whether in every plan each column has the deepest cargo first, and its 20's under its 40's."""
    orders, ranks = layout.space.orders, map(layout.space.ranks, layout.space.orders)
    return (
        not any(order.allowance for order in orders)
        and all((bears <= needs).all() for needs, bears in ranks)
        and all(map(diagrams.forties_on_top, range(layout.stacks)))
    )


class Loading:
    """Each stack's steps, as rows of (source, target, offset in the stack, size or other step), by source.

    A stack's states are numbered on from those of the stack before, its empty state first.
    """

    def __init__(self, layout: Layout, diagrams: Diagrams) -> None:
        space = layout.space
        self._ease = np.array(layout.ease())
        self.weights = np.array([kind.weight for kind in space.classes])
        twenty = np.array([kind.length == 20 for kind in space.classes])
        self._most = layout.tiers * (1 + twenty)  # of a class in one stack
        self.turns = 2 * np.array(layout.depths()) + twenty
        """For each class. A higher turn is loaded earlier, and within one, order hardly matters."""
        light = np.zeros_like(twenty)
        for length in (twenty, ~twenty):
            light[length] = _far_lighter(self.weights[length])
        fussy = (self._ease <= ease for ease in np.unique(self._ease)[:-1][: Tuning.fussy_groups])
        self.groups = np.array([np.ones_like(light), light, *fussy])
        """Rows of classes that are worth counting together."""

        self.steps: list[Integers] = []
        self.finished: list[Mask] = []
        self.sizes: list[Integers] = []
        """For each stack, the size that each class has in its steps."""
        any_light = light[twenty].any(), light[~twenty].any()
        for stack in range(layout.stacks):
            steps, size_of = diagrams.free_steps(stack)
            steps, finished = _with_tallies(steps.tobytes(), len(steps) <= Tuning.tallied_steps, *any_light)
            first = sum(map(len, self.finished))
            self.steps.append(steps + np.array([first, first, 3 * layout.used_tiers(stack).start, 0]))
            self.finished.append(finished)
            self.sizes.append(2 * size_of[space.shape_of] + light)

    def order(self, supply: Integers) -> Integers:
        """The classes as they come. In a turn, first those that few slots accept, and first the heavy."""
        cargo = np.repeat(np.arange(len(supply)), np.minimum(supply, self._most))
        return cargo[np.lexsort((-self.weights[cargo], self._ease[cargo], -self.turns[cargo]))]


def _far_lighter(weights: Integers) -> Mask:
    """Those below a wide gap, as empties are beside full containers."""
    steps = np.unique(weights)
    gaps = np.diff(steps)
    wide = len(steps) > 3 and gaps.max() > Tuning.wide_gap * gaps.sum()
    return np.less_equal(weights, steps[gaps.argmax()] if wide else -1)


@lru_cache(maxsize=32)
def _with_tallies(
    table: bytes, tallied: bool, light_twenties: bool, light_forties: bool
) -> tuple[Integers, Mask]:
    """Steps whose states also count the stack's 20's and its far lighter containers, which sharpens every
    bound on its weight; and the finished states. Sizes are doubled, and one more for a light container."""
    steps = np.frombuffer(table, np.int64).reshape(-1, 5).tolist()
    last = max((target for _, target, *_ in steps), default=0)
    tallies, rows = defaultdict(set, {0: {(0, 0)}}), []
    for source, target, offset, step, _ in steps:
        twenty = offset % 3 < 2
        for tally in tallies[source]:
            options = {step: (0, 0) if step == CLOSING else tally}
            if step >= 0:
                lights = range(1 + (light_twenties if twenty else light_forties))
                options = {
                    2 * step + light: (tally[0] + tallied * twenty, tally[1] + tallied * light)
                    for light in lights
                }
            for size, after in options.items():
                tallies[target].add(after)
                rows.append(((source, tally), (target, after), offset, size))
    states = sorted((state, tally) for state in tallies for tally in tallies[state])
    number = {state: index for index, state in enumerate(states)}
    numbered = sorted((number[source], number[target], *step) for source, target, *step in rows)
    return np.array(numbered, dtype=np.int64).reshape(-1, 4), np.array([s == last for s, _ in states])
