# cython: infer_types=True, annotation_typing=False, cdivision=True, auto_pickle=False, binding=False
"""Branch and price: the linear program prunes, and steers towards a plan that search can finish."""

import numpy as np

from engines.auto.kernel.arrays import ArrayOwner
from engines.auto.kernel.board import Board
from engines.auto.kernel.search import Search
from engines.auto.kernel.simplex import Simplex
from engines.auto.kernel.splits import Splits
from engines.auto.tuning import Tuning

OUTCOMES = REFUTED, FOUND, UNKNOWN = 0, 1, 2
MAX_DEPTH = 60  # a bit for each fits in 64


class Tree(ArrayOwner):
    def __init__(self, board: Board, simplex: Simplex, splits: Splits, search: Search) -> None:
        self.board, self.simplex, self.splits, self.search = board, simplex, splits, search
        self.pricing = simplex.pricing
        self.left = self.integers(np.zeros(board.width))
        self.pair = -1
        self.nodes = self.searched = self.last_node = 0
        # For each depth: where its closed options begin in the trail, and its quota or -1.
        self.mark, self.quota = self.integers(np.zeros(MAX_DEPTH + 1)), self.integers(np.zeros(MAX_DEPTH))
        self.reasons = 0  # a bit for each depth whose split the last refutation rests on
        self.first_nodes, self.search_share, self.least_search = (
            Tuning.first_nodes,
            Tuning.search_percent,
            Tuning.least_search,
        )
        self.leaf_nodes = Tuning.leaf_nodes
        self.leaf_search, self.closing_merit = Tuning.leaf_search, Tuning.closing_merit

    def explore(self, pair: int) -> int:
        """Refute what `Pricing.impose` makes of a pair, or leave a plan that has some of it in the draft.

        After a refutation, `Pricing.refute_unspared` refutes all else that every leaf has refuted.
        """
        self.pair, self.searched = pair, self.board.work
        self.nodes = self.last_node = 0
        self.pricing.impose(pair)
        self.simplex.target = pair // self.board.width // self.board.span if pair >= 0 else -1
        if self.simplex.one_stack:
            self.simplex.restart()
        # Early splits are blind, so it starts again with what it has learnt, and ever more patience.
        outcome, nodes = UNKNOWN, self.first_nodes
        while outcome == UNKNOWN and self.nodes >= self.last_node and not self.board.must_stop():
            self.last_node = self.nodes + nodes
            self.pricing.spare_nothing()
            outcome = self._descend(0)
            nodes += nodes // 2
        self.pricing.reopen(0)
        return outcome

    def _descend(self, depth: int) -> int:
        pricing, splits = self.pricing, self.splits
        self.nodes += 1
        self.mark[depth] = pricing.closed
        if self.simplex.solve():
            self._explain(depth)
            self.last_node -= self.leaf_nodes
            return REFUTED
        if not self.simplex.is_feasible() or self.board.must_stop():
            return UNKNOWN
        split = splits.choose(not self.simplex.one_stack and pricing.quotas < pricing.max_quotas)
        if self._finish():
            return FOUND
        if split < 0 or self._is_leaf():
            return UNKNOWN
        if depth == MAX_DEPTH or self.nodes >= self.last_node:
            self.last_node = self.nodes
            return UNKNOWN
        whole = splits.whole(split)
        upwards = splits.amount[split] - whole > 0.5
        lead = splits.lead_of(split)
        self.quota[depth] = pricing.quotas if lead < 0 else -1
        reasons, merit = 0, 0.0
        for side in range(2):
            if lead >= 0:
                splits.impose_trait(split, lead, upwards != side)
            elif upwards != side:
                splits.impose_quota(split, -1, -whole - 1)
            else:
                splits.impose_quota(split, 1, whole)
            before = self.nodes
            outcome = self._descend(depth + 1)
            if lead < 0:
                splits.lift_quota()
            pricing.reopen(self.mark[depth])
            if outcome != REFUTED or not self.reasons >> depth & 1:  # then the other side is refuted too
                splits.learn(split, merit)
                return outcome
            reasons |= self.reasons
            merit += self.closing_merit + 1.0 / (self.nodes - before)
        splits.learn(split, merit)
        self.reasons = reasons
        return REFUTED

    def _is_leaf(self) -> bool:
        """Whether no split could tell more. Quotas can still part the classes of settled shapes."""
        return self.splits.shaped and (self.simplex.one_stack or not self.pricing.weighs)

    def _explain(self, depth: int) -> None:
        """Find the splits that the refuting prices need, and what else they refute under those alone."""
        pricing, simplex, bit = self.pricing, self.simplex, 1
        self.reasons = 0
        for level in range(depth - 1, -1, -1):
            first, end = self.mark[level], self.mark[level + 1]
            if self.quota[level] >= 0:
                self.reasons |= bit << level if pricing.quota_toll[self.quota[level]] > 0 else 0
            elif first < end:
                pricing.set_open(first, end, True)
                if not simplex.still_refutes(pricing.trail[first] // pricing.width // self.board.span):
                    pricing.set_open(first, end, False)
                    self.reasons |= bit << level
        pricing.set_open(0, self.mark[0], True)
        pricing.spare_possible()
        pricing.set_open(0, pricing.closed, False)

    def _finish(self) -> bool:
        """Let search mend the leading fillings, with a share of the work that the blend has taken."""
        board, pair = self.board, self.pair
        work = (board.work - self.searched) * self.search_share // 100
        if self._is_leaf():
            work = max(work, min(self.leaf_search, (board.work_limit - board.work) // 2))
        elif work < self.least_search:
            return False
        if pair >= 0 and self.pricing.weighs:
            pair += self.splits.leading_kind(pair // board.width) - pair % board.width
        self._draft_from_leaders()
        found = self.search.attempt(pair, work)
        self.searched = board.work
        return found

    def _draft_from_leaders(self) -> None:
        """Each stack's leading filling, with another class of the shape where one has run out."""
        board, pricing, start = self.board, self.pricing, self.search.draft.at
        first, end = 0, board.size
        if self.simplex.one_stack and self.pair >= 0:
            first, end = self.simplex.target * board.span, (self.simplex.target + 1) * board.span
        for value in range(board.empty):
            self.left[value] = board.count[value]
        for position in range(first, end):
            kind = self.splits.leading_kind(position)
            start[position] = board.vacant[position] if kind == pricing.kinds else -1
            if kind < pricing.kinds and pricing.weighs and self.left[kind]:
                start[position] = kind
                self.left[kind] -= 1
        for position in range(first, end):
            if start[position] < 0:
                start[position] = self._draw(pricing.form[self.splits.leading_kind(position)])

    def _draw(self, shape: int) -> int:
        """The class of a random container of this shape among those left, or `empty`."""
        total = 0
        for value in range(self.board.empty):
            if self.board.shape[value] == shape:
                total += self.left[value]
        total = self.board.random(total)
        for value in range(self.board.empty):
            if self.board.shape[value] == shape:
                total -= self.left[value]
                if total < 0:
                    self.left[value] -= 1
                    return value
        return self.board.empty
