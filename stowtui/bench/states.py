"""The states of a walk, kept for a second opinion."""

from __future__ import annotations

import zlib
from dataclasses import dataclass

import numpy as np

from engines.rules.space import Choices
from engines.solving.domains import Domains
from engines.solving.survey import Survey


@dataclass(frozen=True)
class State:
    choices: Choices
    decided: bool
    feasible: bool | None
    packed: bytes
    """The valid and invalid masks, compressed so that they do not count towards the engine's memory."""

    @classmethod
    def of(cls, choices: Choices, answer: Survey) -> State:
        domains = answer.domains
        packed = zlib.compress(np.packbits([domains.valid, domains.invalid]).tobytes(), level=1)
        return cls(choices, answer.decided, domains.feasible, packed)

    def contradicts(self, other: Domains) -> bool:
        """Whether one says yes where the other says no. What either leaves undecided does not count."""
        bits = np.unpackbits(
            np.frombuffer(zlib.decompress(self.packed), np.uint8), count=2 * other.valid.size
        )
        valid, invalid = bits.astype(bool).reshape(2, *other.valid.shape)
        opposed = (valid & other.invalid) | (invalid & other.valid)
        return {self.feasible, other.feasible} == {True, False} or bool(opposed.any())
