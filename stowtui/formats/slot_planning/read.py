"""Reads one location, its locked containers and its stored plan."""

import re
from pathlib import Path
from typing import NamedTuple

from engines.errors import InputError
from engines.problem import Cell, Container, Part, Problem, Slot, Stack
from engines.problem.location import check_tiers
from stowtui.amounts import KILOGRAM, METRE, parse_amount, parse_whole
from stowtui.document import Document, Location
from stowtui.formats.size_limits import MAX_LINES, check_count, check_stacks
from stowtui.formats.text import at, quoted

FORMAT = "slot-planning"
SIDES = {1: Part.AFT, -1: Part.FORE, 0: Part.FORTY}
SOLUTIONS = {"SOLUTION-AFT": Part.AFT, "SOLUTION-FWD": Part.FORE}
_REQUIRED = ("POD", "CONTAINERS_TOLOAD", "STACKS", "CELLS")
_OPTIONAL = ("LOCATIONS", "CONTAINERS_LOADED", *SOLUTIONS)
_SECTION = re.compile(r"^[ \t]*#[ \t]*(POD|CONTAINERS_TOLOAD|STACKS|CELLS)[ \t]*$", re.I | re.M)
_COUNTS = re.compile(r"^[ \t]*[0-9]+([ \t]+[0-9]+){6}[ \t]*$", re.M)


class _Line(NamedTuple):
    place: str
    words: list[str]

    def fields(self, least: int, most: int) -> list[str]:
        if not least <= len(self.words) <= most:
            raise InputError(f"expected {most} values, found {len(self.words)}")
        return self.words


Sections = dict[str, list[_Line]]


def is_slot_planning(text: str) -> bool:
    return bool(_SECTION.search(text, 0, 4000) and _COUNTS.search(text, 0, 4000))


def read_slot_planning(path: Path, text: str) -> Document:
    sections = _split(text)
    _check_counts(sections)
    ports = sorted(set(_numbers(sections["POD"], "a port")))
    containers, locked = _containers(sections, ports)
    problem = Problem(_stacks(sections), tuple(containers), tuple(map(str, ports)), locked)
    name = str(next(iter(_numbers(sections.get("LOCATIONS", []), "the location")), 1))
    plan = {**locked, **_stored_plan(sections, problem)}
    location = Location(name, problem, plan, title=f"Location {name}")
    return Document(path, FORMAT, (location,), len(containers))


def _split(text: str) -> Sections:
    check_count(text.count("\n"), "lines", MAX_LINES)
    sections: Sections = {"": []}
    current = sections[""]
    for number, line in enumerate(text.split("\n"), 1):
        if line.lstrip().startswith("#"):
            name = line.strip("# \t").upper()
            if name in sections or not (name in _REQUIRED + _OPTIONAL or name.startswith("INFO")):
                fault = "appears twice" if name and name in sections else "is not known"
                raise InputError(f"line {number}: section {quoted(line)} {fault}")
            current = sections[name] = []
        elif words := line.split():
            current.append(_Line(f"line {number}", words))
            check_count(len(current), "lines in a section")
    for name in _REQUIRED:
        if name not in sections:
            raise InputError(f"section #{name} is missing; is the file cut short?")
    return sections


def _numbers(lines: list[_Line], what: str) -> list[int]:
    numbers = []
    for line in lines:
        with at(line.place):
            numbers += [parse_whole(word, what) for word in line.words]
    return numbers


def _check_counts(sections: Sections) -> None:
    counts = _numbers(sections[""], "a count")
    if len(counts) != 7:
        raise InputError(f"the first line must have 7 counts, not {len(counts)}")
    names = ("CONTAINERS_TOLOAD", "CONTAINERS_LOADED", "STACKS", "CELLS")
    for name, stated in zip(names, counts[1:5], strict=True):
        if (found := len(sections.get(name, []))) != stated:
            raise InputError(f"the first line announces {stated} lines in #{name}, but there are {found}")
    if counts[5] > 1:
        raise InputError(f"the first line announces {counts[5]} locations; a file can hold only one")


