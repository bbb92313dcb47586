"""The order of port calls of a document."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import combinations

from engines.errors import InputError
from engines.problem import Container, Unknown
from engines.problem.words import some
from engines.ship import Ship, as_opened
from stowtui.document import Document, Location
from stowtui.vessel.locodes import as_called
from stowtui.vessel.port_order import best_order, plan_evidence

MAX_PORTS = 100
_INCOMPLETE = "The rotation given leaves out"


def rotation_of(document: Document) -> tuple[str, ...]:
    """The ports in calling order; a proposal while `document.rotation_guessed`."""
    return document.ports


def set_rotation(document: Document, ports: Sequence[str]) -> Document:
    """Call at `ports` in this order. Ports of the cargo that are left out go where they fit best."""
    names: list[str] = []
    for port in filter(str.strip, ports):
        names.append(as_called(port, (*document.ports, *names)))
    given = tuple(dict.fromkeys(names))
    if not given:
        raise InputError("the rotation names no port: write it like NLRTM,DEHAM,PLGDN")
    ordered = fit_rotation(document, given)
    if document.rotation_guessed and document.source.opened:
        ordered = _with_lifts_as_opened(ordered, document.ports)
    return _noting_gaps(ordered, given)


def fit_rotation(document: Document, fixed: Sequence[str] = ()) -> Document:
    """Orders the ports beyond `fixed` to fit the plan, starting with the next port that the file names."""
    called = _called(document)
    aside = (document.source.ports[other.container.port] for other in document.source.aside)
    ports = list(dict.fromkeys((*called, *aside))) or list(document.ports[: not fixed])
    _check_count(len({*ports, *fixed}))
    if set(ports) <= set(fixed):
        order = tuple(fixed)
    else:
        first = [port for port in ports if port == document.next_port and port not in fixed]
        evidence = plan_evidence(document.locations)
        evidence.update((document.this_port, port) for port in ports)  # a hint that it has just arrived
        order = (*first, *best_order((port for port in ports if port not in first), evidence, fixed))
    guessed = len({*called, *fixed}) > 1 and not set(called) <= set(fixed)
    return replace(_reordered(document, order), rotation_guessed=guessed)


def with_calls(document: Document, ports: Iterable[str]) -> Document:
    """With the ports that the rotation lacks at its end, or at its start for the file's next port."""
    known = {port.upper() for port in document.ports}
    new = [port for port in dict.fromkeys(ports) if port not in known]
    _check_count(len(known) + len(new))
    order = sorted((*document.ports, *new), key=lambda port: port not in new or port != document.next_port)
    guessed = document.rotation_guessed or (bool(new) and len(order) > 1)
    return replace(_reordered(document, tuple(order)), rotation_guessed=guessed)


def fit_new_calls(document: Document, before: Document) -> Document:
    """Puts the calls that were added since `before` where they fit the plan best."""
    if document.ports == before.ports:
        return document
    ordered = fit_rotation(document, before.ports)
    return ordered if before.rotation_guessed or not before.ports else _noting_gaps(ordered, before.ports)


def share_rotation(document: Document, stated: tuple[str, ...]) -> Document:
    """Gives one rotation to locations that have their own. One that contradicts the others is closed."""
    orders = dict.fromkeys(location.problem.ports for location in document.locations)
    if len(orders) < 2 and all(set(stated) <= set(order) for order in orders):
        return document
    evidence = Counter(pair for order in (stated, *orders) for pair in combinations(order, 2))
    _check_count(len(names := dict.fromkeys((*stated, *document.ports))))
    ports = best_order(names, evidence)
    locations, odd = [], []
    for location in document.locations:
        own = location.problem.ports
        if own == tuple(port for port in ports if port in own):
            locations.append(reorder(location, ports))
        else:
            locations.append(replace(location, closed=True))
            odd.append(location.name)
    warning = f"Closed to steps on the ship, since their ports are in another order: {some(odd)}"
    return replace(document, locations=tuple(locations)).with_warnings([warning] * bool(odd))


def divert(document: Document, port: str, target: str) -> Document:
    """Gives all of one port's cargo to another, and drops the call. A new port takes the call's place."""
    if (old := as_called(port, document.ports)) not in document.ports:
        raise InputError(f"{port} is not in the rotation, which is {','.join(document.ports)}")
    if (new := as_called(target, document.ports)) in (old, ""):
        raise InputError(f"the cargo for {old} needs another port to go to")
    known = new in document.ports
    order = tuple(new if name == old else name for name in document.ports if not (known and name == old))
    source, rules = document.source, document.ship_rules
    # A lift that was tolerated for the diverted cargo is the same lift at its new port.
    lifts = frozenset((name, new if call == old else call) for name, call in rules.lifts)
    return replace(
        _reordered(document, order, {old: new}),
        source=replace(source, ports=tuple(new if name == old else name for name in source.ports)),
        ship_rules=replace(rules, lifts=lifts),
    )


