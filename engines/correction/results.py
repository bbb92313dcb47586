"""What the correction functions answer. `None` always means undecided: the budget ended first."""

from dataclasses import dataclass, field
from enum import Enum
from typing import NamedTuple

from engines.problem import Plan, Slot


class Move(NamedTuple):
    container: str
    origin: Slot | None
    """None for a container that had no slot."""
    target: Slot


@dataclass(frozen=True)
class Correction:
    """The nearest plan found. Unless `feasible` is true, the other fields are empty."""

    feasible: bool | None
    plan: Plan = field(default_factory=dict)
    """Locked containers included. After a move or a swap, the unplaced are still unplaced."""
    moves: tuple[Move, ...] = ()
    """The pinned containers first."""
    minimal: bool = False
    """Proven: no shorter list of moves exists."""
    completion: Plan = field(default_factory=dict)
    """A complete plan that holds `plan`, passed by the checker."""


class Reach(Enum):
    """What it takes to bring a placed container to a slot."""

    HERE = "its own slot"
    FREE = "a free move"
    SWAP = "a plain swap"
    MORE = "needs more moves"
    UNREACHABLE = "unreachable"
    UNDECIDED = "undecided"


@dataclass(frozen=True)
class Conflict:
    """Choices and rules that cannot hold together with what was asked about.

    The locked containers, the blocked cells and the rules `slot` and `support` are always in force.
    """

    placed: Plan = field(default_factory=dict)
    kept_empty: tuple[Slot, ...] = ()
    rules: tuple[str, ...] = ()


@dataclass(frozen=True)
class Explanation:
    holds: bool | None
    """Whether the refusal, forcing or infeasibility is real. If it is not, `summary` says so."""
    summary: str
    """One line of plain text."""
    details: tuple[str, ...] = ()
    """Further lines: the conflict, its numbers and what to do about it."""
    conflict: Conflict = Conflict()
    minimal: bool = False
    """Proven: without any one of its members, the conflict is gone."""
    curable: bool | None = None
    """Whether stowing the unlocked containers differently is enough."""

    def __str__(self) -> str:
        return "\n".join((self.summary, *self.details))


@dataclass(frozen=True)
class Allowance:
    """The least `max_overstows` with which a plan exists."""

    least: int | None
    """None if no allowance is enough (`proven`), or none was found in time."""
    proven: bool
    plan: Plan = field(default_factory=dict)
