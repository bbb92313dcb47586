"""A container in hand, and what is known of where it can go."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from engines.problem import Container
from engines.ship import Ship, Spot
from engines.ship.where import ranked, where
from engines.solving.budget import Budget
from stowtui.signs import Sign


@dataclass(frozen=True, eq=False)
class Carry:
    container: Container
    origin: Spot | None
    signs: Mapping[Spot, Sign]
    """Every slot that it reaches in one step, and any other that has been looked into."""
    best: list[Spot]
    """The free slots and the swaps, ranked."""
    counts: Counter[tuple[str, Sign]]
    """Of free slots, swaps and undecided ones in each location."""
    causes: Mapping[Spot, str] = field(default_factory=dict)

    @classmethod
    def of(cls, ship: Ship, name: str, budget: Budget) -> Carry:
        found = where(ship, name, budget)
        kinds = {Sign.VALID: found.free, Sign.SWAP: found.swap, Sign.UNDECIDED: found.undecided}
        signs = {spot: sign for sign, spots in kinds.items() for spot in spots}
        counts = Counter((spot.location, sign) for spot, sign in signs.items())
        best = ranked(ship, name, [*found.free, *found.swap])
        return cls(ship.find(name)[0], ship.spot_of(name), signs, best, counts)

    @property
    def name(self) -> str:
        return self.container.id

    def total(self, sign: Sign) -> int:
        return sum(count for (_, kind), count in self.counts.items() if kind is sign)

    def learning(self, spot: Spot, sign: Sign, cause: str) -> Carry:
        return replace(self, signs={**self.signs, spot: sign}, causes={**self.causes, spot: cause})
