"""A plan as a way to load: the containers come one by one, deepest first, each on top of some stack."""

from collections import defaultdict
from functools import cache

import numpy as np

from engines.auto.diagram import Diagrams
from engines.auto.layout import Layout
from engines.auto.stack_states import CLOSING
from engines.auto.tuning import Tuning
from engines.rules.space import Integers, Mask


class Loading:
    """Each stack's steps, as rows of (source, target, offset in the stack, size or other step), by source.

    A stack's states are numbered on from those of the stack before, its empty state first.
    """

    def __init__(self, layout: Layout, diagrams: Diagrams) -> None:
        space = layout.space
        self._ease = np.array(layout.ease())
        self._weights = np.array([kind.weight for kind in space.classes])
        self.turns = 2 * np.array(layout.depths(), dtype=int) + [kind.length == 20 for kind in space.classes]
        """For each class. A higher turn is loaded earlier, and classes of one turn may change places."""
        self.steps: list[Integers] = []
        self.finished: list[Mask] = []
        self.sizes: list[Integers] = []
        """For each stack, the size that each class has in its steps."""
        light = np.zeros(space.empty, dtype=bool)
        lengths = np.array([kind.length for kind in space.classes])
        for length in (20, 40):
            light[lengths == length] = _far_lighter(self._weights[lengths == length])
        self.groups = np.array(
            [light, lengths > 0, *(self._ease <= ease for ease in np.unique(self._ease)[:-1][:3])]
        )
        light_lengths = [int(space.sizes[light & (lengths == length)].sum()) for length in (20, 40)]
        first = 0
        for stack in range(layout.stacks):
            steps, size_of = diagrams.free_steps(stack)
            steps, finished = _with_tallies(steps.tobytes(), *light_lengths)
            self.steps.append(steps + np.array([first, first, 3 * layout.used_tiers(stack).start, 0]))
            self.finished.append(finished)
            self.sizes.append(2 * size_of[space.shape_of] + light)
            first += len(finished)

        ranks = (space.ranks(order) for order in space.orders)
        self.is_complete = (
            not any(order.allowance for order in space.orders)
            and all((bears <= needs).all() for needs, bears in ranks)
            and all(diagrams.forties_on_top(stack) for stack in range(layout.stacks))
        )
        """Whether every plan can be loaded turn by turn."""

    def order(self, supply: Integers) -> Integers:
        """The class of each container. In a turn, first those that few slots accept, and first the heavy."""
        cargo = np.repeat(np.arange(len(supply)), supply)
        return cargo[np.lexsort((-self._weights[cargo], self._ease[cargo], -self.turns[cargo]))]


def _far_lighter(weights: Integers) -> Mask:
    """Those below a wide gap, as empties are beside full containers."""
    steps = np.unique(weights)
    gaps = np.diff(steps)
    wide = len(steps) > 3 and gaps.max() > Tuning.wide_gap * gaps.sum()
    return weights <= (steps[gaps.argmax()] if wide else -1)


@cache
def _with_tallies(table: bytes, *lights: int) -> tuple[Integers, Mask]:
    """States that also count a stack's 20's and its far lighter containers, which sharpens every bound on its
    weight. The size of such a one is odd."""
    steps = np.frombuffer(table, np.int64).reshape(-1, 5).tolist()
    last = max((target for _, target, *_ in steps), default=0)
    tallies, rows = defaultdict(set, {0: {(0, 0)}}), []
    for source, target, offset, step, _ in steps:
        forty = offset % 3 == 2
        for twenties, light in tallies[source]:
            options = {step: (0, 0) if step == CLOSING else (twenties, light)}
            if step >= 0:
                options = {
                    2 * step + odd: (twenties + (not forty), min(light + odd, Tuning.most_light))
                    for odd in range(1 + (lights[forty] > 0))
                }
            for size, after in options.items():
                tallies[target].add(after)
                rows.append(((source, (twenties, light)), (target, after), offset, size))
    states = sorted((state, tally) for state in tallies for tally in tallies[state])
    number = {state: index for index, state in enumerate(states)}
    numbered = sorted((number[source], number[target], *step) for source, target, *step in rows)
    return np.array(numbered, dtype=np.int64).reshape(-1, 4), np.array([s == last for s, _ in states])
