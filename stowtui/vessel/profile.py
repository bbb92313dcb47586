"""The stacks of a ship, from its profile and from what its cargo proves."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from engines.problem import Part
from stowtui.vessel.file_warnings import FileWarnings

_NEAR_BAYS = 8

Bays = tuple[int, int, int]
"""The fore, aft and 40' bay numbers, indexed by `Part`. A lone 20' bay has its own number thrice."""


class RowSlot(NamedTuple):
    """A slot of a row, by its ISO tier."""

    tier: int
    part: Part


@dataclass
class ShipRow:
    """One stack. Weights are grams, and lengths millimetres forward, to starboard and up."""

    slots: set[RowSlot] = field(default_factory=set)
    plugs: set[RowSlot] = field(default_factory=set)
    """Fore and aft places only."""
    forty_fives: set[int] | None = None
    """The tiers that take a 45'. None where the profile does not say, so that the cargo decides."""
    weight_limits: dict[Part, int] = field(default_factory=dict)
    height_limits: dict[Part, int] = field(default_factory=dict)
    """Of the fore and the aft column."""
    lcg: dict[Part, int] = field(default_factory=dict)
    tcg: int | None = None
    vcg: dict[int, int] = field(default_factory=dict)
    """By ISO tier: the centre of a container there, and not its floor."""
    profiled: bool = False


@dataclass
class Section:
    """One bay, on deck or below."""

    bays: Bays
    on_deck: bool = False
    rows: dict[int, ShipRow] = field(default_factory=dict)
    lids: list[tuple[int, int]] = field(default_factory=list)
    """The outermost rows on or under each hatch lid."""
    compartment: int | None = None
    """Holds with the same number have no bulkhead between them. None is unknown."""

    def row(self, number: int) -> ShipRow:
        return self.rows.setdefault(number, ShipRow())

    def part_at(self, bay: int, length: int) -> Part:
        return Part.FORTY if length == 40 else Part.FORE if bay == self.bays[Part.FORE] else Part.AFT


@dataclass
class Profile:
    """Empty, and so false, where there is none. A bay has the same `Bays` on deck and below."""

    sections: dict[tuple[Bays, bool], Section] = field(default_factory=dict)
    warnings: FileWarnings = field(default_factory=FileWarnings)

    def __bool__(self) -> bool:
        return bool(self.sections)

    def section(self, bays: Bays, on_deck: bool) -> Section:
        if (bays, on_deck) not in self.sections:
            self.sections[bays, on_deck] = Section(bays, on_deck)
        return self.sections[bays, on_deck]


def paired(forty_bay: int) -> Bays:
    return forty_bay - 1, forty_bay + 1, forty_bay


def pair_bays(numbers: Iterable[int], known: Iterable[Bays] = ()) -> dict[int, Bays]:
    """The bays that belong with each number. Earlier 40' bays have the first claim on a 20' bay.

    Without a 40' beside it, a 20' bay is paired in step with the nearest one: 40' bays usually are
    2, 6, 10, but they shift by two after a lone 20' bay. Far from any, the bow counts as bay 2.
    """
    owners = {number: bays for bays in known for number in bays}
    wanted = list(dict.fromkeys(numbers))
    for forty in (number for number in wanted if number % 2 == 0 and number not in owners):
        for number in paired(forty):
            owners.setdefault(number, paired(forty))
    forties = sorted(number for number in owners if number % 2 == 0)
    for odd in (number for number in sorted(wanted) if number not in owners):
        far = all(abs(forty - odd) > _NEAR_BAYS for forty in forties)
        nearest = min([*forties, 2] if far else forties, key=lambda forty: abs(forty - odd))
        forty = odd + 1 if (odd + 1 - nearest) % 4 == 0 else odd - 1
        free = forty > 0 and not any(number in owners for number in paired(forty))
        bays = paired(forty) if free else (odd, odd, odd)
        owners.update(dict.fromkeys(bays, bays))
    return owners
