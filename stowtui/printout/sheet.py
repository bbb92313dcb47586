"""What is printed, whatever the format. Every text is one line without control characters."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from engines.checker import check_plan
from engines.problem import Container, Problem
from engines.problem.naming import metres, slot_label, stack_label, tonnes
from engines.rules.loads import limits
from stowtui.document import Document, Location
from stowtui.formats import printable
from stowtui.printout.cross_section import CrossSection
from stowtui.signs import Sign, port_letter

LIST_HEADER = ("slot", "container", "size", "height", "weight", "port", "marks")
_STANDARD_HEIGHT = 2600  # just over 8'6"


@dataclass(frozen=True)
class Sheet:
    title: str
    summary: str
    grid: CrossSection
    ports: tuple[str, ...]
    sections: dict[str, list[str]]
    containers: list[tuple[str, ...]]
    """Rows under `LIST_HEADER`."""


@dataclass(frozen=True)
class Printout:
    title: str
    notes: list[str]
    sheets: list[Sheet]


def make_printout(document: Document, locations: Sequence[Location]) -> Printout:
    notes = ["Stability, lashing and segregation are not checked.", *document.warnings]
    if document.rotation_guessed:
        notes.append("The order of the ports is guessed, and the overstows with it.")
    title = printable(document.title or document.path.name)
    return Printout(title, [*map(printable, notes)], [*map(_sheet, locations)])


def _sheet(location: Location) -> Sheet:
    problem, plan = location.problem, location.plan
    waiting = [c for c in problem.containers if c.id not in plan]
    breaches = check_plan(problem, plan, partial=bool(waiting))
    breaching = {name for breach in breaches for name in breach.containers}
    marks = {c.id: _marks(problem, c, breaching) for c in problem.containers}
    grid = CrossSection(location, marks)
    ports = tuple(map(printable, problem.ports))
    stowed = sorted((c for c in problem.containers if c.id in plan), key=lambda c: plan[c.id])
    rows: list[tuple[str, ...]] = []
    for c in (*stowed, *waiting):
        slot = slot_label(problem, plan[c.id]) if c.id in plan else "none"
        facts = f"{c.feet}'", metres(c.height), tonnes(c.weight), ports[c.port], marks[c.id]
        rows.append((slot, printable(c.id), *facts))

    faults = sum(not breach.tolerated for breach in breaches)
    summary = (
        f"{len(stowed)} of {len(problem.containers)} placed, "
        f"{tonnes(sum(c.weight for c in stowed))}, "
        f"{faults or 'no'} breach{'es' * (faults != 1)}"
    )
    if tolerated := len(breaches) - faults:
        summary += f", {tolerated} tolerated"
    sections = {
        "Legend": list(_legend(problem, grid)),
        "Breaches": [f"{b.rule}: {b.message}{' (tolerated)' * b.tolerated}" for b in breaches],
        "Not placed": [", ".join(c.id for c in waiting)] if waiting else [],
        "Special cargo": list(_special_cargo(problem)),
        "Notes": list(_notes(location)),
    }
    sections = {heading: [*map(printable, lines)] for heading, lines in sections.items() if lines}
    return Sheet(
        printable(location.title or f"Location {location.name}"), summary, grid, ports, sections, rows
    )


def _marks(problem: Problem, container: Container, breaching: set[str]) -> str:
    return (
        Sign.HIGH.ascii * (container.height > _STANDARD_HEIGHT)
        + Sign.PLUG.ascii * container.reefer
        + Sign.SPECIAL.ascii * bool(container.special)
        + Sign.LOCKED.ascii * (container.id in problem.locked)
        + Sign.BREACH.ascii * (container.id in breaching)
    )


def _legend(problem: Problem, grid: CrossSection) -> Iterator[str]:
    """Only what this grid uses."""
    if counts := sorted(Counter(c.port for c in problem.containers).items()):
        calls = (f"{port_letter(port)} = {problem.ports[port]} ({count})" for port, count in counts)
        yield f"Ports in order of call: {', '.join(calls)}"
        yield "A box shows port and tonnes. In a split cell, fore is left and aft is right."
    used = {sign for column in grid.columns for cell in column.cells for box in cell for sign in box.signs}
    if used:
        yield "; ".join(f"[{sign.ascii}] {sign.meaning}" for sign in Sign if sign.ascii in used)


def _special_cargo(problem: Problem) -> Iterator[str]:
    for reason in sorted({c.special for c in problem.containers} - {""}):
        yield f"{reason}: {', '.join(c.id for c in problem.containers if c.special == reason)}"


def _notes(location: Location) -> Iterator[str]:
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
