"""Styled lines of text. Nothing here reads markup, and control characters never get through."""

import re
import textwrap
from collections.abc import Iterable

from rich.cells import cell_len
from rich.style import Style
from rich.text import Text

Piece = str | tuple[str, Style | None] | Text

_BEFORE_UNIT, _NO_BREAK = re.compile(r"(?<=\d) (?=(t|m|kg)\b)"), "\N{NO-BREAK SPACE}"

STRONG, FAINT = Style(bold=True), Style(dim=True)


def line(*pieces: Piece) -> Text:
    text = Text(end="")
    for piece in pieces:
        if isinstance(piece, Text):
            text.append_text(piece)
        else:
            words, style = (piece, None) if isinstance(piece, str) else piece
            text.append(printable(words), style)
    return text


def printable(text: str) -> str:
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else " " if c.isspace() else "?" for c in text)


def fit(piece: Piece, width: int) -> Text:
    """Exactly `width` wide: padded, or cut with an ellipsis."""
    text = line(piece if width > 0 else "")
    text.truncate(max(0, width), overflow="ellipsis", pad=True)
    return text


def centred(piece: Piece, width: int) -> Text:
    return fit(line(" " * ((width - line(piece).cell_len) // 2), piece), width)


def spread(left: Piece, right: Piece, width: int) -> Text:
    """One part against each edge; the left one gives way."""
    return line(fit(left, width - line(right).cell_len), right)


def flow(items: Iterable[Text], width: int, gap: str = "  ") -> list[Text]:
    """Whole items, on as many lines as they need."""
    rows: list[Text] = []
    for item in items:
        if rows and rows[-1].cell_len + len(gap) + item.cell_len <= width:
            rows[-1] = line(rows[-1], gap, item)
        else:
            rows.append(item)
    return rows


def hint_line(hints: Iterable[tuple[str, str]], width: int) -> Text:
    """Keys with what they do, as many as fit."""
    return line(*flow((line((key, STRONG), (f" {label}", FAINT)) for key, label in hints), width)[:1])


def wrap(text: str, width: int, style: Style | None = None) -> list[Text]:
    """Keeps line breaks, and hangs what is wrapped under the indent of its line. A figure keeps its unit."""
    rows = []
    for paragraph in _BEFORE_UNIT.sub(_NO_BREAK, text).split("\n"):
        indent = " " * min(len(paragraph) - len(paragraph.lstrip(" -")), width // 2)
        columns = width * len(paragraph) // max(len(paragraph), cell_len(paragraph), 1)
        rows += textwrap.wrap(paragraph, max(columns, len(indent) + 1), subsequent_indent=indent) or [""]
    return [line((row, style)) for row in rows]


def stacked(lines: Iterable[Text]) -> Text:
    return Text("\n").join(lines)
