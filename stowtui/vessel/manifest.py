"""Every container of a document, wherever it is."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from engines.problem import Container
from engines.problem.naming import slot_label
from stowtui.document import Document, Location


class ManifestEntry(NamedTuple):
    container: Container
    port: str
    position: str
    """Empty for a container without a slot. It is as its file wrote it, while the container stays there."""
    location: Location | None
    """None for cargo that is waiting or aside."""


def cargo_in(locations: Iterable[Location]) -> Iterator[ManifestEntry]:
    """With each slot by its usual name."""
    for location in locations:
        problem = location.problem
        for container in problem.containers:
            slot = location.plan.get(container.id)
            label = "" if slot is None else slot_label(problem, slot)
            yield ManifestEntry(container, problem.ports[container.port], label, location)


def manifest(document: Document) -> Iterator[ManifestEntry]:
    """In the holds, on deck, waiting and aside."""
    source = document.source
    for entry in cargo_in(document.locations):
        spelling = source.spellings.get((entry.container.id, entry.position))
        yield entry if spelling is None else entry._replace(position=spelling)
    for container in document.waiting:
        yield ManifestEntry(container, document.ports[container.port], "", None)
    for container, position in source.aside:
        yield ManifestEntry(container, source.ports[container.port], position, None)
