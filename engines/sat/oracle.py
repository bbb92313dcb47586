"""What the search needs from a solver."""

from collections.abc import Sequence
from typing import Protocol

from engines.rules.space import Choices, Mask
from engines.solving.budget import Budget
from engines.solving.protocol import Completion, OnProgress

Pair = tuple[int, int]
"""A slot and one of its values."""

UNLIMITED = 2**62
"""More conflicts than any budget has time for."""


class PlanOracle(Protocol):
    label: str

    def encode(self, budget: Budget, on_progress: OnProgress) -> None:
        """State the rules. Raises `EngineGaveUp` at a cap or if cancelled, and may then be called again."""

    def assume(self, choices: Choices, refused: Mask) -> None:
        """Make later questions keep these choices, under which the refused pairs are proven invalid."""

    def refuse(self, pairs: Sequence[Pair]) -> None:
        """Add to the refused pairs."""

    def prefer(self, pairs: Sequence[Pair]) -> None:
        """Try these first in the next question."""

    def ask(self, pairs: Sequence[Pair], budget: Budget, conflicts: int = UNLIMITED) -> Completion:
        """Find a plan with one of the pairs, or any plan if there are none, within so many conflicts."""

    def close(self) -> None: ...
