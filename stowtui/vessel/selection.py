"""Taking a location or an area out of a document, and putting it back."""

import re
from dataclasses import replace

from engines.errors import InputError
from engines.problem.words import some
from stowtui.document import Document, Location
from stowtui.vessel.areas import join_locations, split_area
from stowtui.vessel.rotation import rotation_of


def select_location(document: Document, name: str | None = None) -> Location:
    """`14-1+14-2` opens neighbours as one area, and `14` all the locations of that bay."""
    parts = _parts(document, name)
    return parts[0] if len(parts) == 1 else join_locations(parts, rotation_of(document))


def store_location(document: Document, location: Location) -> Document:
    """The document with an edited location, or with the locations of an edited area."""
    parts = _parts(document, location.name)
    added = len(location.problem.containers) - sum(len(part.problem.containers) for part in parts)
    for edited in [location] if len(parts) == 1 else split_area(location, parts):
        document = document.with_location(edited)
    return replace(document, container_count=document.container_count + added)


def extract_location(document: Document, name: str) -> Document:
    """One location or area with its deck cargo. As a BAPLIE, it keeps all that the original says of it."""
    location, source = select_location(document, name), document.source
    opened = (select_location(replace(document, locations=source.opened), name),) if source.opened else ()
    return replace(
        document,
        locations=(location,),
        container_count=len(location.problem.containers) + len(location.deck),
        source=replace(source, aside=(), opened=opened, excerpt=source.baplie is not None),
    )


def neighbours(document: Document, name: str) -> tuple[str, ...]:
    """The locations to port and starboard with which a location or an area can be joined."""
    parts = _parts(document, name)
    names = [location.name for location in _same_bay(document, parts[0])]
    first, last = names.index(parts[0].name), names.index(parts[-1].name)
    return (*names[max(0, first - 1) : first], *names[last + 1 : last + 2])


def _parts(document: Document, name: str | None) -> list[Location]:
    if not document.locations:
        unplaced = any(not other.position for other in document.source.aside)
        hint = "; give it as --cargo for a location" if unplaced else ""
        raise InputError(f"{document.path} has no location below deck{hint}")
    if name is None:
        if len(document.locations) > 1:
            raise InputError(f"{document.path} has several locations; {_choices(document)}")
        return [document.locations[0]]
    if exact := [location for location in document.locations if location.name == name]:
        return exact
    wanted = {location.name for word in name.split("+") for location in _named(document, word)}
    parts = [location for location in document.locations if location.name in wanted]
    bay = [location.name for location in _same_bay(document, parts[0])]
    start = bay.index(parts[0].name)
    if set(bay[start : start + len(parts)]) != wanted:
        raise InputError(f"'{name}' is not an area: its locations must be neighbours in one bay")
    return parts


def _named(document: Document, word: str) -> list[Location]:
    names = [(_plain(location.name), location) for location in document.locations]
    found = [location for name, location in names if name == _plain(word)]
    found = found or [location for name, location in names if name.startswith(f"{_plain(word)}-")]
    if not found:
        raise InputError(f"{document.path} has no location '{word}'; {_choices(document)}")
    return found


def _plain(name: str) -> str:
    return re.sub(r"^0+(?=[0-9])", "", name.strip().casefold())


def _choices(document: Document) -> str:
    return f"--location takes {some([location.name for location in document.locations], 12)}"


def _same_bay(document: Document, location: Location) -> list[Location]:
    def bays(of: Location) -> object:
        address = of.problem.stacks[0].address
        return address.bays if address else of.name

    return [other for other in document.locations if bays(other) == bays(location)]
