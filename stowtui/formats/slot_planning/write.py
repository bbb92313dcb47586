"""Writes one location, and says what the format could not hold."""

from collections.abc import Iterator

from engines.errors import InputError
from engines.problem import HULL, Container, Part, Problem, Rules, Slot
from stowtui.amounts import KILOGRAM, METRE, in_units
from stowtui.document import Document, Location
from stowtui.formats.slot_planning.read import SIDES, SOLUTIONS
from stowtui.vessel import sole_location

_SIDE_OF = {part: side for side, part in SIDES.items()}


def write_slot_planning(document: Document) -> tuple[bytes, tuple[str, ...]]:
    if (location := sole_location(document)) is None:
        hint = "; `stowtui convert --location` picks one" if document.locations else ""
        raise InputError(f"the slot-planning format holds one location, not {len(document.locations)}{hint}")
    problem = location.problem
    number = location.name if location.name.isdecimal() else "1"
    ports = _port_numbers(problem)
    free = [c for c in problem.containers if c.id not in problem.locked]
    loaded = [c for c in problem.containers if c.id in problem.locked]
    tiers = max(len(stack.cells) for stack in problem.stacks)
    stacks = len(problem.stacks)

    def describe(container: Container) -> str:
        slot = problem.locked.get(container.id)
        where = "0 0 0" if slot is None else f"{slot.stack + 1} {slot.tier + 1} {_SIDE_OF[slot.part]}"
        amounts = f"{in_units(container.weight, KILOGRAM):f} {in_units(container.height, METRE):f}"
        category = container.imo_category
        kind = f"{container.length} {ports[container.port]} {container.reefer:d}"
        return f"{where} {amounts} {kind} {number} {category if category.isdecimal() else 0}"

    lines = [
        f"{len(ports)} {len(free)} {len(loaded)} {stacks} {stacks * tiers} 1 {tiers}",
        *("#POD", " ".join(ports), "#LOCATIONS", number),
        *("#CONTAINERS_TOLOAD", *map(describe, free), "#CONTAINERS_LOADED", *map(describe, loaded)),
        *_grid(problem, tiers, number),
        *_solutions(location, [*free, *loaded], tiers),
    ]
    lost = ", ".join(_not_held(location, [*free, *loaded], ports, document))
    warnings = (f"The slot-planning format does not hold {lost}; a .toml file does.",) if lost else ()
    return "\n".join([*lines, ""]).encode(), warnings


def _port_numbers(problem: Problem) -> tuple[str, ...]:
    numbers = [int(port) for port in problem.ports if port.isdecimal() and len(port) < 10]
    if tuple(map(str, sorted(set(numbers)))) == problem.ports:
        return problem.ports
    return tuple(str(call + 1) for call in range(len(problem.ports)))


def _grid(problem: Problem, tiers: int, number: str) -> Iterator[str]:
    # The format has no word for "no limit", so such a stack gets one that all the cargo cannot reach.
    all_weight = sum(container.weight for container in problem.containers)
    all_height = sum(container.height for container in problem.containers)
    yield "#STACKS"
    for stack in problem.stacks:
        weight = all_weight if stack.weight_limit is None else stack.weight_limit
        height = min((limit for limit in stack.height_limits if limit is not None), default=all_height)
        yield f"{in_units(weight, KILOGRAM):f} {in_units(height, METRE):f} {number}"
    yield "#CELLS"
    for index in range(len(problem.stacks)):
        for cell in (problem.cell(Slot(index, tier)) for tier in range(tiers)):
            flags = (cell.fore_plug, cell.aft_plug, cell.fore, cell.aft, cell.forty)
            yield f"{index + 1} {' '.join(f'{flag:d}' for flag in flags)} {0 if cell == HULL else number}"


def _solutions(location: Location, order: list[Container], tiers: int) -> Iterator[str]:
    halves: dict[tuple[int, int, Part], int] = {}
    for number, container in enumerate(order, 1):
        if (slot := location.plan.get(container.id)) is not None:
            for column in slot.part.columns:
                taken = halves.setdefault((slot.stack, slot.tier, column), number) != number
                if taken or slot.length != container.length:
                    raise InputError(f"the slot-planning format cannot hold {container.id} in {slot}")
    for section, column in SOLUTIONS.items() if halves else ():
        yield f"#{section}"
        for tier in reversed(range(tiers)):
            stacks = range(len(location.problem.stacks))
            yield " ".join(f"{halves.get((stack, tier, column), 0):3d}" for stack in stacks)


def _not_held(
    location: Location, order: list[Container], ports: tuple[str, ...], document: Document
) -> list[str]:
    problem, stacks, source = location.problem, location.problem.stacks, document.source
    present = {
        "container names": any(container.id != f"C{n}" for n, container in enumerate(order, 1)),
        "port names": ports != problem.ports,
        "blocked cells": problem.blocked,
        "slots kept empty": location.kept_empty,
        "rule settings": problem.rules != Rules(stack_weights=problem.rules.stack_weights),
        "tolerated breaches": any(stack.excuses for stack in stacks),
        "that it is on deck": location.on_deck,
        "45' cells": any(cell.forty_five for stack in stacks for cell in stack.cells),
        "height limits by column (the lower is kept)": any(len(set(s.height_limits)) > 1 for s in stacks),
        "20' and 40' limits": any({*stack.limits_20, stack.limit_40} != {None} for stack in stacks),
        "ISO positions": any(stack.address for stack in stacks),
        "marks of special cargo": any(any(container.reasons()) for container in order),
        "size codes": any(container.size_type for container in order),
        "deck cargo": any(other.problem.containers for other in document.locations if other is not location),
        "cargo outside the location": source.aside or document.waiting,
        "the other details of the cargo": source.baplie
        or any(c.set_point or c.load_port or c.operator or c.full is not None for c in order),
    }
    return [what for what, there in present.items() if there]
