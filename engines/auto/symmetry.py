"""Finds positions that must have the same domain: in alike stacks, and in a stack's mirror image."""

from collections import defaultdict
from collections.abc import Hashable

import numpy as np

from engines.auto.layout import Layout
from engines.rules.space import Integers

_VIEWS = ((0, 1, 2), (1, 0, 2))  # the parts of a cell as they are, and with fore and aft exchanged


class Symmetry:
    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self._orders: list[Integers] = []
        self._builds: list[int] = []
        builds: dict[Hashable, int] = {}
        for stack in range(layout.stacks):
            tiers = layout.used_tiers(stack)
            floors = layout.space.problem.stacks[stack].floors
            loads = [load for load in layout.space.loads if load.stack == stack]
            for view in _VIEWS:
                order = np.array(
                    [stack * layout.span + 3 * t + p for t in tiers for p in view], dtype=np.int64
                )
                build = (
                    layout.allowed[order].tobytes(),
                    tuple(floors[column] - tiers.start for column in view[:2]),
                    frozenset((x.measure, x.room, *(x.shares[part] for part in view)) for x in loads),
                )
                self._orders.append(order)
                self._builds.append(builds.setdefault(build, len(builds)))

    def twins(self, positions: Integers, chosen: list[int]) -> Integers:
        """For each position, the next one in its ring of equivalents under these choices."""
        size = self._layout.stacks * self._layout.span
        values = np.full(size, -1)
        values[positions] = chosen
        alike: dict[Hashable, list[Integers]] = defaultdict(list)
        for build, order in zip(self._builds, self._orders, strict=True):
            alike[build, values[order].tobytes()].append(order)
        twins = np.arange(size)
        for orders in alike.values():
            if len(orders) > 1:
                ring = np.array(orders)
                # A stack that is its own mirror image comes twice in a row, with the same 40' positions.
                mirrored = ring.size and ring[0, 2] == ring[1, 2]
                for part in (ring[:, ::3], ring[::2, 2::3]) if mirrored else (ring,):
                    twins[part[:-1]], twins[part[-1]] = part[1:], part[0]
        return twins
