"""EDIFACT syntax. A segment can remember its place in the text, so that an edit leaves the rest alone."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from engines.errors import InputError
from stowtui.formats.size_limits import MAX_SEGMENTS, check_count
from stowtui.formats.text import decode_exactly, printable, quoted

Elements = list[list[str]]

_START = re.compile(r"(?:^|(?<=[\r\n\ufeff]))[ \t]*(UNA[^\w\s]{2}|UNA\x1f|UN[BH][+\x1d])", re.I)
_CHARACTER_SET = re.compile(rb"UNB.UNO([A-Z])", re.I)
_ISO_8859_PARTS = {b"C": 1, b"D": 2, b"E": 5, b"F": 7, b"G": 3, b"H": 4, b"I": 6, b"J": 8, b"K": 9}
_FREE_TEXT = ("FTX", "GDS", "HAN", "ATT", "NAD", "TDT")
_LEVEL_A = frozenset("ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789 .,-()/='+:?!\"%&*;<>")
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

    def join(self, elements: Sequence[Sequence[str]]) -> str:
        """A segment with its terminator."""
        joined = [self.component.join(map(self._escape, _trimmed(element))) for element in elements]
        return self.element.join(_trimmed(joined)) + self.terminator

    def _escape(self, value: str) -> str:
        if not self.release and self.reserved.search(value):
            raise InputError(f"cannot write {quoted(value)}: the message has no release character")
        return self.reserved.sub(lambda match: self.release + match[0], value)

    @cached_property
    def reserved(self) -> re.Pattern[str]:
        return re.compile(f"[{re.escape(self.component + self.element + self.release + self.terminator)}]")


def _trimmed(parts: Sequence[str]) -> Sequence[str]:
    """The syntax forbids separators with nothing after them."""
    return parts[: max((n for n, part in enumerate(parts, 1) if part), default=0)]


@dataclass(slots=True, eq=False)
class Segment:
    tag: str
    body: str
    """Without the terminator, and without the line breaks of a wrapped file."""
    values: Elements
    """Safe to show. Element 0 is the tag."""
    is_sound: bool
    start: int = 0
    end: int = 0

    def value(self, element: int, component: int = 0) -> str:
        """What is absent is empty."""
        try:
            return self.values[element][component]
        except IndexError:
            return ""

    def code(self, element: int, component: int = 0) -> str:
        return self.value(element, component).upper()

    def components(self, element: int) -> list[str]:
        return self.values[element] if element < len(self.values) else []

    def text(self, first: int) -> str:
        """All values from an element on."""
        return " ".join(value for element in self.values[first:] for value in element if value).upper()


class Repertoire(NamedTuple):
    """The characters that may be added to an interchange."""

    syntax: Syntax
    encoding: str
    level: str
    """The last letter of UNOA, UNOB and so on."""

    def lacks(self, text: str) -> str:
        """The first character that cannot be written, if any."""
        return next((character for character in text if not self._has(character)), "")

    def _has(self, character: str) -> bool:
        if not self.syntax.release and self.syntax.reserved.match(character):
            return False
        if self.level in "AB":
            return character in _LEVEL_A or (self.level == "B" and "a" <= character <= "z")
        return character.isprintable() and bool(character.encode(self.encoding, "ignore"))


class Interchange(NamedTuple):
    text: str
    repertoire: Repertoire
    segments: list[Segment]
    rejoined: list[str]
    """Text in which a terminator, as in MEN'S WEAR, lacks its release character."""
    is_sound: bool
    """Whether every segment is."""


def is_edifact(text: str) -> bool:
    return bool(_START.search(text, 0, 4000))


def parse_interchange(data: bytes, *, located: bool = False) -> Interchange:
    """Unless `located`, equal segments are one object without a place: most occur many times."""
    text, repertoire, start = decode_interchange(data)
    syntax = repertoire.syntax
    check_count(text.count(syntax.terminator), "segments", MAX_SEGMENTS)
    pieces = _pieces(text[start:], syntax)
    parsed = {piece: _segment(piece, syntax) for piece in dict.fromkeys(pieces)}
    segments = list(_located(pieces, parsed, start) if located else filter(None, map(parsed.get, pieces)))
    if all(segment.is_sound for segment in parsed.values() if segment):
        return Interchange(text, repertoire, segments, [], True)
    segments, rejoined = _rejoin(segments, syntax)
    return Interchange(text, repertoire, segments, rejoined, all(segment.is_sound for segment in segments))


def decode_interchange(data: bytes) -> tuple[str, Repertoire, int]:
    """With the place of the first segment."""
    declared = _CHARACTER_SET.search(data, 0, 4000)
    level = declared[1].upper() if declared else b"A"
    part = _ISO_8859_PARTS.get(level)
    text, encoding = decode_exactly(data, "the message", f"iso8859-{part}" if part else "cp1252")
    if text.isascii() and encoding == "utf-8" and level not in b"WY":
        encoding = f"iso8859-{part}" if part else "ascii"  # for what an edit adds
    if not (match := _START.search(text, 0, 4000)):
        raise InputError("this is not an EDIFACT message")
    syntax, start = _syntax(text, match.start(1))
    return text, Repertoire(syntax, encoding, level.decode()), start


def _rejoin(pieces: list[Segment], syntax: Syntax) -> tuple[list[Segment], list[str]]:
    segments: list[Segment] = []
    rejoined = []
    for segment in pieces:
        if segments and segments[-1].tag in _FREE_TEXT and _continues(segments[-1], segment, syntax):
            first = segments.pop()
            body = first.body + syntax.terminator + segment.body
            segment = Segment(
                first.tag, body, _values(body, syntax), first.is_sound, first.start, segment.end
            )
            rejoined.append(body)
        segments.append(segment)
    return segments, rejoined


def _continues(first: Segment, rest: Segment, syntax: Syntax) -> bool:
    """What has elements could be a damaged segment of a container, so only a ship's name may have them."""
    if rest.is_sound or len(first.body) > _LONGEST_TEXT:
        return False
    return first.tag == "TDT" or syntax.element not in rest.body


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


def _pieces(text: str, syntax: Syntax) -> list[str]:
    """What stands before each terminator."""
    end, release = re.escape(syntax.terminator), re.escape(syntax.release)
    if not release or not re.search(rf"{release}[\r\n]*+{end}", text):
        return text.split(syntax.terminator)[:-1]
    return re.findall(rf"((?:[^{end}{release}]++|{release}[\r\n]*+.)*+){end}|.+", text, re.S)


def _segment(piece: str, syntax: Syntax) -> Segment | None:
    if not (body := piece.lstrip(_PADDING).replace("\n", "").replace("\r", "")):
        return None
    tag = body[:3].upper()
    sound = len(tag) == 3 and tag.isalpha() and body[3:4] in ("", syntax.element)
    return Segment(tag, body, _values(body, syntax), sound)


def _values(body: str, syntax: Syntax) -> Elements:
    elements = syntax.split(body)
    if " " in body or not body.isprintable():
        return [list(map(printable, element)) for element in elements]
    return elements


def _located(pieces: list[str], parsed: dict[str, Segment | None], end: int) -> Iterator[Segment]:
    for piece in pieces:
        end += len(piece) + 1
        if like := parsed[piece]:
            start = end - 1 - len(piece.lstrip(_PADDING))
            yield Segment(like.tag, like.body, like.values, like.is_sound, start, end)
