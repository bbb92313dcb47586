"""What a drawing asks about the cells of one location, on its own screen or in the whole bay."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping
from functools import cached_property

from engines.problem import COLUMNS, Container, Plan, Problem, Slot, overlapping
from stowtui.signs import Sign

BEST_FIRST = (
    Sign.MOVED,
    Sign.VALID,
    Sign.SWAP,
    Sign.MORE,
    Sign.UNDECIDED,
    Sign.NOT_OFFERED,
    Sign.INVALID,
    "",
)


class Marks(ABC):
    by_weight: bool

    @property
    @abstractmethod
    def problem(self) -> Problem: ...

    @property
    @abstractmethod
    def plan(self) -> Plan: ...

    @property
    @abstractmethod
    def kept_empty(self) -> frozenset[Slot]: ...

    @property
    @abstractmethod
    def moved(self) -> Collection[str]: ...

    @property
    @abstractmethod
    def breaches(self) -> Mapping[str, list[str]]:
        """The messages of the breaches, tolerated ones aside, in which each container has a part."""

    @property
    @abstractmethod
    def weight_range(self) -> tuple[int, int]: ...

    @property
    @abstractmethod
    def hand_length(self) -> int | None: ...

    @property
    @abstractmethod
    def is_moving(self) -> bool: ...

    @property
    @abstractmethod
    def is_preview(self) -> bool: ...

    @abstractmethod
    def sign(self, slot: Slot) -> str:
        """What the container in hand can do in a slot; empty if it has no bearing on it."""

    @abstractmethod
    def free_sign(self, slot: Slot) -> str:
        """The sign of a slot that no container overlaps."""

    @property
    def forced(self) -> Collection[str]:
        return ()

    @property
    def edited(self) -> Collection[str]:
        return ()

    def hides(self, container: Container) -> bool:
        """Whether it is left out of a highlight."""
        return False

    @cached_property
    def occupants(self) -> Mapping[Slot, str]:
        return {slot: name for name, slot in self.plan.items()}

    def occupant(self, slot: Slot) -> str | None:
        """The container in a slot or, failing that, in one that overlaps it."""
        return next((self.occupants[s] for s in (slot, *overlapping(slot)) if s in self.occupants), None)

    def is_split(self, stack: int, tier: int) -> bool:
        """Whether a cell is shown, and walked, as two halves."""
        whole, problem = Slot(stack, tier), self.problem
        cell = problem.cell(whole)
        if whole in self.occupants or not (cell.fore or cell.aft):
            return False
        fore, aft = (Slot(stack, tier, column) for column in COLUMNS)
        taken = any(half in self.occupants or half in self.kept_empty for half in (fore, aft))
        half_blocked = problem.is_blocked(fore) != problem.is_blocked(aft)
        return taken or half_blocked or not cell.forty or self.hand_length == 20

    def stops(self, stack: int, tier: int) -> list[Slot]:
        """Where the cursor can rest in a cell."""
        if not self.is_split(stack, tier):
            return [Slot(stack, tier)]
        cell = self.problem.cell(Slot(stack, tier))
        return [Slot(stack, tier, column) for column in COLUMNS if cell.forty or cell.takes(column)]

    def covered(self, half: Slot) -> Slot:
        """What a cursor on this half covers on screen."""
        stops = self.stops(half.stack, half.tier)
        return half if half in stops else stops[0]

    def target(self, half: Slot, length: int) -> Slot:
        """The slot that a container of this length would take, with the cursor on this half."""
        here = self.covered(half)
        if length == 40 or here.length == 20:
            return Slot(here.stack, here.tier) if length == 40 else here
        if self.is_moving and (self.sign(half) in ("", Sign.INVALID) or not self.problem.has_slot(half)):
            best = self.best_overlap(here)  # the one whose sign the 40' shows
            return best if best and (self.sign(best) or not self.problem.has_slot(half)) else half
        return half

    def flags(self, name: str) -> str:
        """The most pressing first."""
        flags = Sign.MOVED * (name in self.moved) + Sign.BREACH * (name in self.breaches)
        cargo, edited = (
            cargo_flags(self.problem, self.problem.by_id[name]),
            Sign.EDITED * (name in self.edited),
        )
        return flags + (cargo + edited if Sign.DANGEROUS in cargo else edited + cargo)

    def best_overlap(self, slot: Slot) -> Slot | None:
        """For a slot of the other length: the best place in its space for the container being moved."""
        fitting = (s for s in overlapping(slot) if s.length == self.hand_length and self.problem.has_slot(s))
        return min(fitting, key=lambda other: BEST_FIRST.index(self.sign(other)), default=None)


def cargo_flags(problem: Problem, container: Container) -> str:
    return (
        (Sign.DANGEROUS if container.hazards else Sign.SPECIAL * bool(container.special))
        + Sign.PLUG * container.reefer
        + Sign.LONG * (container.feet > 40)
        + Sign.LOCKED * (container.id in problem.locked)
    )
