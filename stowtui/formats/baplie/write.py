"""Writes a BAPLIE by changing only what differs between a document and the message that it came from."""

from collections.abc import Sequence

from engines.errors import InputError
from engines.problem import Container, Part
from engines.problem.words import some
from stowtui.document import Document
from stowtui.formats.baplie import compose
from stowtui.formats.baplie.equipment import port_segment, read_record, weight_segments
from stowtui.formats.baplie.message import Equipment, Message, parse_message
from stowtui.formats.baplie.patch import Patch
from stowtui.formats.baplie.read import lost_groups
from stowtui.formats.dropped_edits import dropped_edits
from stowtui.vessel.file_warnings import FileWarnings
from stowtui.vessel.manifest import ManifestEntry, manifest
from stowtui.vessel.positions import Position, parse_iso
from stowtui.vessel.records import CargoRecord, bundle_records
from stowtui.vessel.sizes import iso_code, parse_size

_HEIGHT_SLACK = 10  # millimetres: 2.9 m is a high cube


def write_baplie(document: Document) -> tuple[bytes, tuple[str, ...]]:
    source, warnings = document.source, FileWarnings()
    if source.baplie is None:
        warnings.add("This is a new message: fill in its sender, recipient, vessel, voyage and ports of call")
    editor = _Editor(parse_message(source.baplie or compose.empty_message(document.title)), warnings)
    editor.apply(document)
    return editor.patch.finish(editor.count_change), warnings.summary() + dropped_edits(document, "A BAPLIE")


