"""What a BAPLIE says of the ship, the voyage and the parties, and a cargo list does not."""

import re
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from engines.errors import InputError
from stowtui.formats.baplie.edifact import Repertoire, Syntax
from stowtui.formats.text import quoted
from stowtui.vessel.locodes import locode

VERSIONS = ("1.5", "2.0", "2.1", "2.2", "3.1")
LEVEL_A = Repertoire(Syntax(), "ascii", "A")
_TIME = re.compile(r"(\d{4})-?(\d\d)-?(\d\d)[ T]?(\d\d):?(\d\d)")


class HeaderFact(NamedTuple):
    name: str
    """Of its field in `MessageHeader`."""
    label: str
    example: str
    longest: int = 0
    """For free text, the length of its data element."""

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")


HEADER_FACTS = (
    HeaderFact("ship", "ship's name", "EXAMPLE TRADER", 35),
    HeaderFact("call_sign", "call sign or IMO number", "9V1234", 9),
    HeaderFact("voyage", "voyage", "001N", 17),
    HeaderFact("carrier", "carrier's code", "EXM", 17),
    HeaderFact("this_port", "port of departure", "ESALG"),
    HeaderFact("next_port", "next port", "NLRTM"),
    HeaderFact("departure", "time of departure", "2026-03-02T18:00"),
    HeaderFact("arrival", "time of arrival at the next port", "2026-03-06T07:00"),
    HeaderFact("sender", "sender", "PLANNER", 35),
    HeaderFact("recipient", "recipient", "TERMINAL", 35),
    HeaderFact("baplie_version", "BAPLIE version", "2.2"),
)


@dataclass(frozen=True)
class MessageHeader:
    """As typed; what is empty is not given. A value that no message can hold raises InputError."""

    ship: str = ""
    call_sign: str = ""
    voyage: str = ""
    carrier: str = ""
    this_port: str = ""
    next_port: str = ""
    departure: str = ""
    arrival: str = ""
    sender: str = ""
    recipient: str = ""
    baplie_version: str = ""

    def __post_init__(self) -> None:
        for fact in HEADER_FACTS:
            text = str(getattr(self, fact.name) or "").strip().upper()
            if text and (fault := header_fault(fact, text)):
                raise InputError(f"the {fact.label} {quoted(text)} {fault}")
            object.__setattr__(self, fact.name, text)


def header_fault(fact: HeaderFact, text: str) -> str:
    if fact.longest:
        return text_fault(text, fact.longest, LEVEL_A)
    if fact.name == "baplie_version":
        return "" if text in VERSIONS else f"must be one of {', '.join(VERSIONS)}"
    if fact.name.endswith("_port"):
        return "" if locode(text) else f"must be a UN/LOCODE, like {fact.example}"
    return "" if parse_time(text) else f"must be like {fact.example}"


def text_fault(text: str, longest: int, repertoire: Repertoire) -> str:
    if character := repertoire.lacks(text):
        return f"has {quoted(character)}, which the message's character set (UNO{repertoire.level}) lacks"
    return f"has {len(text)} characters, and a BAPLIE holds {longest}" if len(text) > longest else ""


def parse_time(text: str) -> datetime | None:
    """Local time, as a message has it."""
    try:
        return (
            datetime.strptime(" ".join(m.groups()), "%Y %m %d %H %M")
            if (m := _TIME.fullmatch(text))
            else None
        )
    except ValueError:
        return None
