# cython: infer_types=True, annotation_typing=False, cdivision=True, auto_pickle=False, binding=False
"""What all parts of the kernel share: the location, the cargo, and what is known of each pair."""

from collections import defaultdict

import numpy as np

from engines.auto.findings import Findings
from engines.auto.kernel.arrays import ArrayOwner
from engines.auto.layout import Layout
from engines.solving.budget import Budget

WORD = 0xFFFFFFFF


class Board(ArrayOwner):
    """A pair is numbered `position * width + value`. It is open while wanted, possible and not proven."""

    def __init__(self, layout: Layout, findings: Findings, seed: int) -> None:
        space, orders = layout.space, layout.space.orders
        self.layout, self.loads, self.orders = layout, len(space.loads), len(orders)
        self.stacks, self.tiers, self.span = layout.stacks, layout.tiers, layout.span
        self.size = layout.stacks * layout.span
        self.width, self.empty = layout.width, layout.empty
        self.bottom = self.integers([layout.used_tiers(stack).start for stack in range(layout.stacks)])
        self.top = self.integers([layout.used_tiers(stack).stop for stack in range(layout.stacks)])

        others = [0] * (layout.width - layout.empty)
        self.weight = self.amounts([kind.weight for kind in space.classes] + others)
        self.height = self.amounts([kind.height for kind in space.classes] + others)
        self.count = self.integers([len(kind.members) for kind in space.classes] + others)
        self.is_forty = self.flags([kind.length == 40 for kind in space.classes] + others)
        self.depth = self.integers(layout.depths() + others)
        self.shape = self.integers(space.shape_of + [-1] * len(others))

        # A stack's footings, four numbers each: part, column, carriers, and a bit for each tier it holds in.
        footings: list[dict[tuple[int, ...], int]] = [defaultdict(int) for _ in range(layout.stacks)]
        for position, needed in enumerate(layout.footings):
            for footing in needed:
                footings[position // self.span][(position % 3, *footing)] |= 1 << position % self.span // 3
        self.footing = self.integers([(*key, tiers) for stack in footings for key, tiers in stack.items()])
        self.first_footing = self.integers(4 * np.cumsum([0, *map(len, footings)]))

        ranks = np.array(layout.ranks, dtype=np.int64).reshape(self.width, self.orders, 2).T
        self.needs, self.bears = self.amounts(ranks[0]), self.amounts(ranks[1])  # order by order
        self.across = self.flags([order.across for order in orders])
        self.has_allowance = self.flags([order.allowance for order in orders])
        self.allowance = min(sum([order.allowance for order in orders]), len(space.problem.containers))

        self.first_load = self.integers(
            np.searchsorted([x.stack for x in space.loads], range(layout.stacks + 1))
        )
        self.is_weight = self.flags([load.measure == "weight" for load in space.loads])
        self.share = self.amounts([load.shares for load in space.loads])
        self.room = self.amounts([load.room for load in space.loads])

        self.vacant = self.integers(
            [layout.locked.get(position, layout.empty) for position in range(self.size)]
        )

        self.budget = Budget.unlimited()
        self.state = seed * 2654435761 % WORD + 1
        self.work = self.work_limit = self.next_look = 0
        self.possible, self.proven = self.flags(findings.possible), self.flags(findings.proven)
        self.wanted = self.flags(findings.wanted)
        self.twin, self.revision = self.integers(findings.twin), self.integers(findings.revision)

    def random(self, bound: int) -> int:
        """Xorshift, so that compiled and interpreted runs draw the same numbers."""
        state = self.state
        state ^= state << 13 & WORD
        state ^= state >> 17
        state ^= state << 5 & WORD
        self.state = state
        return state * bound >> 32

    def allow(self, work: int) -> None:
        self.work_limit = self.work + work

    def must_stop(self) -> bool:
        """Long loops ask this often. Reading the budget also gives other threads their turn."""
        if self.work > self.next_look:
            self.next_look = self.work + 200_000
            if self.budget.spent:
                self.work_limit = 0
        return self.work > self.work_limit

    def prove(self, position: int, value: int) -> None:
        while not self.proven[position * self.width + value]:
            self.proven[position * self.width + value] = 1
            position = self.twin[position]

    def refute(self, position: int, value: int) -> None:
        while self.possible[position * self.width + value]:
            self.possible[position * self.width + value] = 0
            self.revision[position // self.span] += 1
            position = self.twin[position]

    def is_open(self, pair: int) -> bool:
        return bool(self.possible[pair] & self.wanted[pair] & ~self.proven[pair])

    def next_open(self, start: int) -> int:
        """The first open pair from `start` on, or -1."""
        for pair in range(start, self.size * self.width):
            if self.is_open(pair):
                return pair
        return -1
