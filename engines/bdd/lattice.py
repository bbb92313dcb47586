"""Tables that give, for each tally, an exact number of ways to reach it."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from engines.rules.space import Integers

Floats = NDArray[np.float64]
Exact = NDArray[Any]
"""Python integers."""

_BLOCK = 64
_FLOAT_BITS = 53
_FACTOR_BITS = 24


class WayTable(NamedTuple):
    tallies: Integers
    """Numbers in a `Lattice`, ascending."""
    ways: Exact

    def keeping(self, wanted: NDArray[np.bool_]) -> "WayTable":
        return WayTable(self.tallies[wanted], self.ways[wanted])


class Lattice:
    """Numbers the tallies up to a limit in mixed radix, so that adding two tallies adds their numbers."""

    def __init__(self, limit: list[int], checkpoint: Callable[[], None]) -> None:
        self.checkpoint = checkpoint
        self.limit = np.array(limit, dtype=np.int64)
        self.strides = np.ones_like(self.limit)
        self.size = 1
        self._block = 1
        for kind in np.argsort(self.limit, kind="stable"):
            self.strides[kind] = self.size
            self.size *= limit[kind] + 1
            if abs(math.log(self.size / _BLOCK)) < abs(math.log(self._block / _BLOCK)):
                self._block = self.size

    def digits(self, tallies: Integers) -> Integers:
        """One row for each kind."""
        return tallies // self.strides[:, None] % (self.limit[:, None] + 1)

    def combine(self, first: WayTable, second: WayTable) -> WayTable:
        """The ways to make each sum of a tally of either table.

        The work is done by matrix products on floats, cut into pieces so short that none is ever rounded.
        """
        total = np.zeros(self.size, dtype=object)
        for shift, factor in enumerate(_pieces(second.ways, _FACTOR_BITS)):
            width = _FLOAT_BITS - int(factor.sum()).bit_length()
            sums = self._convolve(first.tallies, _pieces(first.ways, width), second.tallies, factor)
            reached = np.flatnonzero(sums.any(axis=0))
            for place, piece in enumerate(sums[:, reached].astype(np.int64)):
                total[reached] += piece.astype(object) << (place * width + shift * _FACTOR_BITS)
        (tallies,) = total.nonzero()
        return WayTable(tallies, total[tallies])

    def _convolve(self, first: Integers, pieces: Floats, second: Integers, factor: Floats) -> Floats:
        block = self._block
        rows, blocks = self._blocks(first, pieces)
        other_rows, other_blocks = self._blocks(second, factor[None])
        # A block times the matrix `other[differences] * fits` is its convolution with the other block.
        inner = np.arange(block)
        fits = (self.digits(inner)[:, :, None] <= self.digits(inner)[:, None, :]).all(axis=0)
        differences = (inner[None, :] - inner[:, None]) * fits
        room = (self.limit[:, None] - self.digits(rows * block)).astype(np.int16)
        sums = np.zeros((self.size // block, len(pieces), block))
        for row, digits, other in zip(
            other_rows, self.digits(other_rows * block).T, other_blocks, strict=True
        ):
            self.checkpoint()
            (fitting,) = (room >= digits[:, None].astype(np.int16)).all(axis=0).nonzero()
            product = blocks[fitting].reshape(-1, block) @ (other[0, differences] * fits)
            sums[rows[fitting] + row] += product.reshape(len(fitting), len(pieces), block)
        return sums.transpose(1, 0, 2).reshape(len(pieces), -1)

    def _blocks(self, tallies: Integers, pieces: Floats) -> tuple[Integers, Floats]:
        rows, row_of = np.unique(tallies // self._block, return_inverse=True)
        blocks = np.zeros((len(rows), len(pieces), self._block))
        blocks[row_of, :, tallies % self._block] = pieces.T
        return rows, blocks


def _pieces(numbers: Exact, bits: int) -> Floats:
    """The digits in base 2**bits, lowest first, one row each."""
    shifts = range(0, int(numbers.max()).bit_length(), bits)
    return np.array([numbers >> shift & (2**bits - 1) for shift in shifts], dtype=np.float64)
