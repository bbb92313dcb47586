"""The frame around a popup, and lines of key hints."""

from collections.abc import Iterable

from textual.geometry import Region, Size
from textual.strip import Strip

from stowtui.ui.lines import Panel, fit, flow, line
from stowtui.ui.palette import Palette

MAX_WIDTH = 110


def text_width(size: Size) -> int:
    """The widest text that a box can hold."""
    return max(8, min(size.width, MAX_WIDTH) - 4)


def hint_line(hints: Iterable[tuple[str, str]], width: int, palette: Palette) -> Strip:
    return flow((line((key, palette.strong), (f" {label}", palette.faint)) for key, label in hints), width)


def box(size: Size, title: str, body: list[Strip], width: int, palette: Palette, note: str = "") -> Panel:
    """Centred, with `width` columns of text. The note goes in the bottom edge."""

    def edge(left: str, label: Strip, right: str) -> Strip:
        label = label.crop(0, width)
        rule = "─" * (width + 1 - label.cell_length)
        return line((f"{left}─", palette.faint), label, (rule + right, palette.faint))

    lines = [
        edge("┌", line((f" {title} ", palette.strong)), "┐"),
        *(line(("│ ", palette.faint), fit(row, width), (" │", palette.faint)) for row in body),
        edge("└", line(f" {note} " if note else ""), "┘"),
    ]
    x, y = max(0, (size.width - width - 4) // 2), max(0, (size.height - len(lines)) // 2)
    return Panel(Region(x, y, width + 4, len(lines)), lines)


def step_through(action: str | None, position: int, page: int, last: int) -> int:
    """Where a cursor action leads in a list."""
    steps = {"up": -1, "down": 1, "page_up": -page, "page_down": page, "first": -last, "last": last}
    return max(0, min(last, position + steps.get(action or "", 0)))
