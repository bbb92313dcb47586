"""The slots, stacks and rules of one location, and the problem that they make with its cargo."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from enum import IntEnum
from functools import cached_property
from types import MappingProxyType
from typing import Literal, NamedTuple

from engines.errors import InputError
from engines.problem.cargo import MAX_HEIGHT, MAX_WEIGHT, Container

RELAXABLE = ("even", "weight", "overstow", "reefer", "height")


class Part(IntEnum):
    """The part of a cell that a slot takes. FORE and AFT also name the columns of a stack."""

    FORE = 0
    AFT = 1
    FORTY = 2

    @property
    def columns(self) -> tuple[Part, ...]:
        return COLUMNS if self is Part.FORTY else (self,)


COLUMNS = (Part.FORE, Part.AFT)


class Slot(NamedTuple):
    stack: int
    tier: int
    part: Part = Part.FORTY

    @property
    def length(self) -> int:
        return 40 if self.part is Part.FORTY else 20

    def overlaps(self, other: Slot) -> bool:
        return self[:2] == other[:2] and (self.part == other.part or Part.FORTY in (self.part, other.part))

    def __str__(self) -> str:
        return f"{self.stack + 1}.{self.tier + 1}{('F', 'A', '')[self.part]}"


Plan = Mapping[str, Slot]
"""Container id to slot, locked containers included."""


@dataclass(frozen=True)
class Cell:
    """The slots and plugs of one tier of a stack. `Cell()` takes anything; `HULL` takes nothing."""

    fore: bool = True
    aft: bool = True
    forty: bool = True
    fore_plug: bool = False
    aft_plug: bool = False

    def takes(self, part: Part) -> bool:
        return (self.fore, self.aft, self.forty)[part]

    def has_plug(self, part: Part) -> bool:
        return (self.fore_plug, self.aft_plug, self.fore_plug or self.aft_plug)[part]


HULL = Cell(fore=False, aft=False, forty=False)


@dataclass(frozen=True)
class Address:
    """The ISO bay, row and tier numbers of a stack."""

    bays: tuple[int, int, int]
    """Indexed by `Part`."""
    row: int
    tiers: tuple[int, ...]
    """One number for each cell, bottom up."""


@dataclass(frozen=True)
class Stack:
    """Cells bottom up. A limit of None is unknown, and is not checked."""

    cells: tuple[Cell, ...]
    weight_limit: int | None = None
    height_limit: int | None = None
    limits_20: tuple[int | None, int | None] = (None, None)
    """For the fore and the aft column."""
    limit_40: int | None = None
    address: Address | None = None

    @cached_property
    def floors(self) -> tuple[int, ...]:
        """The lowest tier of each column; the number of cells for a column without slots."""
        return tuple(
            next((tier for tier, c in enumerate(self.cells) if c.forty or c.takes(column)), len(self.cells))
            for column in COLUMNS
        )


@dataclass(frozen=True)
class Rules:
    relaxed: frozenset[str] = frozenset()
    overstow: Literal["column", "cell"] = "column"
    max_overstows: int = 0
    """How many containers may stand above an earlier one, not counting pairs that are both locked."""

    def __post_init__(self) -> None:
        for name in sorted(self.relaxed - set(RELAXABLE)):
            raise InputError(f"cannot relax '{name}': choose from {', '.join(RELAXABLE)}")
        if self.overstow not in ("column", "cell"):
            raise InputError(f"overstow must be 'column' or 'cell', not '{self.overstow}'")
        if self.max_overstows < 0:
            raise InputError("the number of overstows allowed cannot be negative")

    def enforces(self, rule: str) -> bool:
        return rule not in self.relaxed


class Tie(NamedTuple):
    """A limit across stacks: over all containers, the locked too, the amounts add up to at most `most`."""

    rule: str
    amount: Callable[[Container, Slot], int]
    """It may be negative."""
    most: int


@dataclass(frozen=True)
class Problem:
    """A location with its cargo and rules. Derive a changed one with `dataclasses.replace`."""

    stacks: tuple[Stack, ...]
    containers: tuple[Container, ...]
    ports: tuple[str, ...]
    """Names, in the order of the calls."""
    locked: Plan = field(default_factory=dict)
    blocked: frozenset[Slot] = frozenset()
    """Space that nothing may overlap. It leaves the floors where they are, and carries nothing."""
    rules: Rules = Rules()
    ties: tuple[Tie, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "locked", MappingProxyType(dict(self.locked)))
        self._validate_containers()
        self._validate_locked()

    def __reduce__(self) -> tuple[type[Problem], tuple[object, ...]]:
        # A mapping proxy cannot be sent to a child process.
        values = {each.name: getattr(self, each.name) for each in fields(self)} | {
            "locked": dict(self.locked)
        }
        return Problem, tuple(values.values())

    @cached_property
    def by_id(self) -> Mapping[str, Container]:
        return {container.id: container for container in self.containers}

    @cached_property
    def slots(self) -> tuple[Slot, ...]:
        """Every slot, blocked ones too: stack by stack, bottom up."""
        return tuple(
            Slot(number, tier, part)
            for number, stack in enumerate(self.stacks)
            for tier, cell in enumerate(stack.cells)
            for part in Part
            if cell.takes(part)
        )

    @property
    def cell_count(self) -> int:
        return len({slot[:2] for slot in self.slots})

    def cell(self, slot: Slot) -> Cell:
        """The cell of a slot; hull for one outside the grid."""
        inside = 0 <= slot.stack < len(self.stacks) and 0 <= slot.tier < len(self.stacks[slot.stack].cells)
        return self.stacks[slot.stack].cells[slot.tier] if inside else HULL

    def has_slot(self, slot: Slot) -> bool:
        return self.cell(slot).takes(slot.part)

    def has_plug(self, slot: Slot) -> bool:
        return self.cell(slot).has_plug(slot.part)

    def is_blocked(self, slot: Slot) -> bool:
        return bool(self.blocked) and any(other in self.blocked for other in overlapping(slot))

    def _validate_containers(self) -> None:
        seen: set[str] = set()
        for container in self.containers:
            if container.id in seen:
                raise InputError(f"container {container.id} is listed twice")
            seen.add(container.id)
            if container.length not in (20, 40):
                raise InputError(f"container {container.id} must be 20' or 40', not {container.length}'")
            if not 0 <= container.weight <= MAX_WEIGHT:
                raise InputError(f"container {container.id} has an impossible weight")
            if not 0 < container.height <= MAX_HEIGHT:
                raise InputError(f"container {container.id} has an impossible height")
            if not 0 <= container.port < len(self.ports):
                raise InputError(f"container {container.id} has a port that is not in the rotation")

    def _validate_locked(self) -> None:
        taken: dict[Slot, str] = {}
        for name, slot in self.locked.items():
            if name not in self.by_id:
                raise InputError(f"locked container {name} is not among the containers")
            length = self.by_id[name].length
            if not self.has_slot(slot) or slot.length != length:
                raise InputError(f"container {name} is locked in {slot}, which is not a {length}' slot")
            if self.is_blocked(slot):
                raise InputError(f"container {name} is locked in {slot}, which is blocked")
            for other in overlapping(slot):
                if other in taken:
                    raise InputError(f"containers {taken[other]} and {name} are both locked in {slot}")
            taken[slot] = name


def overlapping(slot: Slot) -> tuple[Slot, ...]:
    """A slot and those that share space with it, whether or not the cell has them."""
    parts = tuple(Part) if slot.part is Part.FORTY else (slot.part, Part.FORTY)
    return tuple(Slot(slot.stack, slot.tier, part) for part in parts)
