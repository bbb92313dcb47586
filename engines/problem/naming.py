"""How slots, stacks and amounts are written for people, and how slot names are read back."""

import re

from engines.errors import InputError
from engines.problem import Part, Problem, Slot

_GRID_NAME = re.compile(r"([0-9]{1,4})\.([0-9]{1,4})([FA]?)")
_ISO_NAME = re.compile(r"[0-9]{6,7}")
_PARTS = {"F": Part.FORE, "A": Part.AFT, "": Part.FORTY}


def slot_label(problem: Problem, slot: Slot) -> str:
    """ISO bay-row-tier where the bay is known, otherwise `str(slot)`, the name that JSON uses."""
    address = problem.stacks[slot.stack].address if 0 <= slot.stack < len(problem.stacks) else None
    if address is None or not 0 <= slot.tier < len(address.tiers):
        return str(slot)
    return f"{address.bays[slot.part]:03d}{address.row:02d}{address.tiers[slot.tier]:02d}"


def stack_label(problem: Problem, stack: int) -> str:
    """For a message: with its bay and row where they are known, as in "deck stack 14/06"."""
    address, side = problem.stacks[stack].address, "deck" if problem.stacks[stack].on_deck else "hold"
    if address is None:
        return f"stack {stack + 1}"
    return f"{side} stack {address.bays[Part.FORTY]:02d}/{address.row:02d}"


def row_label(problem: Problem, stack: int) -> str:
    """For a heading, where the bay is plain."""
    address = problem.stacks[stack].address
    return f"stack {stack + 1}" if address is None else f"row {address.row:02d}"


def parse_position(problem: Problem, text: str) -> Slot:
    """Read either kind of name. The result may be hull, or a slot that its cell lacks."""
    name = text.strip().upper()
    if match := _GRID_NAME.fullmatch(name):
        return Slot(int(match[1]) - 1, int(match[2]) - 1, _PARTS[match[3]])
    if not _ISO_NAME.fullmatch(name):
        raise InputError(f"'{text}' is not a slot name: write it like 3.2, 3.2F, 3.2A or 0140206")
    bay, row, tier = int(name[:-4]), int(name[-4:-2]), int(name[-2:])
    for number, stack in enumerate(problem.stacks):
        address = stack.address
        if address and address.row == row and bay in address.bays and tier in address.tiers:
            named = [Slot(number, address.tiers.index(tier), p) for p in Part if address.bays[p] == bay]
            return next((slot for slot in named if problem.has_slot(slot)), named[0])
    raise InputError(f"this location has no slot {text}")


def parse_slot(problem: Problem, text: str) -> Slot:
    """Read the name of a slot that the location has."""
    slot = parse_position(problem, text)
    if not problem.has_slot(slot):
        raise InputError(f"this location has no slot {text}")
    return slot


def tonnes(grams: float) -> str:
    """Rounded to 100 kg; in kilograms below that, so that a small excess never reads as none."""
    return f"{grams / 1e3:g} kg" if 0 < abs(grams) < 100_000 else f"{grams / 1e6:.1f} t"


def metres(millimetres: int) -> str:
    return f"{millimetres} mm" if 0 < abs(millimetres) < 10 else f"{millimetres / 1e3:.2f} m"