def reorder(location: Location, ports: tuple[str, ...], renamed: Mapping[str, str] | None = None) -> Location:
    """The same location with another rotation, which must have every port of its cargo, once `renamed`."""
    problem = location.problem
    if problem.ports == ports and not any(Unknown.PORT in c.unknown for c in problem.containers):
        return location
    containers = _renumbered(problem.containers, problem.ports, ports, renamed or {})
    if any(Unknown.PORT in container.unknown for container in containers):
        containers = _with_stand_ins(location, containers, ports)
    return replace(location, problem=replace(problem, containers=containers, ports=ports))


def _noting_gaps(document: Document, given: Sequence[str]) -> Document:
    warnings = [warning for warning in document.warnings if not warning.startswith(_INCOMPLETE)]
    if missing := [port for port in _called(document) if port not in given]:
        warnings.append(f"{_INCOMPLETE} {', '.join(missing)}; guessed: {','.join(document.ports)}")
    return replace(document, warnings=tuple(warnings))


def _check_count(ports: int) -> None:
    if ports > MAX_PORTS:
        raise InputError(f"there are more ports than the limit of {MAX_PORTS}")


def _reordered(
    document: Document, ports: tuple[str, ...], renamed: Mapping[str, str] | None = None
) -> Document:
    locations = tuple(reorder(location, ports, renamed) for location in document.locations)
    waiting = _renumbered(document.waiting, document.ports, ports, renamed or {})
    if locations:
        return replace(document, locations=locations, waiting=waiting)
    source = document.source
    cargo = _renumbered([other.container for other in source.aside], source.ports, ports, renamed or {})
    aside = tuple(old._replace(container=new) for old, new in zip(source.aside, cargo, strict=True))
    return replace(document, source=replace(source, aside=aside, ports=ports))


def _renumbered(
    containers: Iterable[Container], old: Sequence[str], new: Sequence[str], renamed: Mapping[str, str]
) -> tuple[Container, ...]:
    calls = {port: call for call, port in enumerate(new)}

    def renumbered(container: Container) -> Container:
        port = old[container.port]
        if container.has_real_port(port):
            call = calls[renamed.get(port, port)]
            return container if call == container.port else container.renumbered(call)
        call = calls.get(port, 0)
        return container.with_stand_in_port(call, new[call])

    return tuple(map(renumbered, containers))


def _with_stand_ins(
    location: Location, cargo: Iterable[Container], ports: tuple[str, ...]
) -> tuple[Container, ...]:
    """A container without a port is given the latest that overstows nothing."""
    containers = {container.id: container for container in cargo}
    earliest: dict[tuple[int, int], int] = defaultdict(lambda: len(ports) - 1)
    for name, slot in sorted(location.plan.items(), key=lambda entry: entry[1]):
        container, columns = containers[name], [(slot.stack, column) for column in slot.part.columns]
        if not container.has_real_port(ports[container.port]):
            call = min(earliest[column] for column in columns)
            containers[name] = container = container.with_stand_in_port(call, ports[call])
        for column in columns:
            earliest[column] = min(earliest[column], container.port)
    return tuple(containers.values())


def _called(document: Document) -> list[str]:
    """The ports that cargo in a location, or waiting for one, is known to have."""
    groups = [(at.problem.containers, at.problem.ports) for at in document.locations]
    groups.append((document.waiting, document.ports))
    names = (ports[c.port] for cargo, ports in groups for c in cargo if c.has_real_port(ports[c.port]))
    return list(dict.fromkeys(names))


def _with_lifts_as_opened(document: Document, guess: tuple[str, ...]) -> Document:
    """What `lid` tolerates under a wrong guess is not what the plan as opened has. The user's own stay."""

    def lifts(rotation: tuple[str, ...]) -> frozenset[tuple[str, str]]:
        opened = document.source.opened
        ports = tuple(dict.fromkeys((*rotation, *(port for at in opened for port in at.problem.ports))))
        return as_opened(Ship(tuple(reorder(location, ports) for location in opened), ports)).rules.lifts

    rules = document.ship_rules
    return replace(
        document, ship_rules=replace(rules, lifts=rules.lifts - lifts(guess) | lifts(document.ports))
    )
