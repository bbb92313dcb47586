"""How a location is measured. This imports nothing heavy, so that the command line can name the choices."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from engines.errors import InputError
from engines.solving.budget import DEFAULT_SECONDS
from engines.solving.options import EngineOptions


class Mode(NamedTuple):
    module: str
    """In this package. Its `run(case, record, report)` fills in the record, in a process of its own."""
    from_empty: bool = False
    """Whether it starts with only the locked containers placed."""
    whole_ship: bool = False
    """Whether a case is a file, and not one of its locations."""


MODES = {
    "walk": Mode("walk", from_empty=True),
    "first": Mode("walk"),
    "correction": Mode("correction"),
    "fill": Mode("fill"),
    "ship": Mode("ship", whole_ship=True),
}
RACE = "race"
"""The mode that measures solvers on queries, and no locations."""
SIMPLIFICATIONS = ("weight", "overstow", "gravity", "keep-empty")


@dataclass(frozen=True)
class BenchSettings:
    options: EngineOptions = field(default_factory=EngineOptions)
    """Its seed also drives the random choices."""
    mode: str = "walk"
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
        if self.mode == "fill" and self.cross_check:
            raise InputError("the fill mode has no cross-check: --baseline checks its optima")
        if not self.walks and self.mode != "fill" and (self.baseline or self.cross_check):
            raise InputError(f"the {self.mode} mode has no baseline and no cross-check")
        options = self.options
        if (options.savings_off or options.dump_folder) and options.engine not in ("sat", "smt"):
            raise InputError("--no-saving and --dump need --engine sat")
        if not 0 <= self.budget < math.inf:
            raise InputError(f"the budget must be a number of seconds, not {self.budget}")

    @property
    def walks(self) -> bool:
        return self.mode in MODES and MODES[self.mode].module == "walk"

    @property
    def prepare_seconds(self) -> float:
        """For any engine to get ready. The BDD engine applies a lower cap on its compile itself."""
        return max(self.options.compile_seconds, EngineOptions.compile_seconds)
