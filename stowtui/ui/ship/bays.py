"""The ship as bays of rows and tiers, in which the locations are laid side by side."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from engines.problem import HULL, Container, Part, Slot
from engines.ship import Location, Ship, Spot


class ShipTier(NamedTuple):
    """A tier of the ship. They sort from the keel up."""

    on_deck: bool
    number: int


class BayCell(NamedTuple):
    """A cell of a bay."""

    across: int
    """The row, counted so that rows sort from port to starboard."""
    level: ShipTier


class Layer(NamedTuple):
    """One tier of one location."""

    halves: int
    """Its room, in 20' slots."""
    cargo: list[Container]


class Bay:
    def __init__(self, first: Location) -> None:
        self.locations = [first]
        self.numbered = first.problem.stacks[0].address is not None
        self.label = f"{first.bay:02d}" if self.numbered else first.name
        self.title = f"Bay {self.label}" if self.numbered else first.title or first.name

    @cached_property
    def cells(self) -> Mapping[BayCell, Spot]:
        """Each by its 40' slot, which the cell may lack."""
        return {place: spot for each in self.locations for place, spot in each.derived(_cells).items()}

    @cached_property
    def rows(self) -> list[int]:
        return sorted({place.across for place in self.cells})

    @cached_property
    def levels(self) -> list[ShipTier]:
        return sorted({place.level for place in self.cells})

    def row_name(self, across: int) -> str:
        return f"{abs(across):02d}" if self.numbered else str(across)

    def section(self, on_deck: bool) -> list[Location]:
        return [location for location in self.locations if location.on_deck == on_deck]

    def nearest(self, place: BayCell) -> BayCell | None:
        """On the same side of the lids if it can be, and then in the same row."""
        if place in self.cells:
            return place

        def distance(other: BayCell) -> tuple[bool, int, int]:
            crosses = other.level.on_deck != place.level.on_deck
            height = other.level.number - (0 if crosses else place.level.number)
            # Across the lids, the nearest cells are those next to them.
            steps = (height if other.level.on_deck else -height) if crosses else abs(height)
            return crosses, abs(other.across - place.across), steps

        return min(self.cells, key=distance, default=None)

    def has_room_for(self, location: Location) -> bool:
        """Not if their cells would hide each other."""
        rows = {_across(location, stack) for stack in range(len(location.problem.stacks))}
        others = self.section(location.on_deck)
        taken = (_across(other, stack) for other in others for stack in range(len(other.problem.stacks)))
        return self.numbered and self.locations[0].bay == location.bay and rows.isdisjoint(taken)


def bays_of(ship: Ship) -> Sequence[Bay]:
    """From the bow aft. A location without bay numbers stands alone."""
    bays: list[Bay] = []
    for location in sorted(ship.locations, key=lambda location: location.bay):
        if bays and location.problem.stacks[0].address and bays[-1].has_room_for(location):
            bays[-1].locations.append(location)
        else:
            bays.append(Bay(location))
    return bays


def place_of(location: Location, slot: Slot) -> BayCell:
    return BayCell(_across(location, slot.stack), _level(location, slot.stack, slot.tier))


def layers(location: Location) -> Mapping[ShipTier, Layer]:
    problem = location.problem
    halves: dict[ShipTier, int] = {}
    for place, spot in location.derived(_cells).items():
        cell = problem.cell(spot.slot)
        halves[place.level] = halves.get(place.level, 0) + (2 if cell.forty else cell.fore + cell.aft)
    found = {level: Layer(count, []) for level, count in halves.items()}
    for name, slot in location.plan.items():
        found[_level(location, slot.stack, slot.tier)].cargo.append(problem.by_id[name])
    return found


def _cells(location: Location) -> Mapping[BayCell, Spot]:
    stacks = location.problem.stacks
    real = {(n, tier) for n, stack in enumerate(stacks) for tier, c in enumerate(stack.cells) if c != HULL}
    slots = (Slot(*cell, Part.FORTY) for cell in sorted(real.union(s[:2] for s in location.plan.values())))
    return {place_of(location, slot): Spot(location.name, slot) for slot in slots}


def _across(location: Location, stack: int) -> int:
    stacks = location.problem.stacks
    address = stacks[stack].address if 0 <= stack < len(stacks) else None
    return stack + 1 if address is None else address.row if address.row % 2 else -address.row


def _level(location: Location, stack: int, tier: int) -> ShipTier:
    stacks = location.problem.stacks
    address = stacks[stack].address if 0 <= stack < len(stacks) else None
    known = address is not None and 0 <= tier < len(address.tiers)
    return ShipTier(location.on_deck, address.tiers[tier] if address and known else tier + 1)
