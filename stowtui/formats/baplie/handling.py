"""Handling instructions, as codes or in words."""

import re
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

from stowtui.formats.baplie.edifact import Segment

LIVE_REEFER = "LIVE REEFER"


class Demand(Enum):
    NOTHING_ON_TOP = auto()
    DECK = auto()
    HOLD = auto()
    PLUG = auto()
    GAUGE = auto()
    """It says that the cargo stands out, which DIM should measure."""
    PLACE = auto()
    """It asks for a part of the ship that no profile marks."""
    NONE = auto()


_CODES = {
    Demand.NOTHING_ON_TOP: "NO TS OT UT TOP ODT UDT ODTS UDTS",
    Demand.DECK: "OD OP OT ODT ODTS ONDK DECK",
    Demand.HOLD: "UD UT UW UDT UDTS UDAB UND UNDK HOLD",
    Demand.GAUGE: "OH OW OL WH OOG",
    Demand.PLACE: "AB AF AFH AL EO IB KC OB OP UW UDAB",
    Demand.NONE: "NOR PW",  # a reefer that is switched off; pallet wide, which the size code tells
}
_NOT = r"(?:NO|NOT|NON|NEVER|DON'?T)[ -]*(?:TO BE |FOR |STOW(?:ED)? |LOAD(?:ED)? )*"
_ON_DECK = r"(?:(?:ON|ABOVE)[ -]?DECK|(?<!UNDER )(?<!BELOW )DECK (?:ONLY|STOW))"
_BELOW = r"(?:(?:UNDER|BELOW)[ -]?DECK|IN HOLD|HOLD ONLY)"
# The first that matches at a place wins, so each denial stands before what it denies.
_PHRASES = (
    (Demand.NOTHING_ON_TOP, rf"{_NOT}(?:OVER[ -]?STOW|STACK)|(?:NOTHING|NO \w+) (?:ON TOP|ABOVE(?! ?DECK))"),
    (
        Demand.NOTHING_ON_TOP,
        r"(?:DO NOT|DON'?T|NEVER) (?:STOW|LOAD|PLACE|PUT) (?:\w+ )?(?:ON TOP|ABOVE(?! ?DECK))",
    ),
    (Demand.PLACE, rf"{_NOT}(?:ON )?TOP|AWAY FROM|KEEP COOL|BOILER|WATER ?LINE|(?:IN|OUT)BOARD|PROTECTED"),
    (Demand.NOTHING_ON_TOP, r"TOP[ -]?(?:STOW|ONLY|TIER)|STOW ON TOP|(?<=DECK )TOP"),
    (Demand.HOLD, _NOT + _ON_DECK),
    (Demand.DECK, _NOT + _BELOW),
    (Demand.HOLD, _BELOW),
    (Demand.DECK, _ON_DECK),
    (Demand.NONE, rf"{_NOT}(?:LIVE|OPERATING) REEFER|HANDLE ?WITH ?CARE|FRAGILE"),
    (Demand.PLUG, LIVE_REEFER),
    (Demand.GAUGE, r"OUT OF GAUGE|OVER[ -]?(?:HEIGHT|HIGH|WIDTH|WIDE|LENGTH)"),
)
_PHRASE = re.compile(r"\b(?:" + "|".join(f"({pattern})" for _, pattern in _PHRASES) + ")")
_INSTRUCTIONS = ("HAN", "SIN", "LOI")
_REMARKS = ("AAA", "AAI", "CLR", "ZZZ", "OSI", "ACB", "")  # goods, general and other information
_OTHER_SUBJECTS = ("AAC", "AAD", "AAY", "ABS", "AGW", "DAR")  # dangerous goods, VGM, lost slots, damage


class Handling(NamedTuple):
    demands: dict[Demand, str]
    """Each with the words that made it."""
    unread: list[str]


def read_handling(segments: Sequence[Segment], open_topped: bool) -> Handling:
    """From HAN and FTX. Senders also put booking numbers and their own codes there."""
    handling = Handling({}, [])
    for segment in segments:
        subject = "HAN" if segment.tag == "HAN" else segment.code(1)
        if subject in _REMARKS:
            # A description of goods may well say BOILER or DECK.
            meant = (Demand.NOTHING_ON_TOP, Demand.PLUG)
            handling.demands.update({d: segment.text(3) for d in _in_words(segment.text(3)) if d in meant})
        elif subject not in _OTHER_SUBJECTS:
            for item in _items(segment, subject):
                demands = _in_codes(item, open_topped) or _in_words(item)
                handling.demands.update(dict.fromkeys(demands, item))
                if not demands:
                    handling.unread.append(item)
    return handling


def _items(segment: Segment, subject: str) -> Iterator[str]:
    if segment.tag == "HAN":
        texts = [segment.value(1), *segment.components(1)[3:]]
    elif subject in _INSTRUCTIONS:
        texts = [segment.value(3), *segment.components(4)]
    else:
        texts = [f"{subject} {segment.text(3)}"]
    items = (item.strip() for text in texts for item in re.split("[,;]", text.upper()))
    return (item for item in items if item not in ("", "ZZZ"))


def _in_codes(item: str, open_topped: bool) -> list[Demand]:
    """Only where every word is a code: BOOKING NO 7 does not forbid overstowing."""
    words = re.split(r"[ /]+", item)
    if words == ["OT"] and open_topped:
        return [Demand.NONE]
    if " " in item and "NO" in words[:-1]:
        return []
    meanings = [[demand for demand, codes in _CODES.items() if word in codes.split()] for word in words]
    demands = [demand for meaning in meanings for demand in meaning] if all(meanings) else []
    # Nothing stands out of a closed box, so there OH is some code of the sender's own.
    return [] if Demand.GAUGE in demands and not open_topped else demands


def _in_words(text: str) -> list[Demand]:
    return [_PHRASES[(match.lastindex or 1) - 1][0] for match in _PHRASE.finditer(text)]
