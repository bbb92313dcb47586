"""Where the containers of a stack have their centres: from the profile, or else from nominal pitches."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise

from engines.problem import Centres, Part, Stack
from stowtui.document import Location
from stowtui.vessel.positions import across
from stowtui.vessel.profile import Profile, RowSlot, Section
from stowtui.vessel.sizes import STANDARD

# The closest that boxes stand, so that no distance between dangerous goods is overstated.
_BAY_PITCH = 3067  # for each bay number: half of a 20' and of the gap between two
_ROW_PITCH = 2500
_LID_HEIGHT = 1500  # from the top of the hold to the floor on deck


class CentreEstimator:
    """An estimate starts from the nearest centre that the profile has, so that both share an origin."""

    def __init__(self, sections: Iterable[tuple[Section, int]]) -> None:
        """Each section comes with the step between its tier numbers."""
        self._lcg: dict[int, int] = {}
        self._vcg: dict[bool, dict[int, int]] = {False: {}, True: {}}
        self._steps = {False: 2, True: 2}
        self._along, self._height = cache(self._estimate_along), cache(self._estimate_height)
        tiers: dict[bool, set[int]] = {False: set(), True: set()}
        for section, step in sections:
            self._steps[section.on_deck] = step
            for row in section.rows.values():
                self._lcg |= {section.bays[part]: lcg for part, lcg in row.lcg.items()}
                self._vcg[section.on_deck] |= row.vcg
                tiers[section.on_deck].update(place.tier for place in row.slots)
        self._lcg = self._lcg or {0: 0}
        self._vcg[False] = self._vcg[False] or {self._steps[False]: STANDARD // 2}
        if not self._vcg[True]:
            top = self._height(False, max(tiers[False], default=0))
            self._vcg[True] = {min(tiers[True], default=0): top + STANDARD + _LID_HEIGHT}

    def centres(self, section: Section, number: int, tiers: tuple[int, ...]) -> Centres:
        row = section.rows[number]
        lcg = tuple(row.lcg[part] if part in row.lcg else self._along(section.bays[part]) for part in Part)
        if row.vcg:
            vcg = tuple(_extend(row.vcg, tier, STANDARD / self._steps[section.on_deck]) for tier in tiers)
        else:
            vcg = tuple(self._height(section.on_deck, tier) for tier in tiers)
        stated = row.tcg is not None and all(at.part in row.lcg and at.tier in row.vcg for at in row.slots)
        return Centres(lcg, _nominal_tcg(section, number) if row.tcg is None else row.tcg, vcg, not stated)

    def _estimate_along(self, bay: int) -> int:
        return _extend(self._lcg, bay, -_BAY_PITCH)

    def _estimate_height(self, on_deck: bool, tier: int) -> int:
        return _extend(self._vcg[on_deck], tier, STANDARD / self._steps[on_deck])


def _nominal_tcg(section: Section, row: int) -> int:
    """Without a row 00, rows 02 and 01 are half a pitch from the centre line."""
    inwards = 0 if 0 in section.rows else _ROW_PITCH // 2 * (1 if row % 2 else -1)
    return across(row) * _ROW_PITCH - inwards


def with_centres(locations: Sequence[Location]) -> tuple[Location, ...]:
    """Estimates those that stacks with an address lack."""
    if all(s.address is None or s.address.centres for at in locations for s in at.problem.stacks):
        return tuple(locations)
    known, steps = Profile(), {False: 2, True: 2}
    for stack in (stack for location in locations for stack in location.problem.stacks):
        if address := stack.address:
            row = known.section(address.bays, stack.on_deck).row(address.row)
            row.slots.update(RowSlot(tier, Part.FORTY) for tier in address.tiers)
            if any(upper - lower == 1 for lower, upper in pairwise(address.tiers)):
                steps[stack.on_deck] = 1
            if centres := address.centres:
                row.lcg, row.vcg = (
                    dict(zip(Part, centres.lcg, strict=True)),
                    dict(zip(address.tiers, centres.vcg, strict=True)),
                )
    estimator = CentreEstimator((section, steps[section.on_deck]) for section in known.sections.values())

    def centred(stack: Stack) -> Stack:
        if (address := stack.address) is None or address.centres:
            return stack
        centres = estimator.centres(known.section(address.bays, stack.on_deck), address.row, address.tiers)
        return replace(stack, address=replace(address, centres=centres))

    return tuple(
        replace(old, problem=replace(old.problem, stacks=tuple(map(centred, old.problem.stacks))))
        for old in locations
    )


def _extend(known: Mapping[int, int], number: int, pitch: float) -> int:
    if number in known:
        return known[number]
    nearest = min(known, key=lambda other: abs(other - number))
    return known[nearest] + round((number - nearest) * pitch)
