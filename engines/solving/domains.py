"""What is known about each value of each slot, under one set of choices."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from engines.rules.space import Choices, Filling, Mask, Space


@dataclass
class Domains:
    """A pair is valid, invalid or, in neither mask, undecided. A chosen slot has only its choice."""

    valid: Mask
    invalid: Mask
    feasible: bool | None = None
    plan_count: int | None = None
    """Complete plans left, containers of a class counting as alike; None where the engine does not count."""

    @classmethod
    def initial(cls, space: Space, choices: Choices) -> Domains:
        """Only what needs no search."""
        invalid = ~space.allowed
        slots, values = (np.fromiter(side, int, len(choices)) for side in (choices, choices.values()))
        left = space.sizes - np.bincount(values, minlength=space.empty + 1)[:-1]
        invalid[:, :-1] |= left <= 0
        invalid[slots] = True
        invalid[slots, values] = ~space.allowed[slots, values]
        domains = cls(space.mask(), invalid)
        if (left < 0).any() or invalid.all(axis=1).any():
            domains.refute_all()
        return domains

    @property
    def undecided(self) -> Mask:
        return ~(self.valid | self.invalid)

    def settles(self, wanted: Mask) -> bool:
        return self.feasible is not None and not (self.undecided & wanted).any()

    def forced(self) -> dict[int, int]:
        """Slots proven to hold one class in every plan, the chosen ones included."""
        if not self.feasible:
            return {}
        possible = ~self.invalid
        single = (possible.sum(axis=1) == 1) & ~possible[:, -1]
        return dict(zip(single.nonzero()[0].tolist(), possible[single].argmax(axis=1).tolist(), strict=True))

    def admit(self, filling: Filling) -> None:
        """Record all that a complete plan proves."""
        self.valid[np.arange(len(filling)), np.asarray(filling, dtype=int)] = True
        self.feasible = True

    def refute_all(self) -> None:
        self.invalid[:] = True
        self.feasible = False

    def copy(self) -> Domains:
        return replace(self, valid=self.valid.copy(), invalid=self.invalid.copy())
