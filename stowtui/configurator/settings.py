"""How a location is answered."""

from dataclasses import dataclass, field
from pathlib import Path

from engines.errors import InputError
from engines.solving.budget import DEFAULT_SECONDS
from engines.solving.options import EngineOptions


@dataclass(frozen=True)
class Settings:
    options: EngineOptions = field(default_factory=EngineOptions)
    restricted: bool = False
    groups: int | None = None
    """Round the weights up into this many classes; None keeps them exact."""
    seconds: float = DEFAULT_SECONDS
    """The budget of a call that is given none."""
    script_folder: Path | None = None
    """Where `update` first looks for a file."""

    def __post_init__(self) -> None:
        if not self.seconds >= 0:
            raise InputError(f"the budget must be a number of seconds, not {self.seconds}")
