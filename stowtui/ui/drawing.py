"""A widget that shows lines drawn elsewhere, and what such drawings share."""

from collections.abc import Sequence

from rich.console import Console
from rich.segment import Segment
from textual import getters
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from stowtui.ui.app import StowApp
from stowtui.ui.text import FAINT, Piece, line

BLANK, GUIDE = Strip([]), Segment("│", FAINT)

_CONSOLE = Console()
"""Only turns styled text into segments."""


class Drawing(Widget):
    app = getters.app(StowApp)

    def __init__(self) -> None:
        super().__init__()
        self._strips: Sequence[Strip] = ()

    def paint(self, strips: Sequence[Strip]) -> None:
        """Only the lines that differ are drawn again."""
        old, self._strips = self._strips, strips
        for y in range(max(len(old), len(strips))):
            if old[y : y + 1] != strips[y : y + 1]:
                self.refresh(Region(0, y, self.app.size.width, 1))

    def render_line(self, y: int) -> Strip:
        return (self._strips[y] if y < len(self._strips) else BLANK).adjust_cell_length(self.size.width)


def strip(*pieces: Piece) -> Strip:
    return Strip(line(*pieces).render(_CONSOLE))


def padded(strips: Sequence[Strip], height: int) -> list[Strip]:
    return [*strips, *[BLANK] * (height - len(strips))]


def window(whole: range, most: int, start: int, position: int) -> range:
    """The part nearest to `start` in which `position` is in sight."""
    start = max(whole.start, min(max(start, position - most + 1), position, whole.stop - most))
    return range(start, min(whole.stop, start + most))
