"""Writes a BAPLIE by changing only what differs between a document and the message that it came from."""

from dataclasses import asdict, replace

from engines.errors import InputError
from engines.problem import Part
from engines.problem.words import some
from stowtui.document import Document
from stowtui.formats.baplie.compose import Composer, number_fault, own_ports
from stowtui.formats.baplie.edifact import decode_interchange
from stowtui.formats.baplie.equipment import UnitReader
from stowtui.formats.baplie.header import HEADER_FACTS, HeaderFact, MessageHeader
from stowtui.formats.baplie.header_segments import empty_message, stated_header, write_header
from stowtui.formats.baplie.message import Equipment, Message, equipment_of, parse_message
from stowtui.formats.baplie.patch import Patch
from stowtui.formats.baplie.read import header_port, lost_groups
from stowtui.formats.baplie.unit_edits import UnitEditor
from stowtui.formats.dropped_edits import dropped_edits
from stowtui.formats.text import quoted
from stowtui.vessel.file_warnings import FileWarnings
from stowtui.vessel.locodes import locode
from stowtui.vessel.manifest import ManifestEntry, manifest
from stowtui.vessel.positions import Position, parse_iso
from stowtui.vessel.records import CargoRecord, bundle_records

_USUAL_VERSION = "2.2"
_MOST_POSITIONS = 9999  # before version 3
_LAST = 100  # the rank of a new group, which follows what is inserted into the one before


def write_baplie(document: Document, header: MessageHeader | None = None) -> tuple[bytes, tuple[str, ...]]:
    """`header` fills in a new message, or overrides those facts of the original."""
    warnings = FileWarnings()
    original, header = _starting_point(document, header, located=True)
    if original is None and document.source.baplie:
        warnings.add(
            "In another version the message is new: its texts, references and lost slots are left out"
        )
    release = header.baplie_version or (
        _USUAL_VERSION if document.container_count <= _MOST_POSITIONS else "3.1"
    )
    editor = _MessageEditor(original or parse_message(empty_message(release), located=True), warnings)
    write_header(editor.message, editor.patch, header)
    editor.apply(document)
    if missing := _missing(document, original, header):
        named = ", ".join(f"{fact.label} ({fact.flag})" for fact in missing)
        gone = "The header names a next port whose cargo goes elsewhere; give the "
        warnings.add(
            (gone if original else "The header marks these as unknown until you give them: ") + named
        )
    return editor.patch.finish(editor.count_change), warnings.summary() + dropped_edits(document, "A BAPLIE")


def missing_facts(document: Document, header: MessageHeader | None = None) -> tuple[HeaderFact, ...]:
    """What to ask for before saving as a BAPLIE. A message that was read keeps its sender's header."""
    return _missing(document, *_starting_point(document, header, located=False))


def why_unwritable(document: Document, number: str = "", port: str = "") -> str:
    """Why a typed container number or port cannot go in the document's message; empty if it can."""
    if (data := document.source.baplie) is None:
        return ""
    if number and (fault := number_fault(number, decode_interchange(data)[1])):
        return fault
    name = port.strip().upper()
    if name and (code := locode(name)) != name and name not in own_ports(parse_message(data)):
        return f"a BAPLIE needs a UN/LOCODE, like {code or 'NLRTM'}, not {quoted(port)}"
    return ""


def _starting_point(
    document: Document, header: MessageHeader | None, *, located: bool
) -> tuple[Message | None, MessageHeader]:
    """The message to patch, unless a new one is needed, and the facts to write."""
    header = header or MessageHeader()
    if document.source.baplie is None:
        return None, header
    original = parse_message(document.source.baplie, located=located)
    if header.baplie_version in ("", original.release):
        return original, header
    return None, replace(
        stated_header(original), **{name: text for name, text in asdict(header).items() if text}
    )


def _missing(document: Document, original: Message | None, header: MessageHeader) -> tuple[HeaderFact, ...]:
    facts = (fact for fact in HEADER_FACTS if not getattr(header, fact.name))
    if original is None:
        return tuple(fact for fact in facts if fact.name != "baplie_version")
    return tuple(fact for fact in facts if fact.name == "next_port" and _skips_next_port(document, original))


def _skips_next_port(document: Document, message: Message) -> bool:
    """Whether all cargo for the header's next port has been given other ports."""
    ports = {entry.container.id: entry.port.upper() for entry in manifest(document)}
    if not (port := header_port(message, "61")) or port in ports.values():
        return False
    records = UnitReader(message.version, FileWarnings()).records(message.units())
    return any(r.port == port and r.container.id in ports for r in bundle_records(records, FileWarnings()))


