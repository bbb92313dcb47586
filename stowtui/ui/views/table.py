"""A page that is one table with a selected row."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Iterable
from functools import partial

from textual.geometry import Offset, Region, Size
from textual.strip import Strip

from stowtui.ui.lines import Panel, fit, line, scrolled
from stowtui.ui.views.box import step_through
from stowtui.ui.views.page import Handler, Page

_FIRST_ROW = 2


class TablePage(Page):
    selected = 0
    _top = 0

    @property
    @abstractmethod
    def row_count(self) -> int: ...

    @abstractmethod
    def row(self, number: int) -> Strip: ...

    def own_actions(self) -> dict[str, Handler]:
        return {
            name: partial(self._step, name)
            for name in ("up", "down", "page_up", "page_down", "first", "last")
        }

    async def click(self, at: Offset) -> None:
        number = self._top + at.y - _FIRST_ROW
        if number == self.selected:
            await self.act("choose")
        elif self._top <= number < self.row_count:
            self.selected = number

    def table(self, size: Size, head: Panel, heading: str, foot: Panel) -> list[Panel]:
        palette, height = self.desk.palette, max(1, foot.region.y - _FIRST_ROW - 1)
        self._top = scrolled(self._top, self.selected, height, self.row_count)
        numbers = range(self._top, min(self.row_count, self._top + height))
        below = self.row_count - numbers.stop
        lines = [
            line(("  " + heading, palette.faint)),
            *self._shown_rows(numbers, size.width),
            line((f"  ▼ {below} more" if below else "", palette.faint)),
        ]
        return [head, Panel(Region(0, 1, size.width, height + 2), lines), Panel(Region(), []), foot]

    def _shown_rows(self, numbers: range, width: int) -> Iterable[Strip]:
        for number in numbers:
            if number == self.selected:
                yield fit(line("> ", self.row(number).text), width).apply_style(self.desk.palette.cursor)
            else:
                yield line("  ", self.row(number))

    def _step(self, action: str) -> None:
        self.selected = step_through(action, self.selected, self.desk.size.height - 8, self.row_count - 1)
