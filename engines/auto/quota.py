"""What the prover and its kernel tell each other."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engines.auto.layout import Values


class Quota(NamedTuple):
    """The factors of all containers add up to at most so much. Each has one for its position and, in one
    stack, one for its class."""

    by_position: NDArray[np.float64]
    stack: int
    by_class: NDArray[np.float64]
    most: int


class Blend(NamedTuple):
    """Fillings, each with its stack and its share of that."""

    owners: Values
    fillings: Values
    shares: NDArray[np.float64]
    distance: float
    """From stowing each container once."""
