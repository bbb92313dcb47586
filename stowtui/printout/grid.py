"""A location as rows and columns of boxes, each told by letters and signs and never by colour alone."""

from collections import defaultdict
from dataclasses import dataclass
from enum import Enum

from engines.problem import COLUMNS, Container, Part, Problem, Slot
from engines.problem.naming import stack_label
from stowtui.document import Location
from stowtui.signs import port_letter as port_letter

_STANDARD_HEIGHT = 2600


class Sign(Enum):
    """The name, in lower case, is the meaning."""

    FREE = "."
    FREE_WITH_PLUG = "*"
    KEPT_EMPTY = "-"
    BLOCKED = "x"
    NO_SLOT = "#"


MARKS = {"h": "over 8'6\"", "r": "live reefer", "s": "special cargo", "=": "locked", "!": "in a breach"}


@dataclass(frozen=True)
class Cargo:
    container: Container
    marks: str


@dataclass(frozen=True)
class Box:
    part: Part
    content: Cargo | Sign


@dataclass(frozen=True)
class Column:
    heading: str
    cells: list[list[Box]]
    """Top down. Boxes overlap only where the plan is broken."""
    totals: dict[str, str]


@dataclass(frozen=True)
class Grid:
    tiers: list[str]
    columns: list[Column]

    @property
    def total_names(self) -> list[str]:
        """The totals and limits that any stack has."""
        names = self.columns[0].totals if self.columns else {}
        return [name for name in names if any(column.totals[name] for column in self.columns)]


def mark_cargo(problem: Problem, container: Container, breaching: set[str]) -> Cargo:
    applies = (
        container.height > _STANDARD_HEIGHT,
        container.reefer,
        container.special,
        container.id in problem.locked,
        container.id in breaching,
    )
    return Cargo(container, "".join(mark for mark, yes in zip(MARKS, applies, strict=True) if yes))


def make_grid(location: Location, stowed: list[tuple[Slot, Cargo]]) -> Grid:
    problem = location.problem
    iso = all(stack.address for stack in problem.stacks)
    numbers = [s.address.tiers if iso and s.address else range(1, len(s.cells) + 1) for s in problem.stacks]
    tiers = sorted({tier for stack in numbers for tier in stack}, reverse=True)
    cargo: dict[tuple[int, int], list[Box]] = defaultdict(list)
    for slot, item in stowed:
        cargo[slot.stack, slot.tier].append(Box(slot.part, item))
    columns = []
    for stack, own in enumerate(numbers):
        levels = [own.index(tier) if tier in own else None for tier in tiers]
        cells = [
            [Box(Part.FORTY, Sign.NO_SLOT)]
            if n is None
            else _boxes(location, Slot(stack, n), cargo[stack, n])
            for n in levels
        ]
        load = [(slot.part, item.container) for slot, item in stowed if slot.stack == stack]
        columns.append(Column(stack_label(problem, stack), cells, _totals(problem, stack, load)))
    return Grid([f"{tier:02d}" if iso else str(tier) for tier in tiers], columns)


def _boxes(location: Location, cell: Slot, cargo: list[Box]) -> list[Box]:
    taken = {column for box in cargo for column in box.part.columns}
    spare = [Box(c, _sign(location, cell._replace(part=c))) for c in COLUMNS if c not in taken]
    if len(spare) == 2 and spare[0].content is spare[1].content:
        return [Box(Part.FORTY, spare[0].content)]
    return sorted(cargo + spare, key=lambda box: (box.part is not Part.FORTY, box.part))


def _sign(location: Location, half: Slot) -> Sign:
    problem = location.problem
    slots = [slot for slot in (half, half._replace(part=Part.FORTY)) if problem.has_slot(slot)]
    if not slots:
        return Sign.NO_SLOT
    if problem.is_blocked(half):
        return Sign.BLOCKED
    if not location.kept_empty.isdisjoint(slots):
        return Sign.KEPT_EMPTY
    return Sign.FREE_WITH_PLUG if problem.has_plug(slots[0]) else Sign.FREE


def _totals(problem: Problem, number: int, load: list[tuple[Part, Container]]) -> dict[str, str]:
    stack = problem.stacks[number]
    height = max(sum(c.height for part, c in load if column in part.columns) for column in COLUMNS)
    twenties = [sum(c.weight for part, c in load if part is column) for column in COLUMNS]
    forties = sum(c.weight for part, c in load if part is Part.FORTY)
    # A profile's limits do not apply to the total, so each is shown under the load that it bounds.
    loads_20 = [
        None if limit is None else weight + forties / 2
        for weight, limit in zip(twenties, stack.limits_20, strict=True)
    ]
    return {
        "weight t": _amount(sum(twenties) + forties, 1e6),
        "limit t": _amount(stack.weight_limit, 1e6),
        "20' load t": _halves(*loads_20),
        "20' lim t": _halves(*stack.limits_20),
        "40' load t": _amount(None if stack.limit_40 is None else forties + sum(twenties) / 2, 1e6),
        "40' lim t": _amount(stack.limit_40, 1e6),
        "height m": _amount(height, 1e3),
        "limit m": _amount(stack.height_limit, 1e3),
    }


def _halves(fore: float | None, aft: float | None) -> str:
    return ":".join(dict.fromkeys(_amount(grams, 1e6) for grams in (fore, aft)))


def _amount(value: float | None, unit: float) -> str:
    return "" if value is None else f"{value / unit:.1f}"
