# cython: infer_types=True, annotation_typing=False, cdivision=True, auto_pickle=False, binding=False
"""Least squares without negative shares, over sparse columns that come and go, by a Cholesky factor."""

import numpy as np

from engines.auto.kernel.arrays import Array, ArrayOwner


class Squares(ArrayOwner):
    """A column keeps its slot while it lasts. A new one is written in the free slot, and then added."""

    def __init__(self, rows: int, entries: int) -> None:
        self.rows, self.entries, self.columns, self.work = rows, entries, 0, 0
        self.slot = self.integers(np.arange(rows))  # of each column, and after those the free ones
        self.row, self.entry = self.integers(np.zeros(rows * entries)), self.reals(np.zeros(rows * entries))
        self.length = self.integers(np.zeros(rows))
        self.wanted, self.shares = np.zeros(rows), np.zeros(rows)
        self.goal, self.share = self.reals(self.wanted), self.reals(self.shares)
        self.missing, self.distance = self.reals(np.zeros(rows)), 0.0
        self.factor = self.reals(np.zeros(rows * rows))  # a row for each slot
        self.projected, self.ideal = self.reals(np.zeros(rows)), self.reals(np.zeros(rows))
        self.dense = self.reals(np.zeros(rows))

    def clear(self) -> None:
        self.columns = 0
        for slot in range(self.rows):
            self.share[slot] = 0.0

    def free_slot(self) -> int:
        slot: int = self.slot[self.columns] if self.columns < self.rows else -1
        return slot

    def begin_column(self) -> None:
        self.length[self.free_slot()] = 0

    def put(self, row: int, entry: float) -> None:
        slot = self.free_slot()
        self.row[slot * self.entries + self.length[slot]] = row
        self.entry[slot * self.entries + self.length[slot]] = entry
        self.length[slot] += 1

    def improve(self) -> bool:
        """Add the new column if it brings the sum nearer to the goal."""
        before = self.distance
        if self._product(self.free_slot(), self.missing) > 1e-10 and self.add(0.0):
            self.fit()
        return self.distance < before

    def add(self, share: float) -> bool:
        """False if the others already span the new column."""
        new, slot, factor = self.columns, self.free_slot(), self.factor
        for row in range(self.rows):
            self.dense[row] = 0.0
        for index in range(slot * self.entries, slot * self.entries + self.length[slot]):
            self.dense[self.row[index]] += self.entry[index]
        square, goal, own = self._product(slot, self.dense), self._product(slot, self.goal), slot * self.rows
        for column in range(new):
            first, entry = self.slot[column] * self.rows, self._product(self.slot[column], self.dense)
            for other in range(column):
                entry -= factor[first + other] * factor[own + other]
            entry = factor[own + column] = entry / factor[first + column]
            square, goal = square - entry * entry, goal - entry * self.projected[column]
        self.work += new * (new // 2 + 30)
        if square < 1e-9:
            return False
        factor[own + new] = self.sqrt(square)
        self.projected[new], self.share[slot] = goal / factor[own + new], share
        self.columns += 1
        return True

    def fit(self) -> None:
        """Move the shares to their best values, dropping each column whose share reaches 0 on the way."""
        ideal, leaving = self.ideal, 0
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
            self.work += self.columns * (self.columns // 3 + 20)
            if leaving >= 0:
                self._drop(leaving)
        self._measure()

    def _measure(self) -> None:
        for row in range(self.rows):
            self.missing[row] = self.goal[row]
        for column in range(self.columns):
            slot = self.slot[column]
            for index in range(slot * self.entries, slot * self.entries + self.length[slot]):
                self.missing[self.row[index]] -= self.share[slot] * self.entry[index]
        square = 0.0
        for row in range(self.rows):
            square += self.missing[row] * self.missing[row]
        self.distance = self.sqrt(square)
        self.work += 25 * self.columns

    def _product(self, slot: int, vector: Array) -> float:
        total = 0.0
        for index in range(slot * self.entries, slot * self.entries + self.length[slot]):
            total += self.entry[index] * vector[self.row[index]]
        return total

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
        self.work += (self.columns - leaving) * (self.columns - leaving + 30)

    def _rotate(self, vector: Array, index: int, cosine: float, sine: float) -> None:
        upper, lower = vector[index], vector[index + 1]
        vector[index], vector[index + 1] = cosine * upper + sine * lower, cosine * lower - sine * upper
