"""Where each fact of a `MessageHeader` stands in a message."""

from contextlib import suppress
from dataclasses import replace
from datetime import UTC, datetime

from engines.errors import InputError
from stowtui.formats.baplie.compose import port_elements
from stowtui.formats.baplie.edifact import Elements, Segment
from stowtui.formats.baplie.header import MessageHeader, parse_time
from stowtui.formats.baplie.message import Message, first_tagged
from stowtui.formats.baplie.patch import Patch
from stowtui.formats.baplie.port_codes import UNKNOWN_PORT
from stowtui.formats.baplie.read import header_port, ship_element
from stowtui.vessel.locodes import locode

_BEFORE_3 = (
    "UNH+1+BAPLIE:{directory}:UN:SMDG{release}'BGM++1+9'DTM+137:{now:%y%m%d%H%M}:201'{tdt}'"
    "LOC+5+{port}'LOC+61+{port}'DTM+133'DTM+132'UNT+9+1'"
)
_TDT = {
    "1": "TDT+20+UNKNOWN++UNKNOWN:103::UNKNOWN++UNKNOWN:172:ZZZ",
    "2": "TDT+20+UNKNOWN+++UNKNOWN:172:ZZZ+++UNKNOWN:103:ZZZ:UNKNOWN",
    "3": "TDT+20+UNKNOWN+++UNKNOWN:LINES:306+++UNKNOWN:CALLSIGN:296:UNKNOWN",
}
_FROM_3 = (
    "UNH+1+BAPLIE:D:13B:UN:SMDG31'BGM+658+1+9'DTM+137:{now:%Y%m%d%H%M}:203'{tdt}'"
    "LOC+5+{port}'DTM+133'LOC+61+{port}'DTM+132'UNS+D'UNT+10+1'"
)
_ORDER = ("TDT", "LOC", "DTM")


def empty_message(release: str) -> bytes:
    """With every mandatory segment, each fact marked as unknown, and no positions."""
    now, major = datetime.now(UTC), release[0]
    body = (_FROM_3 if major == "3" else _BEFORE_3).format(
        directory="1:911" if major == "1" else "D:95B",
        release=release.replace(".", ""),
        now=now,
        tdt=_TDT[major],
        port=UNKNOWN_PORT,
    )
    syntax = 1 if major == "1" else 2
    text = f"UNB+UNOA:{syntax}+UNKNOWN+UNKNOWN+{now:%y%m%d:%H%M}+1'{body}UNZ+1+1'"
    return text.replace("'", "'\n").encode()


def _text_places(message: Message) -> dict[str, tuple[Segment | None, int, int]]:
    unb, tdt = first_tagged(message.interchange.segments, "UNB"), message.in_header("TDT")
    ship, carrier = ship_element(message.version), 6 if message.version == 1 else 5
    return {
        "ship": (tdt, ship, 3),
        "call_sign": (tdt, ship, 0),
        "voyage": (tdt, 2, 0),
        "carrier": (tdt, carrier, 0),
        "sender": (unb, 2, 0),
        "recipient": (unb, 3, 0),
    }


def _time_segments(message: Message) -> dict[str, Segment | None]:
    departure = message.in_header("DTM", "136") or message.in_header("DTM", "133")
    return {"departure": departure, "arrival": message.in_header("DTM", "132")}


def stated_header(message: Message) -> MessageHeader:
    """Without what is marked as unknown, or would not conform."""
    texts = {name: s.value(*at) for name, (s, *at) in _text_places(message).items() if s}
    texts |= {"this_port": header_port(message, "5"), "next_port": header_port(message, "61")}
    for name, dtm in _time_segments(message).items():
        if dtm:
            texts[name] = "20" * (dtm.value(1, 2) == "201") + dtm.value(1, 1)
    header = MessageHeader()
    for name, text in texts.items():
        with suppress(InputError):
            header = replace(header, **{name: "" if text == "UNKNOWN" else text})
    return header


def write_header(message: Message, patch: Patch, header: MessageHeader) -> None:
    """Only the facts that are given."""
    for name, (segment, element, component) in _text_places(message).items():
        if text := getattr(header, name):
            if segment is None:
                raise InputError(f"the message has no segment for its {name.replace('_', ' ')}")
            patch.change(segment, {(element, component): text})
            if name == "call_sign":
                code_list, agency = _ship_register(text, message.version)
                patch.change(segment, {(element, 1): code_list, (element, 2): agency})
    times = _time_segments(message)
    calls = (("5", header.this_port, "133", "departure"), ("61", header.next_port, "132", "arrival"))
    for call, (qualifier, port, event, name) in enumerate(calls):
        loc, dtm, time = message.in_header("LOC", qualifier), times[name], parse_time(getattr(header, name))
        if port and locode(port) != header_port(message, qualifier):
            _put(message, patch, loc, port_elements(qualifier, locode(port), message.version), None, call)
            if dtm and dtm.value(1, 1) and not time and header_port(message, qualifier):
                patch.replace(dtm, [["DTM"], [event]])  # it was the time at another port
        if time:
            stamp = [f"{time:%Y%m%d%H%M}", "203"] if message.version == 3 else [f"{time:%y%m%d%H%M}", "201"]
            _put(message, patch, dtm, [["DTM"], [dtm.value(1) if dtm else event, *stamp]], loc, call)


def _ship_register(identifier: str, version: int) -> tuple[str, str]:
    if len(identifier) == 7 and identifier.isdigit():
        return "IMO" if version == 3 else "146", "11"
    return {1: ("103", ""), 2: ("103", "ZZZ"), 3: ("CALLSIGN", "296")}[version]


def _put(
    message: Message, patch: Patch, old: Segment | None, new: Elements, port: Segment | None, call: int
) -> None:
    """From version 3 each time follows its port. Before, all ports precede all times."""
    rank = _ORDER.index(new[0][0])
    if old:
        patch.replace(old, new)
    elif message.version == 3:
        last = next(segment for segment in reversed(message.header) if segment.tag != "UNS")
        patch.insert_after(port or last, [new], 0 if port else call * len(_ORDER) + rank)
    else:
        earlier = (segment for segment in reversed(message.header) if segment.tag in _ORDER[: rank + 1])
        patch.insert_after(next(earlier, message.header[-1]), [new], rank * len(_ORDER) + call)
