# cython: infer_types=True, annotation_typing=False, cdivision=True, auto_pickle=False, binding=False
"""The linear algebra of the simplex method: a dense inverse to which rows can be added and removed."""

import numpy as np

from engines.auto.kernel.arrays import ArrayOwner

TINY = 1e-7


class Basis(ArrayOwner):
    """Each row has one basic column, with a level, a charge, an owner and `span` numbers of the owner's."""

    def __init__(self, capacity: int, span: int) -> None:
        self.capacity = capacity
        self.span = span
        self.rows = 0
        self.inverse = self.reals(np.zeros(capacity * capacity))  # column by column
        self.level = self.reals(np.zeros(capacity))
        self.charge = self.reals(np.zeros(capacity))
        self.dual = self.reals(np.zeros(capacity))
        self.direction = self.reals(np.zeros(capacity))
        self.owner = self.integers(np.zeros(capacity))
        self.filling = self.integers(np.zeros(capacity * span))

    def add_row(self, bound: float) -> bool:
        """Add a row in which the basic columns have the factors in `direction`, with a unit column of
        its own. True if they exceed the bound, so that the unit column had to be negative."""
        new, stride = self.rows, self.capacity
        spare = bound
        for row in range(new):
            spare -= self.direction[row] * self.level[row]
        sign = -1.0 if spare < 0 else 1.0
        for column in range(new):
            total = 0.0
            for row in range(new):
                total += self.direction[row] * self.inverse[column * stride + row]
            self.inverse[column * stride + new] = -sign * total
            self.inverse[new * stride + column] = 0
        self.inverse[new * stride + new] = sign
        self.level[new] = sign * spare
        self.rows += 1
        return spare < 0

    def reset(self, rows: int) -> None:
        """Unit columns only; the caller sets their levels."""
        self.rows = rows
        for column in range(rows):
            for row in range(rows):
                self.inverse[column * self.capacity + row] = row == column

    def drop_row(self) -> bool:
        """Remove the last row. False if rounding has ruined the basis."""
        last = self.rows - 1
        self.aim(last, 1.0)
        freed = self.pivot(0.0)
        if freed < 0:
            self.aim(last, -1.0)
            freed = self.pivot(0.0)
        self.rows = last
        if freed < 0:
            return False
        for column in range(last):
            self.inverse[column * self.capacity + freed] = self.inverse[column * self.capacity + last]
        self.level[freed], self.owner[freed] = self.level[last], self.owner[last]
        for offset in range(self.span):
            self.filling[freed * self.span + offset] = self.filling[last * self.span + offset]
        return True

    def update_duals(self) -> None:
        for column in range(self.rows):
            total = 0.0
            for row in range(self.rows):
                total += self.charge[row] * self.inverse[column * self.capacity + row]
            self.dual[column] = total

    def total_charge(self) -> float:
        total = 0.0
        for row in range(self.rows):
            total += self.charge[row] * self.level[row]
        return total

    def aim(self, column: int, factor: float) -> None:
        """Start an entering column with one entry; `extend` adds the others."""
        for row in range(self.rows):
            self.direction[row] = 0
        self.extend(column, factor)

    def extend(self, column: int, factor: float) -> None:
        first = column * self.capacity
        for row in range(self.rows):
            self.direction[row] += factor * self.inverse[first + row]

    def pivot(self, gain: float) -> int:
        """Bring in the entering column, which lowers the charge by `gain` a unit. Returns its row, or -1."""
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
            first = column * self.capacity
            factor = self.inverse[first + leaving] / pivot
            if factor != 0:
                for row in range(self.rows):
                    self.inverse[first + row] -= factor * self.direction[row]
                self.inverse[first + leaving] = factor
                self.dual[column] -= gain * factor
        return leaving
