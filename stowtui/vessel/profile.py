"""The holds of a ship, from its profile and from what its cargo proves."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from engines.problem import Part

_NEAR_BAYS = 8

Bays = tuple[int, int, int]
"""The fore, aft and 40' bay numbers, indexed by `Part`. A lone 20' bay has its own number thrice."""


class RowSlot(NamedTuple):
    """A slot of a row, by its ISO tier."""

    tier: int
    part: Part


@dataclass
class ShipRow:
    slots: set[RowSlot] = field(default_factory=set)
    plugs: set[RowSlot] = field(default_factory=set)
    """Fore and aft places only."""
    weight_limits: dict[Part, int] = field(default_factory=dict)
    height_limits: set[int] = field(default_factory=set)
    profiled: bool = False


@dataclass
class Hold:
    """One bay below deck."""

    bays: Bays
    rows: dict[int, ShipRow] = field(default_factory=dict)
    lids: list[tuple[int, int]] = field(default_factory=list)
    """The outermost rows under each hatch lid."""

    def row(self, number: int) -> ShipRow:
        return self.rows.setdefault(number, ShipRow())

    def part_at(self, bay: int, length: int) -> Part:
        return Part.FORTY if length == 40 else Part.FORE if bay == self.bays[Part.FORE] else Part.AFT


Profile = dict[Bays, Hold]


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
