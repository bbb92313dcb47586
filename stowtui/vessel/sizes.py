"""Length and height from size-type codes: ISO 6346, old and new, and trade codes such as 40HC."""

import re
from functools import lru_cache
from typing import NamedTuple

from engines.problem import Container, Unknown

STANDARD = 2591
HIGH_CUBE = 2896
HALF_HEIGHT = 1295
TALLEST = 4000
_OVER_HIGH_CUBE = 3200  # 10'6": the stand-in where a code says only "over 9'6""

_FEET = {"1": 10, "2": 20, "3": 30, "4": 40, "5": 45, "9": 45, "L": 45}
_RARE_FEET = dict(zip("ABCDEFGHKMNP", (23, 24, 24, 24, 26, 27, 41, 43, 45, 48, 49, 53), strict=True))
_HEIGHT_CODES = {2438: "01", STANDARD: "23CL", 2743: "4DM", HIGH_CUBE: "5EN", HALF_HEIGHT: "8", 1219: "9"}
_HEIGHTS = {code: height for height, codes in _HEIGHT_CODES.items() for code in codes}
# In the four digits of 1984, 4 is any height over 8'6", and 8 any between 4'3" and 8'.
_HEIGHTS_1984 = _HEIGHTS | {"4": HIGH_CUBE, "6": HALF_HEIGHT, "7": HALF_HEIGHT, "8": 0}
_TOO_WIDE = "LMNP"  # over 2.5 m, which is more than cell guides take
_GROUPS = "GP|VH|BU|BK|SN|R[ETSCH]|H[RI]|U[TP]|P[LFCS]|T[NDG]|AS"
_ISO_TYPE = re.compile(rf"[0-9]{{2}}|[GVBSRHUPTAKNW][0-9ABDGJMVWXY]|{_GROUPS}")

# The words of trade codes, and the ISO type of each.
_KINDS = {
    word: iso_type
    for iso_type, words in {
        "G1": "DV DC DR DRY GP ST STD SD BOX HC HQ HIGH CUBE HIGHCUBE HDRY GH GOH HG PW HW 86 96",
        "R1": "RF RE RT RH HR RQ REF HREF REEFER",
        "R0": "NOR NR",
        "U1": "OT UT OH OQ OPENTOP",
        "U6": "HT UP HARDTOP",
        "P1": "FR FL PF PC FH FQ SR HS FLAT FLATRACK",
        "P0": "PL PLATFORM",
        "T0": "TK TC TN TD TG TANK",
        "B0": "BU BK BULK",
        "V0": "VH VT",
    }.items()
    for word in words.split()
}
_HIGH = re.compile("HC|HQ|HIGH|HIGHCUBE|HDRY|HREF|HW|RH|HR|RQ|OH|OQ|FH|FQ|SR|HS|96")
_HIGH_FROM_40 = ("GH", "GOH", "HG", "PW", "NOR", "NR")  # built in both heights at 40', so the higher counts
_KIND = f"({'|'.join(sorted(_KINDS, key=len, reverse=True))})"
_WORDS, _LENGTH = f"{_KIND}?{_KIND}?{_KIND}?", "(10|20|30|40|45|48|53)"
_TRADE = (re.compile(f"{_LENGTH}(?:FT|FEET|FOOT)?{_WORDS}"), re.compile(f"(?![0-9]){_WORDS}{_LENGTH}"))
# On the boxes themselves these mean a 40' of that ISO type group, not a 45' or a 48'.
_ISO_FORTY = re.compile(f"45({_GROUPS})|48(P[LFCS]|UT)|48[89]6")
# Some carriers call a 45' reefer so, but those are rare: under 1% of the reefers in ten public plans.
_AMBIGUOUS = ("45RH", "45HR")
AMBIGUOUS_TYPE = "is read as a 40' high cube (write L5R1 for a 45')"
_IN_FEET = re.compile(rf"^\s*(45|48)\s*['\u2019`](?=\s*{_KIND})")
# As ISO codes these would be 8' high, or a 40' for a 45', but more likely they are somebody's trade code.
_UNKNOWN_TRADE = re.compile("(10|30|40|48|53)[A-Z]{2}|20(?![UPKNBV][ABDGJMVWXY])[A-Z]{2}")


