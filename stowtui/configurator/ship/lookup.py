"""Finds what a command names on a ship, and names its slots."""

from contextlib import suppress
from itertools import accumulate

from engines.errors import InputError
from engines.problem import Slot
from engines.problem.naming import parse_position
from engines.ship import Location, Ship, Spot
from stowtui.configurator.lookup import BAY_AND_ROW, find_position, only_alike, stacks_at
from stowtui.document import Document
from stowtui.vessel.locations import NO_PROFILE
from stowtui.vessel.positions import parse_iso


def position(ship: Ship, spot: Spot) -> str:
    """ISO bay-row-tier. A slot without a bay is named like `NAME:3.2F`, if there are several locations."""
    label = ship.label(spot)
    return f"{spot.location}:{label}" if "." in label and len(ship.locations) > 1 else label


def find_spot(document: Document, text: object) -> Spot:
    """A position inside the grid of some location. Its cell may lack that slot."""
    ship = document.ship
    name, _, slot = str(text).rpartition(":")
    if name in ship.by_name or (len(ship.locations) == 1 and "." in slot):
        location = ship.by_name.get(name, ship.locations[0])
        return Spot(location.name, find_position(location.problem, slot))
    if name or (at := parse_iso(slot)) is None:
        raise InputError(f"'{text}' is not a slot of a ship: write it like 0140206")
    spots = []
    for location in ship.locations:
        if abs(location.bay - at.bay) < 2 and stacks_at(location.problem, at.bay, at.row):
            with suppress(InputError):  # that tier is on the other side of the lid
                spots.append(Spot(location.name, parse_position(location.problem, str(at))))
    if not spots:
        raise InputError(f"the ship has no slot {text}{unknown_cells(document)}")
    return max(spots, key=lambda spot: ship.by_name[spot.location].problem.has_slot(spot.slot))


def find_cargo(document: Document, name: str) -> str:
    """The exact id, or the only one that differs in letter case or spaces."""
    ship = document.ship
    with suppress(InputError):
        return ship.find(name)[0].id
    if found := only_alike(name, cargo_names(ship)):
        return found
    if only_alike(name, (other.container.id for other in document.source.aside)):
        raise InputError(f"{name} has no usable position in the file, so it is not stowed")
    raise InputError(f"the ship has no container {name}")


def cargo_names(ship: Ship) -> list[str]:
    return [
        *(n for location in ship.locations for n in location.problem.by_id),
        *(c.id for c in ship.waiting),
    ]


def stack_locations(ship: Ship, name: object) -> list[Location]:
    """The location of a stack, or all. `14/06` is in the hold if there is one, and `D14/06` on deck."""
    if str(name).lower() == "all" or len(ship.locations) == 1:
        return list(ship.locations)
    if not (named := BAY_AND_ROW.fullmatch(str(name))):
        raise InputError(
            f"'{name}' is not a stack of a ship: write bay and row, like 14/06 or D14/06 on deck"
        )
    found = [each for each in ship.locations if stacks_at(each.problem, int(named[2]), int(named[3]))]
    found = [each for each in found if each.on_deck or not named[1]]
    if not found:
        raise InputError(f"the ship has no stack {name}")
    return [min(found, key=lambda location: location.on_deck)]


def unknown_cells(document: Document) -> str:
    """To end a refusal for lack of room."""
    if not document.locations or any(NO_PROFILE not in location.notes for location in document.locations):
        return ""
    advice = "give the ship's profile, or earlier BAPLIEs of it (--vessel)"
    return f"; without a profile only occupied cells are known: {advice}"


def parts_of(ship: Ship, scope: str) -> list[str]:
    """The names of the locations that make a location or an area."""
    return [scope] if scope in ship.by_name else scope.split("+")


def first_stacks(ship: Ship, scope: str) -> dict[str, int]:
    """For each part of a location or an area, the number there of its first stack."""
    parts = parts_of(ship, scope)
    sizes = (len(ship.by_name[name].problem.stacks) for name in parts)
    return dict(zip(parts, accumulate(sizes, initial=0), strict=False))


def spot_in(ship: Ship, scope: str, slot: Slot) -> Spot:
    """The ship's name for a slot of a location or an area."""
    name, first = [(name, first) for name, first in first_stacks(ship, scope).items() if first <= slot.stack][
        -1
    ]
    return Spot(name, slot._replace(stack=slot.stack - first))


def slot_in(ship: Ship, scope: str, spot: Spot) -> Slot:
    return spot.slot._replace(stack=spot.slot.stack + first_stacks(ship, scope)[spot.location])
