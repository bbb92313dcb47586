"""The one interface that every engine has."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Protocol

from engines.rules.space import Choices, Filling, Mask, Space
from engines.solving.budget import Budget
from engines.solving.domains import Domains

OnProgress = Callable[[str, float], None]
"""Takes what is being done, and the share of it that is finished."""

OnUpdate = Callable[[Domains], None]
"""Takes a copy of the answer so far."""


@dataclass(frozen=True)
class Completion:
    feasible: bool | None
    filling: Filling | None = None


class Engine(Protocol):
    """Built quickly from a `Space` and `EngineOptions`, and used by one thread at a time.

    Calls may come with any choices in any order. When its budget is spent or cancelled, a call returns
    promptly with what it has proven.
    """

    space: Space

    @property
    def label(self) -> str:
        """A few words for the status line, such as "sat" or "bdd (pure Python)"."""

    def prepare(self, budget: Budget, on_progress: OnProgress | None = None) -> None:
        """Compile or encode, once, before any other call. Raises `EngineGaveUp` at a cap or if cancelled."""

    def examine(
        self, choices: Choices, wanted: Mask, budget: Budget, on_update: OnUpdate | None = None
    ) -> Domains:
        """Decide feasibility and at least the wanted pairs. The result belongs to the caller."""

    def complete(self, choices: Choices, budget: Budget) -> Completion:
        """Find one complete plan that keeps the choices."""

    def hint(self, filling: Filling) -> None:
        """Offer a plan that the checker has passed. An engine may ignore it."""

    def idle(self, choices: Choices, budget: Budget) -> None:
        """Use spare time to make later answers quicker. An engine may return at once."""

    def close(self) -> None:
        """Free solvers and child processes."""
