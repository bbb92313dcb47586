"""A page whose body is one table with a selected row."""

from typing import TypeVar

from rich.text import Text
from textual import getters
from textual.app import ComposeResult
from textual.strip import Strip
from textual.widgets import DataTable

from stowtui.ui.app import StowApp
from stowtui.ui.dialogs.menu import pointed
from stowtui.ui.keymap import step_through
from stowtui.ui.pages.page import Page

T = TypeVar("T")


class PointedTable(DataTable[Text], can_focus=False):
    app = getters.app(StowApp)

    def render_line(self, y: int) -> Strip:
        strip, selected = super().render_line(y), y and y + self.scroll_offset.y - 1 == self.cursor_row
        return pointed(strip, self.app.colours.cursor) if selected else strip


class TablePage(Page[T]):
    def body(self) -> ComposeResult:
        self.table = PointedTable(cursor_type="row", cell_padding=0)
        yield self.table

    def applies(self, action: str) -> bool:
        return action not in ("left", "right", "switch_pane") and super().applies(action)

    def steer(self, action: str) -> None:
        table, page = self.table, max(1, self.table.size.height - 2)
        table.move_cursor(row=step_through(action, table.cursor_row, page, table.row_count - 1))

    def on_data_table_row_selected(self) -> None:
        self.app.keyboard.act_next("choose")
