"""A ship as profile files describe it, by 20' bay and level, and how those pair up into a `Profile`."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from itertools import pairwise

from engines.errors import InputError
from engines.problem import Part
from stowtui.amounts import METRE, TONNE
from stowtui.vessel.file_warnings import FileWarnings
from stowtui.vessel.positions import LAST_BAY, LOWEST_DECK_TIER, Position, across
from stowtui.vessel.profile import Bays, Profile, RowSlot, Section, ShipRow, pair_bays, paired

LENGTHS = (20, 40, 45)
OTHER_LENGTHS = (24, 48, 53)  # such containers stay where they are, so what a profile says of them is idle
TWEEN_DECK = "a tween deck is read as part of the hold, with the lower limits of the two, in bay"
ATHWARTSHIPS = "stowage athwartships is read as fore and aft, in bay"
OVERLAPPING_LIDS = "lids that overlap are taken to lift alone, in bay"
JOINED_LIDS = "a lid over more than one 40' bay is read as one lid for each, in bay"

_LAST_TIER = 130  # decks reach tier 104
_TIER_PITCH = 2591  # mm: 8'6", for the centres above a stack's floor
_HALF_OFFSET = 3067  # mm from the centre of a 40' to that of a 20' in the same cell
# Several times any real limit: beyond these, the unit must be another.
_MOST_WEIGHT, _MOST_HEIGHT = 1500 * TONNE, 50 * METRE
_LEAST_WEIGHT, _LEAST_HEIGHT = TONNE, METRE

Span = tuple[int, int]
"""The outermost rows of a lid, port and starboard."""


@dataclass
class BayRow:
    """One row of a 20' bay. Grams, and millimetres forward, to starboard and up."""

    cells: dict[int, set[int]] = field(default_factory=dict)
    """The lengths in feet that each ISO tier takes."""
    plugs: set[int] = field(default_factory=set)
    weight_limits: dict[int, int] = field(default_factory=dict)
    """By length, as is `lcg`."""
    height_limit: int | None = None
    lcg: dict[int, int] = field(default_factory=dict)
    tcg: int | None = None
    vcg: dict[int, int] = field(default_factory=dict)

    def stand_on(self, floor: int, bottom_tier: int) -> None:
        """Give centres to the tiers that have none."""
        for tier in self.cells:
            self.vcg.setdefault(tier, floor + (tier - bottom_tier + 1) * _TIER_PITCH // 2)


@dataclass
class BayLevel:
    bay: int
    on_deck: bool
    forty_bays: list[int] = field(default_factory=list)
    """The 40' bay that it is half of, as often as the file says so."""
    rows: list[tuple[int, BayRow]] = field(default_factory=list)
    lids: list[Span] = field(default_factory=list)
    bulkheads: set[Part] = field(default_factory=set)
    """At its fore or its aft end."""

    def name_forty(self, label: str) -> None:
        """A label may be any text; one that is the number of a 40' bay beside this one shows the pair."""
        if label.isdecimal() and len(label) < 5 and int(label) % 2 == 0 and abs(int(label) - self.bay) <= 1:
            self.forty_bays.append(int(label))


def check_position(position: Position, on_deck: bool) -> None:
    bay, row, tier = position
    tiers = range(LOWEST_DECK_TIER, _LAST_TIER + 1) if on_deck else range(LOWEST_DECK_TIER)
    if not 0 < bay <= LAST_BAY or not 0 <= row <= 99 or tier not in tiers:
        raise InputError(f"no {'deck' if on_deck else 'hold'} has bay {bay}, row {row}, tier {tier}")


def build_profile(levels: Iterable[BayLevel], warnings: FileWarnings, *, states_45: bool = True) -> Profile:
    ordered = sorted(levels, key=lambda level: (level.on_deck, level.bay))
    _turn_centres(ordered, warnings)
    bays_of, profile = _pairs(ordered, warnings), Profile(warnings=warnings)
    halves: dict[tuple[Bays, bool], list[BayLevel]] = {}
    for level in ordered:
        halves.setdefault((bays_of[level.bay], level.on_deck), []).append(level)
    for (bays, on_deck), pair in halves.items():
        section = Section(bays, on_deck)
        for number in dict.fromkeys(number for level in pair for number, _ in level.rows):
            given = [(level.bay, row) for level in pair for other, row in level.rows if other == number]
            name = f"{'deck' if on_deck else 'hold'} stack {bays[Part.FORTY]:02d}/{number:02d}"
            if (row := _join_halves(section, given, name, warnings)).slots:
                row.forty_fives = row.forty_fives if states_45 else None
                section.rows[number] = row
        if section.rows:
            section.lids = _lids(pair, warnings) or _lids(halves.get((bays, not on_deck), []), warnings)
            profile.sections[bays, on_deck] = section
    if not profile:
        raise InputError("the profile has no slot")
    _number_compartments(profile, ordered, bays_of, warnings)
    return profile


def _pairs(levels: list[BayLevel], warnings: FileWarnings) -> dict[int, Bays]:
    """Either bay of a pair may be the one that says so, and the holds have the first word."""
    stated = [forty for level in levels for forty in level.forty_bays if 0 < forty <= LAST_BAY]
    long = [level.bay for level in levels if any(40 in c for _, r in level.rows for c in r.cells.values())]
    owners = pair_bays([*stated, *long])
    bays_of = {}
    for level in levels:
        bay = level.bay
        bays_of[bay] = owners.get(bay, (bay, bay, bay)) if bay % 2 else paired(bay)
        if set(level.forty_bays) - {bays_of[bay][Part.FORTY]}:
            warnings.add("the profile pairs a bay in two ways, of which the first is used", f"{bay:02d}")
    return bays_of


def _join_halves(
    section: Section, given: list[tuple[int, BayRow]], name: str, warnings: FileWarnings
) -> ShipRow:
    row = ShipRow(profiled=True)
    row.forty_fives = set()
    for bay, stated in given:
        half = section.part_at(bay, 20)
        parts = {20: half, 40: Part.FORTY} if bay % 2 else {40: Part.FORTY}
        for tier, lengths in stated.cells.items():
            row.slots.update(RowSlot(tier, part) for feet, part in parts.items() if feet in lengths)
            if 45 in lengths:
                row.forty_fives.add(tier)
            if 20 in lengths and 20 not in parts:
                warnings.add("20' slots under the number of a 40' bay are left out", name)
        row.plugs.update(RowSlot(tier, half) for tier in stated.plugs)
        for feet, part in parts.items():
            _tighten(row.weight_limits, part, stated.weight_limits.get(feet))
            if feet in stated.lcg:
                row.lcg[part] = stated.lcg[feet]
        for column in (half if bay % 2 else Part.FORTY).columns:
            _tighten(row.height_limits, column, stated.height_limit)
        row.tcg = stated.tcg if row.tcg is None else row.tcg
        row.vcg = stated.vcg | row.vcg
    _complete_lcg(row)
    if without_40 := {tier for tier in row.forty_fives if RowSlot(tier, Part.FORTY) not in row.slots}:
        warnings.add("cells that take a 45' but no 40' are offered to neither", name)
        row.forty_fives -= without_40
    _check_limits(row, [stated for _, stated in given], name, warnings)
    return row


def _tighten(limits: dict[Part, int], part: Part, limit: int | None) -> None:
    if limit:
        limits[part] = min(limit, limits.get(part, limit))


def _complete_lcg(row: ShipRow) -> None:
    offsets = {Part.FORE: _HALF_OFFSET, Part.AFT: -_HALF_OFFSET, Part.FORTY: 0}
    if middles := [lcg - offsets[part] for part, lcg in row.lcg.items()]:
        middle = row.lcg.get(Part.FORTY, sum(middles) // len(middles))
        row.lcg = {part: middle + offset for part, offset in offsets.items()} | row.lcg


def _check_limits(row: ShipRow, given: list[BayRow], name: str, warnings: FileWarnings) -> None:
    limits_45 = [limit for stated in given if (limit := stated.weight_limits.get(45))]
    if row.forty_fives and limits_45 and min(limits_45) < row.weight_limits.get(Part.FORTY, _MOST_WEIGHT):
        warnings.add("45's weigh as 40's, so a lower STACK WT 45 (45' stack weight) is not checked", name)
    for stated in given:
        used = {feet for lengths in stated.cells.values() for feet in lengths}
        if used and 0 in (stated.height_limit, *map(stated.weight_limits.get, used)):
            warnings.add("a limit of 0 in the profile is read as no limit given", name)
    if not all(_LEAST_WEIGHT <= limit <= _MOST_WEIGHT for limit in row.weight_limits.values()):
        warnings.add("no stack has such a weight limit: is the profile's unit right?", name)
    if not all(_LEAST_HEIGHT <= limit <= _MOST_HEIGHT for limit in row.height_limits.values()):
        warnings.add("no stack has such a height limit: is the profile's unit right?", name)


def _turn_centres(levels: list[BayLevel], warnings: FileWarnings) -> None:
    """Bays are numbered from the bow and odd rows lie to starboard, whatever direction a file states."""
    rows = [(level.bay, number, row) for level in levels for number, row in level.rows]
    along = sorted({bay: lcg for bay, _, row in rows for lcg in row.lcg.values()}.items())
    if sum((aft > fore) - (aft < fore) for (_, fore), (_, aft) in pairwise(along)) > 0:
        warnings.add("the profile's LCGs run against its bay numbers, and are read reversed")
        for _, _, row in rows:
            row.lcg = {feet: -lcg for feet, lcg in row.lcg.items()}
    if sum(across(number) * row.tcg for _, number, row in rows if row.tcg) < 0:
        warnings.add("the profile's TCGs run against its row numbers, and are read reversed")
        for _, _, row in rows:
            row.tcg = row.tcg and -row.tcg


def _lids(pair: list[BayLevel], warnings: FileWarnings) -> list[Span]:
    """Each 20' bay lists the lids. The aft one's divide the pair, widened where the other's are wider."""
    lists = [[_port_first(span) for span in dict.fromkeys(level.lids)] for level in pair if level.lids]
    # Real files have slips, which show as two lids on one row: the other half then knows better.
    clean = [spans for spans in lists if all(len(_meeting(span, spans)) == 1 for span in spans)]
    if not lists:
        return []
    if not clean:
        warnings.add("a row under or on two lids is counted with one of them, in bay", f"{pair[0].bay:02d}")
    *others, lids = clean or lists[-1:]
    for span in (span for spans in others for span in spans):
        met = _meeting(span, lids)
        if len(met) > 1:
            warnings.add(
                "the halves of a bay have different lids; the aft ones are used", f"{pair[0].bay:02d}"
            )
        elif met:
            rows = sorted((*span, *met[0]), key=across)
            lids[lids.index(met[0])] = rows[0], rows[-1]
        else:
            lids.append(span)
    return sorted(lids, key=lambda span: across(span[0]))


def _port_first(span: Span) -> Span:
    return min(span, key=across), max(span, key=across)


def _meeting(span: Span, spans: list[Span]) -> list[Span]:
    return [
        other
        for other in spans
        if across(other[0]) <= across(span[1]) and across(span[0]) <= across(other[1])
    ]


def _number_compartments(
    profile: Profile, levels: list[BayLevel], bays_of: dict[int, Bays], warnings: FileWarnings
) -> None:
    before = set()  # for each bulkhead, the first bay number aft of it
    for level in (level for level in levels if not level.on_deck):
        bays = bays_of[level.bay]
        for end in level.bulkheads:
            if level.bay in (bays[end], bays[Part.FORTY]):
                before.add(bays[end] + 2 * (end == Part.AFT))
            else:
                warnings.add("a bulkhead in the middle of a 40' bay is left out, at bay", f"{level.bay:02d}")
    for section in profile.sections.values():
        if before and not section.on_deck:
            section.compartment = sum(bay <= section.bays[Part.FORE] for bay in before)
