"""Taking a location or an area out of a document, and putting it back."""

import re
from dataclasses import replace

from engines.errors import InputError
from engines.problem.words import some
from engines.ship import Ship
from engines.ship.areas import join_locations, some_stacks, split_area
from stowtui.document import Document, Location
from stowtui.vessel.locations import nearest_span
from stowtui.vessel.rotation import reorder

WHOLE_SHIP = "all"
"""As the name of a location."""


def sole_location(document: Document) -> Location | None:
    """The location that a file opens as, unless it is a ship: its only hold, whatever is on deck."""
    holds = [location for location in document.locations if not location.on_deck] or document.locations
    return holds[0] if len(holds) == 1 else None


def select_location(document: Document, name: str | None = None) -> Location:
    """`14-1+14-2` opens neighbours as one area, `14` the whole hold of that bay, and `D14` its deck."""
    parts = _parts(document, name)
    if len({part.problem.ports for part in parts}) > 1:
        parts = [reorder(part, document.ports) for part in parts]
    return parts[0] if len(parts) == 1 else join_locations(parts)


def store_location(document: Document, location: Location) -> Document:
    """The document with an edited location, or with the locations of an edited area."""
    parts = _parts(document, location.name)
    return document.with_locations([location] if len(parts) == 1 else split_area(location, parts))


def deck_above(document: Document, name: str) -> tuple[Location, ...]:
    """The loaded deck locations over a hold or an area, less the stacks nearer to another hold."""
    parts = _parts(document, name)
    if parts[0].on_deck or not parts[0].problem.stacks[0].address:
        return ()
    holds, names = _same_section(document, parts[0]), {part.name for part in parts}
    spans = [(rows[0], rows[-1]) for rows in map(_rows, holds)]
    above = []
    for deck in (other for other in document.locations if other.on_deck and other.bay == parts[0].bay):
        if own := [n for n, row in enumerate(_rows(deck)) if holds[nearest_span(spans, row)].name in names]:
            above.append(some_stacks(deck, range(own[0], own[-1] + 1)))
    return tuple(deck for deck in above if deck.problem.containers)


def extract_location(document: Document, name: str) -> Document:
    """One location or area with the deck cargo above. Its BAPLIE keeps all that the original says."""

    def excerpt(whole: Document) -> tuple[Location, ...]:
        return (select_location(whole, name), *deck_above(whole, name))

    source, rules, locations = document.source, document.ship_rules, excerpt(document)
    opened = excerpt(replace(document, locations=source.opened)) if source.opened else ()
    names = {container.id for location in locations for container in location.problem.containers}
    return replace(
        document,
        locations=locations,
        container_count=len(names),
        source=replace(source, aside=(), opened=opened, excerpt=source.baplie is not None),
        waiting=(),
        ship_rules=replace(
            rules,
            lifts=frozenset(lift for lift in rules.lifts if lift[0] in names),
            conflicts=frozenset(pair for pair in rules.conflicts if pair <= names),
            opened=Ship(opened or locations, document.ports).balance,
        ),
    )


def neighbours(document: Document, name: str) -> tuple[str, ...]:
    """The locations to port and starboard with which a location or an area can be joined."""
    parts = _parts(document, name)
    names = [location.name for location in _same_section(document, parts[0])]
    first, last = names.index(parts[0].name), names.index(parts[-1].name)
    return (*names[max(0, first - 1) : first], *names[last + 1 : last + 2])


def _parts(document: Document, name: str | None) -> list[Location]:
    if not document.locations:
        unplaced = any(not other.position for other in document.source.aside)
        hint = "; give it as --cargo for a location" if unplaced else ""
        raise InputError(f"{document.path} has no location{hint}")
    if name is None:
        if (sole := sole_location(document)) is None:
            raise InputError(f"{document.path} has several locations; {_choices(document)}")
        return [sole]
    if exact := [location for location in document.locations if location.name == name]:
        return exact
    wanted = {location.name for word in name.split("+") for location in _named(document, word)}
    parts = [location for location in document.locations if location.name in wanted]
    bay = [location.name for location in _same_section(document, parts[0])]
    start = bay.index(parts[0].name)
    if set(bay[start : start + len(parts)]) != wanted:
        raise InputError(
            f"'{name}' is not an area: its locations must be neighbours in one bay, on deck or below"
        )
    return parts


def _named(document: Document, word: str) -> list[Location]:
    names = [(_plain(location.name), location) for location in document.locations]
    found = [location for name, location in names if name == _plain(word)]
    found = found or [location for name, location in names if name.startswith(f"{_plain(word)}-")]
    if not found:
        raise InputError(f"{document.path} has no location '{word}'; {_choices(document)}")
    return found


def _plain(name: str) -> str:
    return re.sub(r"^(d?)0+(?=[0-9])", r"\1", name.strip().casefold())


def _choices(document: Document) -> str:
    return f"--location takes {some([location.name for location in document.locations], 12)}"


def _same_section(document: Document, location: Location) -> list[Location]:
    def section(of: Location) -> object:
        address = of.problem.stacks[0].address
        return (address.bays, of.on_deck) if address else of.name

    return [other for other in document.locations if section(other) == section(location)]


def _rows(location: Location) -> list[int]:
    return [stack.address.row for stack in location.problem.stacks if stack.address]
