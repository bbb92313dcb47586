"""A bay as rows and columns of boxes, each told by letters and signs and never by colour alone."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from engines.problem import COLUMNS, Container, Part, Slot
from engines.problem.naming import row_label
from engines.rules.loads import stack_sums
from stowtui.document import Location
from stowtui.formats import printable
from stowtui.signs import Sign
from stowtui.vessel.positions import across


class Box(NamedTuple):
    part: Part
    signs: str
    """In ASCII. Empty without a container, it is open air."""
    container: Container | None = None


class Column(NamedTuple):
    cells: list[list[Box]]
    """Top down. Boxes overlap only where the plan is broken."""
    totals: dict[str, str]


class Level(NamedTuple):
    """The deck or the hold."""

    tiers: list[str]
    columns: list[Column]
    total_names: list[str]
    """The totals and limits that any stack has."""


class CrossSection(NamedTuple):
    headings: list[str]
    """From port to starboard."""
    levels: list[Level]
    """Top down."""
    lids: list[str]
    """Where there are two levels: under each heading, the deck location on its lid; empty for no lid."""
    bays: tuple[int, ...]
    """The numbers of the fore, aft and 40' bay, where they are known."""

    @property
    def boxes(self) -> list[Box]:
        return [box for level in self.levels for c in level.columns for cell in c.cells for box in cell]


_AIR = [Box(Part.FORTY, "")]
_HULL = [Box(Part.FORTY, Sign.HULL.ascii)]


def has_addresses(location: Location) -> bool:
    return all(stack.address for stack in location.problem.stacks)


def rows_of(location: Location) -> list[int]:
    """ISO rows, or else the numbers of the stacks."""
    iso = has_addresses(location)
    return [s.address.row if iso and s.address else n for n, s in enumerate(location.problem.stacks)]


def cross_section(locations: Sequence[Location], marks: Mapping[str, str]) -> CrossSection:
    """Of one location, or of several in one bay. `marks` has the signs of each container."""
    stacks = [stack for location in locations for stack in _stacks(location, marks)]
    headings = {stack.row: stack.heading for stack in stacks}
    rows = sorted(headings, key=across) if len(locations) > 1 else list(headings)
    decks, holds = ([stack for stack in stacks if stack.location.on_deck == side] for side in (True, False))
    hold_rows = {stack.row for stack in holds}
    on_lids = {stack.location.name for stack in decks if stack.row in hold_rows}
    lids = {stack.row: stack.location.name for stack in decks if stack.location.name in on_lids}
    address = locations[0].problem.stacks[0].address
    return CrossSection(
        [headings[row] for row in rows],
        [_level(own, rows) for own in (decks, holds) if own],
        [printable(lids.get(row, "")) for row in rows],
        address.bays if address else (),
    )


class _DrawnStack(NamedTuple):
    location: Location
    row: int
    heading: str
    cells: dict[int, list[Box]]
    """By the tier's number."""
    totals: dict[str, str]


def _level(stacks: Sequence[_DrawnStack], rows: Sequence[int]) -> Level:
    tiers = sorted({tier for stack in stacks for tier in stack.cells}, reverse=True)
    location = stacks[0].location
    names = [name for name in stacks[0].totals if any(stack.totals[name] for stack in stacks)]
    outside = _AIR if location.on_deck else _HULL
    columns = {s.row: Column([s.cells.get(tier, outside) for tier in tiers], s.totals) for s in stacks}
    absent = Column([_AIR] * len(tiers), dict.fromkeys(names, ""))
    labels = [f"{tier:02d}" if has_addresses(location) else str(tier) for tier in tiers]
    return Level(labels, [columns.get(row, absent) for row in rows], names)


def _stacks(location: Location, marks: Mapping[str, str]) -> list[_DrawnStack]:
    problem, iso = location.problem, has_addresses(location)
    cargo: dict[tuple[int, int], list[Box]] = defaultdict(list)
    for name, slot in location.plan.items():
        cargo[slot.stack, slot.tier].append(Box(slot.part, marks[name], problem.by_id[name]))
    stacks = []
    for n, (row, stack) in enumerate(zip(rows_of(location), problem.stacks, strict=True)):
        numbers = stack.address.tiers if iso and stack.address else range(1, len(stack.cells) + 1)
        cells = {number: _boxes(location, n, tier, cargo[n, tier]) for tier, number in enumerate(numbers)}
        stacks.append(_DrawnStack(location, row, row_label(problem, n), cells, _totals(location, n)))
    return stacks


def _boxes(location: Location, stack: int, tier: int, cargo: list[Box]) -> list[Box]:
    taken = {column for box in cargo for column in box.part.columns}
    spare = [Box(c, _free_signs(location, Slot(stack, tier, c))) for c in COLUMNS if c not in taken]
    if len(spare) == 2 and spare[0].signs == spare[1].signs:
        return [Box(Part.FORTY, spare[0].signs)]
    return sorted(cargo + spare, key=lambda box: (box.part is not Part.FORTY, box.part))


def _free_signs(location: Location, half: Slot) -> str:
    problem = location.problem
    slots = [slot for slot in (half, half._replace(part=Part.FORTY)) if problem.has_slot(slot)]
    if not slots:
        return "" if location.on_deck else Sign.HULL.ascii
    if problem.is_blocked(half):
        return Sign.BLOCKED.ascii
    if not location.kept_empty.isdisjoint(slots):
        return Sign.KEPT_EMPTY.ascii
    return Sign.OPEN.ascii + Sign.PLUG.ascii * problem.has_plug(slots[0])


def _totals(location: Location, stack: int) -> dict[str, str]:
    sums = stack_sums(location.problem, location.plan, stack)
    used = {limit.name: amount for limit, amount in sums}
    most = {limit.name: limit.most for limit, _ in sums}
    totals = {"weight t": _amounts(1e6, used["limit"]), "limit t": _amounts(1e6, most["limit"])}
    # A profile's limits do not apply to the total, so each is shown under the load that it bounds.
    for length in ("20'", "40'"):
        names = [name for name in used if length in name]
        totals[f"{length} load t"] = _amounts(1e6, *(None if most[n] is None else used[n] for n in names))
        totals[f"{length} lim t"] = _amounts(1e6, *(most[n] for n in names))
    heights = [limit.name for limit, _ in sums if limit.measure == "height"]
    totals["height m"] = _amounts(1e3, max(used[name] for name in heights))
    return totals | {"limit m": _amounts(1e3, *(most[name] for name in heights))}


def _amounts(unit: float, *values: float | None) -> str:
    """One figure, or `fore:aft` where they differ."""
    return ":".join(dict.fromkeys("" if value is None else f"{value / unit:.1f}" for value in values))