def _flag(word: str, what: str) -> bool:
    if (value := parse_whole(word, what)) not in (0, 1):
        raise InputError(f"{what} must be 0 or 1, not {quoted(word)}")
    return bool(value)


def _containers(sections: Sections, ports: list[int]) -> tuple[list[Container], dict[str, Slot]]:
    containers: list[Container] = []
    locked = {}
    calls = {port: index for index, port in enumerate(ports)}
    for section, lines in sections.items():
        for line in lines if section.startswith("CONTAINERS") else ():
            with at(line.place):
                stack, tier, side, kg, height, length, port, reefer, _, *imo = line.fields(9, 10)
                if (call := calls.get(parse_whole(port, "the port"))) is None:
                    raise InputError(f"port {port} is not in #POD")
                if (feet := parse_whole(length, "the length")) not in (20, 40):
                    raise InputError(f"the length must be 20 or 40, not {quoted(length)}")
                name = f"C{len(containers) + 1}"
                measures = parse_amount(height, METRE, "the height"), parse_amount(kg, KILOGRAM, "the weight")
                category = next((word for word in imo if word.isdecimal() and word != "0"), "")
                live = _flag(reefer, "reefer")
                containers.append(Container(name, feet, *measures, call, live, imo_category=category))
                if section == "CONTAINERS_LOADED":
                    locked[name] = _position(stack, tier, side)
    return containers, locked


def _position(stack: str, tier: str, side: str) -> Slot:
    if (part := SIDES.get(parse_whole(side, "the side"))) is None:
        raise InputError(f"the side must be 1, -1 or 0, not {quoted(side)}")
    return Slot(parse_whole(stack, "the stack") - 1, parse_whole(tier, "the tier") - 1, part)


def _stacks(sections: Sections) -> tuple[Stack, ...]:
    cells: list[list[Cell]] = [[] for _ in sections["STACKS"]]
    for line in sections["CELLS"]:
        with at(line.place):
            stack, *flags = line.fields(6, 7)[:6]
            if not 1 <= (number := parse_whole(stack, "the stack")) <= len(cells):
                raise InputError(f"stack {number} is not in #STACKS")
            fore_plug, aft_plug, fore, aft, forty = (_flag(word, "a plug or slot") for word in flags)
            cells[number - 1].append(Cell(fore, aft, forty, fore_plug, aft_plug))
    check_stacks(len(cells) * any(cells))
    check_tiers(max(map(len, cells)), "a stack")
    stacks = []
    for line, own_cells in zip(sections["STACKS"], cells, strict=True):
        with at(line.place):
            kg, height, *_ = line.fields(2, 3)
            weight_limit = parse_amount(kg, KILOGRAM, "the weight limit", limit=True)
            height_limit = parse_amount(height, METRE, "the height limit", limit=True)
            stacks.append(Stack(tuple(own_cells), weight_limit, height_limit))
    return tuple(stacks)


def _stored_plan(sections: Sections, problem: Problem) -> dict[str, Slot]:
    if not sections.keys() & SOLUTIONS.keys():
        return {}
    plan: dict[str, Slot] = {}
    tiers = max(len(stack.cells) for stack in problem.stacks)
    for section, column in SOLUTIONS.items():
        if (found := len(sections.get(section, []))) != tiers:
            raise InputError(f"#{section} must have a line for each of the {tiers} tiers, but has {found}")
        for tier, line in enumerate(reversed(sections[section])):
            with at(line.place):
                for stack, word in enumerate(line.fields(len(problem.stacks), len(problem.stacks))):
                    if number := parse_whole(word, "a container number"):
                        _stow(problem, plan, f"C{number}", Slot(stack, tier, column))
    return plan


def _stow(problem: Problem, plan: dict[str, Slot], name: str, half: Slot) -> None:
    if name not in problem.by_id:
        raise InputError(f"the plan names {name}, but there are {len(problem.containers)} containers")
    slot = half._replace(part=Part.FORTY) if problem.by_id[name].length == 40 else half
    if (other := plan.setdefault(name, problem.locked.get(name, slot))) != slot:
        raise InputError(f"{name} is both in {other} and in {slot}")
