"""The order of port calls of a document."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from engines.errors import InputError
from engines.problem import Container
from stowtui.document import Document, Location
from stowtui.vessel.manifest import manifest
from stowtui.vessel.port_order import Evidence, best_order, count_columns
from stowtui.vessel.positions import parse_iso

MAX_PORTS = 100
_INCOMPLETE = "The rotation given leaves out"
# One overstow in a hold outweighs any on deck, where restows are cheap, and those outweigh a hint.
_HOLD_WEIGHT, _DECK_WEIGHT = 10**8, 10**3


def rotation_of(document: Document) -> tuple[str, ...]:
    """The ports in calling order; a proposal while `document.rotation_guessed`."""
    orders = [location.problem.ports for location in document.locations]
    longest = max(orders, key=len, default=())
    others = (port for order in (*orders, document.source.ports) for port in order)
    return tuple(dict.fromkeys((*longest, *others)))


def set_rotation(document: Document, ports: Sequence[str]) -> Document:
    """Call at `ports` in this order. Ports of the cargo that are left out go where they fit best."""
    spelling = {port.casefold(): port for port in rotation_of(document)}
    names = [name for port in ports if (name := port.strip())]
    given = tuple(dict.fromkeys(spelling.setdefault(name.casefold(), name.upper()) for name in names))
    if not given:
        raise InputError("the rotation names no port: write it like NLRTM,DEHAM,PLGDN")
    missing = [port for port in _hold_ports(document) if port not in given]
    ordered = fit_rotation(document, given)
    warnings = [warning for warning in document.warnings if not warning.startswith(_INCOMPLETE)]
    if missing:
        warnings.append(f"{_INCOMPLETE} {', '.join(missing)}; guessed: {','.join(rotation_of(ordered))}")
    return replace(ordered, warnings=tuple(warnings))


def fit_rotation(document: Document, fixed: Sequence[str] = (), first: Sequence[str] = ()) -> Document:
    """Order the ports beyond `fixed` to fit the plan, and where that is open call at `first` early."""
    ports = list(dict.fromkeys(entry.port for entry in manifest(document)))
    if len({*ports, *fixed}) > MAX_PORTS:
        raise InputError(f"there are more ports than the limit of {MAX_PORTS}")
    evidence: Evidence = Counter()
    for location in document.locations:
        evidence.update(count_columns(_hold_columns(location), _HOLD_WEIGHT))
        evidence.update(count_columns(_deck_columns(location), _DECK_WEIGHT))
    for rank, early in enumerate(first):
        evidence.update((early, port) for port in ports if port not in first[: rank + 1])
    order = best_order(ports, evidence, fixed)
    below = set(_hold_ports(document))
    return replace(
        document,
        locations=tuple(reorder(location, order) for location in document.locations),
        rotation_guessed=len({*below, *fixed}) > 1 and not below <= set(fixed),
    )


def reorder(location: Location, ports: tuple[str, ...]) -> Location:
    """The same location with another rotation, which must have every port of its cargo."""
    old = location.problem.ports
    calls = {port: call for call, port in enumerate(ports)}

    def renumbered(container: Container) -> Container:
        return container.renumbered(calls[old[container.port]])

    containers = {container.id: renumbered(container) for container in location.problem.containers}
    earliest: dict[tuple[int, int], int] = defaultdict(lambda: len(ports) - 1)
    for name, slot in sorted(location.plan.items(), key=lambda entry: entry[1]):
        container, columns = containers[name], [(slot.stack, column) for column in slot.part.columns]
        if not container.has_real_port(ports[container.port]):
            call = min(earliest[column] for column in columns)
            containers[name] = container = container.with_stand_in_port(call, ports[call])
        for column in columns:
            earliest[column] = min(earliest[column], container.port)
    return replace(
        location,
        problem=replace(location.problem, containers=tuple(containers.values()), ports=ports),
        deck=tuple(replace(above, container=renumbered(above.container)) for above in location.deck),
    )


def _hold_ports(document: Document) -> list[str]:
    entries = (entry for entry in manifest(document) if entry.location is not None)
    return list(dict.fromkeys(e.port for e in entries if e.container.has_real_port(e.port)))


def _columns(location: Location, stowed: Iterable[tuple[object, int, Container]]) -> Iterator[list[str]]:
    columns: dict[object, list[tuple[int, str]]] = defaultdict(list)
    for column, tier, container in stowed:
        if container.has_real_port(port := location.problem.ports[container.port]):
            columns[column].append((tier, port))
    return ([port for _, port in sorted(column)] for column in columns.values())


def _hold_columns(location: Location) -> Iterator[list[str]]:
    by_id = location.problem.by_id
    halves = ((name, slot, column) for name, slot in location.plan.items() for column in slot.part.columns)
    return _columns(location, (((s.stack, column), s.tier, by_id[name]) for name, s, column in halves))


def _deck_columns(location: Location) -> Iterator[list[str]]:
    positions = ((parse_iso(above.position), above.container) for above in location.deck)
    return _columns(location, (((at.bay, at.row), at.tier, container) for at, container in positions if at))
