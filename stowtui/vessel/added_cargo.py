"""Adds the containers of a load list to a location, or to the cargo that waits for one."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from engines.errors import InputError
from engines.problem import Container, Slot, Unknown, overlapping
from engines.problem.naming import parse_slot
from engines.problem.words import some
from stowtui.document import Document, Location
from stowtui.vessel.assembly import as_found
from stowtui.vessel.file_warnings import FileWarnings
from stowtui.vessel.locations import with_locks
from stowtui.vessel.manifest import ManifestEntry, manifest
from stowtui.vessel.positions import Position
from stowtui.vessel.records import BayPlan, CargoRecord, bundle_records, with_one_spelling
from stowtui.vessel.rotation import fit_new_calls, with_calls
from stowtui.vessel.selection import WHOLE_SHIP, select_location, sole_location, store_location
from stowtui.vessel.sizes import HALF_HEIGHT, iso_code


def add_cargo(document: Document, name: str | None, cargo: BayPlan) -> Document:
    """To the location `name`, or the only one. On a ship it waits, unless it names a free slot."""
    aboard, warnings = {entry.container.id: entry for entry in manifest(document)}, cargo.warnings
    first = 1 + max((int(n[1:]) for n in aboard if n[0] == "C" and n[1:].isdecimal()), default=0)
    named = [
        record
        if record.container.id
        else record._replace(container=replace(record.container, id=f"C{number}"))
        for number, record in enumerate(cargo.records, first)
    ]
    records = bundle_records(list(_one_a_position(named, warnings)), warnings)
    records = with_one_spelling(records, document.ports, warnings)
    _check_cargo(records, aboard)
    before, document = document, with_calls(document, [record.port for record in records])
    if document.locations and (name == WHOLE_SHIP or (name is None and not sole_location(document))):
        document = _add_to_ship(document, records, warnings)
    else:
        document = store_location(document, _add_to(select_location(document, name), records, warnings))
    document = fit_new_calls(document, before)
    return replace(document, columns=document.columns + cargo.columns).with_warnings(warnings.summary())


def _one_a_position(records: Sequence[CargoRecord], warnings: FileWarnings) -> Iterator[CargoRecord]:
    """Boxes that ask for the same position are no bundle: only flats and other low units are."""
    asked: set[Position | None] = set()
    for record in records:
        container = record.container
        if (
            record.position in asked
            and container.height > HALF_HEIGHT
            and iso_code(container)[2:3] not in "P6"
        ):
            warnings.add(
                "Positions that are given twice, and count for the first only", record.written_position
            )
            yield record._replace(position=None, written_position="")
        else:
            asked |= {record.position} - {None}
            yield record


def _check_cargo(records: list[CargoRecord], aboard: dict[str, ManifestEntry]) -> None:
    twins = (aboard[record.container.id] for record in records if record.container.id in aboard)
    for fault, names in (
        ("already on board", [f"{e.container.id} ({e.position or 'without a slot'})" for e in twins]),
        ("without a known size", [r.container.id for r in records if Unknown.SIZE in r.container.unknown]),
        ("without a weight", [r.container.id for r in records if not r.container.weight]),
        ("without a discharge port", [r.container.id for r in records if not r.port]),
    ):
        if names:
            raise InputError(f"cannot load containers {fault}: {some(names)}")


def _add_to(location: Location, records: Sequence[CargoRecord], warnings: FileWarnings) -> Location:
    """Those with a position in the location are placed there, even where another stands."""
    slots = {}
    for record in (record for record in records if record.written_position):
        if (slot := _slot_for(location, record)) is None:
            warnings.add(
                "Positions outside the location, so their containers are unplaced", record.written_position
            )
        else:
            slots[record.container.id] = slot
    return _loaded(location, records, slots, warnings)


def _add_to_ship(document: Document, records: Sequence[CargoRecord], warnings: FileWarnings) -> Document:
    waiting = {record.container.id: record for record in records}
    by_bay: dict[int, list[CargoRecord]] = {}
    for record in records:
        if record.position:
            by_bay.setdefault(record.position.bay, []).append(record)
    changed = []
    for location in document.locations:
        address = location.problem.stacks[0].address
        if address and not location.closed:
            listed = [record for bay in set(address.bays) for record in by_bay.get(bay, ())]
            if slots := _free_slots(location, listed):
                changed.append(_loaded(location, [waiting.pop(name) for name in slots], slots, warnings))
    for record in waiting.values():
        if record.written_position:
            warnings.add(
                "Positions that are not free slots, so their containers wait", record.written_position
            )
    ship = document.ship.with_locations(changed)
    cargo = (_container(record, ship.ports, False, warnings) for record in waiting.values())
    return document.with_ship(replace(ship, waiting=(*ship.waiting, *cargo)))


def _free_slots(location: Location, records: Sequence[CargoRecord]) -> dict[str, Slot]:
    taken = {*location.plan.values(), *location.kept_empty, *location.problem.blocked}
    slots = {}
    for record in records:
        slot = _slot_for(location, record)
        if slot and slot.length == record.container.length and taken.isdisjoint(overlapping(slot)):
            slots[record.container.id] = slot
            taken.add(slot)
    return slots


def _slot_for(location: Location, record: CargoRecord) -> Slot | None:
    try:
        return parse_slot(location.problem, str(record.position or record.written_position))
    except InputError:
        return None


def _loaded(
    location: Location, records: Sequence[CargoRecord], slots: dict[str, Slot], warnings: FileWarnings
) -> Location:
    ports = location.problem.ports
    cargo = [_container(record, ports, record.container.id in slots, warnings) for record in records]
    fixed = (record.container.id for record in records if record.locked or record.container.special)
    return with_locks(location.changed(slots, arriving=cargo), fixed, warnings)


def _container(record: CargoRecord, ports: Sequence[str], placed: bool, warnings: FileWarnings) -> Container:
    container = record.container.renumbered([port.upper() for port in ports].index(record.port))
    if not placed and "doubt about" in container.remark:
        raise InputError(
            f"cannot find a slot for {container.id}, with {container.remark}: mend that in the list"
        )
    if not placed and replace(container, hazards=()).special:
        warnings.add("Special cargo that is not locked; check the slot that it is given", container.id)
    if placed and not (record.position and record.position.on_deck):
        return container
    return as_found(container, record.position if placed else None)
