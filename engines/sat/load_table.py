"""The weight and height limits as arrays, for testing whole plans at once."""

import numpy as np

from engines.rules.space import Integers, Space


class LoadTable:
    def __init__(self, space: Space) -> None:
        loads = space.loads
        self.shares = np.array(
            [[load.shares[s.part] * (s.stack == load.stack) for s in space.slots] for load in loads], np.int64
        ).reshape(len(loads), len(space.slots))
        """By load and slot."""
        self.amounts = np.array(
            [[*(kind.amount(load.measure) for kind in space.classes), 0] for load in loads], np.int64
        ).reshape(len(loads), space.empty + 1)
        """By load and value."""
        self.rooms = np.array([min(load.room, 2**62) for load in loads], np.int64)

    def slack(self, filling: Integers) -> Integers:
        """What each load has left; negative where it is exceeded."""
        used: Integers = (self.shares * self.amounts[:, filling]).sum(axis=1)
        return self.rooms - used
