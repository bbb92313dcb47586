"""The structure of a BAPLIE: a header, a group of segments for each position, and a trailer."""

from dataclasses import dataclass
from itertools import chain, pairwise
from typing import NamedTuple

from engines.errors import InputError
from stowtui.formats.baplie.edifact import Interchange, Segment, parse_interchange
from stowtui.formats.size_limits import check_count
from stowtui.formats.text import quoted


class Equipment(NamedTuple):
    """The segments that describe one unit."""

    group: list[Segment]
    """All of its position, from LOC+147 on."""
    segments: list[Segment]


@dataclass(frozen=True)
class Message:
    interchange: Interchange
    version: int
    """1 for SMDG 1.5, 2 for 2.x, 3 for 3.x."""
    header: list[Segment]
    groups: list[list[Segment]]
    trailer: list[Segment]
    """Any control totals, then UNT."""

    @property
    def segment_count(self) -> int:
        return len(self.header) + sum(map(len, self.groups)) + len(self.trailer)

    def units(self) -> list[Equipment]:
        return [unit for group in self.groups for unit in self.equipment(group)]

    def equipment(self, group: list[Segment]) -> list[Equipment]:
        """From version 3 a unit's details follow its EQD. Before, they precede the first one."""
        starts = [index for index, segment in enumerate(group) if segment.tag == "EQD"]
        if not starts:
            return [Equipment(group, group)] if any(segment.tag == "MEA" for segment in group) else []
        bounds = [0, *starts[1:], len(group)]
        return [Equipment(group, group[start:end]) for start, end in pairwise(bounds)]


def parse_message(data: bytes) -> Message:
    check_count(data.count(b"LOC+147+"), "positions")
    interchange = parse_interchange(data)
    header, *groups = _split(_only_message(interchange.segments))
    last = groups[-1] if groups else header
    trailer = [last.pop()]
    while last[-1].tag == "CNT" and last[-1].value(1) != "8":
        trailer.insert(0, last.pop())
    return Message(interchange, _version(header[0]), header, groups, trailer)


def _only_message(segments: list[Segment]) -> list[Segment]:
    """The one bay plan. Messages of other kinds may stand beside it."""
    tags = [segment.tag for segment in segments]
    starts = [index for index, tag in enumerate(tags) if tag == "UNH"]
    for needed, count in (("UNH", 1), ("UNT", len(starts)), ("UNZ", tags.count("UNB"))):
        if tags.count(needed) < count:
            raise InputError(f"the message is cut short: {needed} is missing after {len(tags):,} segments")
    ends = [index for index, tag in enumerate(tags) if tag == "UNT"]
    bounds = [-1, *chain.from_iterable(zip(starts, ends, strict=False)), len(tags)]
    outside = (tags[end + 1 : start] for end, start in zip(bounds[::2], bounds[1::2], strict=True))
    if bounds != sorted(bounds) or {"LOC", "EQD"}.intersection(chain.from_iterable(outside)):
        raise InputError("there are positions outside the message, which runs from UNH to UNT")
    plans = [n for n, start in enumerate(starts) if segments[start].value(2).upper() == "BAPLIE"]
    if not plans:
        raise InputError(f"the message is a {quoted(segments[starts[0]].value(2))}, not a BAPLIE")
    if len(plans) > 1:
        raise InputError(
            f"the file has {len(plans)} messages with a bay plan; save each as a file of its own"
        )
    message = segments[starts[plans[0]] : ends[plans[0]] + 1]
    for number, segment in enumerate(message, 1):
        if not segment.is_sound:
            raise InputError(f"segment {number:,} of the message is damaged: {quoted(segment.body)}")
    return message


def _split(message: list[Segment]) -> list[list[Segment]]:
    parts: list[list[Segment]] = [[]]
    for segment in message:
        if segment.tag == "LOC" and "147" in segment.body and segment.value(1) == "147":
            parts.append([])
        elif segment.tag == "EQD" and len(parts) == 1:
            raise InputError(f"{quoted(segment.body)} comes before the first position, LOC+147")
        parts[-1].append(segment)
    return parts


def _version(unh: Segment) -> int:
    association = unh.value(2, 4).upper()
    if association[:5] in ("SMDG1", "SMDG2", "SMDG3"):
        return int(association[4])
    return 1 if unh.value(2, 1) == "1" else 3 if unh.value(2, 2)[:1] in ("1", "2") else 2
