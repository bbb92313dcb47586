# cython: infer_types=True, annotation_typing=False, boundscheck=False, wraparound=False
# cython: cdivision=True, initializedcheck=False, auto_pickle=False
"""Finds refuting prices: the duals of a linear program that blends fillings of each stack into a plan.

Rows say that each kind is all stowed, that each stack's fillings sum to one, and that each weight limit
holds. The simplex method minimises what is missing, drawing columns from `pricing`. Nothing here is
trusted: prices count only once `Pricing.surplus` has confirmed them.
"""

import numpy as np

from engines.auto.kernel.arrays import flags, integers, reals
from engines.auto.kernel.board import Board
from engines.auto.kernel.pricing import Pricing

TINY = 1e-7
SHORTFALL = 1e-5
FILLER, SLACK = -1, -2  # owners of basic columns that are not a stack's filling


class Simplex:
    """The basis lasts between calls: a filling that has become impossible is just charged for."""

    def __init__(self, board: Board, pricing: Pricing) -> None:
        self.board = board
        self.pricing = pricing
        self.first_load_row = self.pricing.kinds + board.stacks
        loads = np.flatnonzero(np.asarray(self.board.is_weight)) if self.pricing.weighs else []
        self.load = integers(loads)
        self.rows = self.first_load_row + len(loads)
        self.inverse = reals(np.zeros(self.rows * self.rows))  # column by column
        self.level = reals(np.zeros(self.rows))
        self.charge = reals(np.zeros(self.rows))
        self.dual = reals(np.zeros(self.rows))
        self.direction = reals(np.zeros(self.rows))
        self.owner = integers(np.zeros(self.rows))
        self.filling = integers(np.zeros(self.rows * board.span))
        self.row = flags(np.zeros(self.pricing.width))
        self.pivots = 0
        self.age = 0
        self._restart()

    def _restart(self) -> None:
        pricing = self.pricing
        self.age = 0
        for index in range(self.rows * self.rows):
            self.inverse[index] = 0
        for row in range(self.rows):
            self.inverse[row * self.rows + row] = 1
            self.owner[row] = FILLER if row < self.first_load_row else SLACK
            if row < self.first_load_row:
                self.level[row] = pricing.count[row] if row < pricing.kinds else 1
            else:
                load = self.load[row - self.first_load_row]
                self.level[row] = self.board.room[load] * pricing.scale[load]

    def refutes(self, position: int, kind: int) -> bool:
        """Whether prices were found, and left in `pricing`, against this pair; position -1 imposes none."""
        pricing = self.pricing
        pricing.refresh()
        if position < 0:
            return self.solve()
        first = position * pricing.width
        for other in range(pricing.width):
            self.row[other] = pricing.open[first + other]
            pricing.open[first + other] &= other == kind
        refuted = self.solve()
        for other in range(pricing.width):
            pricing.open[first + other] = self.row[other]
        return refuted

    def solve(self) -> bool:
        """Whether prices were found that refute what is open."""
        board = self.board
        if self.age > 100 * self.rows:  # rounding errors pile up
            self._restart()
        self._charge_basis()
        stack = idle = 0
        for turn in range(1, 100 * self.rows):
            if idle == board.stacks:
                break
            if self.is_feasible() or (turn % 64 == 0 and board.out_of_time()):
                return False
            if self._enter_unit_column():
                idle = 0
                continue
            idle = 0 if self._enter_filling(stack) else idle + 1
            stack = (stack + 1) % board.stacks
        largest = TINY
        for row in range(self.rows):
            if row < self.pricing.kinds or row >= self.first_load_row:
                largest = max(largest, abs(self.dual[row]))
        self._set_prices(1 / largest)
        return bool(self.pricing.surplus() < -SHORTFALL)

    def _charge_basis(self) -> None:
        board, pricing = self.board, self.pricing
        for row in range(self.rows):
            stack = self.owner[row]
            self.charge[row] = stack == FILLER
            for offset in range(board.span if stack >= 0 else 0):
                kind = self.filling[row * board.span + offset]
                if not pricing.open[(stack * board.span + offset) * pricing.width + kind]:
                    self.charge[row] = 1
                    break
        for column in range(self.rows):
            total = 0.0
            for row in range(self.rows):
                total += self.charge[row] * self.inverse[column * self.rows + row]
            self.dual[column] = total

    def is_feasible(self) -> bool:
        total = 0.0
        for row in range(self.rows):
            total += self.charge[row] * self.level[row]
        return total < SHORTFALL

    def _set_prices(self, factor: float) -> None:
        for kind in range(self.pricing.kinds):
            self.pricing.price[kind] = self.dual[kind] * factor
        for row in range(self.first_load_row, self.rows):
            self.pricing.toll[self.load[row - self.first_load_row]] = max(0.0, -self.dual[row] * factor)

    def _enter_unit_column(self) -> bool:
        best, gain = -1, TINY
        for row in range(self.rows):
            if self.dual[row] - (row < self.first_load_row) > gain:
                best, gain = row, self.dual[row] - (row < self.first_load_row)
        if best < 0:
            return False
        for row in range(self.rows):
            self.direction[row] = self.inverse[best * self.rows + row]
        return self._pivot(FILLER if best < self.first_load_row else SLACK, gain) >= 0

    def _enter_filling(self, stack: int) -> bool:
        board, pricing = self.board, self.pricing
        self._set_prices(1.0)
        gain = pricing.best_earning(stack) + self.dual[pricing.kinds + stack]
        if gain <= TINY:
            return False
        pricing.trace(stack)
        for row in range(self.rows):
            self.direction[row] = self.inverse[(pricing.kinds + stack) * self.rows + row]
        for offset in range(board.span):
            if pricing.path[offset] < pricing.kinds:
                self._add_to_direction(pricing.path[offset], 1.0)
        for row in range(self.first_load_row, self.rows):
            load = self.load[row - self.first_load_row]
            if board.first_load[stack] <= load < board.first_load[stack + 1]:
                total = 0.0
                for offset in range(board.span):
                    total += board.share[3 * load + offset % 3] * pricing.weight[pricing.path[offset]]
                self._add_to_direction(row, total * pricing.scale[load])
        leaving = self._pivot(stack, gain)
        for offset in range(board.span if leaving >= 0 else 0):
            self.filling[leaving * board.span + offset] = pricing.path[offset]
        return leaving >= 0

    def _add_to_direction(self, column: int, factor: float) -> None:
        first = column * self.rows
        for row in range(self.rows):
            self.direction[row] += factor * self.inverse[first + row]

    def _pivot(self, owner: int, gain: float) -> int:
        """Bring the column in `direction` into the basis. Returns its row, or -1."""
        leaving, step = -1, 0.0
        for row in range(self.rows):
            if self.direction[row] > TINY:
                # The added sliver breaks ties towards large pivots, and against stalling.
                ratio = (self.level[row] + 1e-10) / self.direction[row]
                if leaving < 0 or ratio < step:
                    leaving, step = row, ratio
        if leaving < 0:
            return -1
        pivot = self.direction[leaving]
        step = self.level[leaving] / pivot
        for row in range(self.rows):
            self.level[row] = max(0.0, self.level[row] - step * self.direction[row])
        self.level[leaving] = step
        for column in range(self.rows):
            first = column * self.rows
            factor = self.inverse[first + leaving] / pivot
            if factor != 0:
                for row in range(self.rows):
                    self.inverse[first + row] -= factor * self.direction[row]
                self.inverse[first + leaving] = factor
                self.dual[column] -= gain * factor
        self.owner[leaving] = owner
        self.charge[leaving] = owner == FILLER
        self.pivots += 1
        self.age += 1
        return leaving
