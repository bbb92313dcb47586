"""What a bay plan says, whatever the format. Every text is one line without control characters."""

from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace

from engines.checker import Breach
from engines.problem import Container
from engines.problem.naming import metres, stack_label, tonnes
from engines.rules.loads import limits
from engines.ship import Finding, ship_breaches
from engines.ship.segregation import DISCLAIMER, screening_notes
from stowtui.document import Document, Location
from stowtui.formats import printable
from stowtui.formats.cargo_text import hazard_texts
from stowtui.printout.cross_section import CrossSection, cross_section, has_addresses, rows_of
from stowtui.signs import Sign, port_letter
from stowtui.vessel import select_location
from stowtui.vessel.differences import Difference
from stowtui.vessel.manifest import ManifestEntry, cargo_in

LIST_HEADER = ("slot", "container", "size", "height", "weight", "port", "marks")
_STANDARD_HEIGHT = 2600  # just over 8'6"


@dataclass(frozen=True)
class Sheet:
    """A bay, or a location whose bay is not known."""

    title: str
    summary: str
    grid: CrossSection
    ports: tuple[str, ...]
    legend: list[str]
    sections: dict[str, list[str]]
    containers: list[tuple[str, ...]]
    """Rows under `LIST_HEADER`."""


@dataclass(frozen=True)
class Printout:
    title: str
    notes: list[str]
    sheets: list[Sheet]


def parts_named(document: Document, name: str | None) -> list[Location]:
    """The locations that `--location` stands for."""
    chosen, by_name = select_location(document, name).name, document.ship.by_name
    return [by_name[part] for part in ([chosen] if chosen in by_name else chosen.split("+"))]


def locations_to_print(document: Document, name: str | None) -> list[Location]:
    """All, or those named with what is across their lids. A bay's whole hold or deck brings all the bay."""
    if name is None and document.locations:
        return list(document.locations)
    parts = parts_named(document, name)
    if not has_addresses(parts[0]):
        return parts
    names = {each.name for part in parts for each in (part, *document.ship.across_lid(part))}
    bay = [each for each in document.locations if each.bay == parts[0].bay]
    whole = all(each.name in names for each in bay if each.on_deck == parts[0].on_deck)
    return [each for each in bay if whole or each.name in names]


def make_printout(
    document: Document, locations: Sequence[Location], edits: Iterable[Difference] = ()
) -> Printout:
    findings, edits = ship_breaches(document.ship), list(edits)
    notes = ["Stability, stress and lashing are not checked."]
    notes += screening_notes(locations, document.waiting)
    notes += [f"Breach of the whole ship: {each.breach.message}" for each in findings if not each.locations]
    ashore = [c.id for c in (*document.waiting, *(aside.container for aside in document.source.aside))]
    notes += [f"Without a slot, and so not drawn: {', '.join(ashore)}"] * bool(ashore)
    notes += document.warnings
    if document.rotation_guessed:
        notes.append("The order of the ports is guessed, and the overstows with it.")
    sheets = [_SheetMaker(bay, document, findings, edits).sheet() for bay in _bays(locations)]
    return Printout(printable(document.title or document.path.name), [*map(printable, notes)], sheets)


def _bays(locations: Sequence[Location]) -> list[list[Location]]:
    """From the bow aft: the locations that can share a drawing."""

    def fits(location: Location, other: Location) -> bool:
        apart = location.on_deck != other.on_deck or set(rows_of(location)).isdisjoint(rows_of(other))
        alike = (location.bay, location.problem.ports) == (other.bay, other.problem.ports)
        return alike and apart and has_addresses(location) and has_addresses(other)

    bays: list[list[Location]] = []
    for location in sorted(locations, key=lambda each: each.bay):
        if bays and all(fits(location, other) for other in bays[-1]):
            bays[-1].append(location)
        else:
            bays.append([location])
    return bays


