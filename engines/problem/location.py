"""The slots, stacks and rules of one location, and the problem that they make with its cargo."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from enum import IntEnum
from functools import cache, cached_property
from types import MappingProxyType
from typing import Literal, NamedTuple

from engines.errors import InputError
from engines.problem.cargo import MAX_HEIGHT, MAX_WEIGHT, Container

RELAXABLE = ("even", "weight", "overstow", "reefer", "height", "tier", "lid", "segregation")
MAX_TIERS = 30  # of one stack; the largest ships have 13 on deck


class Part(IntEnum):
    """The part of a cell that a slot takes. FORE and AFT also name the columns of a stack."""

    FORE = 0
    AFT = 1
    FORTY = 2

    @property
    def columns(self) -> tuple[Part, ...]:
        return COLUMNS if self is Part.FORTY else (self,)


COLUMNS = (Part.FORE, Part.AFT)
PARTS = tuple(Part)
"""Much quicker to go through than the enum."""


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
    """The slots and plugs of one tier of a stack. `Cell()` takes 20's and 40's; `HULL` takes nothing."""

    fore: bool = True
    aft: bool = True
    forty: bool = True
    fore_plug: bool = False
    aft_plug: bool = False
    forty_five: bool = False
    """Whether it takes a box that is longer than 40'."""

    def takes(self, part: Part) -> bool:
        return (self.fore, self.aft, self.forty)[part]

    def has_plug(self, part: Part) -> bool:
        return (self.fore_plug, self.aft_plug, self.fore_plug or self.aft_plug)[part]


HULL = Cell(fore=False, aft=False, forty=False)


class Centres(NamedTuple):
    """Where the containers of a stack have their centres: millimetres forward, to starboard and up."""

    lcg: tuple[int, ...]
    """Indexed by `Part`."""
    tcg: int
    vcg: tuple[int, ...]
    """One for each cell, bottom up."""
    estimated: bool = False
    """They come from nominal pitches, and not from a profile."""


@dataclass(frozen=True)
class Address:
    """The ISO bay, row and tier numbers of a stack."""

    bays: tuple[int, int, int]
    """Indexed by `Part`."""
    row: int
    tiers: tuple[int, ...]
    """One number for each cell, bottom up."""
    centres: Centres | None = None
    compartment: int | None = None
    """Holds with the same number have no bulkhead between them. None is unknown."""


class Berth(NamedTuple):
    """A container in one slot of a stack."""

    container: str
    tier: int
    part: Part


class Excuse(NamedTuple):
    """A breach that a stack tolerates. Native files store these, so the names of the faults are a format."""

    fault: str
    """The name of a slot test, an order or a limit, or `fore support`, `aft support`, `on 40'` or `even`."""
    berths: tuple[Berth, ...] = ()
    """It holds while all are there: one, an upper and a lower one, or none for a limit."""
    amount: int = 0
    """The most grams or millimetres that it excuses: under a limit, or of a container over its tier's cap."""
    limit: int = 0
    """The limit that was exceeded. The excuse lapses under a lower one."""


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
    on_deck: bool = False
    column_heights: tuple[int | None, int | None] = (None, None)
    """Limits for the fore and the aft column, besides `height_limit` for both. Read `height_limits`."""
    excuses: tuple[Excuse, ...] = ()

    @cached_property
    def height_limits(self) -> tuple[int | None, ...]:
        """The one that binds in each column."""
        return tuple(
            min((limit for limit in (own, self.height_limit) if limit is not None), default=None)
            for own in self.column_heights
        )

    @cached_property
    def floors(self) -> tuple[int, ...]:
        """The lowest tier of each column; the number of cells for a column without slots."""
        return tuple(
            next((tier for tier, c in enumerate(self.cells) if c.forty or c.takes(column)), len(self.cells))
            for column in COLUMNS
        )

    def level(self, slot: Slot) -> int:
        """1 on the lowest floor of the slot's columns."""
        return slot.tier + 1 - (min(self.floors) if slot.part is Part.FORTY else self.floors[slot.part])


