"""Reads a STAF vessel profile: slots, plugs, limits, centres, bulkheads and hatch lids."""

import re
from collections.abc import Callable, Hashable
from typing import TypeVar

from engines.errors import InputError
from engines.problem import Part
from stowtui.amounts import METRE, TONNE, parse_amount
from stowtui.formats import bay_levels
from stowtui.formats.bay_levels import LENGTHS, BayLevel, BayRow, build_profile, check_position
from stowtui.formats.staf.blocks import StafLine, read_blocks
from stowtui.formats.text import at, quoted
from stowtui.vessel.file_warnings import FileWarnings
from stowtui.vessel.positions import LOWEST_DECK_TIER, Position
from stowtui.vessel.profile import Profile

_NO_LINE = StafLine("", {})
_Key = TypeVar("_Key", bound=Hashable)


def read_staf(text: str) -> Profile:
    return _StafReader(text).profile()


class _StafReader:
    def __init__(self, text: str) -> None:
        self._warnings = FileWarnings()
        self._blocks = read_blocks(text, self._warnings)
        self._ship = ship = self._index("SHIP", lambda _: 0).get(0, _NO_LINE)
        if ship.get("UNITS") not in ("", "METRIC"):
            raise InputError(f"{ship.place}: the units are {quoted(ship.get('UNITS'))}; only METRIC is read")
        # Moments are taken about the cargo's own centre, so any reference point serves.
        self._word(ship, "LCG REF PT", "AP", "MS", "FP")
        self._forward = self._sign("LCG", ("F", "FWD", "FORE"), ("A", "AFT"))
        self._starboard = self._sign("TCG", ("STBD", "S", "STARBOARD"), ("PORT", "P"))
        self._vcg_source = self._word(ship, "VCG IN USE", "TIER", "STACK", "Y", "N", "ESTIMATED")
        self._sections = self._index("SECTION", lambda line: line.level)
        self._levels: dict[tuple[int, str], BayLevel] = {}
        self._stacks: dict[tuple[int, int, bool], list[tuple[StafLine, BayRow]]] = {}

    def profile(self) -> Profile:
        for section in self._sections.values():
            self._read_section(section)
        for stack in self._index("STACK", lambda line: (line.level, line.number("ISO STACK"))).values():
            self._read_stack(stack)
        self._read_slots()
        self._read_heights()
        self._read_lids()
        states_45 = any(
            line.get("ACCEPTS 45") for block in ("STACK", "SLOT") for line in self._blocks.get(block, [])
        )
        return build_profile(self._levels.values(), self._warnings, states_45=states_45)

    def _level(self, bay: int, letter: str) -> BayLevel:
        if letter == "T":
            self._warnings.add(bay_levels.TWEEN_DECK, f"{bay:02d}")
        return self._levels.setdefault((bay, letter), BayLevel(bay, letter == "A"))

    def _read_section(self, section: StafLine) -> None:
        level = self._level(*section.level)
        side = self._word(section, "PAIRED BAY", "A", "AFT", "F", "FWD", "FORE", "FORWARD", "N")[:1]
        if level.bay % 2 and side in ("A", "F"):
            level.forty_bays.append(level.bay + (1 if side == "A" else -1))
        level.name_forty(section.get("40 NAME"))
        if self._word(section, "ATHWARTSHIPS", "Y", "N") == "Y":
            self._warnings.add(bay_levels.ATHWARTSHIPS, f"{level.bay:02d}")
        if self._word(section, "BULKHEAD", "Y", "N") == "Y":
            wall, middle = (self._centre(section, name, self._forward) for name in ("BULKHEAD LCG", "LCG 20"))
            aft = wall is not None and middle is not None and wall < middle
            level.bulkheads.add(Part.AFT if aft else Part.FORE)

    def _read_stack(self, stack: StafLine) -> None:
        level, number = self._level(*stack.level), stack.number("ISO STACK")
        bottom, top = stack.number("BOTTOM TIER"), stack.number("TOP TIER")
        if level.on_deck and top < LOWEST_DECK_TIER <= bottom:
            top += 100  # two digits: 02 follows 98 and 00
        with at(stack.place):
            for tier in (bottom, top):
                check_position(Position(level.bay, number, tier), level.on_deck)
            if top < bottom:
                raise InputError(f"TOP TIER {top} is below BOTTOM TIER {bottom}")
        level.name_forty(stack.get("40 ISO STK")[:-2])
        row = self._add_row(stack.level, number, stack)
        for tier in range(bottom, top + 1, 1 if bottom % 2 or top % 2 else 2):
            self._set_cell(row, tier, stack, stack)

    def _add_row(self, where: tuple[int, str], number: int, stack: StafLine) -> BayRow:
        row, section = BayRow(), self._sections.get(where, _NO_LINE)

        def source(column: str, in_section: str = "") -> tuple[StafLine, str]:
            """`%` means as the section, and so does a missing column."""
            if stack.values.get(column) == "%" and section is _NO_LINE:
                self._warnings.add("a stack's % refers to a *SECTION line that is missing", stack.place)
            return (
                (section, in_section or column) if stack.values.get(column, "%") == "%" else (stack, column)
            )

        for feet in LENGTHS:
            if (weight := _limit(*source(f"STACK WT {feet}"), TONNE)) is not None:
                row.weight_limits[feet] = weight
            if (lcg := self._centre(*source(f"LCG {feet}"), self._forward)) is not None:
                row.lcg[feet] = lcg
        row.height_limit = _limit(*source("MAX HT", "MAX HEIGHT"), METRE)
        row.tcg = self._centre(stack, "TCG", self._starboard)
        level = self._level(*where)
        level.rows.append((number, row))
        self._stacks.setdefault((level.bay, number, level.on_deck), []).append((stack, row))
        return row

    def _set_cell(self, row: BayRow, tier: int, line: StafLine, stack: StafLine) -> None:
        row.cells[tier] = {feet for feet in LENGTHS if line.accepts(feet, stack)}
        plug = self._word(line, "REEFER TYPE", "I", "Y", "1", "N", "0", "%")
        if plug in ("I", "Y", "1"):
            row.plugs.add(tier)
        elif plug != "%":
            row.plugs.discard(tier)

    def _read_slots(self) -> None:
        seen: dict[Position, StafLine] = {}
        for line in self._blocks.get("SLOT", []):
            for written in line.get("SLOT").split() or [""]:
                bay, number, tier = position = self._position(line, written)
                if seen.setdefault(position, line).values != line.values:
                    self._repeated("SLOT", line)
                    continue
                key = bay, number, position.on_deck
                if key not in self._stacks:
                    self._warnings.add(
                        "a *SLOT has no *STACK line, so only its section's limits", str(position)
                    )
                    self._add_row((bay, "A" if position.on_deck else "B"), number, _NO_LINE)
                stack, row = max(self._stacks[key], key=lambda found: tier in found[1].cells)
                self._set_cell(row, tier, line, stack)

    def _position(self, line: StafLine, written: str) -> Position:
        layout = self._ship.get("POSITION FORMAT")
        order = (layout or "BAY-STACK-TIER").split("-")
        if sorted(order) != ["BAY", "STACK", "TIER"]:
            raise InputError(f"POSITION FORMAT {quoted(layout)} is not an order of BAY, STACK and TIER")
        readings = []
        for wide in (("BAY",), ("BAY", "TIER"), ("TIER",)):
            pattern = "".join(f"(?P<{name}>[0-9]{{2{',3' * (name in wide)}}})" for name in order)
            if written and (match := re.fullmatch(pattern, written.zfill(6))):
                readings.append(found := Position(int(match["BAY"]), int(match["STACK"]), int(match["TIER"])))
                if (found.bay, found.row, found.on_deck) in self._stacks:
                    readings = [found]
                    break
        with at(line.place):
            if not readings:
                raise InputError(f"SLOT must be six or seven digits, not {quoted(written)}")
            check_position(readings[0], readings[0].on_deck)
        return readings[0]

    def _read_heights(self) -> None:
        lines: dict[tuple[int, str], list[StafLine]] = {}
        for line in self._blocks.get("TIER", []):
            if all(map(line.get, ("STAF BAY", "LEVEL", "ISO TIER"))):
                lines.setdefault(line.level, []).append(line)
            else:
                self._warnings.add("a *TIER line without its bay, level and tier is not read", line.place)
        for where, level in self._levels.items():
            heights = self._tier_heights(
                lines.get(where, []), {t for _, row in level.rows for t in row.cells}
            )
            for _, row in level.rows:
                row.vcg = {tier: heights[tier] for tier in row.cells if tier in heights}
        for stack, row in (found for stacks in self._stacks.values() for found in stacks):
            if (
                floor := self._centre(stack, "BOTTOM VCG", self._vcg_source in ("STACK", "Y", ""))
            ) is not None:
                row.stand_on(floor, stack.number("BOTTOM TIER"))

    def _tier_heights(self, lines: list[StafLine], used: set[int]) -> dict[int, int]:
        """Where a bay has tier numbers of its own, its stacks may go by those."""
        by_iso, by_custom = {}, {}
        for line in lines:
            if (vcg := self._centre(line, "TIER VCG", self._vcg_source in ("TIER", "Y", ""))) is not None:
                by_iso[line.number("ISO TIER")] = vcg
                if line.get("CUSTOM TIER").isdecimal():
                    by_custom[line.number("CUSTOM TIER")] = vcg
        return max(by_iso, by_custom, key=lambda heights: len(used & heights.keys()))

    def _read_lids(self) -> None:
        lids = self._blocks.get("LID", [])
        named = {lid.get("LID ID"): lid for lid in lids if lid.get("LID ID")}
        for lid in lids:
            level = self._level(*lid.level)
            level.lids.append(_span(lid))
            if any(lid.get(side) not in ("", "N", "0") for side in ("OVERLAP PORT", "OVERLAP STBD")):
                self._warnings.add(bay_levels.OVERLAPPING_LIDS, f"{level.bay:02d}")
            for other in filter(None, (named.get(lid.get(end)) for end in ("JOIN LID FWD", "JOIN LID AFT"))):
                # A join of lids that cover different rows is a slip.
                bays = level.bay + other.number("STAF BAY")
                if level.forty_bays and bays != 2 * level.forty_bays[0] and _span(other) == _span(lid):
                    self._warnings.add(bay_levels.JOINED_LIDS, f"{level.bay:02d}")

    def _index(self, block: str, key: Callable[[StafLine], _Key]) -> dict[_Key, StafLine]:
        lines: dict[_Key, StafLine] = {}
        for line in self._blocks.get(block, []):
            if lines.setdefault(key(line), line).values != line.values:
                self._repeated(block, line)
        return lines

    def _repeated(self, block: str, line: StafLine) -> None:
        self._warnings.add(f"a *{block} line contradicts an earlier one, and is not read", line.place)

    def _word(self, line: StafLine, column: str, *known: str) -> str:
        """Empty where none is given, and `?` after a warning."""
        if (word := line.get(column)) in ("", *known):
            return word
        self._warnings.add(f"the profile's {column} {quoted(word)} is not known, and is not read", line.place)
        return "?"

    def _sign(self, axis: str, along: tuple[str, ...], against: tuple[str, ...]) -> int:
        """What turns the file's centres forward or to starboard; 0 where they are not in use."""
        in_use = self._word(self._ship, f"{axis} IN USE", "Y", "N") in ("Y", "")
        return in_use * (-1 if self._word(self._ship, f"{axis} + DIR", *along, *against) in against else 1)

    def _centre(self, line: StafLine, column: str, sign: int) -> int | None:
        """A plan can be checked without centres, so one that cannot be read is only a warning."""
        if not sign or not (text := line.get(column)):
            return None
        try:
            size = parse_amount(text.removeprefix("-"), METRE, column)
        except InputError:
            self._warnings.add(f"the profile's {column} is not a number, and is not read", line.place)
            return None
        return sign * (-size if text.startswith("-") else size)


def _limit(line: StafLine, column: str, unit: int) -> int | None:
    if not line.get(column):
        return None
    with at(line.place):
        return parse_amount(line.get(column), unit, column, limit=True)


def _span(lid: StafLine) -> tuple[int, int]:
    return lid.number("PORT ISO STACK"), lid.number("STBD ISO STACK")
