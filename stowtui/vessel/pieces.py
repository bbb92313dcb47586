"""From the units of a file to containers: names, bundles, and what the rules do not cover."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from engines.problem import MAX_WEIGHT, Container
from engines.problem.naming import some
from stowtui.vessel.corrections import WEIGHT_UNKNOWN
from stowtui.vessel.details import OUT_OF_GAUGE, Details
from stowtui.vessel.doubts import Doubts
from stowtui.vessel.positions import Position, parse_iso
from stowtui.vessel.sizes import HALF_HEIGHT, STANDARD
from stowtui.vessel.units import (
    IMPLAUSIBLE_WEIGHTS,
    Unit,
    check_digit,
    is_iso_number,
    is_plausible,
    plain_number,
    plain_port,
)


@dataclass(frozen=True)
class Piece:
    """What takes one slot: a container, or a bundle of them."""

    container: Container
    """Its port is not numbered yet."""
    port: str
    """Empty if unknown."""
    position: Position | None
    lead: Unit
    members: tuple[int, ...]
    """Indices of its units, the lead first."""


def make_pieces(units: Sequence[Unit], doubts: Doubts) -> list[Piece]:
    """The names depend on the units alone, so a writer finds the same ones again."""
    names = _names(units, doubts)
    pieces = []
    for key, members in _by_position(units).items():
        lead, name = units[members[0]], names[members[0]]
        position = key if isinstance(key, Position) else None
        long = (lead.size.feet > 20 if lead.size else False) or bool(position and position.bay % 2 == 0)
        reasons = [
            *(reason for index in members for reason in units[index].reasons),
            *_reasons(lead, position),
        ]
        if len(members) > 1:
            reasons.append(f"bundle with {some([names[index] for index in members[1:]], 6)}")
            doubts.add("Positions with several units, each kept together as a bundle", str(position))
        container = Container(
            name,
            40 if long else 20,
            lead.size.height if lead.size else STANDARD,
            min(MAX_WEIGHT, sum(units[index].weight or 0 for index in members)),
            0,
            any(units[index].reefer for index in members),
            lead.size_type,
            "; ".join(dict.fromkeys(reasons)),
        )
        pieces.append(Piece(container, plain_port(lead.port), position, lead, tuple(members)))
        for doubt in _doubts(lead, position):
            doubts.add(doubt, name)
    return pieces


def details_of(pieces: Sequence[Piece]) -> dict[str, Details]:
    return {piece.container.id: piece.lead.details for piece in pieces if piece.lead.details != Details()}


def _by_position(units: Sequence[Unit]) -> dict[Position | int, list[int]]:
    """Indices of units. Two half-height ones in a cell, such as tiers 03 and 04, count as one position."""
    positions = [parse_iso(unit.position) for unit in units]
    stowed = [(at, unit.size) for at, unit in zip(positions, units, strict=True) if at and unit.size]
    low = {at for at, size in stowed if size.height <= HALF_HEIGHT}
    if any(at.tier % 2 for at, size in stowed if size.height > HALF_HEIGHT):
        low.clear()  # this ship counts its tiers 1, 2, 3
    members: dict[Position | int, list[int]] = {}
    for index, at in enumerate(positions):
        if at in low and at.tier % 2 and (upper := at._replace(tier=at.tier + 1)) in low:
            at = upper
        members.setdefault(at or index, []).append(index)
    return members


def _names(units: Sequence[Unit], doubts: Doubts) -> list[str]:
    numbers = [plain_number(unit.number) for unit in units]
    written, seen = set(numbers), set()
    names = []
    for index, number in enumerate(numbers, 1):
        name = number or f"C{index}"
        while name in seen or (name != number and name in written):
            name += f"-{index}"
        if not number:
            doubts.add("Containers without a number, named by their order in the file", name)
        elif name != number:
            doubts.add("Container numbers that occur again, given a suffix", name)
        elif is_iso_number(number) and check_digit(number) != number[10]:
            doubts.add("Wrong check digits", number)
        seen.add(name)
        names.append(name)
    return names


def _reasons(unit: Unit, position: Position | None) -> Iterator[str]:
    if any(unit.overhang):
        sides = (f"{side} {mm / 10:g} cm" for side, mm in unit.overhang._asdict().items() if mm)
        yield f"{OUT_OF_GAUGE} ({', '.join(sides)})"
    if unit.size is None:
        yield f"size unknown ({unit.size_type})" if unit.size_type else "size unknown"
    elif unit.size.feet not in (20, 40):
        yield f"{unit.size.feet}' long"
    elif _in_wrong_bay(unit, position):
        yield f"a {unit.size.feet}' in a {60 - unit.size.feet}' bay"
    if unit.size and unit.size.too_wide:
        yield "over 2.5 m wide"
    if not unit.weight:
        yield WEIGHT_UNKNOWN


def _in_wrong_bay(unit: Unit, position: Position | None) -> bool:
    return bool(position and unit.size and unit.size.feet == (40 if position.bay % 2 else 20))


def _doubts(unit: Unit, position: Position | None) -> Iterator[str]:
    if unit.size is None:
        yield "Unknown sizes"
    if not unit.weight:
        yield "Unknown weights"
    elif not is_plausible(unit.weight):
        yield IMPLAUSIBLE_WEIGHTS
    if not plain_port(unit.port):
        yield "Unknown or optional discharge ports"
    if _in_wrong_bay(unit, position):
        yield "Lengths that do not match their bay number"
