"""Version 1 keeps details apart from their containers, and has neither deck locations nor their rules."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from engines.errors import InputError
from engines.problem import Container, Overhang, Rules
from engines.problem.excuses import excusing
from stowtui.document import AsideContainer, Document, Location
from stowtui.formats.baplie.read import message_containers
from stowtui.formats.native.containers import DETAIL_KEYS, read_details
from stowtui.formats.native.table import Table
from stowtui.formats.special_words import with_special
from stowtui.formats.text import at
from stowtui.vessel.assembly import LoadedShip, as_found, is_stowed
from stowtui.vessel.file_warnings import FileWarnings
from stowtui.vessel.positions import parse_iso
from stowtui.vessel.profile import Profile
from stowtui.vessel.records import CargoRecord, in_free_half


class StoredDetails:
    """Those in `details`, and those that only the attached BAPLIE has."""

    def __init__(self, top: Table, baplie: bytes | None) -> None:
        with at("'baplie'"):
            self._sent = message_containers(baplie) if baplie else {}
        self._revived: set[str] = set()
        self._listed: dict[str, dict[str, Any]] = {}
        for place, content in top.numbered("details", "details entry"):
            with at(place):
                table = Table(content, ("id", *DETAIL_KEYS))
                self._listed[table.text("id")] = read_details(table)

    def complete(self, container: Container, table: Table, port: str) -> Container:
        """The message adds what version 1 did not read in it, lest saving it took that for an edit."""
        if "length" in table and container.other_length:
            raise InputError(f"'length' must be 20 or 40, not {container.feet}")
        special, listed = table.text("special", ""), self._listed.get(container.id)
        fields = dict(listed or {})
        if sent := self._sent.get(container.id):
            fields["vgm"] = sent.vgm and sent.weight == container.weight
            fields |= {"on_deck": sent.on_deck, "do_not_overstow": sent.do_not_overstow}
            if sent.reefer and sent.set_point is None and not container.reefer:
                fields["reefer"] = True
                self._revived.add(container.id)
            if listed is None:
                fields |= {key: getattr(sent, key) for key in ("set_point", "load_port", "operator", "full")}
        if unread := fields.pop("remark", ""):
            special += f"; {unread}"
        return with_special(replace(container, **fields) if fields else container, special, port, sent)

    def as_checked(self, container: Container) -> Container:
        """Without what the rules of version 1 did not see."""
        if not (container.top_only or container.on_deck is not None or container.id in self._revived):
            return container
        reefer = container.reefer and container.id not in self._revived
        return replace(
            container,
            reefer=reefer,
            overhang=Overhang(),
            break_bulk=False,
            do_not_overstow=False,
            unknown=frozenset(),
            on_deck=None,
        )


def upgraded(
    document: Document, deck: Sequence[tuple[AsideContainer, str]], rules: Rules, details: StoredDetails
) -> Document:
    """`deck` names the port of each container. What only later rules object to is excused."""
    source, ports, warnings = document.source, document.ports, FileWarnings()
    outside = [*deck, *((other, source.ports[other.container.port]) for other in source.aside)]
    records = [
        CargoRecord(
            container.renumbered(ports.index(port)),
            port,
            written,
            parse_iso(written),
            bool(container.special),
        )
        for (container, written), port in outside
    ]
    taken = {record.position for record in records}
    records = [in_free_half(record, taken) for record in records]
    stowed = {r.container.id: r for r in records if r.position and r.position.on_deck and is_stowed(r)}
    addresses = (location.problem.stacks[0].address for location in document.locations)
    loaded = LoadedShip(
        Profile(), list(stowed.values()), warnings, known_bays=[a.bays for a in addresses if a]
    )
    decks = loaded.locations(ports, lambda record: as_found(record.container, record.position))
    if {location.name for location in decks} & {location.name for location in document.locations}:
        decks, stowed = (), {}
    aside = tuple(
        AsideContainer(r.container, r.written_position)
        for r in records
        if stowed.get(r.container.id) is not r
    )
    return replace(
        document,
        locations=(
            *(_upgraded_hold(hold, details) for hold in document.locations),
            *(_new_deck(each, rules) for each in decks),
        ),
        source=replace(source, aside=aside, ports=ports, spellings=loaded.spellings()),
    )


def _new_deck(location: Location, rules: Rules) -> Location:
    """It gets no centres yet, so that they are estimated together with those of the holds."""
    stacks = (
        replace(s, address=s.address and replace(s.address, centres=None)) for s in location.problem.stacks
    )
    problem = replace(location.problem, stacks=tuple(stacks), rules=replace(rules, max_overstows=0))
    breaches = (breach for breach in replace(location, problem=problem).breaches if not breach.tolerated)
    return replace(location, problem=excusing(problem, breaches))


def _upgraded_hold(location: Location, details: StoredDetails) -> Location:
    problem = location.problem
    stacks = list(problem.stacks)
    for slot in (location.plan[c.id] for c in problem.containers if c.feet > 40 and c.id in location.plan):
        cells = list(stacks[slot.stack].cells)
        cells[slot.tier] = replace(cells[slot.tier], forty_five=True)
        stacks[slot.stack] = replace(stacks[slot.stack], cells=tuple(cells))
    location = replace(location, problem=(problem := replace(problem, stacks=tuple(stacks))))
    if (plain := tuple(map(details.as_checked, problem.containers))) == problem.containers:
        return location
    before = replace(location, problem=replace(problem, containers=plain)).breaches
    known = {(breach.rule, breach.slots) for breach in before}
    new = (b for b in location.breaches if not b.tolerated and (b.rule, b.slots) not in known)
    return replace(location, problem=excusing(problem, new))
