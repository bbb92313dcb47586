"""What a document carries besides its locations, so that saving it loses nothing."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from engines.problem import Container
from engines.problem.naming import slot_label
from stowtui.document import DeckContainer, Document, Location
from stowtui.vessel.details import Details


@dataclass(frozen=True)
class Origin:
    aside: tuple[DeckContainer, ...] = ()
    """Containers that are neither in nor above a location. The position may be empty."""
    ports: tuple[str, ...] = ()
    """What the ports of `aside` index."""
    baplie: bytes | None = None
    """The message that the cargo came from."""
    opened: tuple[Location, ...] = ()
    """The locations as the message and the options made them, before any edit."""
    details: Mapping[str, Details] = field(default_factory=dict)
    """By name, for the containers that did not come from the message."""
    excerpt: bool = False
    """Whether the rest of the message's cargo is left out on purpose."""


class Entry(NamedTuple):
    container: Container
    port: str
    position: str
    """Empty for a container without a slot."""
    location: Location | None
    """None outside the holds."""


def origin_of(document: Document) -> Origin:
    return document.source if isinstance(document.source, Origin) else Origin()


def manifest(document: Document) -> Iterator[Entry]:
    """Every container of a document: in the holds, on deck and aside."""
    for location in document.locations:
        problem = location.problem
        for container in problem.containers:
            slot = location.plan.get(container.id)
            position = "" if slot is None else slot_label(problem, slot)
            yield Entry(container, problem.ports[container.port], position, location)
        for above in location.deck:
            yield Entry(above.container, problem.ports[above.container.port], above.position, None)
    origin = origin_of(document)
    for other in origin.aside:
        yield Entry(other.container, origin.ports[other.container.port], other.position, None)
