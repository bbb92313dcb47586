"""The one widget: it shows a panel, and repaints only the lines that changed."""

from __future__ import annotations

from rich.style import Style
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from stowtui.ui.lines import Panel, compact, fit, to_ascii


class Pane(Widget):
    DEFAULT_CSS = "Pane { position: absolute; display: none; }"
    ALLOW_SELECT = False

    def __init__(self, ascii_only: bool) -> None:
        super().__init__()
        self._ascii_only = ascii_only
        self._place: Region | None = None
        self._strips: list[Strip] = []
        self._finished: dict[object, Strip] = {}

    def show(self, panel: Panel | None) -> None:
        if panel is None or not panel.region.area:
            self._move(None)  # The lines stay until it is gone, or the screen would flash blank.
            return
        old, self._strips = self._strips, self._finish(panel)
        if panel.region != self._place:
            self._move(panel.region)
            return
        for y, (before, after) in enumerate(zip(old, self._strips, strict=True)):
            if before is not after and before != after:
                self.refresh(Region(0, y, _changed_width(before, after), 1))

    def render_line(self, y: int) -> Strip:
        return self._strips[y] if y < len(self._strips) else Strip.blank(self.size.width, Style.null())

    def render_lines(self, crop: Region) -> list[Strip]:
        # The lines are final. Textual's own pass would wrap each segment in the widget's colours.
        return [self.render_line(y).crop_extend(crop.x, crop.right, Style.null()) for y in crop.line_range]

    def _finish(self, panel: Panel) -> list[Strip]:
        width, height = panel.region.size
        lines = panel.lines[:height] + [Strip([])] * (height - len(panel.lines))
        # Most lines are as they were last time.
        known, self._finished = self._finished, {}
        keys = [(width, *strip) for strip in lines]
        for key, strip in zip(keys, lines, strict=True):
            self._finished[key] = known.get(key) or self._finish_line(strip, width)
        return [self._finished[key] for key in keys]

    def _finish_line(self, strip: Strip, width: int) -> Strip:
        strip = compact(fit(strip, width))
        return to_ascii(strip) if self._ascii_only else strip

    def _move(self, place: Region | None) -> None:
        if place == self._place:
            return
        self._place = place
        self.display = place is not None
        if place:
            self.styles.offset = place.offset
            self.styles.width, self.styles.height = place.size
            self.refresh()


def _changed_width(before: Strip, after: Strip) -> int:
    """Textual repaints a line from the widget's left edge, so only an unchanged tail can be spared."""
    cells = [[(c, style) for text, style, _ in strip for c in text] for strip in (before, after)]
    width = after.cell_length
    if len(cells[0]) == len(cells[1]) == width:
        while width > 1 and cells[0][width - 1] == cells[1][width - 1]:
            width -= 1
    return width
