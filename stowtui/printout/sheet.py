"""What is printed, whatever the format. Every text is one line without control characters."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from engines.checker import check_plan
from engines.problem import Container, Problem
from engines.problem.naming import metres, slot_label, stack_label, tonnes
from stowtui.document import Document, Location
from stowtui.formats import printable
from stowtui.printout.grid import MARKS, Cargo, Grid, Sign, make_grid, mark_cargo, port_letter

LIST_HEADER = ("slot", "container", "size", "height", "weight", "port", "marks")


@dataclass(frozen=True)
class Sheet:
    title: str
    summary: str
    grid: Grid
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

    def marked(container: Container) -> Cargo:
        cargo = mark_cargo(problem, container, breaching)
        return replace(cargo, container=replace(container, id=printable(container.id)))

    stowed = [(plan[c.id], marked(c)) for c in problem.containers if c.id in plan]
    stowed.sort(key=lambda entry: entry[0])
    grid = make_grid(location, stowed)
    ports = tuple(map(printable, problem.ports))
    rows = [(slot_label(problem, slot), *_facts(cargo, ports)) for slot, cargo in stowed]
    rows += [("none", *_facts(marked(c), ports)) for c in waiting]

    faults = sum(not breach.tolerated for breach in breaches)
    summary = (
        f"{len(stowed)} of {len(problem.containers)} placed, "
        f"{tonnes(sum(cargo.container.weight for _, cargo in stowed))}, "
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


def _facts(cargo: Cargo, ports: Sequence[str]) -> tuple[str, ...]:
    c = cargo.container
    return c.id, f"{c.length}'", metres(c.height), tonnes(c.weight), ports[c.port], cargo.marks


def _legend(problem: Problem, grid: Grid) -> Iterator[str]:
    """Only what this grid uses."""
    contents = [box.content for column in grid.columns for cell in column.cells for box in cell]
    marks = {mark for content in contents if isinstance(content, Cargo) for mark in content.marks}
    if counts := sorted(Counter(c.port for c in problem.containers).items()):
        calls = (f"{port_letter(port)} = {problem.ports[port]} ({count})" for port, count in counts)
        yield f"Ports in order of call: {', '.join(calls)}"
        yield "A box shows port and tonnes. In a split cell, fore is left and aft is right."
    signs = [(mark, meaning) for mark, meaning in MARKS.items() if mark in marks]
    signs += [(sign.value, sign.name.lower().replace("_", " ")) for sign in Sign if sign in contents]
    if signs:
        yield ", ".join(f"[{sign}] {meaning}" for sign, meaning in signs)


def _special_cargo(problem: Problem) -> Iterator[str]:
    for reason in sorted({c.special for c in problem.containers} - {""}):
        yield f"{reason}: {', '.join(c.id for c in problem.containers if c.special == reason)}"


def _notes(location: Location) -> Iterator[str]:
    problem = location.problem
    yield from location.notes
    limits: dict[str, list[tuple[int | None, ...]]] = {
        "weight": [(s.weight_limit, *s.limits_20, s.limit_40) for s in problem.stacks],
        "height": [(s.height_limit,) for s in problem.stacks],
    }
    for rule, stacks in limits.items():
        lacking = [stack_label(problem, n) for n, known in enumerate(stacks) if set(known) == {None}]
        if lacking and not any(f"stack {rule}" in note for note in location.notes):
            where = "any stack" if len(lacking) == len(stacks) else ", ".join(lacking)
            yield f"No {rule} limit is known or checked for {where}."
    if problem.rules.relaxed:
        yield f"Rules switched off: {', '.join(sorted(problem.rules.relaxed))}."
    if problem.rules.max_overstows:
        yield f"Overstows allowed: {problem.rules.max_overstows}."
    if location.deck:
        yield f"Containers on deck above, not shown: {len(location.deck)}."
