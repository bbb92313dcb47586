"""A container, with all that is known of it."""

from dataclasses import dataclass

MAX_WEIGHT = 10**11  # 100,000 t; keeps every sum of weights well inside 64 bits
MAX_HEIGHT = 10**6  # 1 km


@dataclass(frozen=True)
class Container:
    id: str
    length: int
    height: int
    weight: int
    port: int
    """Index into `Problem.ports`; a lower one is discharged earlier."""
    reefer: bool = False
    size_type: str = ""
    """The size-type code as its file gave it; no rule reads it."""
    special: str = ""
    """Why the rules do not cover this cargo, such as "dangerous goods, class 3"."""
