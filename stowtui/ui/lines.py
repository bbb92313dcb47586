"""Styled lines of text. Nothing here reads markup, and control characters never get through."""

from __future__ import annotations

import textwrap
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass

from rich.cells import cell_len
from rich.segment import Segment
from rich.style import Style
from textual.geometry import Region
from textual.strip import Strip

Piece = str | tuple[str, Style | None] | Strip

_PLAIN = Style.null()
_ASCII = str.maketrans("·▒─│┌┐└┘…→■▲▼◄►", ".#-|++++~>#^v<>")


@dataclass(frozen=True)
class Panel:
    """A rectangle of the screen. Missing lines are blank, and long ones are cut."""

    region: Region
    lines: list[Strip]


def line(*pieces: Piece) -> Strip:
    segments: list[Segment] = []
    for piece in pieces:
        if isinstance(piece, Strip):
            segments += piece
        else:
            text, style = (piece, None) if isinstance(piece, str) else piece
            if text:
                segments.append(Segment(printable(text), style or _PLAIN))
    return Strip(segments)


def printable(text: str) -> str:
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else " " if c.isspace() else "?" for c in text)


def fit(strip: Strip, width: int, style: Style = _PLAIN) -> Strip:
    """Exactly `width` wide: padded, or cut with an ellipsis."""
    if strip.cell_length > width > 0:
        return line(strip.crop(0, width - 1), ("…", style))
    return strip.adjust_cell_length(max(0, width), style)


def tail(strip: Strip, width: int) -> Strip:
    """The end of it, where container numbers differ."""
    return strip.crop(max(0, strip.cell_length - width))


def spread(left: Strip, right: Strip, width: int) -> Strip:
    """One part against each edge; the left one gives way."""
    return fit(line(fit(left, width - right.cell_length), right), width)


def flow(items: Iterable[Strip], width: int, gap: str = "  ") -> Strip:
    """As many whole items as fit."""
    result = line()
    for item in items:
        longer = line(result, gap, item) if result.cell_length else item
        if longer.cell_length > width:
            break
        result = longer
    return result


def wrap(text: str, width: int, style: Style | None = None) -> list[Strip]:
    """Keeps line breaks, and hangs what is wrapped under the indent of its line."""
    rows = []
    for paragraph in text.split("\n"):
        indent = " " * min(len(paragraph) - len(paragraph.lstrip(" -")), width // 2)
        columns = width * len(paragraph) // max(len(paragraph), cell_len(paragraph), 1)
        rows += textwrap.wrap(paragraph, max(columns, len(indent) + 1), subsequent_indent=indent) or [""]
    return [line((row, style)) for row in rows]


def flow_lines(items: Iterable[Strip], width: int) -> list[Strip]:
    """All the items, on as many lines as they need."""
    rows: list[Strip] = []
    for item in items:
        if rows and rows[-1].cell_length + 2 + item.cell_length <= width:
            rows[-1] = line(rows[-1], "  ", item)
        else:
            rows.append(item)
    return rows


def scrolled(offset: int, position: int, shown: int, total: int) -> int:
    """The offset nearest to the present one at which `position` is in sight."""
    return max(0, min(max(offset, position - shown + 1), position, total - shown))


def compact(strip: Strip) -> Strip:
    """The same look in fewer escape sequences: blanks join a neighbour whose style cannot show on them."""
    segments: list[Segment] = []
    for segment in strip:
        last = segments[-1] if segments else None
        if (
            last
            and segment.text.isspace()
            and _hides_on_blanks(segment.style)
            and _hides_on_blanks(last.style)
        ):
            segment = Segment(segment.text, last.style)
        segments.append(segment)
    return Strip(segments, strip.cell_length).simplify()


def to_ascii(strip: Strip) -> Strip:
    return Strip([Segment(_ascii_text(text), style) for text, style, _ in strip], strip.cell_length)


def _hides_on_blanks(style: Style | None) -> bool:
    return style is None or not (style.bgcolor or style.reverse or style.underline)


def _ascii_text(text: str) -> str:
    text = text.translate(_ASCII)
    if text.isascii():
        return text
    bases = ((unicodedata.normalize("NFKD", c)[0], cell_len(c)) for c in text)
    return "".join((base if base.isascii() else "?") * cells for base, cells in bases)
