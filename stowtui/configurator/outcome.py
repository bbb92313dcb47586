"""What becomes of a command."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from enum import Enum
from typing import TYPE_CHECKING

from engines.correction.results import Explanation, Move
from engines.problem import Plan
from engines.quality.cost import Cost
from engines.ship import Balance, Ship, Transfer
from stowtui.configurator.partial_plan import PartialPlan
from stowtui.document import Document

if TYPE_CHECKING:
    from engines.ship.where import Destinations


class Status(Enum):
    ACCEPTED = "accepted"
    REFUSED = "refused"
    """Proven impossible."""
    UNDECIDED = "undecided"
    """The budget ended first: neither a yes nor a no."""


@dataclass(frozen=True)
class Step:
    """Where an accepted command leads in one location or area."""

    partial_plan: PartialPlan
    feasible: bool = False
    """Proven to have a plan."""
    witness: Plan | None = None
    """A complete plan that shows it."""


@dataclass(frozen=True, eq=False)
class Revision:
    """The whole ship after a step."""

    document: Document
    """With the choices, and without the forced containers."""
    opened: Document
    """The file as it was opened, in this revision's rotation: what changes are counted from."""
    scope: str = ""
    """The location or area in which the step was made; empty for the ship."""
    touched: tuple[str, ...] = ()
    """Every location that the step may have changed."""
    description: str = ""


@dataclass(frozen=True)
class Outcome:
    message: str
    """One line of plain text: what was done, or why not."""
    status: Status = Status.ACCEPTED
    moves: tuple[Move, ...] | None = None
    """For `move`, `swap` and `repair` in a location, as is `minimal`. A ship has `transfers`."""
    minimal: bool = False
    explanation: Explanation | None = None
    warning: str = ""
    recorded: str | None = None
    """The script line that repeats this step with the same result on any engine."""
    step: Step | None = field(default=None, repr=False)
    revision: Revision | None = field(default=None, repr=False)
    """In place of `step`, for a command on the whole ship."""
    basis: PartialPlan | Revision | None = field(default=None, repr=False)
    """What the command was worked out on."""
    scope: str = ""
    """With `touched`, where the step was that has been taken, undone or redone; see `Revision`."""
    touched: tuple[str, ...] = ()
    transfers: tuple[Transfer, ...] | None = None
    on_board: int = 0
    """How many of those that lose their slot were loaded before the file's own port."""
    unmendable: tuple[str, ...] = ()
    """The locations that keep a repair from being made."""
    destinations: Destinations | None = field(default=None, repr=False)
    cost: Cost | None = None
    """After `fill`: of the location, or of the whole ship."""
    optimal: bool = False
    """Proven: no plan that keeps the choices has a lower total."""
    proven: frozenset[str] = frozenset()
    """After `fill` on a ship: the changed locations that cannot stow the cargo that they have for less."""

    @property
    def ship(self) -> Ship | None:
        """After a step on the whole ship."""
        return self.revision.document.ship if self.revision else None

    @property
    def shift(self) -> Balance | None:
        return self.ship.shift if self.ship else None

    @property
    def costs(self) -> dict[str, tuple[Cost, Cost]]:
        """Before and after a step on the ship, for each location that it changes."""
        if not (self.ship and isinstance(self.basis, Revision)):
            return {}
        before, after = self.basis.document.ship.by_name, self.ship.by_name
        return {name: (before[name].cost, new.cost) for name, new in after.items() if new is not before[name]}

    def warned(self, *warnings: str) -> Outcome:
        """With further lines of `warning`."""
        return replace(self, warning="\n".join(filter(None, (self.warning, *warnings))))

    @property
    def ok(self) -> bool:
        return self.status is Status.ACCEPTED


STALE = Outcome("the plan has changed since the preview", Status.REFUSED)


class Rejection(Exception):
    """Ends a command that changes nothing. It never leaves the configurator."""

    def __init__(
        self, message: str, status: Status = Status.REFUSED, explanation: Explanation | None = None
    ) -> None:
        super().__init__(message)
        self.outcome = Outcome(message, status, explanation=explanation)


def undecided(question: str, ended: str = "budget") -> Rejection:
    return Rejection(f"undecided: the {ended} ended before it was known {question}", Status.UNDECIDED)