class _MessageEditor:
    def __init__(self, message: Message, warnings: FileWarnings) -> None:
        self.message, self.patch, self.count_change = message, Patch(message), 0
        self._warnings = warnings
        self._composer = Composer(message, warnings)
        self._editor = UnitEditor(self.patch, self._composer, message.version, warnings)
        self._units = message.units()
        self._records = UnitReader(message.version, FileWarnings()).records(self._units)
        self._first_dropped = len(self._records)
        self._arrivals: set[Position] = set()

    def apply(self, document: Document) -> None:
        records = {record.container.id: record for record in bundle_records(self._records, FileWarnings())}
        entries = _entries(document, records)
        # Only what was in a location can have been cancelled: a document may show part of a ship.
        addresses = (stack.address for location in document.locations for stack in location.problem.stacks)
        shown = {_stack_at(Position(bay, a.row, a.tiers[0])) for a in addresses if a for bay in a.bays}
        excerpt = document.source.excerpt
        for name, record in records.items():
            if name in entries:
                self._update(record, entries[name])
            elif _stack_at(at) in shown if (at := record.position) else not record.written_position:
                self._drop(record)
                self._leave(record)
            elif excerpt:
                self._drop(record)
            else:
                self._warnings.add("Not in this plan, but left in the message as they were", name)
        for name, entry in entries.items():
            if name not in records:
                self._arrive(entry.position)
                self.patch.insert_before(self.message.trailer[0], self._composer.group(entry), _LAST)
                self.count_change += 1
        for at, group in lost_groups(self.message):
            if excerpt and at[:2] not in {stack[:2] for stack in shown}:
                self.patch.remove(group)
            elif any(at._replace(bay=at.bay + step) in self._arrivals for step in (-1, 0, 1)):
                self.patch.remove(group)
                self._warnings.add("Lost slots that now hold a container, and are no longer listed", str(at))
        for name, record in records.items():
            first = record.members[0]
            if name in entries and not self._records[first].container.id and first > self._first_dropped:
                self._warnings.add(
                    "Containers without a number get new names, since earlier ones are gone", name
                )

    def _update(self, record: CargoRecord, entry: ManifestEntry) -> None:
        old, new = record.container, entry.container
        units = [self._units[index] for index in record.members]
        self._editor.describe(units, old, new)
        if not _stands_at(entry, record.position):
            self._editor.move(self._whole_groups(record), entry.position)
            self._arrive(entry.position)
            self._leave(record)
        if (new.weight, new.vgm) != (old.weight, old.vgm):
            others = sum(self._records[index].container.weight for index in record.members[1:])
            self._editor.weigh(units[0], new, others)
        if entry.port.upper() != record.port and new.has_real_port(entry.port):
            self._editor.redirect(units, entry.port)

    def _drop(self, record: CargoRecord) -> None:
        self.patch.remove(segment for unit in self._whole_groups(record) for segment in unit.group)
        self.count_change -= len(record.members)
        self._first_dropped = min(self._first_dropped, record.members[0])

    def _whole_groups(self, record: CargoRecord) -> list[Equipment]:
        """Its units, if they can go without taking other cargo along."""
        units = [self._units[index] for index in record.members]
        if record.position is None and len(equipment_of(units[0].group)) > 1:
            raise InputError(
                f"{record.container.id} shares its LOC+147 with other cargo that has no position: "
                "open the ship's plan, and give this message with --cargo"
            )
        return units

    def _leave(self, record: CargoRecord) -> None:
        if any(record.container.overhang):
            self._warnings.add(
                "Out-of-gauge cargo has left, but any lost slots are as before", record.container.id
            )

    def _arrive(self, position: str) -> None:
        if at := parse_iso(position):
            self._arrivals.add(at)


def _entries(document: Document, records: dict[str, CargoRecord]) -> dict[str, ManifestEntry]:
    """By name. Refuses a plan that the message could not give back."""
    entries: dict[str, ManifestEntry] = {}
    for entry in manifest(document):
        if entries.setdefault(entry.container.id, entry) is not entry:
            raise InputError(f"{entry.container.id} is on board twice")
    written = [
        entry
        for name, entry in entries.items()
        if entry.location or name not in records or (records[name].position and not entry.position)
    ]
    if unplaced := [entry.container.id for entry in written if not entry.position]:
        raise InputError(
            f"a BAPLIE cannot hold containers without a slot ({some(unplaced)}): "
            "place them, or save the work as .toml, which can become this BAPLIE later"
        )
    if not all(parse_iso(entry.position) for entry in written):
        raise InputError("a BAPLIE needs bay, row and tier numbers, which this plan lacks")
    return entries


def _stack_at(position: Position) -> tuple[int, int, bool]:
    return position.bay, position.row, position.on_deck


def _stands_at(entry: ManifestEntry, position: Position | None) -> bool:
    """Also true of the unusual ways to write a slot: a half-height tier, or a 40' in a 20' bay."""
    if entry.location is None or position is None:
        return parse_iso(entry.position) == position
    slot = entry.location.plan[entry.container.id]
    if (address := entry.location.problem.stacks[slot.stack].address) is None:
        return False
    bays = address.bays if slot.part is Part.FORTY else (address.bays[slot.part],)
    tier = position.tier if position.tier in address.tiers else position.tier + 1
    return position.bay in bays and (position.row, tier) == (address.row, address.tiers[slot.tier])
