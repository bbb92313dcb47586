"""Writes a BAPLIE by changing only what differs between a document and the message that it came from."""

from collections.abc import Mapping, Sequence

from engines.errors import InputError
from engines.problem import Container, Part
from engines.problem.naming import some
from stowtui.document import Document
from stowtui.formats.baplie.compose import (
    empty_message,
    kilograms,
    new_group,
    new_port,
    new_temperature,
    new_weight,
    remark,
)
from stowtui.formats.baplie.equipment import port_segment, read_unit, weight_segments
from stowtui.formats.baplie.message import Equipment, Message, parse_message
from stowtui.formats.baplie.patch import Patch
from stowtui.formats.baplie.read import lost_groups
from stowtui.formats.losses import hold_edits
from stowtui.vessel.corrections import has_real_port
from stowtui.vessel.details import Details
from stowtui.vessel.doubts import Doubts
from stowtui.vessel.origin import Entry, manifest, origin_of
from stowtui.vessel.pieces import Piece, make_pieces
from stowtui.vessel.positions import Position, parse_iso
from stowtui.vessel.sizes import iso_code, parse_size

_HEIGHT_SLACK = 10  # millimetres: 2.9 m is a high cube


def write_baplie(document: Document) -> tuple[bytes, tuple[str, ...]]:
    origin, doubts = origin_of(document), Doubts()
    if origin.baplie is None:
        doubts.add("This is a new message: fill in its sender, recipient, vessel, voyage and ports of call")
    editor = _Editor(parse_message(origin.baplie or empty_message(document.title)), origin.details, doubts)
    editor.apply(document)
    return editor.patch.finish(editor.units_added), doubts.summary() + hold_edits(document, "A BAPLIE")


