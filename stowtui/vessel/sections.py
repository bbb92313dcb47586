"""Puts cargo into a section, adds the slots and plugs that it proves, and finds the space that it blocks."""

from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass, field
from itertools import chain
from typing import NamedTuple

from engines.problem import COLUMNS, Container, Part
from stowtui.vessel.file_warnings import FileWarnings
from stowtui.vessel.positions import Position, across
from stowtui.vessel.profile import RowSlot, Section, ShipRow
from stowtui.vessel.records import CargoRecord
from stowtui.vessel.sizes import STANDARD

_WIDTH = 2438
_MOST_TIERS_OVERHUNG = 12


class Tiering(NamedTuple):
    """How a ship numbers its tiers, on deck or below."""

    step: int = 2
    """From one tier to the next. Where it is 2, a number in between is the lower half of a cell."""
    first: int = 0
    """Any number of a whole tier."""

    @classmethod
    def of(cls, stowed: Sequence[int], profiled: Set[int]) -> "Tiering":
        """ISO numbers full-height tiers 02, 04, 06, but some small ships count 1, 2, 3, or 81, 83, 85."""
        numbers = {*profiled, *stowed}
        if len(numbers) > 1 and all(tier % 2 for tier in numbers):
            return cls(2, 1)
        counts = any(tier % 2 for tier in profiled) or sum(tier % 2 for tier in stowed) > len(stowed) / 3
        return cls(1 if counts else 2)


class Stowed(NamedTuple):
    record: CargoRecord
    row: int
    place: RowSlot


@dataclass
class LoadedSection:
    section: Section
    tiering: Tiering
    cargo: list[Stowed] = field(default_factory=list)
    lost: list[Position] = field(default_factory=list)
    _long: set[tuple[int, int]] = field(default_factory=set)
    """The rows and tiers in which cargo proves a 45' cell."""

    def __post_init__(self) -> None:
        self.step = self.tiering.step
        self.profiled = any(row.profiled for row in self.section.rows.values())

    def place(self, position: Position, length: int) -> RowSlot:
        tier = position.tier + (position.tier - self.tiering.first) % self.step
        return RowSlot(tier, self.section.part_at(position.bay, length))

    def witness(self, container: Container, position: Position) -> bool:
        """Takes cargo of another voyage as proof of its slot, plug and 45' cell. True if the slot is new."""
        row, place = self.section.row(position.row), self.place(position, container.length)
        new = place not in row.slots
        row.slots.add(place)
        if container.reefer:
            _add_plug(row, place)
        if container.feet > 40:
            self._long.add((position.row, place.tier))
        return new

    def stow(self, record: CargoRecord, position: Position, warnings: FileWarnings) -> None:
        """The plan is trusted over the profile, except where that says that a cell takes no 45'."""
        container = record.container
        row, place = self.section.row(position.row), self.place(position, container.length)
        if container.feet > 40 and (row.forty_fives is None or place not in row.slots):
            self._long.add((position.row, place.tier))
        if place not in row.slots:
            row.slots.add(place)
            if self.profiled:
                warnings.add("Positions that the profile lacks, taken from the plan", str(position))
        if container.reefer and _add_plug(row, place) and row.profiled:
            warnings.add("Live reefers where the profile has no plug; the plan is trusted", str(position))
        self.cargo.append(Stowed(record, position.row, place))

    def takes_45(self, row: int, tier: int) -> bool:
        return (row, tier) in self._long or tier in (self.section.rows[row].forty_fives or ())

    def infer_slots(self) -> None:
        """In rows without a profile, add the empty space that the file proves to be there."""
        for row in self.section.rows.values():
            if row.slots and not row.profiled:
                row.slots.update(list(_enclosed(row, self.step)))
        for number, place in sorted(self._lost_places()):
            under = self.section.rows.get(number, ShipRow())
            # Only on top of what is known: a lost slot lower down would move the floor.
            below = (known.part.columns for known in under.slots if known.tier == place.tier - self.step)
            if not under.profiled and set(place.part.columns) <= set(chain.from_iterable(below)):
                under.slots.add(place)

    def _lost_places(self) -> list[tuple[int, RowSlot]]:
        return [(at.row, self.place(at, 20 if at.bay % 2 else 40)) for at in self.lost]

    def blocked(self) -> set[tuple[int, RowSlot]]:
        """Lost slots and the cells that out-of-gauge cargo takes, unless the plan has a container there."""
        wanted = self._lost_places()
        wanted += [
            space
            for stowed in self.cargo
            if any(stowed.record.container.overhang)
            for space in self._overhung(stowed)
        ]
        if not wanted:
            return set()
        taken = {(row, place.tier, column) for _, row, place in self.cargo for column in place.part.columns}
        blocked = set()
        for row, place in wanted:
            free = [column for column in place.part.columns if (row, place.tier, column) not in taken]
            if free:
                blocked.add(
                    (row, place if len(free) == len(place.part.columns) else RowSlot(place.tier, free[0]))
                )
        return blocked

    def _overhung(self, stowed: Stowed) -> Iterator[tuple[int, RowSlot]]:
        overhang, (tier, part) = stowed.record.container.overhang, stowed.place
        rows = sorted(self.section.rows, key=across)
        if (part is Part.AFT and overhang.fore) or (part is Part.FORE and overhang.aft):
            part = Part.FORTY
        levels = range(min(_MOST_TIERS_OVERHUNG, _cells(overhang.top, STANDARD)) + 1)
        for row in rows:
            distance = _rows_apart(stowed.row, row, rows)
            if -_cells(overhang.port, _WIDTH) <= distance <= _cells(overhang.starboard, _WIDTH):
                yield from ((row, RowSlot(tier + level * self.step, part)) for level in levels)


def _add_plug(row: ShipRow, place: RowSlot) -> bool:
    """Whether it was lacking."""
    halves = [RowSlot(place.tier, column) for column in place.part.columns]
    if lacking := row.plugs.isdisjoint(halves):
        # A 40' proves one plug, but not in which half: prefer a half where no 20' could rely on it.
        row.plugs.add(next((half for half in halves if half not in row.slots), halves[-1]))
    return lacking


def _cells(millimetres: int, size: int) -> int:
    return -(-millimetres // size)


def _rows_apart(start: int, end: int, rows: Sequence[int]) -> int:
    """Positive to starboard. Without a row 00, rows 02 and 01 are next to each other."""
    distance = across(end) - across(start)
    if 0 not in rows and across(start) * across(end) < 0:
        distance -= 1 if distance > 0 else -1
    return distance


def _enclosed(row: ShipRow, step: int) -> Iterator[RowSlot]:
    """Empty space with cargo below it and cargo beside or above it, which therefore cannot be hull."""
    top = max(place.tier for place in row.slots)
    for column in COLUMNS:
        filled = {place.tier for place in row.slots if column in place.part.columns}
        for tier in range(min(filled, default=top + 1), top + 1, step):
            if tier not in filled:
                # It takes the length that its own cell, or else the next one up, is seen to take.
                nearest = min(place for place in row.slots if place.tier >= tier)
                yield RowSlot(tier, Part.FORTY if nearest.part is Part.FORTY else column)
