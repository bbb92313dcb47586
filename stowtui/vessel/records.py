"""The cargo of a BAPLIE or a list, gaps and oddities included, before it is put into locations."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from engines.problem import MAX_WEIGHT, Container, Overhang, Unknown
from stowtui.amounts import HEAVIEST, LIGHTEST
from stowtui.vessel.file_warnings import FileWarnings
from stowtui.vessel.identifiers import check_digit, is_iso_number, plain_number, plain_port
from stowtui.vessel.locodes import as_called, locode
from stowtui.vessel.positions import Position, parse_iso
from stowtui.vessel.sizes import (
    AMBIGUOUS_TYPE,
    HALF_HEIGHT,
    STANDARD,
    ContainerSize,
    assumed_size,
    is_ambiguous,
)

IMPLAUSIBLE_WEIGHTS = "Weights below 100 kg or above 100 t"
NO_NUMBER = "Containers without a number, named by their order in the file"
REPEATED_NUMBER = "Container numbers that occur again, given a suffix"


class CargoRecord(NamedTuple):
    container: Container
    """Its port is not numbered yet, and its name is not unique until `bundle_records`."""
    port: str
    """Empty if unknown."""
    written_position: str
    position: Position | None
    locked: bool = False
    members: tuple[int, ...] = ()
    """After `bundle_records`: the indices of the file's records that it stands for, its own first."""


class BayPlan(NamedTuple):
    """What a BAPLIE or a list says: all that their readers hand over."""

    format: str
    records: Sequence[CargoRecord]
    warnings: FileWarnings
    title: str = ""
    lost: Sequence[Position] = ()
    baplie: bytes | None = None
    columns: tuple[tuple[str, str], ...] = ()
    """Of a list: each title with what it is read as, which is empty if it is ignored."""
    this_port: str = ""
    """As the header names it; empty if it does not."""
    next_port: str = ""
    withdrawn: bool = False
    """Whether it lists cargo to delete from an earlier plan."""


def make_record(
    number: str,
    position: str,
    size: ContainerSize | None,
    weight: int | None,
    port: str,
    *,
    unmeasured_overhang: bool = False,
    **fields: Any,
) -> CargoRecord:
    """Puts stand-ins for an unknown size or weight. `fields` are those of `Container`."""
    at = parse_iso(position)
    gaps = ((Unknown.SIZE, not size), (Unknown.WEIGHT, not weight), (Unknown.OVERHANG, unmeasured_overhang))
    size = size or assumed_size(fields.get("size_type", ""))
    length = 40 if (size and size.feet > 20) or (at and at.bay % 2 == 0) else 20
    container = Container(
        plain_number(number),
        length,
        size.height if size else STANDARD,
        weight or 0,
        0,
        other_length=size.feet if size and size.feet != length else None,
        wrong_bay=bool(at and size and size.feet == (40 if at.bay % 2 else 20)),
        too_wide=bool(size and size.too_wide),
        unknown=frozenset([gap for gap, is_open in gaps if is_open]),
        **fields,
    )
    return CargoRecord(container, plain_port(port), position, at)


def with_one_spelling(
    records: Sequence[CargoRecord], calls: Collection[str], warnings: FileWarnings
) -> list[CargoRecord]:
    """Hamburg and DEHAM are one port. The spelling of `calls` wins, and then the code."""
    known, spellings = list(calls), {"": ""}
    for port in sorted({record.port for record in records} - {""}, key=lambda p: (locode(p) != p, p)):
        spellings[port] = as_called(port, known).upper()
        known.append(spellings[port])
        if spellings[port] != port:
            warnings.add("Other names of a port", f"{port} is {spellings[port]}")
    return [record._replace(port=spellings[record.port]) for record in records]


