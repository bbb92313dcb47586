"""Length and height from size-type codes: ISO 6346, old and new, and trade codes such as 40HC."""

import re
from functools import lru_cache
from typing import NamedTuple

from engines.problem import Container, Unknown

STANDARD = 2591
HIGH_CUBE = 2896
HALF_HEIGHT = 1295
TALLEST = 4000

_FEET = {"1": 10, "2": 20, "3": 30, "4": 40, "5": 45, "9": 45, "B": 24, "H": 43, "L": 45, "M": 48, "P": 53}
_HEIGHT_CODES = {2438: "01", STANDARD: "23CL", 2743: "4DM", HIGH_CUBE: "5EN", HALF_HEIGHT: "8", 1219: "9"}
_HEIGHTS = {code: height for height, codes in _HEIGHT_CODES.items() for code in codes}
_TOO_WIDE = "LMN"  # over 2.5 m, which is more than cell guides take
_REEFER_KINDS = ("RF", "RE", "RT", "RH", "HR", "RQ", "REEFER")
_HIGH_KINDS = ("HC", "HQ", "RH", "HR", "RQ", "HW", "OH", "HIGHCUBE")
_PLAIN_KINDS = ("", "DV", "DC", "GP", "ST", "SD", "DRY", "OT", "FR", "FL", "PL", "TK", "BU", "PW", "VH")
_KINDS = "|".join(sorted({*_REEFER_KINDS, *_HIGH_KINDS, *_PLAIN_KINDS}))
_TRADE = re.compile(rf"(20|40|45)(?:FT)?({_KINDS})|({_KINDS})(20|40|45)")
# On the boxes themselves these mean a 40' high cube of that ISO type group, not a 45'.
_ISO_GROUPS = ("45GP", "45RE", "45RT", "45RH", "45HR", "45PL", "45BU", "45VH")
_ISO_TYPES = {"OT": "U1", "OH": "U1", "FR": "P1", "FL": "P1", "PL": "P0", "TK": "T0"}


class Size(NamedTuple):
    feet: int
    height: int
    refrigerated: bool = False
    """Built as a reefer, whether or not it is running."""
    too_wide: bool = False


def _plain(text: str) -> str:
    return re.sub(r"[\s'\u2019`/_-]", "", text.upper())


def _trade_match(code: str) -> re.Match[str] | None:
    return None if code in _ISO_GROUPS else _TRADE.fullmatch(code)


@lru_cache(maxsize=1024)
def parse_size(text: str) -> Size | None:
    code = _plain(text)
    if match := _trade_match(code):
        feet, kind = int(match[1] or match[4]), match[2] or match[3]
        return Size(feet, HIGH_CUBE if kind in _HIGH_KINDS or feet == 45 else STANDARD, kind in _REEFER_KINDS)
    if len(code) == 4 and code.isalnum() and code[0] in _FEET and code[1] in _HEIGHTS:
        return Size(_FEET[code[0]], _HEIGHTS[code[1]], code[2] in "R3", code[1] in _TOO_WIDE)
    return None


def iso_code(container: Container) -> str:
    """The container's own code if that is an ISO one or is not understood; otherwise the nearest."""
    code = _plain(container.size_type)
    size = parse_size(code)
    if (size and not _trade_match(code)) or (not size and Unknown.SIZE in container.unknown):
        return code
    length = "L" if size and size.feet == 45 else str(container.length // 10)
    height = min("024589", key=lambda digit: abs(_HEIGHTS[digit] - container.height))
    cooled = container.reefer or (size and size.refrigerated)
    return length + height + ("R1" if cooled else _ISO_TYPES.get(code[-2:], "G1"))
