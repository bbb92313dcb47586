"""What the user adds to a document as it opens: stack limits, and cargo from a list."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from engines.errors import InputError
from engines.problem import Part, Problem, Slot, Stack
from engines.problem.naming import parse_slot, some, stack_label
from stowtui.document import Document, Location
from stowtui.vessel.doubts import Doubts
from stowtui.vessel.origin import manifest, origin_of
from stowtui.vessel.pieces import Piece, details_of, make_pieces
from stowtui.vessel.positions import parse_iso
from stowtui.vessel.rotation import fit_rotation, rotation_of
from stowtui.vessel.selection import select_location, store_location
from stowtui.vessel.units import Unit

_UNCHECKED = "Not checked: "


def supply_limits(location: Location, weight: int | None, height: int | None) -> Location:
    """Fill in the limits that the files do not give, and note those that a real hold still lacks."""
    stacks = tuple(
        replace(
            stack,
            weight_limit=weight if _lacks_weight_limit(stack) else stack.weight_limit,
            height_limit=height if stack.height_limit is None else stack.height_limit,
        )
        for stack in location.problem.stacks
    )
    problem = replace(location.problem, stacks=stacks)
    notes = [note for note in location.notes if not note.startswith(_UNCHECKED)]
    if stacks[0].address and (unchecked := list(_unchecked(problem))):
        notes.append(f"{_UNCHECKED}{' and '.join(unchecked)}.")
    return replace(location, problem=problem, notes=tuple(notes))


def _lacks_weight_limit(stack: Stack) -> bool:
    limits = (*stack.limits_20, stack.limit_40)
    used = (part for part in Part if any(cell.takes(part) for cell in stack.cells))
    return stack.weight_limit is None and any(limits[part] is None for part in used)


def _unchecked(problem: Problem) -> Iterator[str]:
    for measure, lacking in (
        ("weight", [_lacks_weight_limit(stack) for stack in problem.stacks]),
        ("height", [stack.height_limit is None for stack in problem.stacks]),
    ):
        rows = [stack_label(problem, number) for number, lacks in enumerate(lacking) if lacks]
        if rows:
            yield f"stack {measure}{'' if all(lacking) else f' in {some(rows)}'} (--stack-{measure})"


def add_cargo(document: Document, name: str | None, units: Sequence[Unit], doubts: Doubts) -> Document:
    """Containers with a position in the location are placed there; the rest are unplaced."""
    location = select_location(document, name)
    aboard = {entry.container.id for entry in manifest(document)}
    first = 1 + max((int(n[1:]) for n in aboard if n[0] == "C" and n[1:].isdecimal()), default=0)
    numbered = [replace(unit, number=unit.number or f"C{n}") for n, unit in enumerate(units, first)]
    pieces = make_pieces(numbered, doubts)
    _check_cargo(pieces, aboard)
    problem = location.problem
    ports = list(problem.ports)
    containers, plan, locked = list(problem.containers), dict(location.plan), dict(problem.locked)
    for piece in pieces:
        known = [port.upper() for port in ports]
        ports += [] if piece.port in known else [piece.port]
        containers.append(container := replace(piece.container, port=[*known, piece.port].index(piece.port)))
        if (slot := _slot_for(problem, piece, doubts)) is not None:
            plan[container.id] = slot
            free = not problem.is_blocked(slot) and not any(map(slot.overlaps, locked.values()))
            if free and (container.special or piece.lead.locked):
                locked[container.id] = slot
        if container.special and container.id not in locked:
            doubts.add(
                "Special cargo that is not locked; its segregation and gauge are not checked", container.id
            )
    loaded = replace(problem, containers=tuple(containers), ports=tuple(ports), locked=locked)
    stated = () if document.rotation_guessed else rotation_of(document)
    document = store_location(document, replace(location, problem=loaded, plan=plan))
    origin = origin_of(document)
    return replace(
        fit_rotation(document, stated),
        warnings=document.warnings + doubts.summary(),
        source=replace(origin, details={**origin.details, **details_of(pieces)}),
    )


def _check_cargo(pieces: list[Piece], aboard: set[str]) -> None:
    for fault, names in (
        ("already on board", [p.container.id for p in pieces if p.container.id in aboard]),
        ("without a known size", [p.container.id for p in pieces if p.lead.size is None]),
        ("without a weight", [p.container.id for p in pieces if not p.lead.weight]),
        ("without a discharge port", [p.container.id for p in pieces if not p.port]),
    ):
        if names:
            raise InputError(f"cannot load containers {fault}: {some(names)}")


def _slot_for(problem: Problem, piece: Piece, doubts: Doubts) -> Slot | None:
    if not (written := piece.lead.position):
        return None
    try:
        return parse_slot(problem, str(parse_iso(written) or written))
    except InputError:
        doubts.add("Positions outside the location, so their containers are unplaced", written)
        return None
