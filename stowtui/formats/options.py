"""What a file leaves open and the user supplies."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class ReadOptions:
    vessel: Path | None = None
    """A STAF profile, for a BAPLIE or a container list with positions."""
    ports: tuple[str, ...] | None = None
    """The rotation: discharge ports in the order of the calls."""
    cargo: Path | None = None
    """A container list whose containers are added, unplaced, to a location."""
    location: str | None = None
    """The location that takes `cargo`; not needed where there is only one."""
    stack_weight: int | None = None
    """Grams: the limit of each stack for which the files give no weight limit."""
    stack_height: int | None = None
    """Millimetres: the limit of each stack for which the files give no height limit."""
