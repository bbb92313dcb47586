"""ISO bay-row-tier positions."""

import re
from typing import NamedTuple

LAST_BAY = 998  # so that its aft half still has three digits
LOWEST_DECK_TIER = 50  # holds reach tier 22 and decks start at 70

# Spreadsheets drop leading zeros, and the largest ships have three-digit deck tiers.
_FORMS = (
    re.compile(r"([0-9]{1,3})([0-9]{2})([0-9]{2})"),
    re.compile(r"([0-9]{3})([0-9]{2})([0-9]{3})"),
    re.compile(r"([0-9]{1,3})[-./ ]+([0-9]{1,2})[-./ ]+([0-9]{1,3})"),
)


class Position(NamedTuple):
    bay: int
    row: int
    tier: int

    @property
    def on_deck(self) -> bool:
        return self.tier >= LOWEST_DECK_TIER

    def __str__(self) -> str:
        return f"{self.bay:03d}{self.row:02d}{self.tier:02d}"


def parse_iso(text: str) -> Position | None:
    for form in _FORMS:
        if match := form.fullmatch(text.strip()):
            position = Position(*map(int, match.groups()))
            return position if 0 < position.bay <= LAST_BAY else None
    return None


def across(row: int) -> int:
    """How far a row is to starboard of the centre line: even rows are to port."""
    return (row + 1) // 2 if row % 2 else -row // 2
