"""Reads a native file. A single location may stand at the top level, several under `locations`."""

import re
from dataclasses import replace
from pathlib import Path

from engines.errors import InputError
from engines.problem import Container, Problem, Rules, Slot
from engines.problem.naming import parse_position
from stowtui.document import DeckContainer, Document, Location, SourceFile
from stowtui.formats.native import containers
from stowtui.formats.native.attachment import unpack
from stowtui.formats.native.details import StoredDetails
from stowtui.formats.native.plausibility import implausible_values
from stowtui.formats.native.stacks import read_stack
from stowtui.formats.native.table import Table, parse_toml
from stowtui.formats.size_limits import MAX_LOCATIONS, check_count, check_grid
from stowtui.formats.text import at, quoted
from stowtui.vessel.manifest import manifest
from stowtui.vessel.rotation import MAX_PORTS

FORMAT = "native"
VERSION = 1
_SHARED = ("title", "ports", "rules")
_OWN = ("name", "notes", "stacks", "containers", "blocked", "kept_empty", "deck")
_TOP = ("version", "ports_guessed", "locations", "aside", "bundled", "details", "baplie", "excerpt")
_TOML_LINE = re.compile(r"^[ \t]*(\"?(version|ports)\"?[ \t]*=|\[\[[ \t]*[a-z.]+[ \t]*\]\])", re.I | re.M)


def is_native(text: str) -> bool:
    return bool(_TOML_LINE.search(text))


def read_native(path: Path, text: str) -> Document:
    content = parse_toml(text)
    _check_version(content)
    top = Table(content, _TOP + _SHARED + _OWN)
    ports, rules = _ports(top, ()), _rules(top, Rules(stack_weights="shared"))
    baplie = unpack(top.text("baplie")) if "baplie" in top else None
    details = StoredDetails(top, baplie)
    source = SourceFile(_outside(top, "aside", ports, details), ports, baplie, excerpt=top.flag("excerpt"))
    locations = _locations(top, ports, rules, details)
    title, warnings = top.text("title", ""), implausible_values(locations)
    document = Document(path, FORMAT, locations, 0, title, warnings, top.flag("ports_guessed"), source)
    return replace(document, container_count=len(list(manifest(document))) + max(0, top.whole("bundled", 0)))


def _check_version(content: dict[str, object]) -> None:
    """Before anything else, since a newer file may have keys that this version does not know."""
    table = Table({key: value for key, value in content.items() if key.lower() == "version"}, ("version",))
    if "version" not in table:
        raise InputError(f"'version' is missing: begin the file with version = {VERSION}")
    if (version := table.whole("version")) != VERSION:
        hint = "; upgrade stowtui" if version > VERSION else ""
        raise InputError(f"the file is of version {version}, and this stowtui reads version {VERSION}{hint}")


def _locations(
    top: Table, ports: tuple[str, ...], rules: Rules, details: StoredDetails
) -> tuple[Location, ...]:
    if "locations" not in top:
        return (_location(top, "1", ports, rules, details),)
    if stray := [key for key in _OWN if key in top]:
        raise InputError(f"'{stray[0]}' belongs inside one of the [[locations]]")
    check_count(len(top.items("locations")), "locations", MAX_LOCATIONS)
    locations: dict[str, Location] = {}
    for place, content in top.numbered("locations", "location"):
        with at(place):
            table = Table(content, _SHARED + _OWN)
            location = _location(
                table, str(len(locations) + 1), _ports(table, ports), _rules(table, rules), details
            )
            if locations.setdefault(location.name, location) is not location:
                raise InputError(f"the name {quoted(location.name)} is used twice")
    return tuple(locations.values())


def _location(
    table: Table, default_name: str, ports: tuple[str, ...], rules: Rules, details: StoredDetails
) -> Location:
    if not (name := table.text("name", default_name)) or " " in name:
        raise InputError(f"'name' must be one word, not {quoted(name)}; a 'title' may be longer")
    check_grid(len(table.items("stacks")), 1)
    stacks = []
    for place, content in table.numbered("stacks", "stack"):
        with at(place):
            stacks.append(read_stack(content))
    grid = Problem(tuple(stacks), (), ports)
    cargo: list[Container] = []
    plan, locked = {}, {}
    for place, content in table.numbered("containers", "container"):
        with at(place):
            entry = Table(content, (*containers.KEYS, "slot", "locked"))
            cargo.append(container := containers.read_container(entry, f"C{len(cargo) + 1}", ports, details))
            if entry.text("slot", "") or entry.flag("locked"):
                plan[container.id] = _slot(grid, entry.text("slot"))
            if entry.flag("locked"):
                locked[container.id] = plan[container.id]
    blocked = _slots(table, "blocked", grid)
    for slot in (plan[c.id] for c in cargo if c.feet > 40 and c.id in plan):
        cells = list(stacks[slot.stack].cells)
        cells[slot.tier] = replace(cells[slot.tier], forty_five=True)
        stacks[slot.stack] = replace(stacks[slot.stack], cells=tuple(cells))
    return Location(
        name,
        Problem(tuple(stacks), tuple(cargo), ports, locked, blocked, rules),
        plan,
        _slots(table, "kept_empty", grid),
        table.text("title", ""),
        tuple(table.texts("notes")),
        _outside(table, "deck", ports, details),
    )


def _slot(grid: Problem, name: str) -> Slot:
    """Any position in the grid: a stored plan may have a container in a slot that is not there."""
    slot = parse_position(grid, name.zfill(7) if name.isdigit() else name)
    if not (0 <= slot.stack < len(grid.stacks) and 0 <= slot.tier < len(grid.stacks[slot.stack].cells)):
        raise InputError(f"slot {name} is outside the stacks")
    return slot


def _slots(table: Table, key: str, grid: Problem) -> frozenset[Slot]:
    names = table.texts(key)
    with at(f"'{key}'"):
        return frozenset(_slot(grid, name) for name in names)


def _outside(
    table: Table, key: str, ports: tuple[str, ...], details: StoredDetails
) -> tuple[DeckContainer, ...]:
    found: list[DeckContainer] = []
    for place, content in table.numbered(key, f"{key} container"):
        with at(place):
            entry = Table(content, (*containers.KEYS, "position"))
            container = containers.read_container(entry, f"{key.upper()}{len(found) + 1}", ports, details)
            found.append(DeckContainer(container, entry.text("position", "")))
    return tuple(found)


def _ports(table: Table, inherited: tuple[str, ...]) -> tuple[str, ...]:
    if "ports" not in table:
        return inherited
    ports = tuple(table.texts("ports"))
    check_count(len(ports), "ports", MAX_PORTS)
    if len({port.casefold() for port in ports if port}) != len(ports):
        raise InputError("'ports' must name each port once")
    return ports


def _rules(table: Table, inherited: Rules) -> Rules:
    if "rules" not in table:
        return inherited
    with at("rules"):
        rules = Table(table.value("rules"), ("relax", "overstow", "max_overstows"))
        if (overstow := rules.text("overstow", "column").lower()) not in ("column", "cell"):
            raise InputError(f"'overstow' must be 'column' or 'cell', not {quoted(overstow)}")
        relaxed = frozenset(name.lower() for name in rules.texts("relax"))
        return Rules(
            relaxed, "cell" if overstow == "cell" else "column", rules.whole("max_overstows", 0), "shared"
        )
