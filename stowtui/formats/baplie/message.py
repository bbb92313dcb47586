"""The structure of a message: a header, a group of segments for each position or container, and a trailer."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, pairwise
from typing import NamedTuple

from engines.errors import InputError
from stowtui.formats.baplie.edifact import Interchange, Segment, parse_interchange
from stowtui.formats.size_limits import check_count
from stowtui.formats.text import quoted

CARGO_ORDERS = ("COPRAR", "MOVINS")


class Equipment(NamedTuple):
    """The segments that describe one unit."""

    group: list[Segment]
    """All of its position, from LOC+147 on; in a COPRAR, from EQD on."""
    segments: list[Segment]


@dataclass(frozen=True)
class Message:
    interchange: Interchange
    kind: str
    version: int
    """1 for SMDG 1.5, 2 for 2.x, 3 for 3.x. Every COPRAR is laid out as 3 is: a unit begins with EQD."""
    header: list[Segment]
    groups: list[list[Segment]]
    trailer: list[Segment]
    """Any control totals, then UNT."""

    @property
    def segment_count(self) -> int:
        return len(self.header) + sum(map(len, self.groups)) + len(self.trailer)

    @property
    def release(self) -> str:
        """Such as 2.2."""
        digit = self.header[0].value(2, 4)[5:6]
        return {1: "1.5", 2: f"2.{digit if digit in ('0', '1') else 2}", 3: "3.1"}[self.version]

    def in_header(self, tag: str, qualifier: str = "") -> Segment | None:
        """The first such segment."""
        return next((s for s in self.header if s.tag == tag and qualifier in ("", s.value(1))), None)

    @cached_property
    def equipment(self) -> list[list[Equipment]]:
        """Of each group."""
        return list(map(equipment_of, self.groups))

    def units(self) -> list[Equipment]:
        return list(chain.from_iterable(self.equipment))


def equipment_of(group: list[Segment]) -> list[Equipment]:
    """From version 3 a unit's details follow its EQD. Before, they precede the first one."""
    tags = [segment.tag for segment in group]
    if tags.count("EQD") < 2:
        return [Equipment(group, group)] if "EQD" in tags or "MEA" in tags else []
    starts = [index for index, tag in enumerate(tags) if tag == "EQD"]
    return [Equipment(group, group[start:end]) for start, end in pairwise([0, *starts[1:], len(group)])]


def parse_message(data: bytes, *, located: bool = False) -> Message:
    """The one bay plan. Messages of other kinds may stand beside it."""
    interchange, bodies = _bodies(data, located)
    plans = [body for body in bodies if body[0].code(2) == "BAPLIE"]
    if not plans:
        kind = bodies[0][0].code(2)
        hint = "; give it with --cargo, beside the ship's plan" if kind in CARGO_ORDERS else ""
        raise InputError(f"the message is a {quoted(kind)}, not a BAPLIE{hint}")
    if len(plans) > 1:
        raise InputError(
            f"the file has {len(plans)} messages with a bay plan; save each as a file of its own"
        )
    return _message(interchange, plans[0])


def parse_cargo_messages(data: bytes) -> list[Message]:
    """The orders of a file, or else its bay plans."""
    interchange, bodies = _bodies(data, False)
    for kinds in (CARGO_ORDERS, ("BAPLIE",)):
        if found := [_message(interchange, body) for body in bodies if body[0].code(2) in kinds]:
            return found
    raise InputError(f"the message is a {quoted(bodies[0][0].code(2))}, not a BAPLIE, COPRAR or MOVINS")


def _bodies(data: bytes, located: bool) -> tuple[Interchange, list[list[Segment]]]:
    """Each message from UNH to UNT."""
    check_count(max(data.count(b"LOC+147+"), data.count(b"EQD+")), "positions")
    interchange = parse_interchange(data, located=located)
    tags = [segment.tag for segment in interchange.segments]
    starts, ends = _indices(tags, "UNH"), _indices(tags, "UNT")
    unclosed = tags.count("UNZ") < tags.count("UNB")
    for needed, missing in (("UNH", not starts), ("UNT", len(ends) < len(starts)), ("UNZ", unclosed)):
        if missing:
            raise InputError(f"the message is cut short: {needed} is missing after {len(tags):,} segments")
    spans = list(zip(starts, ends, strict=False))
    bounds = [-1, *chain.from_iterable(spans), len(tags)]
    outside = (tags[end + 1 : start] for end, start in zip(bounds[::2], bounds[1::2], strict=True))
    if bounds != sorted(bounds) or {"LOC", "EQD"}.intersection(chain.from_iterable(outside)):
        raise InputError("there are positions outside the message, which runs from UNH to UNT")
    return interchange, [interchange.segments[start : end + 1] for start, end in spans]


def _indices(tags: list[str], tag: str) -> list[int]:
    found = [-1]
    with suppress(ValueError):
        while True:
            found.append(tags.index(tag, found[-1] + 1))
    return found[1:]


def _message(interchange: Interchange, body: list[Segment]) -> Message:
    for number, segment in enumerate(() if interchange.is_sound else body, 1):
        if not segment.is_sound:
            raise InputError(f"segment {number:,} of the message is damaged: {quoted(segment.body)}")
    kind = body[0].code(2)
    if kind == "COPRAR":
        starts = [n for n, segment in enumerate(body) if segment.tag == "EQD"]
    else:
        starts = [n for n, s in enumerate(body) if s.tag == "LOC" and "147" in s.body and s.value(1) == "147"]
    header, *groups = [body[start:end] for start, end in pairwise([0, *starts, len(body)])]
    if early := first_tagged(header, "EQD"):
        raise InputError(f"{quoted(early.body)} comes before the first position, LOC+147")
    last = groups[-1] if groups else header
    trailer = [last.pop()]
    while last[-1].tag == "CNT" and last[-1].value(1) != "8":
        trailer.insert(0, last.pop())
    return Message(interchange, kind, 3 if kind == "COPRAR" else _version(header[0]), header, groups, trailer)


def first_tagged(segments: Iterable[Segment], tag: str) -> Segment | None:
    return next((segment for segment in segments if segment.tag == tag), None)


def _version(unh: Segment) -> int:
    association = unh.code(2, 4)
    if association[:5] in ("SMDG1", "SMDG2", "SMDG3"):
        return int(association[4])
    return 1 if unh.value(2, 1) == "1" else 3 if unh.value(2, 2)[:1] in ("1", "2") else 2
