"""Divides a loaded section into locations, one on or under each hatch lid."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import groupby

from engines.problem import COLUMNS, Address, Cell, Container, Part, Problem, Slot, Stack, overlapping
from stowtui.document import Location
from stowtui.vessel.centres import CentreEstimator
from stowtui.vessel.file_warnings import FileWarnings
from stowtui.vessel.positions import across
from stowtui.vessel.profile import RowSlot, Section, ShipRow
from stowtui.vessel.records import CargoRecord
from stowtui.vessel.sections import LoadedSection

NO_PROFILE = "No vessel profile: only the slots and plugs that the cargo proves are known."
NOT_IN_PROFILE = "Not in the vessel profile: only the slots and plugs that the cargo proves are known."
OVERLAPPING_LOCKS = "Left unlocked, since they overlap another locked container"

_cell = cache(Cell)  # a ship has thousands of cells, of a few kinds


def section_locations(
    loaded: LoadedSection,
    ports: tuple[str, ...],
    container_of: Callable[[CargoRecord], Container],
    estimator: CentreEstimator,
    unprofiled: str,
    warnings: FileWarnings,
) -> Iterator[Location]:
    """`unprofiled` is the note for a location that no profile describes."""
    section = loaded.section
    if not (groups := _rows_by_lid(section)):
        return
    blocked = loaded.blocked()
    # Every location of a section has the same tiers, so that they line up in an area.
    used = {place.tier for row in section.rows.values() for place in row.slots}
    tiers = tuple(range(min(used), max(used) + 1, loaded.step))
    for number, rows in enumerate(groups, 1):
        cargo = [stowed for stowed in loaded.cargo if stowed.row in rows]
        containers = tuple(container_of(stowed.record) for stowed in cargo)
        plan = {record.container.id: _slot(rows, tiers, row, place) for record, row, place in cargo}
        problem = Problem(
            tuple(_stack(loaded, row, tiers, estimator) for row in rows),
            containers,
            ports,
            blocked=frozenset(
                _slot(rows, tiers, row, place)
                for row, place in blocked
                if row in rows and _has_space(section.rows[row], place)
            ),
        )
        bay = f"{section.bays[Part.FORTY]:02d}"
        name, title = (f"D{bay}", f"Bay {bay} deck") if section.on_deck else (bay, f"Bay {bay} hold")
        if len(groups) > 1:
            name, title = f"{name}-{number}", f"{title}, rows {rows[0]:02d}-{rows[-1]:02d}"
        notes = () if any(section.rows[row].profiled for row in rows) else (unprofiled,)
        fixed = (stowed.record.container.id for stowed in cargo if stowed.record.locked)
        yield with_locks(Location(name, problem, plan, title=title, notes=notes), fixed, warnings)


def with_locks(location: Location, names: Iterable[str], warnings: FileWarnings) -> Location:
    """Locks containers where they stand. One in a slot that it cannot have is named, and left free."""
    problem = location.problem
    if not (wanted := [name for name in names if name in location.plan and name not in problem.locked]):
        return location
    locked = dict(problem.locked)
    taken = {other for slot in locked.values() for other in overlapping(slot)}
    for name in wanted:
        slot = location.plan[name]
        if slot in taken:
            warnings.add(OVERLAPPING_LOCKS, name)
        elif (
            not problem.has_slot(slot)
            or problem.is_blocked(slot)
            or slot.length != problem.by_id[name].length
        ):
            warnings.add("Left unlocked, since their slots cannot take them", name)
        else:
            locked[name] = slot
            taken.update(overlapping(slot))
    return replace(location, problem=replace(problem, locked=locked))


def nearest_span(spans: Sequence[tuple[int, int]], row: int) -> int:
    """The index of the first span of rows that covers a row, or else of the closest."""
    return min(range(len(spans)), key=lambda index: _distance(spans[index], row))


def _distance(span: tuple[int, int], row: int) -> int:
    port, starboard = sorted(map(across, span))
    return max(0, port - across(row), across(row) - starboard)


def _rows_by_lid(section: Section) -> list[list[int]]:
    """A row in a hold is under the nearest lid. Neighbours on deck that stand on none go together."""

    def lid(row: int) -> int | None:
        if not section.lids:
            return None
        nearest = nearest_span(section.lids, row)
        return None if section.on_deck and _distance(section.lids[nearest], row) else nearest

    rows = sorted((number for number, row in section.rows.items() if row.slots), key=across)
    return [list(group) for _, group in groupby(rows, lid)]


def _slot(rows: list[int], tiers: tuple[int, ...], row: int, place: RowSlot) -> Slot:
    return Slot(rows.index(row), tiers.index(place.tier), place.part)


def _has_space(row: ShipRow, place: RowSlot) -> bool:
    return any(RowSlot(place.tier, slot.part) in row.slots for slot in overlapping(Slot(0, 0, place.part)))


def _stack(loaded: LoadedSection, number: int, tiers: tuple[int, ...], estimator: CentreEstimator) -> Stack:
    section, (fore, aft, forty) = loaded.section, Part
    row = section.rows[number]
    slots, plugs = row.slots, row.plugs
    cells = (
        _cell(
            (tier, fore) in slots,
            (tier, aft) in slots,
            (tier, forty) in slots,
            (tier, fore) in plugs,
            (tier, aft) in plugs,
            (tier, forty) in slots and loaded.takes_45(number, tier),
        )
        for tier in tiers
    )
    fore_height, aft_height = map(row.height_limits.get, COLUMNS)
    alike = fore_height == aft_height
    return Stack(
        tuple(cells),
        height_limit=fore_height if alike else None,
        limits_20=(row.weight_limits.get(fore), row.weight_limits.get(aft)),
        limit_40=row.weight_limits.get(forty),
        address=Address(
            section.bays, number, tiers, estimator.centres(section, number, tiers), section.compartment
        ),
        on_deck=section.on_deck,
        column_heights=(None, None) if alike else (fore_height, aft_height),
    )
