"""A place where a plan breaks a rule."""

from dataclasses import dataclass, field

from engines.problem.location import Excuse, Slot


@dataclass(frozen=True)
class Breach:
    rule: str
    message: str
    containers: tuple[str, ...]
    slots: tuple[Slot, ...]
    excess: int = 0
    """Grams or millimetres over the limit."""
    tolerated: bool = False
    """It is excused, lies among locked containers alone, or is within the overstow allowance."""
    excuses: tuple[Excuse, ...] = field(default=(), compare=False, repr=False)
    """What the stack of its slots would need for it to be excused."""
