"""How a location is measured. This imports nothing heavy, so that the command line can name the choices."""

from dataclasses import dataclass, field
from typing import Literal

from engines.budget import DEFAULT_SECONDS
from engines.errors import InputError
from engines.options import EngineOptions

Mode = Literal["walk", "first", "correction"]

SIMPLIFICATIONS = ("weight", "overstow", "gravity", "keep-empty")


@dataclass(frozen=True)
class BenchSettings:
    options: EngineOptions = field(default_factory=EngineOptions)
    """Its seed also drives the random choices."""
    mode: Mode = "walk"
    budget: float = DEFAULT_SECONDS
    restricted: bool = False
    groups: int | None = None
    without: frozenset[str] = frozenset()
    empty: bool = False
    """First answers start from the locked containers alone, as walks always do."""
    stop_at_timeout: bool = False
    max_steps: int | None = None
    max_seconds: float | None = None
    moves: int = 20

    baseline: bool = False
    cross_check: str | None = None
    """A second engine, asked about the same states."""
    every: int = 1
    """The baseline and the second engine see one state in this many."""

    def __post_init__(self) -> None:
        for name in sorted(self.without - set(SIMPLIFICATIONS)):
            raise InputError(f"cannot go without '{name}': choose from {', '.join(SIMPLIFICATIONS)}")
        if self.mode == "correction" and (self.baseline or self.cross_check):
            raise InputError("the correction mode has no baseline and no cross-check")
