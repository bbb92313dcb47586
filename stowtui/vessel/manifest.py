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
    """Empty for a container without a slot. It is as its file wrote it, while the container stays there."""
    location: Location | None
    """None for cargo that is waiting or aside."""


def manifest(document: Document) -> Iterator[ManifestEntry]:
    """In the holds, on deck, waiting and aside."""
    source = document.source
    for location in document.locations:
        problem = location.problem
        for container in problem.containers:
            slot = location.plan.get(container.id)
            label = "" if slot is None else slot_label(problem, slot)
            position = source.spellings.get((container.id, label), label)
            yield ManifestEntry(container, problem.ports[container.port], position, location)
    for container in document.waiting:
        yield ManifestEntry(container, document.ports[container.port], "", None)
    for container, position in source.aside:
        yield ManifestEntry(container, source.ports[container.port], position, None)