class _Editor:
    def __init__(self, message: Message, details: Mapping[str, Details], doubts: Doubts) -> None:
        self.message, self.details, self.doubts = message, details, doubts
        self.patch = Patch(message)
        self.units_added = 0
        self.equipment = message.units()
        self.units = [read_unit(equipment, message.version, Doubts()) for equipment in self.equipment]
        self.first_dropped = len(self.units)
        self.arrivals: set[Position] = set()

    def apply(self, document: Document) -> None:
        pieces = {piece.container.id: piece for piece in make_pieces(self.units, Doubts())}
        entries = _entries(document, pieces)
        # Only what was in a location can have been cancelled: a document may show part of a ship.
        addresses = (stack.address for location in document.locations for stack in location.problem.stacks)
        shown = {(bay, address.row) for address in addresses if address for bay in address.bays}
        excerpt = origin_of(document).excerpt
        for name, piece in pieces.items():
            if name in entries:
                self._update(piece, entries[name])
            elif (at := piece.position) and not at.on_deck and (at.bay, at.row) in shown:
                self._cancel(piece)
            elif excerpt:
                self._drop(piece)
            else:
                self.doubts.add("Not in this plan, but left in the message as they were", name)
        for name, entry in entries.items():
            if name not in pieces:
                self._add(entry)
        for at, group in lost_groups(self.message):
            if excerpt and (at.bay, at.row) not in shown:
                self.patch.remove(group)
            elif any(new[1:] == at[1:] and abs(new.bay - at.bay) <= 1 for new in self.arrivals):
                self.patch.remove(group)
                self.doubts.add("Lost slots that now hold a container, and are no longer listed", str(at))
        for name, piece in pieces.items():
            if name in entries and not piece.lead.number and piece.members[0] > self.first_dropped:
                self.doubts.add(
                    "Containers without a number get new names, since earlier ones are gone", name
                )

    def _update(self, piece: Piece, entry: Entry) -> None:
        old, new = piece.container, entry.container
        lead = self.equipment[piece.members[0]]
        self._retype(lead, old, new)
        if not _stands_at(entry, piece.position):
            self._move(piece, entry.position)
        if new.weight != old.weight:
            others = sum(self.units[index].weight or 0 for index in piece.members[1:])
            if new.weight < others:
                raise InputError(
                    f"{new.id} is a bundle whose other units alone weigh more than its new weight"
                )
            self._weigh(lead, new.weight - others)
        if entry.port.upper() != piece.port and has_real_port(new, entry.port):
            for index in piece.members:
                self._redirect(self.equipment[index], entry.port)

    def _retype(self, equipment: Equipment, old: Container, new: Container) -> None:
        if (old.length, old.height, old.size_type) != (new.length, new.height, new.size_type):
            for eqd in (segment for segment in equipment.segments if segment.tag == "EQD"):
                self.patch.change(eqd, {(3, 0): self._code(new)})
        if old.reefer and not new.reefer:
            self.patch.remove([segment for segment in equipment.segments if segment.tag in ("TMP", "RNG")])
        elif new.reefer and not old.reefer:
            later = () if self.message.version == 3 else ("RNG", "LOC", "RFF", "EQD")
            self._insert(equipment, later, new_temperature(self._details(new), self.message))

    def _code(self, container: Container) -> str:
        size = parse_size(code := iso_code(container))
        if size and abs(size.height - container.height) > _HEIGHT_SLACK:
            self.doubts.add("Heights that differ from those of their size codes are not held", container.id)
        return code

    def _details(self, container: Container) -> Details:
        details = self.details.get(container.id, Details())
        if container.reefer and not details.temperature:
            self.doubts.add("Added as live reefers without a temperature", container.id)
        return details

    def _move(self, piece: Piece, position: str) -> None:
        self._arrive(position)
        for loc in {self.equipment[index].group[0] for index in piece.members}:
            short = len(loc.value(2)) == 6 and position.startswith("0")
            self.patch.change(loc, {(2, 0): position[1:] if short else position})
        self._leave(piece)

    def _weigh(self, equipment: Equipment, grams: int) -> None:
        segments = weight_segments(equipment, self.message.version)
        for mea in [segment for segment in segments if segment.value(3, 1)] or segments[-1:]:
            self.patch.change(mea, {(3, 0): "KGM", (3, 1): kilograms(grams, self.message)})
        if not segments:
            later = (
                ("HAN", "DIM", "RFF", "GDS", "FTX")
                if self.message.version == 3
                else ("DIM", "RNG", "RFF", "EQD")
            )
            self._insert(equipment, (*later, "LOC", "TMP"), new_weight(grams, self.message))

    def _redirect(self, equipment: Equipment, port: str) -> None:
        if loc := port_segment(equipment, self.message.version):
            self.patch.change(loc, {(2, 0): port.upper()})
        elif self.message.version == 3:
            self._insert(equipment, ("TMP",), new_port(port, self.message))
        elif equipment.segments[0] is equipment.group[0]:
            self._insert(equipment, ("RFF", "EQD"), new_port(port, self.message))

    def _insert(self, equipment: Equipment, later: Sequence[str], new: list[list[str]]) -> None:
        """Before the first of the unit's segments that the standard puts after the new one."""
        segments = self.message.interchange.segments
        own = equipment.segments[1:]
        if self.message.version == 3:
            own = own[next((n + 1 for n, segment in enumerate(own) if segment.tag == "EQD"), 0) :]
        following = next((segment for segment in own if segment.tag in (*later, "EQA", "DGS", "CNT")), None)
        self.patch.insert_before(following or segments[segments.index(equipment.segments[-1]) + 1], [new])

    def _cancel(self, piece: Piece) -> None:
        self._drop(piece)
        self._leave(piece)

    def _drop(self, piece: Piece) -> None:
        self.patch.remove(list({s for index in piece.members for s in self.equipment[index].group}))
        self.units_added -= len(piece.members)
        self.first_dropped = min(self.first_dropped, piece.members[0])

    def _leave(self, piece: Piece) -> None:
        if any(piece.lead.overhang):
            self.doubts.add(
                "Out-of-gauge cargo has left, but any lost slots are as before", piece.container.id
            )

    def _add(self, entry: Entry) -> None:
        self._arrive(entry.position)
        container, details = entry.container, self._details(entry.container)
        group = new_group(entry, self._code(container), details, self.message)
        self.patch.insert_before(self.message.trailer[0], group)
        self.units_added += 1
        given = {
            "operator": details.operator,
            "load port": details.load_port,
            "full or empty": details.status,
        }
        if lacking := [what for what, value in given.items() if not value]:
            self.doubts.add(f"Added without {', '.join(lacking)}", container.id)
        if remark(container.special, details):
            self.doubts.add("Special cargo added with its reason as a remark only", container.id)

    def _arrive(self, position: str) -> None:
        if at := parse_iso(position):
            self.arrivals.add(at)


def _entries(document: Document, pieces: dict[str, Piece]) -> dict[str, Entry]:
    """By name. Refuses a plan that the message could not give back."""
    entries: dict[str, Entry] = {}
    for entry in manifest(document):
        if entries.setdefault(entry.container.id, entry) is not entry:
            raise InputError(f"{entry.container.id} is on board twice")
    written = [entry for name, entry in entries.items() if entry.location or name not in pieces]
    if unplaced := [entry.container.id for entry in written if not entry.position]:
        raise InputError(
            f"a BAPLIE cannot hold containers without a slot ({some(unplaced)}): "
            "place them, or save the work as .toml, which can become this BAPLIE later"
        )
    if not all(parse_iso(entry.position) for entry in written):
        raise InputError("a BAPLIE needs bay, row and tier numbers, which this plan lacks")
    return entries


def _stands_at(entry: Entry, position: Position | None) -> bool:
    """Also true of the unusual ways to write a slot: a half-height tier, or a 40' in a 20' bay."""
    if entry.location is None or position is None:
        return parse_iso(entry.position) == position
    slot = entry.location.plan[entry.container.id]
    if (address := entry.location.problem.stacks[slot.stack].address) is None:
        return False
    bays = address.bays if slot.part is Part.FORTY else (address.bays[slot.part],)
    tier = position.tier if position.tier in address.tiers else position.tier + 1
    return position.bay in bays and (position.row, tier) == (address.row, address.tiers[slot.tier])
