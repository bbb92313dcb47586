"""Reads a native file. A single location may stand at the top level, several under `locations`."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from engines.errors import InputError
from engines.problem import Container, Problem, Rules, Slot
from engines.problem.naming import parse_position, slot_label
from stowtui.document import AsideContainer, Document, Location, SourceFile
from stowtui.formats.native import containers, ship_rules
from stowtui.formats.native.attachment import unpack
from stowtui.formats.native.plausibility import implausible_values
from stowtui.formats.native.stacks import read_stack
from stowtui.formats.native.table import Table, parse_toml
from stowtui.formats.native.version_1 import StoredDetails, upgraded
from stowtui.formats.size_limits import MAX_LOCATIONS, check_count, check_stacks
from stowtui.formats.special_words import with_special
from stowtui.formats.text import at, quoted
from stowtui.vessel.centres import with_centres
from stowtui.vessel.positions import parse_iso
from stowtui.vessel.rotation import MAX_PORTS, share_rotation

FORMAT = "native"
VERSION = 2
_SHARED = ("title", "ports", "rules")
_OWN = ("name", "notes", "on_deck", "closed", "stacks", "containers", "blocked", "kept_empty")
_TOP = (
    *("version", "ports_guessed", "this_port", "next_port", "locations", "waiting", "aside"),
    *("bundled", "baplie", "excerpt", *ship_rules.KEYS),
)
_RULES = ("relax", "overstow", "max_overstows", "stack_weights", "tier_caps_t")
_IN_LOCATION = (*containers.KEYS, "slot", "locked", "position")
_TOML_LINE = re.compile(r"^[ \t]*(\"?(version|ports)\"?[ \t]*=|\[\[[ \t]*[a-z.]+[ \t]*\]\])", re.I | re.M)


def is_native(text: str) -> bool:
    return bool(_TOML_LINE.search(text))


def read_native(path: Path, text: str) -> Document:
    """`source.opened` is empty unless the file says what its plan is compared with."""
    return _NativeReader(parse_toml(text)).document(path)


class _NativeReader:
    def __init__(self, content: dict[str, object]) -> None:
        self._old = _version(content) == 1
        self._own_keys = _OWN + ("deck",) * self._old
        self._top = top = Table(content, _TOP + _SHARED + self._own_keys + ("details",) * self._old)
        self._ports, self._rules = _ports(top, ()), self._read_rules(top, None)
        self._baplie = unpack(top.text("baplie")) if "baplie" in top else None
        self._details = StoredDetails(top, self._baplie) if self._old else None
        self._deck: list[tuple[AsideContainer, str]] = []
        self._spellings: dict[tuple[str, str], str] = {}

    def document(self, path: Path) -> Document:
        top, ports = self._top, self._ports
        aside, locations = tuple(self._outside(top, "aside", ports)), self._locations()
        waiting = [other.container for other in self._outside(top, "waiting", ports)]
        if waiting and not locations:
            raise InputError("'waiting' needs a ship, and there are no locations")
        outside = len(aside) + len(waiting) + len(self._deck) + max(0, top.whole("bundled", 0))
        document = Document(
            path,
            FORMAT,
            locations,
            outside + sum(len(location.problem.containers) for location in locations),
            top.text("title", ""),
            implausible_values(locations, waiting),
            top.flag("ports_guessed"),
            SourceFile(aside, ports, self._baplie, excerpt=top.flag("excerpt"), spellings=self._spellings),
            ship_rules=ship_rules.read_ship_rules(top),
            this_port=top.text("this_port", ""),
            next_port=top.text("next_port", ""),
        )
        document = share_rotation(document, ports)
        if self._details:
            document = upgraded(document, self._deck, self._rules, self._details)
        locations = with_centres(document.locations)
        return replace(
            document,
            locations=locations,
            waiting=tuple(c.renumbered(document.ports.index(ports[c.port])) for c in waiting),
            source=replace(document.source, opened=locations if "opened" in top else ()),
        )

    def _locations(self) -> tuple[Location, ...]:
        top = self._top
        if "locations" not in top:
            return (self._location(top, "1"),)
        if stray := [key for key in self._own_keys if key in top]:
            raise InputError(f"'{stray[0]}' belongs inside one of the [[locations]]")
        check_count(len(top.items("locations")), "locations", MAX_LOCATIONS)
        locations: dict[str, Location] = {}
        for place, content in top.numbered("locations", "location"):
            with at(place):
                location = self._location(Table(content, _SHARED + self._own_keys), str(len(locations) + 1))
                if locations.setdefault(location.name, location) is not location:
                    raise InputError(f"the name {quoted(location.name)} is used twice")
        return tuple(locations.values())

    def _location(self, table: Table, default_name: str) -> Location:
        ports, rules = _ports(table, self._ports), self._read_rules(table, self._rules)
        if not (name := table.text("name", default_name)) or " " in name:
            raise InputError(f"'name' must be one word, not {quoted(name)}; a 'title' may be longer")
        check_stacks(len(table.items("stacks")))
        stacks = []
        for place, content in table.numbered("stacks", "stack"):
            with at(place):
                stacks.append(read_stack(content, table.flag("on_deck")))
        grid = Problem(tuple(stacks), (), ports)
        cargo: list[Container] = []
        plan, locked = {}, {}
        for place, content in table.numbered("containers", "container"):
            with at(place):
                entry = Table(content, _IN_LOCATION)
                cargo.append(container := self._container(entry, f"C{len(cargo) + 1}", ports))
                if entry.text("slot", "") or entry.flag("locked") or "position" in entry:
                    plan[container.id] = slot = _slot(grid, entry.text("slot"))
                    if entry.flag("locked"):
                        locked[container.id] = slot
                    if "position" in entry:
                        self._spellings[container.id, slot_label(grid, slot)] = _spelling(entry, grid, slot)
        self._deck += ((other, ports[other.container.port]) for other in self._outside(table, "deck", ports))
        return Location(
            name,
            Problem(tuple(stacks), tuple(cargo), ports, locked, _slots(table, "blocked", grid), rules),
            plan,
            _slots(table, "kept_empty", grid),
            table.text("title", ""),
            tuple(table.texts("notes")),
            table.flag("closed"),
        )

    def _outside(self, table: Table, key: str, ports: tuple[str, ...]) -> Iterator[AsideContainer]:
        for number, (place, content) in enumerate(table.numbered(key, f"{key} container"), 1):
            with at(place):
                entry = Table(content, containers.KEYS + ("position",) * (key != "waiting"))
                container = self._container(entry, f"{key.upper()}{number}", ports)
                other = AsideContainer(container, entry.text("position", ""))
            yield other

    def _container(self, table: Table, default_id: str, ports: tuple[str, ...]) -> Container:
        container = containers.read_container(table, default_id, ports)
        if self._details:
            return self._details.complete(container, table, ports[container.port])
        return with_special(container, table.text("special", ""), ports[container.port])

    def _read_rules(self, table: Table, inherited: Rules | None) -> Rules:
        if inherited and "rules" not in table:
            return inherited
        with at("rules"):
            rules = Table(table.value("rules", {}), _RULES)
            return Rules(
                frozenset(name.lower() for name in rules.texts("relax")),
                rules.choice("overstow", "column", "cell"),
                rules.whole("max_overstows", 0),
                "shared" if self._old else rules.choice("stack_weights", "separate", "shared"),
                rules.limits("tier_caps_t"),
            )


def _version(content: dict[str, object]) -> int:
    """Before anything else, since a newer file may have keys that this version does not know."""
    table = Table({key: value for key, value in content.items() if key.lower() == "version"}, ("version",))
    if "version" not in table:
        raise InputError(f"'version' is missing: begin the file with version = {VERSION}")
    if not 1 <= (version := table.whole("version")) <= VERSION:
        hint = "; upgrade stowtui" if version > VERSION else ""
        raise InputError(f"the file is of version {version}, and this stowtui reads 1 to {VERSION}{hint}")
    return version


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


def _spelling(entry: Table, grid: Problem, slot: Slot) -> str:
    """A `slot` that is edited by hand must not leave the container's old position behind."""
    written, address = parse_iso(entry.text("position")), grid.stacks[slot.stack].address
    if not (
        written
        and address
        and written.bay in address.bays
        and written.row == address.row
        and address.tiers[slot.tier] - written.tier in (0, 1)
    ):
        raise InputError(f"'position' is not slot {slot_label(grid, slot)}: delete it")
    return str(written)


def _ports(table: Table, inherited: tuple[str, ...]) -> tuple[str, ...]:
    if "ports" not in table:
        return inherited
    ports = tuple(table.texts("ports"))
    check_count(len(ports), "ports", MAX_PORTS)
    if len({port.casefold() for port in ports if port}) != len(ports):
        raise InputError("'ports' must name each port once")
    return ports