def bundle_records(records: Sequence[CargoRecord], warnings: FileWarnings) -> list[CargoRecord]:
    """One for each slot. The names depend on the records alone, so a writer finds the same ones again."""
    named = [
        record.container if name == record.container.id else replace(record.container, id=name)
        for name, record in zip(_names(records, warnings), records, strict=True)
    ]
    bundles, places = [], _by_position(records)
    for key, members in places.items():
        lead, container = records[members[0]], named[members[0]]
        position = key if isinstance(key, Position) else None
        if len(members) > 1:
            container = _bundle([named[index] for index in members])
            warnings.add("Positions with several units, each kept together as a bundle", str(position))
        record = lead._replace(container=container, position=position, members=tuple(members))
        bundles.append(in_free_half(record, places))
        for kind in _oddities(lead):
            warnings.add(kind, container.id)
    return bundles


def in_free_half(record: CargoRecord, taken: Collection[object]) -> CargoRecord:
    """A 20' that its file has in a 40' bay, beside another 20', can only be in the other half of the cell."""
    container, at = record.container, record.position
    if at and container.wrong_bay and container.feet == 20:
        halves = (at._replace(bay=at.bay + step) for step in (-1, 1))
        if len(free := [half for half in halves if half not in taken]) == 1:
            return record._replace(
                container=replace(container, length=20, other_length=None), position=free[0]
            )
    return record


def _bundle(units: list[Container]) -> Container:
    """The first unit, with the weight of all and with whatever makes any of them special."""
    lead, *others = units
    attached = [number for unit in units for number in unit.bundled]
    return replace(
        lead,
        height=max(unit.height for unit in units),
        overhang=Overhang(*map(max, *(unit.overhang for unit in units))),
        weight=min(MAX_WEIGHT, sum(unit.weight for unit in units)),
        reefer=any(unit.reefer for unit in units),
        remark="; ".join(dict.fromkeys(unit.remark for unit in units if unit.remark)),
        hazards=tuple(item for unit in units for item in unit.hazards),
        break_bulk=any(unit.break_bulk for unit in units),
        other_equipment=next((unit.other_equipment for unit in units if unit.other_equipment), ""),
        do_not_overstow=any(unit.do_not_overstow for unit in units),
        bundled=tuple(dict.fromkeys((*attached, *(unit.id for unit in others)))),
        unknown=lead.unknown.union(*(unit.unknown & {Unknown.OVERHANG} for unit in others)),
    )


def _by_position(records: Sequence[CargoRecord]) -> dict[Position | int, list[int]]:
    """Indices of records. Two half-height ones in a cell, such as tiers 03 and 04, count as one position."""
    sized = (record for record in records if Unknown.SIZE not in record.container.unknown)
    stowed = [(record.position, record.container.height) for record in sized if record.position]
    low = {at for at, height in stowed if height <= HALF_HEIGHT}
    if any(at.tier % 2 for at, height in stowed if height > HALF_HEIGHT):
        low.clear()  # this ship counts its tiers 1, 2, 3
    members: dict[Position | int, list[int]] = {}
    for index, at in enumerate(record.position for record in records):
        if at in low and at.tier % 2 and (upper := at._replace(tier=at.tier + 1)) in low:
            at = upper
        members.setdefault(at or index, []).append(index)
    return members


def _names(records: Sequence[CargoRecord], warnings: FileWarnings) -> list[str]:
    numbers = [record.container.id for record in records]
    written, seen = set(numbers), set()
    names = []
    for index, number in enumerate(numbers, 1):
        name = number or f"C{index}"
        while name in seen or (name != number and name in written):
            name += f"-{index}"
        if not number:
            warnings.add(NO_NUMBER, name)
        elif name != number:
            warnings.add(REPEATED_NUMBER, name)
        elif is_iso_number(number) and check_digit(number) != number[10]:
            warnings.add("Wrong check digits", number)
        seen.add(name)
        names.append(name)
    return names


def _oddities(record: CargoRecord) -> Iterator[str]:
    container = record.container
    if Unknown.SIZE in container.unknown:
        yield "Unknown sizes"
    elif container.feet == 40 and is_ambiguous(container.size_type):
        yield f"Type {container.size_type} {AMBIGUOUS_TYPE}"
    if not container.weight:
        yield "Unknown weights"
    elif not LIGHTEST <= container.weight <= HEAVIEST:
        yield IMPLAUSIBLE_WEIGHTS
    if not record.port:
        yield "Unknown or optional discharge ports"
    if container.wrong_bay:
        yield "Lengths that do not match their bay number"
