"""EDIFACT syntax. Each segment remembers its place in the text, so that an edit can leave the rest alone."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache, cached_property
from typing import NamedTuple

from engines.errors import InputError
from stowtui.formats.size_limits import MAX_SEGMENTS, check_count
from stowtui.formats.text import decode_exactly, printable, quoted

Elements = list[list[str]]

_START = re.compile(r"(?:^|(?<=[\r\n\ufeff]))[ \t]*(UNA[^\w\s]{2}|UNA\x1f|UN[BH][+\x1d])", re.I)
_CHARACTER_SET = re.compile(rb"UNB.UNO([A-Z])")
_ISO_8859_PARTS = {b"C": 1, b"D": 2, b"E": 5, b"F": 7, b"G": 3, b"H": 4, b"I": 6, b"J": 8, b"K": 9}
_FREE_TEXT = ("FTX", "GDS", "HAN", "ATT", "NAD", "TDT")
_LONGEST_TEXT = 3000
_PADDING = " \t\r\n\x00\x1a\xa0\ufeff"
LINE_BREAK = re.compile(r"[\r\n]+")


@dataclass(frozen=True)
class Syntax:
    component: str = ":"
    element: str = "+"
    decimal: str = "."
    release: str = "?"
    """Empty if the interchange uses none."""
    terminator: str = "'"

    def split(self, body: str) -> Elements:
        if not self.release or self.release not in body:
            return [element.split(self.component) for element in body.split(self.element)]
        elements, characters = [[""]], iter(body)
        for character in characters:
            if character == self.element:
                elements.append([""])
            elif character == self.component:
                elements[-1].append("")
            else:
                elements[-1][-1] += next(characters, "") if character == self.release else character
        return elements

    @cached_property
    def values(self) -> Callable[[str], Elements]:
        """`split`, remembered: most segments of a ship occur many times."""
        return cache(self.split)

    def join(self, elements: Sequence[Sequence[str]]) -> str:
        """A segment with its terminator."""
        joined = (self.component.join(map(self._escape, element)) for element in elements)
        return self.element.join(joined) + self.terminator

    def _escape(self, value: str) -> str:
        if not self.release and self._reserved.search(value):
            raise InputError(f"cannot write {quoted(value)}: the message has no release character")
        return self._reserved.sub(lambda match: self.release + match[0], value)

    @cached_property
    def _reserved(self) -> re.Pattern[str]:
        return re.compile(f"[{re.escape(self.component + self.element + self.release + self.terminator)}]")


class Segment(NamedTuple):
    tag: str
    body: str
    """Without the terminator, and without the line breaks of a wrapped file."""
    start: int
    end: int
    syntax: Syntax

    @property
    def elements(self) -> Elements:
        return self.syntax.split(self.body)

    @property
    def is_sound(self) -> bool:
        return len(self.tag) == 3 and self.tag.isalpha() and self.body[3:4] in ("", self.syntax.element)

    def value(self, element: int, component: int = 0) -> str:
        """Element 0 is the tag. What is absent is empty."""
        try:
            return printable(self.syntax.values(self.body)[element][component])
        except IndexError:
            return ""


class Interchange(NamedTuple):
    text: str
    encoding: str
    syntax: Syntax
    segments: list[Segment]
    rejoined: list[str]
    """Text in which a terminator, as in MEN'S WEAR, lacks its release character."""


def is_edifact(text: str) -> bool:
    return bool(_START.search(text, 0, 4000))


def parse_interchange(data: bytes) -> Interchange:
    declared = _CHARACTER_SET.search(data, 0, 4000)
    part = _ISO_8859_PARTS.get(declared[1]) if declared else None
    text, encoding = decode_exactly(data, "the message", f"iso8859-{part}" if part else "cp1252")
    if declared and text.isascii() and encoding == "utf-8" and declared[1] not in b"WY":
        encoding = f"iso8859-{part}" if part else "ascii"  # for what an edit adds
    if not (match := _START.search(text, 0, 4000)):
        raise InputError("this is not an EDIFACT message")
    syntax, start = _syntax(text, match.start(1))
    check_count(text.count(syntax.terminator), "segments", MAX_SEGMENTS)
    segments: list[Segment] = []
    rejoined = []
    for segment in _segments(text, start, syntax):
        if segments and segments[-1].tag in _FREE_TEXT and _continues(segments[-1], segment):
            first = segments.pop()
            segment = first._replace(body=first.body + syntax.terminator + segment.body, end=segment.end)
            rejoined.append(segment.body)
        segments.append(segment)
    return Interchange(text, encoding, syntax, segments, rejoined)


def _continues(first: Segment, rest: Segment) -> bool:
    """What has elements could be a damaged segment of a container, so only a ship's name may have them."""
    if rest.is_sound or len(first.body) > _LONGEST_TEXT:
        return False
    return first.tag == "TDT" or rest.syntax.element not in rest.body


def _syntax(text: str, start: int) -> tuple[Syntax, int]:
    if text[start : start + 3].upper() != "UNA":
        # Level B separates with control characters.
        return Syntax("\x1f", "\x1d", ".", "", "\x1c") if text[start + 3] == "\x1d" else Syntax(), start
    advice = text[start + 3 : start + 9]
    marks = advice[:2] + advice[3:4].strip() + advice[5:]
    if (
        len(advice) < 6
        or len(set(marks)) < len(marks)
        or any(mark.isalnum() or mark == " " for mark in marks)
    ):
        raise InputError(f"UNA must give different separators, not {quoted(advice)}")
    return Syntax(advice[0], advice[1], advice[2], advice[3].strip(), advice[5]), start + 9


def _segments(text: str, start: int, syntax: Syntax) -> Iterator[Segment]:
    end, release = re.escape(syntax.terminator), re.escape(syntax.release)
    body = rf"(?:[^{end}{release}]++|{release}[\r\n]*+.)*+" if release else f"[^{end}]*+"
    pattern = re.compile(rf"[{_PADDING}]*+({body}){end}", re.S)
    while match := pattern.match(text, start):
        plain, start = match[1].replace("\n", "").replace("\r", ""), match.end()
        if plain:
            yield Segment(plain[:3].upper(), plain, match.start(1), start, syntax)
