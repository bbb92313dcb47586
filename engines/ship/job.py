"""A request to restow some locations, and its answer."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from engines.problem import Container
from engines.rules.space import MAX_CONTAINERS
from engines.ship.location import Location
from engines.ship.ship import Ship, Targets
from engines.solving.budget import Budget

_MOST_PAIRS = 100_000  # of a cell and a container: about four full locations

EXIT = 10_000
"""The cost of taking a container out of its location, in moves: more than any program has."""


class Solution(NamedTuple):
    cost: int
    targets: Targets
    sent: list[str]
    """To the outside."""


@dataclass(frozen=True)
class Outside:
    """The rest of the ship, as somewhere to send a container without asking for its slot."""

    price: int = 0
    """For each container sent, beyond its exit and its move."""
    spare: Collection[str] = ()
    """Those that are sent at no such price."""
    kept: Collection[str] = ()
    """Those that may not be sent."""
    room: int | None = None
    """Empty half cells."""
    easy: Collection[str] | None = None
    """Those with a free slot there. If only others are sent, something outside must move too."""
    exits: range = range(1)
    """How many containers outside may leave their locations: the donors, and any that `lid` needs gone."""
    pliable: bool = False
    """Unlocked dangerous goods outside are taken to move out of the way at no cost."""


@dataclass(frozen=True)
class Job:
    scope: Sequence[Location]
    incoming: Sequence[Container] = ()
    """Waiting cargo to place."""
    pinned: Targets = field(default_factory=dict)
    """With pins only the moves count, and the unplaced of the scope stay unplaced in their locations."""
    fixed: Collection[str] = ()
    """Placed containers that stay."""
    donors: Sequence[Container] = ()
    """Containers outside that may be brought in."""
    outside: Outside | None = None
    keep_shift: bool = False

    @property
    def cargo(self) -> list[Container]:
        return [*(c for location in self.scope for c in location.problem.containers), *self.incoming]

    @property
    def is_small(self) -> bool:
        """Whether the solver has a chance with it."""
        cells = sum(location.problem.cell_count for location in self.scope)
        return cells * len(self.cargo) <= _MOST_PAIRS

    def solve(
        self,
        ship: Ship,
        budget: Budget,
        below: int | None = None,
        *,
        seed: int = 0,
        effort: float | None = None,
        on_solution: Callable[[Solution], None] | None = None,
    ) -> tuple[Solution | None, bool]:
        """The cheapest solution found that costs less than `below`, and whether there is none cheaper.

        With an `effort`, in CP-SAT's deterministic seconds, it does not go on to the end of the budget.
        """
        if budget.spent or len(self.cargo) + len(self.donors) > MAX_CONTAINERS:
            return None, False
        from engines.ship.transfer_model import TransferModel  # loads CP-SAT

        return TransferModel(ship, self).solve(budget, below, seed, effort, on_solution)
