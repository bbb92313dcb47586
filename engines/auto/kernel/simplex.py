# cython: infer_types=True, annotation_typing=False, cdivision=True, auto_pickle=False, binding=False
"""Finds refuting prices: the duals of a linear program that blends fillings of each stack into a plan.

Rows say that each kind is all stowed, that each stack's fillings sum to one, and that the weight limits,
the allowance and the quotas hold. The simplex method minimises what is missing, drawing columns
from `pricing`. Its arithmetic is not trusted: prices refute only once they are confirmed on their own.
"""

import numpy as np

from engines.auto.kernel.arrays import ArrayOwner
from engines.auto.kernel.basis import Basis
from engines.auto.kernel.board import Board
from engines.auto.kernel.fronts import Fronts
from engines.auto.kernel.pricing import Pricing
from engines.auto.tuning import Tuning

TINY = 1e-7
SHORTFALL = 1e-5
MAX_AGE = 100  # pivots for each row, after which rounding errors have piled up
FILLER, SLACK = -1, -2  # owners of basic columns that are not a stack's filling


class Simplex(ArrayOwner):
    """The basis lasts between calls: a filling that has become impossible is just charged for."""

    def __init__(self, board: Board, pricing: Pricing, each_fits: bool, one_stack: bool) -> None:
        """`Strength` explains the two flags. With `one_stack`, set `target` and restart."""
        self.board = board
        self.pricing = pricing
        self.fronts = Fronts(board, pricing) if each_fits else None
        loads = [n for n in range(board.loads) if self.board.is_weight[n] and self.pricing.weighs]
        self.load = self.integers(loads)
        self.first_load_row = self.pricing.kinds + self.board.stacks
        self.allowance_row = self.first_load_row + len(loads)
        self.first_quota_row = self.allowance_row + 1
        self.basis = Basis(self.first_quota_row + self.pricing.max_quotas, self.board.span)
        self.age, self.one_stack, self.target = 0, one_stack, -1
        self.sacrifice = Tuning.spread_sacrifice
        self.earning, self.floor = self.reals(np.zeros(board.stacks)), self.reals(np.zeros(board.stacks))
        self.restart()

    def _must_fill(self, row: int) -> bool:
        if self.one_stack:
            return self.target >= 0 and row == self.pricing.kinds + self.target
        return row < self.first_load_row

    def restart(self) -> None:
        basis, pricing = self.basis, self.pricing
        self.age = 0
        basis.reset(self.first_quota_row)
        for row in range(self.first_quota_row):
            basis.owner[row] = FILLER if self._must_fill(row) else SLACK
            if row < self.first_load_row:
                basis.level[row] = pricing.count[row] if row < pricing.kinds else 1
            elif row == self.allowance_row:
                basis.level[row] = self.board.allowance
            else:
                load = self.load[row - self.first_load_row]
                basis.level[row] = self.board.room[load] * pricing.scale[load]
        for quota in range(pricing.quotas):
            self.add_quota_row(quota)

    def add_quota_row(self, quota: int) -> None:
        basis, span = self.basis, self.board.span
        for row in range(basis.rows):
            stack = basis.owner[row]
            basis.direction[row] = (
                self.pricing.quota_use(quota, stack, basis.filling, row * span) if stack >= 0 else 0
            )
        exceeded = basis.add_row(self.pricing.quota_bound[quota])
        basis.owner[basis.rows - 1] = FILLER if exceeded else SLACK

    def drop_quota_row(self) -> None:
        """Call once `pricing` has dropped the quota."""
        if not self.basis.drop_row():
            self.restart()

    def solve(self) -> bool:
        """Whether prices were found, and left in `pricing`, that refute what is open there."""
        board, basis = self.board, self.basis
        if self.age >= MAX_AGE * basis.rows:
            self.restart()
        self._charge_basis()
        stack = idle = 0
        while idle < board.stacks:
            if self.is_feasible() or board.must_stop():
                return False
            if self._enter_unit_column():
                idle = 0
                continue
            entered = self._must_fill(self.pricing.kinds + stack) and self._enter_filling(stack)
            idle = 0 if entered else idle + 1
            stack = (stack + 1) % board.stacks
        largest = TINY
        for row in range(basis.rows):
            if row < self.pricing.kinds or row >= self.first_load_row:
                largest = max(largest, abs(basis.dual[row]))
        self._set_prices(1.0 / largest)
        for stack in range(board.stacks):
            self.floor[stack] = (TINY - basis.dual[self.pricing.kinds + stack]) / largest
            self.earning[stack] = self._best_earning(stack, self.floor[stack])
        if self._falls_short():
            return True
        self.age = MAX_AGE * basis.rows  # it may be stuck on rounding errors
        return False

    def still_refutes(self, stack: int) -> bool:
        """Whether the prices of the last refutation hold now that more is open in one stack."""
        before = self.earning[stack]
        self.earning[stack] = self._best_earning(stack, self.floor[stack])
        if self._falls_short():
            return True
        self.earning[stack] = before
        return False

    def _falls_short(self) -> bool:
        surplus = -self.pricing.due()
        for stack in range(self.board.stacks):
            surplus += self.earning[stack]
        return surplus < -SHORTFALL

    def is_feasible(self) -> bool:
        return self.basis.total_charge() < SHORTFALL

    def _charge_basis(self) -> None:
        board, basis, pricing = self.board, self.basis, self.pricing
        for row in range(basis.rows):
            stack = basis.owner[row]
            basis.charge[row] = stack == FILLER
            for offset in range(board.span if stack >= 0 else 0):
                kind = basis.filling[row * board.span + offset]
                if not pricing.open[(stack * board.span + offset) * pricing.width + kind]:
                    basis.charge[row] = 1
                    break
        basis.update_duals()
        board.work += basis.rows * (basis.rows + board.span)

    def _set_prices(self, factor: float) -> None:
        pricing, basis = self.pricing, self.basis
        for kind in range(pricing.kinds):
            pricing.price[kind] = basis.dual[kind] * factor
        for row in range(self.first_load_row, basis.rows):
            toll = max(0.0, -basis.dual[row] * factor)
            if row < self.allowance_row:
                pricing.toll[self.load[row - self.first_load_row]] = toll
            elif row == self.allowance_row:
                pricing.allowance_toll = toll
            else:
                pricing.quota_toll[row - self.first_quota_row] = toll

    def _best_earning(self, stack: int, floor: float) -> float:
        """An upper bound. If it is above `floor`, `pricing.path` is a filling that earns more than that."""
        if self.fronts is not None:
            return self.fronts.best_earning(stack, floor)
        earning = self.pricing.best_earning(stack)
        # A filling that repeats one container earns more, but is a poor step towards a blend of all.
        if earning > floor and self.pricing.trace(stack, True) > self.sacrifice * (earning - floor):
            self.pricing.trace(stack, False)
        return earning

    def _enter_unit_column(self) -> bool:
        basis = self.basis
        best, gain = -1, TINY
        for row in range(basis.rows):
            charge = 1.0 if self._must_fill(row) else 0.0
            if basis.dual[row] - charge > gain:
                best, gain = row, basis.dual[row] - charge
        if best < 0:
            return False
        basis.aim(best, 1.0)
        return self._pivot(FILLER if self._must_fill(best) else SLACK, gain) >= 0

    def _enter_filling(self, stack: int) -> bool:
        """Bring in a stack's best-earning filling, if that lowers the charge."""
        board, basis, pricing = self.board, self.basis, self.pricing
        self._set_prices(1.0)
        floor = TINY - basis.dual[pricing.kinds + stack]
        if self._best_earning(stack, floor) <= floor:
            return False
        basis.aim(pricing.kinds + stack, 1.0)
        for offset in range(board.span):
            if pricing.path[offset] < pricing.kinds:
                basis.extend(pricing.path[offset], 1.0)
        basis.extend(self.allowance_row, pricing.path_excused)
        for row in range(self.first_load_row, self.allowance_row):
            load = self.load[row - self.first_load_row]
            if board.first_load[stack] <= load < board.first_load[stack + 1]:
                basis.extend(row, pricing.carried(load) * pricing.scale[load])
        for quota in range(pricing.quotas):
            basis.extend(self.first_quota_row + quota, pricing.quota_use(quota, stack, pricing.path, 0))
        gain = 0.0
        for row in range(basis.rows):
            gain += basis.charge[row] * basis.direction[row]
        row = self._pivot(stack, gain) if gain > TINY else -1
        for offset in range(board.span if row >= 0 else 0):
            basis.filling[row * board.span + offset] = pricing.path[offset]
        return row >= 0

    def _pivot(self, owner: int, gain: float) -> int:
        basis = self.basis
        row = basis.pivot(gain)
        if row >= 0:
            basis.owner[row] = owner
            basis.charge[row] = owner == FILLER
        self.age += 1
        self.board.work += basis.rows * (basis.rows + 50) * 2 // 3
        return row
