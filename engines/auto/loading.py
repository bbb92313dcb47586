"""A plan as a way to load: the containers come one by one, deepest first, each on top of some stack."""

from collections import defaultdict
from functools import cache

import numpy as np

from engines.auto.diagram import Diagrams
from engines.auto.layout import Layout
from engines.auto.stack_states import CLOSING
from engines.rules.space import Integers, Mask


class Loading:
    """Each stack's steps, as rows of (source, target, offset in the stack, size or other step), by source.

    A stack's states are numbered on from those of the stack before, its empty state first.
    """

    def __init__(self, layout: Layout, diagrams: Diagrams) -> None:
        space = layout.space
        self._ease = np.array(layout.ease())
        self._weights = np.array([kind.weight for kind in space.classes])
        self.turns = 2 * np.array(layout.depths()) - [kind.length == 40 for kind in space.classes]
        """For each class. A higher turn is loaded earlier, and classes of one turn may change places."""
        self.steps: list[Integers] = []
        self.finished: list[Mask] = []
        self.sizes: list[Integers] = []
        """For each stack, the size that each class has in its steps."""
        first = 0
        for stack in range(layout.stacks):
            steps, size_of = diagrams.free_steps(stack)
            steps, finished = _counting_twenties(steps.tobytes())
            self.steps.append(steps + np.array([first, first, 3 * layout.used_tiers(stack).start, 0]))
            self.finished.append(finished)
            self.sizes.append(size_of[space.shape_of])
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


@cache
def _counting_twenties(table: bytes) -> tuple[Integers, Mask]:
    """States that also tell how many 20's a stack has, which sharpens every bound on its weight."""
    steps = np.frombuffer(table, np.int64).reshape(-1, 5).tolist()
    last = max((target for _, target, *_ in steps), default=0)
    counts, rows = defaultdict(set, {0: {0}}), []
    for source, target, offset, step, _ in steps:
        for count in counts[source]:
            after = 0 if step == CLOSING else count + (step >= 0 and offset % 3 < 2)
            counts[target].add(after)
            rows.append(((source, count), (target, after), offset, step))
    states = sorted((state, count) for state in counts for count in counts[state])
    number = {state: index for index, state in enumerate(states)}
    numbered = sorted((number[source], number[target], *step) for source, target, *step in rows)
    return np.array(numbered, dtype=np.int64).reshape(-1, 4), np.array([s == last for s, _ in states])