class _SheetMaker:
    def __init__(
        self, locations: list[Location], document: Document, findings: list[Finding], edits: list[Difference]
    ) -> None:
        self._locations, self._document = locations, document
        self._ports = locations[0].problem.ports
        self._cargo = [entry for location in locations for entry in _in_slot_order(location)]
        names = {location.name for location in locations}
        self._breaches: list[Breach] = [breach for location in locations for breach in location.breaches]
        self._breaches += [each.breach for each in findings if not names.isdisjoint(each.locations)]
        self._breaches.sort(key=lambda breach: breach.tolerated)
        self._edits = [each for each in edits if _touches(each, locations)]

    def sheet(self) -> Sheet:
        breaching = {name for b in self._breaches if not b.tolerated for name in b.containers}
        edited = {each.after.container.id for each in self._edits if each.after}
        marks = {entry.container.id: _marks(entry, breaching, edited) for entry in self._cargo}
        grid = cross_section(self._locations, marks)
        waiting = [entry.container.id for entry in self._cargo if not entry.position]
        sections = {
            "Breaches": [*map(_breach_line, self._breaches)],
            "Edits": [f"{each.container}: {each.words}" for each in self._edits],
            "Not placed": [", ".join(waiting)] * bool(waiting),
            f"Dangerous goods (segregation is {DISCLAIMER})": list(self._dangerous_goods()),
            "Reefers": _grouped(
                (str(c.set_point or "no set point"), c.id) for c, *_ in self._cargo if c.reefer
            ),
            "Special cargo": _grouped((why, c.id) for c, *_ in self._cargo if (why := _other_reasons(c))),
            "Notes": list(self._notes()),
        }
        return Sheet(
            printable(self._title()),
            self._summary(),
            grid,
            tuple(map(printable, self._ports)),
            [*map(printable, self._legend(grid))],
            {heading: [*map(printable, lines)] for heading, lines in sections.items() if lines},
            [_list_row(entry, marks[entry.container.id]) for entry in self._cargo],
        )

    def _title(self) -> str:
        first, *others = self._locations
        if not others:
            return first.title or f"Location {first.name}"
        is_part = sum(each.bay == first.bay for each in self._document.locations) > len(self._locations)
        return f"Bay {first.bay:02d}" + f": {', '.join(each.name for each in self._locations)}" * is_part

    def _summary(self) -> str:
        stowed = [entry.container for entry in self._cargo if entry.position]
        tolerated = sum(breach.tolerated for breach in self._breaches)
        faults = len(self._breaches) - tolerated
        return (
            f"{len(stowed)} of {len(self._cargo)} placed, {tonnes(sum(c.weight for c in stowed))}, "
            f"{faults or 'no'} breach{'es' * (faults != 1)}"
            + f", {tolerated} tolerated" * bool(tolerated)
            + f", {len(self._edits)} edited" * bool(self._edits)
        )

    def _legend(self, grid: CrossSection) -> Iterator[str]:
        """Only what this grid uses."""
        if counts := sorted(Counter(entry.container.port for entry in self._cargo).items()):
            calls = (f"{port_letter(port)} = {self._ports[port]} ({count})" for port, count in counts)
            yield f"Ports in order of call: {', '.join(calls)}"
            yield "A box shows port and tonnes. In a split cell, fore is left and aft is right."
        if len(grid.levels) > 1:
            yield "Seen from aft. The deck's totals are above it, and the hold's below."
        if used := {sign for box in grid.boxes for sign in box.signs}:
            yield "; ".join(f"[{sign.ascii}] {sign.meaning}" for sign in Sign if sign.ascii in used)

    def _dangerous_goods(self) -> Iterator[str]:
        for container, _, position, _ in self._cargo:
            if container.hazards:
                classes, numbers = hazard_texts(tuple(dict.fromkeys(container.hazards)))
                where = f" in {position}" * bool(position)
                yield f"{container.id}{where}: class {classes or 'unknown'}" + f", UN {numbers}" * bool(
                    numbers
                )

    def _notes(self) -> Iterator[str]:
        """Each once, with the locations that it concerns unless that is all."""
        concerned = defaultdict(list)
        for location in self._locations:
            for note in _location_notes(location):
                concerned[note].append(location.name)
        for note, names in concerned.items():
            yield note if len(names) == len(self._locations) else f"{', '.join(names)}: {note}"


def _breach_line(breach: Breach) -> str:
    message = breach.message.removesuffix(f" ({DISCLAIMER})")  # a heading says it once
    return f"{breach.rule}: {message}{' (tolerated)' * breach.tolerated}"


def _in_slot_order(location: Location) -> list[ManifestEntry]:
    return sorted(cargo_in([location]), key=lambda e: (not e.position, location.plan.get(e.container.id, ())))


def _touches(edit: Difference, locations: Sequence[Location]) -> bool:
    """The earlier plan may be divided otherwise, so there the bay decides."""
    now = edit.after and edit.after.location
    was = edit.before and edit.before.location
    return any(
        (now and now.name == each.name)
        or (was and (was.bay == each.bay if was.bay else was.name == each.name))
        for each in locations
    )


def _marks(entry: ManifestEntry, breaching: Collection[str], edited: Collection[str]) -> str:
    container = entry.container
    signs = {
        Sign.HIGH: container.height > _STANDARD_HEIGHT,
        Sign.LONG: container.feet > 40,
        Sign.PLUG: container.reefer,
        Sign.DANGEROUS: container.hazards,
        Sign.SPECIAL: _other_reasons(container),
        Sign.LOCKED: entry.location and container.id in entry.location.problem.locked,
        Sign.EDITED: container.id in edited,
        Sign.BREACH: container.id in breaching,
    }
    return "".join(sign.ascii for sign, holds in signs.items() if holds)


def _other_reasons(container: Container) -> str:
    """What is special besides dangerous goods, which have a sign of their own."""
    return (replace(container, hazards=()) if container.hazards else container).special


def _list_row(entry: ManifestEntry, marks: str) -> tuple[str, ...]:
    c = entry.container
    port = printable(entry.port) if c.has_real_port(entry.port) else "unknown"
    return (
        entry.position or "none",
        printable(c.id),
        f"{c.feet}'",
        metres(c.height),
        tonnes(c.weight),
        port,
        marks,
    )


def _grouped(labelled: Iterable[tuple[str, str]]) -> list[str]:
    groups = defaultdict(list)
    for label, name in labelled:
        groups[label].append(name)
    return [f"{label}: {', '.join(groups[label])}" for label in sorted(groups)]


def _location_notes(location: Location) -> Iterator[str]:
    problem = location.problem
    yield from location.notes
    for rule in ("weight", "height"):
        lacking = [
            stack_label(problem, number)
            for number, stack in enumerate(problem.stacks)
            if all(limit.most is None for limit in limits(problem, stack) if limit.measure == rule)
        ]
        if lacking and not any(f"stack {rule}" in note for note in location.notes):
            where = "any stack" if len(lacking) == len(problem.stacks) else ", ".join(lacking)
            yield f"No {rule} limit is known or checked for {where}."
    if problem.rules.relaxed:
        yield f"Rules switched off: {', '.join(sorted(problem.rules.relaxed))}."
    if problem.rules.max_overstows:
        yield f"Overstows allowed: {problem.rules.max_overstows}."
