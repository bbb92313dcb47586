"""A compiled location as plain arrays, which either back end can load."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engines.rules.space import Mask

TRUE = 1
FIRST_NODE = 2


class Compiled(NamedTuple):
    """An edge is `TRUE`, or a row of `nodes` plus `FIRST_NODE`; a negative edge is the complement."""

    variables: NDArray[np.str_]
    nodes: NDArray[np.int32]
    """Rows of variable, low edge and high edge, children first."""
    roots: NDArray[np.int32]
    """For each stack, the edges of its `StackRules`."""
    valid: Mask
    """The valid values before any choice; none if the location is infeasible."""