@dataclass(frozen=True)
class Rules:
    relaxed: frozenset[str] = frozenset()
    overstow: Literal["column", "cell"] = "column"
    max_overstows: int = 0
    """How many containers may stand above an earlier one, not counting pairs that are both locked."""
    stack_weights: Literal["separate", "shared"] = "separate"
    """`shared` also counts half the 40's against each 20' limit."""
    tier_caps: tuple[int, ...] = ()
    """The most that one container on deck may weigh, from level 2 up. The last one repeats."""

    def __post_init__(self) -> None:
        for name in sorted(self.relaxed - set(RELAXABLE)):
            raise InputError(f"cannot relax '{name}': choose from {', '.join(RELAXABLE)}")
        if self.overstow not in ("column", "cell"):
            raise InputError(f"overstow must be 'column' or 'cell', not '{self.overstow}'")
        if self.max_overstows < 0:
            raise InputError("the number of overstows allowed cannot be negative")
        if self.stack_weights not in ("separate", "shared"):
            raise InputError(f"stack weights must be 'separate' or 'shared', not '{self.stack_weights}'")
        if not all(0 <= cap <= MAX_WEIGHT for cap in self.tier_caps):
            raise InputError("a tier has an impossible weight cap")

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
    barred: Mapping[str, Mapping[Slot, str]] = field(default_factory=dict)
    """By container id, slots that `segregation` forbids, each with why: "is 2.4 m from C7, class 3"."""
    lid_barred: Mapping[str, Mapping[Slot, str]] = field(default_factory=dict)
    """The same for the rule `lid`."""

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
            for part in PARTS
            if cell.takes(part)
        )

    @cached_property
    def excused(self) -> frozenset[str]:
        """The ids that some excuse names. They may be of containers that have left."""
        return frozenset(self.excused_slots)

    @cached_property
    def excused_slots(self) -> Mapping[str, set[Slot]]:
        """For each of `excused`, the slots in which an excuse names it."""
        slots = defaultdict(set)
        for _, *placements in self._excuses:
            for name, slot in placements:
                slots[name].add(slot)
        return dict(slots)

    def excuse(self, fault: str, *placements: tuple[str, Slot]) -> Excuse | None:
        """The one for a fault of a container in a slot, or of an upper and a lower one."""
        return self._excuses.get((fault, *placements))

    @cached_property
    def _excuses(self) -> Mapping[tuple[str, *tuple[tuple[str, Slot], ...]], Excuse]:
        return {
            (excuse.fault, *((name, Slot(number, tier, part)) for name, tier, part in excuse.berths)): excuse
            for number, stack in enumerate(self.stacks)
            for excuse in stack.excuses
            if excuse.berths and all(self.has_slot(Slot(number, *berth[1:])) for berth in excuse.berths)
        }

    def tier_cap(self, slot: Slot) -> int | None:
        """The most that a container in a slot may weigh, whether or not `tier` is relaxed."""
        caps, stack = self.rules.tier_caps, self.stacks[slot.stack]
        level = stack.level(slot) if caps and stack.on_deck else 1
        return caps[min(level - 2, len(caps) - 1)] if level > 1 else None

    @property
    def cell_count(self) -> int:
        return len({slot[:2] for slot in self.slots})

    def cell(self, slot: Slot) -> Cell:
        """The cell of a slot; hull for one outside the grid."""
        stack, tier, _ = slot
        cells = self.stacks[stack].cells if 0 <= stack < len(self.stacks) else ()
        return cells[tier] if 0 <= tier < len(cells) else HULL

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
            if not 0 < container.height <= container.full_height <= MAX_HEIGHT:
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
            if self.is_blocked(slot) and not self.excuse("blocked", (name, slot)):
                raise InputError(f"container {name} is locked in {slot}, which is blocked")
            for other in overlapping(slot):
                if other in taken:
                    raise InputError(f"containers {taken[other]} and {name} are both locked in {slot}")
            taken[slot] = name


@cache
def overlapping(slot: Slot) -> tuple[Slot, ...]:
    """A slot and those that share space with it, whether or not the cell has them."""
    parts = PARTS if slot.part is Part.FORTY else (slot.part, Part.FORTY)
    return tuple(Slot(slot.stack, slot.tier, part) for part in parts)


def check_tiers(count: int, stack: str = "the stack") -> None:
    if count > MAX_TIERS:
        raise InputError(
            f"{stack} has {count:,} tiers and the limit is {MAX_TIERS}: "
            "give it one cell for each container of its height, and the deck a stack of its own"
        )
