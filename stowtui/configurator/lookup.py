"""Finds what a command names in a location. An unknown name is bad input, not a refusal."""

import re
from collections.abc import Iterable, Sequence

from engines.errors import InputError
from engines.problem import Problem, Slot
from engines.problem.naming import parse_position
from stowtui.vessel.locodes import as_called

_STACK = re.compile(r"(row)? ?([0-9]{1,4})")
BAY_AND_ROW = re.compile(r"(d?)([0-9]{1,3})/([0-9]{1,2})", re.IGNORECASE)


def find_container(problem: Problem, name: str) -> str:
    """The exact id, or the only one that differs in letter case or spaces."""
    found = name if name in problem.by_id else only_alike(name, problem.by_id)
    if found is None:
        raise InputError(f"this location has no container {name}")
    return found


def find_position(problem: Problem, name: Slot | str) -> Slot:
    """A position inside the grid. Its cell may lack that slot."""
    slot = name if isinstance(name, Slot) else parse_position(problem, name)
    if not (0 <= slot.stack < len(problem.stacks) and 0 <= slot.tier < len(problem.stacks[slot.stack].cells)):
        raise InputError(f"this location has no slot {name}")
    return slot


def find_stacks(problem: Problem, name: int | str) -> list[int]:
    """By number from 1, by ISO row as in `row06`, by bay and row as in `14/06`, or `all`."""
    text = str(name).lower()
    if text == "all":
        return list(range(len(problem.stacks)))
    match = _STACK.fullmatch(text)
    rows = [stack.address.row if stack.address else None for stack in problem.stacks]
    if named := BAY_AND_ROW.fullmatch(text):
        found = stacks_at(problem, int(named[2]), int(named[3]))
        found = [number for number in found if problem.stacks[number].on_deck or not named[1]]
    elif match and match[1]:
        found = [number for number, row in enumerate(rows) if row == int(match[2])]
    elif match and text.startswith("0") and any(row is not None for row in rows):
        raise InputError(f"'{name}' could be a row or a stack number: write row{name} or {int(text)}")
    else:
        found = [int(text) - 1] if text.isdecimal() and match and 1 <= int(text) <= len(rows) else []
    if not found:
        raise InputError(f"this location has no stack {name}: they count from 1 to {len(rows)}")
    return found


def stacks_at(problem: Problem, bay: int, row: int) -> list[int]:
    addresses = enumerate(stack.address for stack in problem.stacks)
    return [number for number, at in addresses if at and at.row == row and bay in at.bays]


def find_port(ports: Sequence[str], name: str) -> int:
    found = name if name in ports else only_alike(name, ports)
    if found is None and (found := as_called(name, ports)) not in ports:
        raise InputError(f"port {name} is not in the rotation: {', '.join(ports)}; `rotation` adds a call")
    return ports.index(found)


def only_alike(name: str, known: Iterable[str]) -> str | None:
    def plain(text: str) -> str:
        return "".join(text.split()).casefold()

    wanted = plain(name)
    alike = [other for other in known if plain(other) == wanted]
    return alike[0] if len(alike) == 1 else None
