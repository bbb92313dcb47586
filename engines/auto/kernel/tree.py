# cython: infer_types=True, annotation_typing=False, cdivision=True, auto_pickle=False, binding=False
"""Branch and price on shapes: the linear program prunes, and steers towards a plan that search can finish."""

import numpy as np

from engines.auto.kernel.arrays import ArrayOwner
from engines.auto.kernel.board import Board
from engines.auto.kernel.search import Search
from engines.auto.kernel.simplex import Simplex
from engines.auto.kernel.splits import Splits

OUTCOMES = REFUTED, FOUND, UNKNOWN = 0, 1, 2
MAX_DEPTH = 250


class Tree(ArrayOwner):
    def __init__(self, board: Board, simplex: Simplex, splits: Splits, search: Search) -> None:
        self.board = board
        self.simplex = simplex
        self.pricing = simplex.pricing
        self.splits = splits
        self.search = search
        self.left = self.integers(np.zeros(board.width))
        self.pair = -1
        self.steps = self.nodes = self.leaves = 0
        self.with_quotas = False

    def explore(self, pair: int, with_quotas: bool, steps: int) -> int:
        """Refute what `Pricing.impose` makes of a pair, or leave a plan that has some of it in the draft."""
        self.pair, self.with_quotas, self.steps, self.leaves = pair, with_quotas, steps, 0
        self.pricing.impose(pair)
        outcome = self._descend(0)
        self.pricing.reopen(0)
        return outcome

    def _descend(self, depth: int) -> int:
        pricing, splits = self.pricing, self.splits
        self.nodes += 1
        if self.simplex.solve():
            return REFUTED
        if depth > MAX_DEPTH or not self.simplex.is_feasible() or self.board.must_stop():
            return UNKNOWN
        split = splits.choose(self.with_quotas and pricing.quotas < pricing.max_quotas)
        if splits.shaped and self._finish():
            return FOUND
        if split < 0 or (splits.shaped and not pricing.weighs):
            return UNKNOWN
        whole = splits.whole(split)
        upwards = splits.amount[split] - whole > 0.5
        lead = splits.leading_trait(split) if split < splits.first_quota else -1
        mark, outcome, merit = pricing.closed, REFUTED, 0.0
        for side in range(2):
            if split < splits.first_quota:
                splits.impose_trait(split, lead, side == 0)
            elif upwards != side:
                splits.impose_quota(split, -1, -whole - 1)
            else:
                splits.impose_quota(split, 1, whole)
            before = self.nodes
            outcome = self._descend(depth + 1)
            if split >= splits.first_quota:
                splits.lift_quota()
            pricing.reopen(mark)
            if outcome != REFUTED:
                break
            merit += 1.0 / (self.nodes - before)
        splits.learn(split, merit)
        return outcome

    def _finish(self) -> bool:
        """Let search balance the weights of a blend whose shapes are settled."""
        pair = self.pair
        if pair >= 0 and self.pricing.weighs:
            pair += self.splits.leading_kind(pair // self.board.width) - pair % self.board.width
        self.leaves += 1
        return self._draft_from_leaders() and self.search.attempt(pair, self.steps // self.leaves)

    def _draft_from_leaders(self) -> bool:
        """Each stack's leading filling, with another class of the shape where one has run out."""
        board, pricing, start = self.board, self.pricing, self.search.draft.at
        missing = 0
        for value in range(board.empty):
            self.left[value] = board.count[value]
            missing += board.count[value]
        for position in range(board.size):
            kind = self.splits.leading_kind(position)
            start[position] = board.vacant[position] if kind == pricing.kinds else -1
            if kind < pricing.kinds and pricing.weighs and self.left[kind]:
                start[position] = kind
                self.left[kind] -= 1
                missing -= 1
        for position in range(board.size):
            if start[position] < 0:
                shape = self.splits.trait[2 * pricing.width + self.splits.leading_kind(position)]
                value = self._draw(shape)
                if value < 0:  # rounding errors have made the fillings miss the cargo
                    return False
                start[position] = value
                self.left[value] -= 1
                missing -= 1
        return missing == 0

    def _draw(self, shape: int) -> int:
        """The class of a random container of this shape among those left, or -1."""
        total = 0
        for value in range(self.board.empty):
            if self.board.shape[value] == shape:
                total += self.left[value]
        total = self.search.moves.random(total)
        for value in range(self.board.empty):
            if self.board.shape[value] == shape:
                total -= self.left[value]
                if total < 0:
                    return value
        return -1
