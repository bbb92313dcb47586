"""Flat arrays for the kernel when it is interpreted. `arrays.pyx` takes this file's place when compiled."""

import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

Array = Any
"""A memoryview, or compiled a C pointer: it can only be indexed."""


class ArrayOwner:
    """A numpy array that already has the right type is shared, not copied: Python's way in and out."""

    def sqrt(self, x: float) -> float:
        return math.sqrt(x)

    def flags(self, values: ArrayLike) -> Array:
        return np.ascontiguousarray(values, np.bool_).view(np.uint8).ravel().data

    def integers(self, values: ArrayLike) -> Array:
        return np.ascontiguousarray(values, np.intc).ravel().data

    def amounts(self, values: ArrayLike) -> Array:
        return np.ascontiguousarray(values, np.longlong).ravel().data

    def reals(self, values: ArrayLike) -> Array:
        return np.ascontiguousarray(values, np.float64).ravel().data