class _Editor:
    def __init__(self, message: Message, warnings: FileWarnings) -> None:
        self.message, self.warnings = message, warnings
        self.patch = Patch(message)
        self.count_change = 0
        self.equipment = message.units()
        self.records = [
            read_record(equipment, message.version, FileWarnings()) for equipment in self.equipment
        ]
        self.first_dropped = len(self.records)
        self.arrivals: set[Position] = set()

    def apply(self, document: Document) -> None:
        records = {record.container.id: record for record in bundle_records(self.records, FileWarnings())}
        entries = _entries(document, records)
        # Only what was in a location can have been cancelled: a document may show part of a ship.
        addresses = (stack.address for location in document.locations for stack in location.problem.stacks)
        shown = {_stack_at(Position(bay, a.row, a.tiers[0])) for a in addresses if a for bay in a.bays}
        excerpt = document.source.excerpt
        for name, record in records.items():
            if name in entries:
                self._update(record, entries[name])
            elif (at := record.position) and _stack_at(at) in shown:
                self._cancel(record)
            elif excerpt:
                self._drop(record)
            else:
                self.warnings.add("Not in this plan, but left in the message as they were", name)
        for name, entry in entries.items():
            if name not in records:
                self._add(entry)
        for at, group in lost_groups(self.message):
            if excerpt and at[:2] not in {stack[:2] for stack in shown}:
                self.patch.remove(group)
            elif any(new[1:] == at[1:] and abs(new.bay - at.bay) <= 1 for new in self.arrivals):
                self.patch.remove(group)
                self.warnings.add("Lost slots that now hold a container, and are no longer listed", str(at))
        for name, record in records.items():
            if (
                name in entries
                and not self.records[record.members[0]].container.id
                and record.members[0] > self.first_dropped
            ):
                self.warnings.add(
                    "Containers without a number get new names, since earlier ones are gone", name
                )

    def _update(self, record: CargoRecord, entry: ManifestEntry) -> None:
        old, new = record.container, entry.container
        lead = self.equipment[record.members[0]]
        self._retype(lead, old, new)
        if not _stands_at(entry, record.position):
            self._move(record, entry.position)
        if new.weight != old.weight:
            others = sum(self.records[index].container.weight for index in record.members[1:])
            if new.weight < others:
                raise InputError(
                    f"{new.id} is a bundle whose other units alone weigh more than its new weight"
                )
            self._weigh(lead, new.weight - others)
        if entry.port.upper() != record.port and new.has_real_port(entry.port):
            for index in record.members:
                self._redirect(self.equipment[index], entry.port)

    def _retype(self, equipment: Equipment, old: Container, new: Container) -> None:
        if (old.length, old.height, old.size_type) != (new.length, new.height, new.size_type):
            for eqd in (segment for segment in equipment.segments if segment.tag == "EQD"):
                self.patch.change(eqd, {(3, 0): self._code(new)})
        if old.reefer and not new.reefer:
            self.patch.remove([segment for segment in equipment.segments if segment.tag in ("TMP", "RNG")])
        elif new.reefer and not old.reefer:
            later = () if self.message.version == 3 else ("RNG", "LOC", "RFF", "EQD")
            self._check_set_point(new)
            self._insert(equipment, later, compose.new_temperature(new.set_point, self.message))

    def _code(self, container: Container) -> str:
        size = parse_size(code := iso_code(container))
        if size and abs(size.height - container.height) > _HEIGHT_SLACK:
            self.warnings.add("Heights that differ from those of their size codes are not held", container.id)
        return code

    def _check_set_point(self, container: Container) -> None:
        if container.reefer and container.set_point is None:
            self.warnings.add("Added as live reefers without a temperature", container.id)

    def _move(self, record: CargoRecord, position: str) -> None:
        self._arrive(position)
        for loc in {self.equipment[index].group[0] for index in record.members}:
            short = len(loc.value(2)) == 6 and position.startswith("0")
            self.patch.change(loc, {(2, 0): position[1:] if short else position})
        self._leave(record)

    def _weigh(self, equipment: Equipment, grams: int) -> None:
        segments = weight_segments(equipment, self.message.version)
        for mea in [segment for segment in segments if segment.value(3, 1)] or segments[-1:]:
            self.patch.change(mea, {(3, 0): "KGM", (3, 1): compose.kilograms(grams, self.message)})
        if not segments:
            later = ("HAN", "GDS", "FTX") if self.message.version == 3 else ("RNG", "EQD")
            self._insert(
                equipment, (*later, "DIM", "RFF", "LOC", "TMP"), compose.new_weight(grams, self.message)
            )

    def _redirect(self, equipment: Equipment, port: str) -> None:
        if loc := port_segment(equipment, self.message.version):
            self.patch.change(loc, {(2, 0): port.upper()})
        elif self.message.version == 3:
            self._insert(equipment, ("TMP",), compose.new_port(port, self.message))
        elif equipment.segments[0] is equipment.group[0]:
            self._insert(equipment, ("RFF", "EQD"), compose.new_port(port, self.message))

    def _insert(self, equipment: Equipment, later: Sequence[str], new: list[list[str]]) -> None:
        """Before the first of the unit's segments that the standard puts after the new one."""
        segments = self.message.interchange.segments
        own = equipment.segments[1:]
        if self.message.version == 3:
            own = own[next((n + 1 for n, segment in enumerate(own) if segment.tag == "EQD"), 0) :]
        following = next((segment for segment in own if segment.tag in (*later, "EQA", "DGS", "CNT")), None)
        self.patch.insert_before(following or segments[segments.index(equipment.segments[-1]) + 1], [new])

    def _cancel(self, record: CargoRecord) -> None:
        self._drop(record)
        self._leave(record)

    def _drop(self, record: CargoRecord) -> None:
        self.patch.remove(list({s for index in record.members for s in self.equipment[index].group}))
        self.count_change -= len(record.members)
        self.first_dropped = min(self.first_dropped, record.members[0])

    def _leave(self, record: CargoRecord) -> None:
        if any(record.container.overhang):
            self.warnings.add(
                "Out-of-gauge cargo has left, but any lost slots are as before", record.container.id
            )

    def _add(self, entry: ManifestEntry) -> None:
        self._arrive(entry.position)
        container = entry.container
        self._check_set_point(container)
        group = compose.new_group(entry, self._code(container), self.message)
        self.patch.insert_before(self.message.trailer[0], group)
        self.count_change += 1
        status = container.full is not None
        given = {"operator": container.operator, "load port": container.load_port, "full or empty": status}
        if lacking := [what for what, value in given.items() if not value]:
            self.warnings.add(f"Added without {', '.join(lacking)}", container.id)
        if compose.remark(container):
            self.warnings.add("Special cargo added with its reason as a remark only", container.id)

    def _arrive(self, position: str) -> None:
        if at := parse_iso(position):
            self.arrivals.add(at)


def _entries(document: Document, records: dict[str, CargoRecord]) -> dict[str, ManifestEntry]:
    """By name. Refuses a plan that the message could not give back."""
    entries: dict[str, ManifestEntry] = {}
    for entry in manifest(document):
        if entries.setdefault(entry.container.id, entry) is not entry:
            raise InputError(f"{entry.container.id} is on board twice")
    written = [entry for name, entry in entries.items() if entry.location or name not in records]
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
