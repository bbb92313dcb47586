"""Divides a loaded hold into locations, one under each hatch lid."""

from collections.abc import Callable, Iterator, Sequence

from engines.problem import COLUMNS, Address, Cell, Container, Part, Problem, Slot, Stack, overlapping
from stowtui.document import DeckContainer, Location
from stowtui.vessel.file_warnings import FileWarnings
from stowtui.vessel.holds import LoadedHold
from stowtui.vessel.positions import across
from stowtui.vessel.profile import RowSlot, Section, ShipRow
from stowtui.vessel.records import CargoRecord

NO_PROFILE = "No vessel profile: only the slots and plugs that the cargo proves are known."
UNEQUAL_HEIGHTS = "Where the halves of a stack have different height limits, only the higher is checked."


def hold_locations(
    loaded: LoadedHold,
    ports: tuple[str, ...],
    container_of: Callable[[CargoRecord], Container],
    warnings: FileWarnings,
) -> Iterator[Location]:
    hold = loaded.hold
    groups = _rows_by_lid(hold)
    blocked = loaded.blocked()
    # Every location of a bay has the same tiers, so that they line up in an area.
    used = [place.tier for row in hold.rows.values() for place in row.slots]
    tiers = tuple(range(min(used), max(used) + 1, loaded.step))
    deck: dict[int, list[DeckContainer]] = {}
    for record in loaded.deck:
        if record.position:
            nearest = _nearest([(rows[0], rows[-1]) for rows in groups], record.position.row)
            deck.setdefault(nearest, []).append(DeckContainer(container_of(record), str(record.position)))
    for number, rows in enumerate(groups):
        cargo = [stowed for stowed in loaded.cargo if stowed.row in rows]
        containers = tuple(container_of(stowed.record) for stowed in cargo)
        plan = {record.container.id: _slot(rows, tiers, row, place) for record, row, place in cargo}
        fixed = [c.id for own, c in zip(cargo, containers, strict=True) if c.special or own.record.locked]
        problem = Problem(
            tuple(_stack(hold, row, tiers) for row in rows),
            containers,
            ports,
            _locks(fixed, plan, warnings),
            frozenset(
                _slot(rows, tiers, row, place)
                for row, place in blocked
                if row in rows and _has_space(hold.rows[row], place)
            ),
        )
        name = f"{hold.bays[Part.FORTY]:02d}"
        title = f"Bay {name} hold"
        if len(groups) > 1:
            name, title = f"{name}-{number + 1}", f"{title}, rows {rows[0]:02d}-{rows[-1]:02d}"
        notes = tuple(_notes([hold.rows[row] for row in rows]))
        yield Location(name, problem, plan, title=title, notes=notes, deck=tuple(deck.get(number, ())))


def _rows_by_lid(hold: Section) -> list[list[int]]:
    groups: dict[int, list[int]] = {}
    for row in sorted((number for number, row in hold.rows.items() if row.slots), key=across):
        groups.setdefault(_nearest(hold.lids, row) if hold.lids else 0, []).append(row)
    return list(groups.values())


def _nearest(spans: Sequence[tuple[int, int]], row: int) -> int:
    """The index of the first span of rows that covers a row, or else of the closest."""

    def distance(index: int) -> int:
        port, starboard = sorted(map(across, spans[index]))
        return max(0, port - across(row), across(row) - starboard)

    return min(range(len(spans)), key=distance)


def _slot(rows: list[int], tiers: tuple[int, ...], row: int, place: RowSlot) -> Slot:
    return Slot(rows.index(row), tiers.index(place.tier), place.part)


def _has_space(row: ShipRow, place: RowSlot) -> bool:
    return any(RowSlot(place.tier, slot.part) in row.slots for slot in overlapping(Slot(0, 0, place.part)))


def _stack(hold: Section, number: int, tiers: tuple[int, ...]) -> Stack:
    row = hold.rows[number]
    cells = (
        Cell(
            *(RowSlot(tier, part) in row.slots for part in Part),
            *(RowSlot(tier, column) in row.plugs for column in COLUMNS),
        )
        for tier in tiers
    )
    return Stack(
        tuple(cells),
        height_limit=max(row.height_limits.values(), default=None),
        limits_20=(row.weight_limits.get(Part.FORE), row.weight_limits.get(Part.AFT)),
        limit_40=row.weight_limits.get(Part.FORTY),
        address=Address(hold.bays, number, tiers),
    )


def _locks(names: list[str], plan: dict[str, Slot], warnings: FileWarnings) -> dict[str, Slot]:
    locked: dict[str, Slot] = {}
    taken: set[Slot] = set()
    for name in names:
        if plan[name] in taken:
            warnings.add("Left unlocked, since they overlap another locked container", name)
        else:
            locked[name] = plan[name]
            taken.update(overlapping(plan[name]))
    return locked


def _notes(rows: list[ShipRow]) -> Iterator[str]:
    if not any(row.profiled for row in rows):
        yield NO_PROFILE
    if any(len(set(row.height_limits.values())) > 1 for row in rows):
        yield UNEQUAL_HEIGHTS
