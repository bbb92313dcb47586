"""What becomes of a command."""

from __future__ import annotations

from dataclasses import dataclass, field
from enum import Enum

from engines.correction.results import Explanation, Move
from engines.problem import Plan
from stowtui.configurator.stowage import Stowage


class Status(Enum):
    ACCEPTED = "accepted"
    REFUSED = "refused"
    """Proven impossible."""
    UNDECIDED = "undecided"
    """The budget ended first: neither a yes nor a no."""


@dataclass(frozen=True)
class Step:
    """Where an accepted command leads."""

    stowage: Stowage
    feasible: bool = False
    """Proven to have a plan."""
    witness: Plan | None = None
    """A complete plan that shows it."""


@dataclass(frozen=True)
class Outcome:
    message: str
    """One line of plain text: what was done, or why not."""
    status: Status = Status.ACCEPTED
    moves: tuple[Move, ...] | None = None
    """For `move`, `swap` and `repair`, as is `minimal`."""
    minimal: bool = False
    explanation: Explanation | None = None
    warning: str = ""
    recorded: str | None = None
    """The script line that repeats this step with the same result on any engine."""
    step: Step | None = field(default=None, repr=False)
    basis: Stowage | None = field(default=None, repr=False)
    """What the command was worked out on."""

    @property
    def ok(self) -> bool:
        return self.status is Status.ACCEPTED


class Rejection(Exception):
    """Ends a command that changes nothing. It never leaves the configurator."""

    def __init__(
        self, message: str, status: Status = Status.REFUSED, explanation: Explanation | None = None
    ) -> None:
        super().__init__(message)
        self.outcome = Outcome(message, status, explanation=explanation)


def undecided(question: str) -> Rejection:
    return Rejection(f"undecided: the budget ended before it was known {question}", Status.UNDECIDED)
