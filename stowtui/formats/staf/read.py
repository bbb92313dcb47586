"""Reads the holds of a STAF vessel profile: slots, plugs, limits and hatch lids."""

import re
from collections import defaultdict

from engines.errors import InputError
from engines.problem import Part
from stowtui.amounts import METRE, TONNE, parse_amount
from stowtui.formats.staf.blocks import StafLine, read_blocks
from stowtui.formats.text import at, quoted
from stowtui.vessel.positions import LAST_BAY, LOWEST_DECK_TIER, Position
from stowtui.vessel.profile import Bays, Profile, RowSlot, Section, ShipRow, pair_bays, paired

_NO_PLUG = ("", "N", "0")


def read_staf(text: str) -> Profile:
    blocks = read_blocks(text)
    ship = next(iter(blocks.get("SHIP", [])), StafLine("", {}))
    if ship.get("UNITS") not in ("", "METRIC"):
        raise InputError(f"{ship.place}: the units are {quoted(ship.get('UNITS'))}; only METRIC is read")
    sections = {record.number("STAF BAY"): record for record in blocks.get("SECTION", []) if record.below}
    stacks = [record for record in blocks["STACK"] if record.below]
    bays_of = _pairs(sections, stacks)
    overrides = {_position(record, ship.get("POSITION FORMAT")): record for record in blocks.get("SLOT", [])}
    profile = Profile()
    for stack in stacks:
        bay = stack.number("STAF BAY")
        hold = profile.section(bays_of[bay], False)
        _add_stack(hold, stack, sections.get(bay, StafLine("", {})), overrides)
    _add_lids(profile, bays_of, blocks.get("LID", []))
    for hold in profile.sections.values():
        hold.rows = {number: row for number, row in hold.rows.items() if row.slots}
    profile.sections = {key: hold for key, hold in profile.sections.items() if hold.rows}
    if not profile:
        raise InputError("the profile has no slot below deck")
    return profile


def _pairs(sections: dict[int, StafLine], stacks: list[StafLine]) -> dict[int, Bays]:
    """Either bay of a pair may be the one that says so, by its 40' name or by its partner's side."""
    forties = [stack.number("40 ISO STK") // 100 for stack in stacks if stack.get("40 ISO STK").isdecimal()]
    for bay, section in sections.items():
        if bay % 2 and (side := {"A": 1, "F": -1}.get(section.get("PAIRED BAY")[:1])):
            forties.append(bay + side)
    numbers = {stack.number("STAF BAY") for stack in stacks}
    long = {stack.number("STAF BAY") for stack in stacks if stack.get("ACCEPTS 40") == "Y"}
    owners = pair_bays([*(forty for forty in forties if forty and forty % 2 == 0), *sorted(long)])
    return {bay: owners.get(bay, (bay, bay, bay)) if bay % 2 else paired(bay) for bay in numbers}


def _position(record: StafLine, layout: str) -> Position:
    order = (layout or "BAY-STACK-TIER").split("-")
    if sorted(order) != ["BAY", "STACK", "TIER"]:
        raise InputError(f"POSITION FORMAT {quoted(layout)} is not an order of BAY, STACK and TIER")
    written = record.get("SLOT")
    pattern = "".join(f"(?P<{name}>[0-9]{{2{',3' * (name == 'BAY')}}})" for name in order)
    if not written.isdecimal() or not (match := re.fullmatch(pattern, written.zfill(6))):
        raise InputError(f"{record.place}: SLOT must be six or seven digits, not {quoted(written)}")
    return Position(int(match["BAY"]), int(match["STACK"]), int(match["TIER"]))


def _add_stack(
    hold: Section, stack: StafLine, section: StafLine, overrides: dict[Position, StafLine]
) -> None:
    bay, number = stack.number("STAF BAY"), stack.number("ISO STACK")
    bottom, top = stack.number("BOTTOM TIER"), stack.number("TOP TIER")
    if not bottom <= top < LOWEST_DECK_TIER or number > 99 or not 0 < bay <= LAST_BAY:
        raise InputError(f"{stack.place}: no hold has bay {bay}, row {number}, tiers {bottom} to {top}")
    row = hold.row(number)
    row.profiled = True
    half = hold.part_at(bay, 20)
    parts = {"40": Part.FORTY} if bay % 2 == 0 else {"20": half, "40": Part.FORTY}
    for tier in range(bottom, top + 1, 1 if bottom % 2 or top % 2 else 2):
        slot = overrides.get(Position(bay, number, tier), stack)
        row.slots.update(RowSlot(tier, part) for feet, part in parts.items() if slot.accepts(feet, stack))
        if slot.get("REEFER TYPE") not in _NO_PLUG:
            row.plugs.add(RowSlot(tier, half))
    _add_limits(row, parts, stack, section)


def _add_limits(row: ShipRow, parts: dict[str, Part], stack: StafLine, section: StafLine) -> None:
    for feet, part in parts.items():
        if weight := _limit(stack, f"STACK WT {feet}", section, f"STACK WT {feet}", TONNE):
            row.weight_limits[part] = min(weight, row.weight_limits.get(part, weight))
    if height := _limit(stack, "MAX HT", section, "MAX HEIGHT", METRE):
        row.height_limits |= dict.fromkeys(next(iter(parts.values())).columns, height)


def _limit(stack: StafLine, column: str, section: StafLine, section_column: str, unit: int) -> int | None:
    """`%` means as the section, and so does a missing column."""
    record, name = (section, section_column) if stack.values.get(column, "%") == "%" else (stack, column)
    with at(record.place):
        return parse_amount(record.get(name), unit, name, limit=True) if record.get(name) else None


def _add_lids(profile: Profile, bays_of: dict[int, Bays], lids: list[StafLine]) -> None:
    listed: dict[tuple[bool, int], list[tuple[int, int]]] = defaultdict(list)
    for lid in lids:
        span = lid.number("PORT ISO STACK"), lid.number("STBD ISO STACK")
        listed[lid.below, lid.number("STAF BAY")].append(span)
    # Lids are listed for each 20' bay, below deck and above: the aft bay's, below deck, have the last word.
    for (_, bay), spans in sorted(listed.items()):
        if bay in bays_of:
            profile.section(bays_of[bay], False).lids = spans