class ContainerSize(NamedTuple):
    feet: int
    height: int
    refrigerated: bool = False
    """Built as a reefer, and not said to be switched off."""
    too_wide: bool = False


def _plain(text: str) -> str:
    """45'GP keeps its foot mark, as 45FTGP, since 45GP is a 40'."""
    return re.sub(r"[\s'\u2019\u201d\"`/_-]", "", _IN_FEET.sub(r"\1FT", text.upper()))


@lru_cache(maxsize=1024)
def is_ambiguous(text: str) -> bool:
    """Whether the code is read as a 40', though it may mean a 45'."""
    return _plain(text) in _AMBIGUOUS


def _trade(code: str) -> tuple[int, list[str]] | None:
    """The length and the words of a trade code."""
    match = None if _ISO_FORTY.fullmatch(code) else _TRADE[0].fullmatch(code) or _TRADE[1].fullmatch(code)
    if not match:
        return None
    words = [word for word in match.groups() if word]
    return int(words.pop(0 if match.re is _TRADE[0] else -1)), words


@lru_cache(maxsize=1024)
def parse_size(text: str) -> ContainerSize | None:
    """None unless the code gives both the length and the height."""
    code = _plain(text)
    if trade := _trade(code):
        feet, words = trade
        high = feet > 40 or any(_HIGH.fullmatch(w) or (feet == 40 and w in _HIGH_FROM_40) for w in words)
        types = {_KINDS[word] for word in words}
        return ContainerSize(
            feet, HIGH_CUBE if high else STANDARD, "R1" in types and "R0" not in types, feet > 45
        )
    if not (feet := _iso_feet(code)) or not (height := _iso_height(code)):
        return None
    return ContainerSize(feet, height, code[2] in "R3", code[1] in _TOO_WIDE)


def assumed_size(text: str) -> ContainerSize | None:
    """Also for a code that gives only the length, such as 4999 or 40XX. The height is then a stand-in."""
    if size := parse_size(text):
        return size
    code = _plain(text)
    trade = re.match(f"{_LENGTH}[A-Z]{{2}}", code)
    if not (feet := int(trade[1]) if trade else _iso_feet(code)):
        return None
    over = not trade and not code.isdigit() and code[1] in "6FP"
    return ContainerSize(feet, _OVER_HIGH_CUBE if over else STANDARD, code[2] in "R3", code[1] in _TOO_WIDE)


def _iso_feet(code: str) -> int:
    """0 for what is no ISO code."""
    if not re.fullmatch("[A-Z0-9]{4}", code) or re.fullmatch("5[0-9]{3}|99..", code):
        return 0
    if code[0] in _RARE_FEET and _ISO_TYPE.fullmatch(code[2:]) and not code.isalpha():
        return _RARE_FEET[code[0]]
    return 0 if code.isalpha() and not _ISO_TYPE.fullmatch(code[2:]) else _FEET.get(code[0], 0)


def _iso_height(code: str) -> int:
    """0 if the code leaves it open."""
    if code.isdigit():
        return 0 if code[1:3] == "99" else _HEIGHTS_1984[code[1]]  # SMDG fills what is not known with nines
    if code[2:] in ("HC", "HQ") and code[1] in _HEIGHTS:
        return HIGH_CUBE
    typed = _ISO_TYPE.fullmatch(code[2:])
    if _UNKNOWN_TRADE.fullmatch(code) and not _ISO_FORTY.fullmatch(code):
        return 0
    return _HEIGHTS.get(code[1], 0) if typed or (code[1] in "2345" and code[:2] != "45") else 0


def iso_code(container: Container) -> str:
    """The container's own code if that is an ISO one or is not understood; otherwise the nearest."""
    code = _plain(container.size_type)
    size, trade = parse_size(code), _trade(code)
    unknown = Unknown.SIZE in container.unknown
    if not trade and (size or unknown or (assumed_size(code) and not re.match(f"{_LENGTH}[A-Z]{{2}}", code))):
        return code
    feet = size.feet if size else container.feet
    length = {45: "L", 48: "M", 53: "P"}.get(feet, str(feet // 10))
    height = min("024589", key=lambda digit: abs(_HEIGHTS[digit] - container.height))
    types = [_KINDS[word] for word in trade[1] if _KINDS[word] != "G1"] if trade else []
    return length + height + ("R1" if container.reefer or "R0" in types else [*types, "G1"][0])
