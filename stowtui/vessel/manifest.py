"""Every container of a document, wherever it is."""

from collections.abc import Iterator
from typing import NamedTuple

from engines.problem import Container
from engines.problem.naming import slot_label
from stowtui.document import Document, Location


class ManifestEntry(NamedTuple):
    container: Container
    port: str
    position: str
    """Empty for a container without a slot."""
    location: Location | None
    """None outside the holds."""


def manifest(document: Document) -> Iterator[ManifestEntry]:
    """In the holds, on deck and aside."""
    for location in document.locations:
        problem = location.problem
        for container in problem.containers:
            slot = location.plan.get(container.id)
            position = "" if slot is None else slot_label(problem, slot)
            yield ManifestEntry(container, problem.ports[container.port], position, location)
        for above in location.deck:
            yield ManifestEntry(above.container, problem.ports[above.container.port], above.position, None)
    for other in document.source.aside:
        yield ManifestEntry(
            other.container, document.source.ports[other.container.port], other.position, None
        )
