# cython: infer_types=True, annotation_typing=False, cdivision=True, auto_pickle=False, binding=False
"""The blend of the stacks' fillings that comes nearest to stowing each container once, by least squares.

What it misses by gives each class a price, at which `knapsack` looks for a filling that brings it nearer.
The arithmetic is not trusted: prices refute only if the best fillings together earn less than the cargo.
Least squares needs far fewer fillings than the simplex method, since its prices do not jump about.
"""

import numpy as np

from engines.auto.kernel.arrays import Array, ArrayOwner
from engines.auto.kernel.board import Board
from engines.auto.kernel.knapsack import Knapsack
from engines.auto.tuning import Tuning

MARGIN = 1e-6  # prices are at most 1, so rounding errors stay far below this
FAR = 1e30
Saved = tuple[int, list[np.ndarray]]


class Mixture(ArrayOwner):
    """Rows are the classes, then the stacks. The fillings last between calls, each in a slot of its own."""

    def __init__(self, board: Board, knapsack: Knapsack) -> None:
        self.board, self.knapsack = board, knapsack
        self.rows, self.columns, self.turn = board.empty + board.stacks, 0, 0
        self.fillings, members = np.zeros((2, self.rows, board.span), dtype=np.intc)
        self.owners, counts = np.zeros((2, self.rows), dtype=np.intc)
        (self.shares, projected), factor = np.zeros((2, self.rows)), np.zeros(self.rows * self.rows)
        slots = np.arange(self.rows, dtype=np.intc)
        self.state = self.fillings, members, self.owners, counts, self.shares, projected, factor, slots
        self.filling, self.owner = self.integers(self.fillings), self.integers(self.owners)
        self.member, self.members = self.integers(members), self.integers(counts)  # a filling's containers
        self.share, self.projected = self.reals(self.shares), self.reals(projected)
        self.factor = self.reals(factor)  # Cholesky's, a row for each slot
        self.slot = self.integers(slots)  # of each column, and after those the free ones
        self.stress = Tuning.stack_stress  # what a stack's row counts beside a class's
        self.wanted = self.reals([*board.layout.space.sizes, *[self.stress] * board.stacks])
        self.missing, self.distance = self.reals(np.zeros(self.rows)), 0.0
        self.ideal = self.reals(np.zeros(self.rows))
        self.dense, self.gain = self.reals(np.zeros(self.rows)), self.reals(np.zeros(board.stacks))
        self.blur, self.hope = Tuning.knapsack_blur, Tuning.proof_hope
        self.offered = self.integers(np.zeros(board.stacks * board.span))  # each stack's newest filling
        self.has_offer = self.flags(np.zeros(board.stacks))

    def save(self) -> Saved:
        return self.columns, [np.copy(array) for array in self.state]

    def restore(self, saved: Saved) -> None:
        self.columns = saved[0]
        for array, content in zip(self.state, saved[1], strict=True):
            np.copyto(array, content)

    def solve(self, near: float) -> bool:
        """Whether prices were found, and left in `knapsack`, that refute what is possible on the board."""
        board = self.board
        self._drop_impossible()
        for stack in range(board.stacks):
            self.gain[stack] = FAR
        idle = 0
        while self.distance > near and not board.must_stop():
            gains = 0.0
            for stack in range(board.stacks):
                gains += self.gain[stack]
            for value in range(board.empty):
                self.knapsack.price[value] = self.missing[value] / self.distance
            if gains > self.hope * self.distance and idle < board.stacks:
                self._ask(self.turn, self.blur * self.distance / board.stacks, False)
                idle = 0 if self._enter(self.turn) else idle + 1
                self.turn = (self.turn + 1) % board.stacks
                continue
            self.turn = (self.turn + 1) % board.stacks
            if self._falls_short():
                return True
            idle = board.stacks
            for stack in range(board.stacks):
                idle = 0 if self._enter(stack) else idle
            if idle:
                break
        return False

    def _falls_short(self) -> bool:
        """At the same prices for all stacks. It gives up once their gains use up the distance."""
        board, surplus, spare, offers = self.board, 0.0, self.distance, 0
        for stack in range(board.stacks):
            self.has_offer[stack] = 0
        for index in range(board.stacks):
            if spare < 0 and offers:
                return False
            stack = (self.turn + index) % board.stacks
            tolerance = self.blur * (spare / (board.stacks - index) if spare > 0 else self.distance / board.stacks)
            surplus += self._ask(stack, tolerance, spare > 0)
            spare, offers = spare - self.gain[stack], offers + self.has_offer[stack]
        for value in range(board.empty):
            surplus -= self.knapsack.price[value] * board.count[value]
        return surplus < -MARGIN

    def _ask(self, stack: int, tolerance: float, thorough: bool) -> float:
        """For a filling that earns more than the stack's part of the blend. Returns a bound on all."""
        board, knapsack = self.board, self.knapsack
        floor = -self.stress * self.missing[board.empty + stack] / self.distance
        most = knapsack.best_earning(stack, floor, tolerance, thorough)
        self.gain[stack], self.has_offer[stack] = most - floor, knapsack.found
        for offset in range(board.span):
            self.offered[stack * board.span + offset] = knapsack.filling[offset]
        return most

    def _drop_impossible(self) -> None:
        board = self.board
        for column in range(self.columns - 1, -1, -1):
            slot = self.slot[column]
            for offset in range(board.span):
                position = self.owner[slot] * board.span + offset
                if not board.possible[position * board.width + self.filling[slot * board.span + offset]]:
                    self._drop(column)
                    break
        self._fit()

    def _enter(self, stack: int) -> bool:
        """Take in a stack's offer, if that brings the blend nearer."""
        board, span, new = self.board, self.board.span, self.columns
        if not self.has_offer[stack] or new == self.rows:
            return False
        slot, row, count = self.slot[new], board.empty + stack, 0
        for offset in range(span):
            value = self.filling[slot * span + offset] = self.offered[stack * span + offset]
            self.member[slot * span + count] = value
            count += value < board.empty
        self.owner[slot], self.members[slot] = stack, count
        if self._product(slot, self.missing) < 1e-10:
            return False
        for other in range(self.rows):
            self.dense[other] = self.stress if other == row else 0.0
        for index in range(slot * span, slot * span + count):
            self.dense[self.member[index]] += 1
        square, wanted = self._product(slot, self.dense), self._product(slot, self.wanted)
        factor, own = self.factor, slot * self.rows
        for column in range(new):
            first, entry = self.slot[column] * self.rows, self._product(self.slot[column], self.dense)
            entry = (entry - self._overlap(first, own, column)) / factor[first + column]
            factor[own + column] = entry
            square, wanted = square - entry * entry, wanted - entry * self.projected[column]
        board.work += new * (new // 4 + 20)
        if square < 1e-9:  # the others already span it
            return False
        factor[own + new] = self.sqrt(square)
        self.projected[new], self.share[slot] = wanted / factor[own + new], 0.0
        self.columns += 1
        before = self.distance
        self._fit()
        return self.distance < before

    def _product(self, slot: int, vector: Array) -> float:
        total: float = self.stress * vector[self.board.empty + self.owner[slot]]
        for index in range(slot * self.board.span, slot * self.board.span + self.members[slot]):
            total += vector[self.member[index]]
        return total

    def _overlap(self, first: int, second: int, length: int) -> float:
        """Of two rows of the factor, in two sums so that the processor can work on both."""
        factor, even, odd = self.factor, 0.0, 0.0
        for index in range(length % 2, length, 2):
            even += factor[first + index] * factor[second + index]
            odd += factor[first + index + 1] * factor[second + index + 1]
        return even + odd + (float(factor[first] * factor[second]) if length % 2 else 0.0)

    def _fit(self) -> None:
        """Move the shares to their best values, dropping each filling whose share reaches 0 on the way."""
        board, ideal, leaving = self.board, self.ideal, 0
        while leaving >= 0:
            for column in range(self.columns):
                ideal[column] = self.projected[column]
            leaving, step = -1, 1.0
            for column in range(self.columns - 1, -1, -1):
                first, share = self.slot[column] * self.rows, self.share[self.slot[column]]
                best = ideal[column] = ideal[column] / self.factor[first + column]
                for other in range(column):
                    ideal[other] -= best * self.factor[first + other]
                if best <= 0 and share <= step * (share - best):
                    leaving, step = column, share / max(share - best, 1e-300)
            for column in range(self.columns):
                self.share[self.slot[column]] += step * (ideal[column] - self.share[self.slot[column]])
            board.work += self.columns * (self.columns // 6 + 10)
            if leaving >= 0:
                self._drop(leaving)
        for row in range(self.rows):
            self.missing[row] = self.wanted[row]
        for column in range(self.columns):
            slot = self.slot[column]
            self.missing[board.empty + self.owner[slot]] -= self.stress * self.share[slot]
            for index in range(slot * board.span, slot * board.span + self.members[slot]):
                self.missing[self.member[index]] -= self.share[slot]
        square = 0.0
        for row in range(self.rows):
            square += self.missing[row] * self.missing[row]
        self.distance = self.sqrt(square)
        board.work += 15 * self.columns

    def _drop(self, leaving: int) -> None:
        """Rotations make the factor triangular again."""
        factor, freed = self.factor, self.slot[leaving]
        self.columns -= 1
        for column in range(leaving, self.columns):
            self.slot[column] = self.slot[column + 1]
        self.slot[self.columns], self.share[freed] = freed, 0.0
        for column in range(leaving, self.columns):
            own = self.slot[column] * self.rows + column
            length = self.sqrt(factor[own] * factor[own] + factor[own + 1] * factor[own + 1])
            cosine, sine = factor[own] / length, factor[own + 1] / length
            for later in range(column, self.columns):
                self._rotate(factor, self.slot[later] * self.rows + column, cosine, sine)
            self._rotate(self.projected, column, cosine, sine)
        self.board.work += (self.columns - leaving) * (self.columns - leaving + 30) // 2

    def _rotate(self, vector: Array, index: int, cosine: float, sine: float) -> None:
        upper, lower = vector[index], vector[index + 1]
        vector[index], vector[index + 1] = cosine * upper + sine * lower, cosine * lower - sine * upper
