"""A list to choose from, by arrows, by a letter, or by typing part of an item."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from rich.cells import cell_len
from rich.segment import Segment
from rich.style import Style
from rich.text import Text
from textual import getters
from textual.app import ComposeResult
from textual.containers import Horizontal
from textual.strip import Strip
from textual.widgets import Input, OptionList, Static

from stowtui.ui.app import StowApp
from stowtui.ui.dialogs.popup import Popup
from stowtui.ui.keyboard import Press
from stowtui.ui.keymap import step_through
from stowtui.ui.text import FAINT, STRONG, line, spread, stacked, wrap

T = TypeVar("T")

_SEARCH_ROWS, _DETAIL_ROWS, _LEAST_WIDTH = 14, 3, 40
_MOST_LISTED = 200
"""Of the matches of a search. Listing a whole ship anew for each letter would hold up the typing."""
_HINT = "enter chooses, esc closes"


@dataclass(frozen=True)
class MenuItem(Generic[T]):
    label: str
    value: T
    key: str = ""
    """Chooses it at once. In a menu that is searched, it is only shown."""
    detail: str = ""
    """Shown under the list while the item is selected."""


class PointedList(OptionList, can_focus=False):
    """A list of single lines that moves by the user's own cursor keys."""

    app = getters.app(StowApp)

    def steer(self, action: str | None) -> None:
        page = max(1, self.size.height - 1)
        self.highlighted = step_through(action, self.highlighted or 0, page, self.option_count - 1)

    def render_line(self, y: int) -> Strip:
        strip, selected = super().render_line(y), y + self.scroll_offset.y == self.highlighted
        return pointed(strip, self.app.colours.cursor) if selected else strip


def pointed(strip: Strip, cursor: Style) -> Strip:
    """The selected line, with a sign in its first cell so that it does not rest on colour."""
    return Strip(Segment.apply_style([Segment(">"), *strip.crop(1)], post_style=cursor))


class Menu(Popup[T]):
    closes_on_click = True

    def __init__(self, title: str, items: Sequence[MenuItem[T]], *, search: bool = False) -> None:
        super().__init__()
        self._heading, self._items, self._matches, self._searched = title, items, items, search
        widest = max((cell_len(f"  {item.label}  {item.key}  ") for item in items), default=0)
        self._width = min(self.text_width, max(_LEAST_WIDTH, widest, cell_len(title) + 2))
        self._list = PointedList()

    def compose(self) -> ComposeResult:
        details = any(item.detail for item in self._items)
        rows = min(len(self._items), _SEARCH_ROWS) + 1 if self._searched else len(self._items)
        with self.box(self._heading, self._width, rows + (_DETAIL_ROWS + 1) * details, _HINT):
            if self._searched:
                yield Horizontal(Static("> ", id="label"), steady_input(), id="entry")
            yield self._list
            if details:
                yield Static(id="detail")

    def on_mount(self) -> None:
        self._list_matches("")

    async def take(self, press: Press) -> None:
        typing = self._searched and press.key not in ("escape", "enter", "up", "down", "pageup", "pagedown")
        keyed = [item for item in self._items if item.key == press.key and not self._searched]
        if typing or not press.key:
            await super().take(press)
        elif press.key == "enter":
            self._choose(self._list.highlighted or 0)
        elif keyed:
            self.dismiss(keyed[0].value)
        elif press.key == "escape" or press.action in ("cancel", "quit"):
            self.dismiss(None)
        else:
            self._list.steer(press.action)

    def on_input_changed(self, event: Input.Changed) -> None:
        self._list_matches(event.value)

    def on_option_list_option_selected(self, event: OptionList.OptionSelected) -> None:
        self._choose(event.option_index)

    def on_option_list_option_highlighted(self) -> None:
        self._show_detail()

    def _show_detail(self) -> None:
        """Of the item that is selected by now: further typing may have replaced the list."""
        selected = self._matches[self._list.highlighted or 0].detail if self._matches else ""
        for detail in self.query("#detail").results(Static):
            detail.update(stacked((wrap(selected, self._width) + [line()] * _DETAIL_ROWS)[:_DETAIL_ROWS]))

    def _choose(self, number: int) -> None:
        if self._matches or not self._items:  # After a slip of the finger, the text stays to be corrected.
            self.dismiss(self._matches[number].value if self._matches else None)

    def _list_matches(self, text: str) -> None:
        self._matches = _search(self._items, text) if text else self._items
        listed = self._matches[:_MOST_LISTED] if self._searched else self._matches
        self._list.set_options([self._row(item) for item in listed] or [line(("  nothing matches", FAINT))])
        self._list.highlighted = 0 if listed else None
        self._show_detail()
        count = f"first {len(listed)} of {len(self._matches):,}, " * (len(listed) < len(self._matches))
        self.query_one("#box").border_subtitle = count + _HINT

    def _row(self, item: MenuItem[T]) -> Text:
        if self._searched:
            return spread(f"  {item.label}", (f" {item.key}", STRONG), self._width - 1)
        return line("  ", (item.key, STRONG), "  " * bool(item.key), item.label)


def steady_input(proposal: str = "") -> Input:
    """A blinking cursor would send bytes while nothing happens."""
    entry = Input(proposal)
    entry.cursor_blink = False
    return entry


def _search(items: Sequence[MenuItem[T]], text: str) -> list[MenuItem[T]]:
    """Items that hold every word; first those that begin with the text, or have it in their first word."""
    words = text.casefold().split()
    joined = "".join(words)

    def rank(item: MenuItem[T]) -> tuple[bool, bool, bool]:
        first = item.label.casefold().partition(" ")[0]
        return first != joined, not first.startswith(joined), joined not in first

    return sorted((item for item in items if all(word in item.label.casefold() for word in words)), key=rank)
