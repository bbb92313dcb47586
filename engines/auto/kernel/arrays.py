"""Flat arrays that both interpreted and compiled code index quickly."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

Array = Any
"""A one-dimensional memoryview; `np.asarray` gives a view of the same memory."""


def flags(values: ArrayLike) -> Array:
    return np.array(values, dtype=np.uint8).ravel().data


def integers(values: ArrayLike) -> Array:
    return np.array(values, dtype=np.intc).ravel().data


def amounts(values: ArrayLike) -> Array:
    return np.array(values, dtype=np.longlong).ravel().data


def reals(values: ArrayLike) -> Array:
    return np.array(values, dtype=np.float64).ravel().data
