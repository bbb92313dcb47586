# cython: infer_types=True, annotation_typing=False, cdivision=True, auto_pickle=False, binding=False
"""The blend of the stacks' fillings that comes nearest to stowing each container once, by least squares.

What it misses by gives each class a price, at which `knapsack` looks for a filling that brings it nearer.
The arithmetic is not trusted: prices refute only if the best fillings together earn less than the cargo.
Least squares needs far fewer fillings than the simplex method, since its prices do not jump about.
"""

from collections.abc import Sequence

import numpy as np

from engines.auto.kernel.arrays import ArrayOwner
from engines.auto.kernel.board import Board
from engines.auto.kernel.knapsack import Knapsack
from engines.auto.kernel.squares import Squares
from engines.auto.quota import Blend, Quota
from engines.auto.tuning import Tuning

MARGIN = 1e-6  # prices are at most 1, so rounding errors stay far below this
FAR = 1e30


class Mixture(ArrayOwner):
    """Rows are the classes, the stacks and the quotas. A column is a stack's filling, or a quota's slack."""

    def __init__(self, board: Board, knapsack: Knapsack) -> None:
        self.board, self.knapsack = board, knapsack
        self.first_quota, self.quotas = board.empty + board.stacks, 0
        rows = self.first_quota + Tuning.most_quotas
        self.squares = Squares(rows, board.span + 1 + Tuning.most_quotas)
        self.fillings, self.owners = (
            np.zeros((rows, board.span), dtype=np.intc),
            np.zeros(rows, dtype=np.intc),
        )
        self.filling, self.owner = self.integers(self.fillings), self.integers(self.owners)  # by slot
        self.stress = Tuning.stack_stress  # what a stack's row counts beside a class's
        self.squares.wanted[: self.first_quota] = [*board.layout.space.sizes, *[self.stress] * board.stacks]
        self.quota_stack = self.integers(np.zeros(Tuning.most_quotas))
        self.stride = board.width + board.size
        self.quota_factors = np.zeros((Tuning.most_quotas, self.stride))  # by class, then by position
        self.quota_factor = self.reals(self.quota_factors)

        self.offered = self.integers(np.zeros(board.stacks * board.span))  # each stack's newest filling
        self.has_offer, self.gain = self.flags(np.zeros(board.stacks)), self.reals(np.zeros(board.stacks))
        self.near, self.blur, self.hope = Tuning.near_enough, Tuning.knapsack_blur, Tuning.proof_hope
        self.turn = 0

    def blend(self) -> Blend:
        used = np.flatnonzero(self.squares.shares * (self.owners >= 0))
        return Blend(self.owners[used], self.fillings[used], self.squares.shares[used], self.squares.distance)

    def start(self, blend: Blend, quotas: Sequence[Quota]) -> None:
        """From those fillings of a blend that are still possible."""
        board, squares = self.board, self.squares
        self.quotas = len(quotas)
        squares.clear()
        squares.wanted[self.first_quota :] = 0
        for index, quota in enumerate(quotas):
            self.quota_stack[index] = quota.stack
            self.quota_factors[index] = np.concatenate([quota.by_class, quota.by_position])
            squares.wanted[self.first_quota + index] = quota.most
        owners, shares = blend.owners.tolist(), blend.shares.tolist()
        for column in range(len(owners)):
            slot = squares.free_slot()
            self.owner[slot], self.fillings[slot] = owners[column], blend.fillings[column]
            if self._is_possible(slot):
                self._write_column(slot)
                squares.add(shares[column])
        squares.fit()
        board.work += 1000 * len(owners)

    def solve(self) -> bool:
        """Whether prices were found that refute what is possible on the board, within the quotas."""
        board, squares, idle = self.board, self.squares, 0
        for stack in range(board.stacks):
            self.gain[stack] = FAR
        while squares.distance > self.near and not board.must_stop():
            board.work, squares.work = board.work + squares.work, 0
            if self._enter_slack():
                continue
            gains, self.turn = 0.0, (self.turn + 1) % board.stacks
            for stack in range(board.stacks):
                gains += self.gain[stack]
            if gains > self.hope * squares.distance and idle < board.stacks:
                self._ask(self.turn, self.blur * squares.distance / board.stacks, False)
                idle = 0 if self._enter(self.turn) else idle + 1
                continue
            if self._falls_short():
                return True
            idle = board.stacks
            for stack in range(board.stacks):
                idle = 0 if self._enter(stack) else idle
            if idle:
                break
        return False

    def _falls_short(self) -> bool:
        """At the same prices for all stacks. It gives up once their gains have used up the distance."""
        board, squares = self.board, self.squares
        surplus, spare, offers = 0.0, squares.distance, 0
        for stack in range(board.stacks):
            self.has_offer[stack] = 0
        for index in range(board.stacks):
            if (spare < 0 and offers) or (board.must_stop() and board.budget.spent):
                return False
            stack = (self.turn + index) % board.stacks
            share = spare / (board.stacks - index) if spare > 0 else squares.distance / board.stacks
            surplus += self._ask(stack, self.blur * share, spare > 0)
            spare, offers = spare - self.gain[stack], offers + self.has_offer[stack]
        for value in range(board.empty):
            surplus -= squares.missing[value] / squares.distance * board.count[value]
        for row in range(self.first_quota, self.first_quota + self.quotas):
            surplus += self._toll(row) * squares.goal[row]
        return surplus < -MARGIN

    def _toll(self, row: int) -> float:
        toll: float = -self.squares.missing[row] / self.squares.distance
        return max(toll, 0.0)

    def _ask(self, stack: int, tolerance: float, thorough: bool) -> float:
        """For a filling that earns more than the stack's part of the blend. Returns a bound on all."""
        board, knapsack, squares = self.board, self.knapsack, self.squares
        for value in range(board.empty):
            knapsack.price[value] = squares.missing[value] / squares.distance
        for offset in range(board.span):
            knapsack.bonus[offset] = 0.0
        for quota in range(self.quotas):
            toll, first = self._toll(self.first_quota + quota), quota * self.stride
            for offset in range(board.span):
                knapsack.bonus[offset] -= (
                    toll * self.quota_factor[first + board.width + stack * board.span + offset]
                )
            for value in range(board.empty if self.quota_stack[quota] == stack else 0):
                knapsack.price[value] -= toll * self.quota_factor[first + value]
        floor = -self.stress * squares.missing[board.empty + stack] / squares.distance
        most = knapsack.best_earning(stack, floor, tolerance, thorough)
        self.gain[stack], self.has_offer[stack] = most - floor, knapsack.found
        for offset in range(board.span):
            self.offered[stack * board.span + offset] = knapsack.filling[offset]
        return most

    def _enter(self, stack: int) -> bool:
        """Take in a stack's offer, if that brings the blend nearer."""
        span, slot = self.board.span, self.squares.free_slot()
        if not self.has_offer[stack] or slot < 0:
            return False
        self.owner[slot] = stack
        for offset in range(span):
            self.filling[slot * span + offset] = self.offered[stack * span + offset]
        self._write_column(slot)
        return self.squares.improve()

    def _enter_slack(self) -> bool:
        squares = self.squares
        for row in range(self.first_quota, self.first_quota + self.quotas):
            if squares.missing[row] > 1e-9 and squares.free_slot() >= 0:
                self.owner[squares.free_slot()] = -1
                squares.begin_column()
                squares.put(row, 1.0)
                if squares.improve():
                    return True
        return False

    def _write_column(self, slot: int) -> None:
        board, squares, stack = self.board, self.squares, self.owner[slot]
        squares.begin_column()
        squares.put(board.empty + stack, self.stress)
        for index in range(slot * board.span, (slot + 1) * board.span):
            if self.filling[index] < board.empty:
                squares.put(self.filling[index], 1.0)
        for quota in range(self.quotas):
            count, first = 0.0, quota * self.stride
            for offset in range(board.span):
                value = self.filling[slot * board.span + offset]
                if value < board.empty:
                    count += self.quota_factor[first + board.width + stack * board.span + offset]
                    count += self.quota_factor[first + value] * (self.quota_stack[quota] == stack)
            if count:
                squares.put(self.first_quota + quota, count)

    def _is_possible(self, slot: int) -> bool:
        board = self.board
        for offset in range(board.span):
            position = self.owner[slot] * board.span + offset
            if not board.possible[position * board.width + self.filling[slot * board.span + offset]]:
                return False
        return True
