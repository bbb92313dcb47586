"""A list to choose from, by arrows, by a letter, or by typing part of an entry."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Generic, TypeVar

from rich.cells import cell_len
from textual.geometry import Size

from stowtui.ui.desk import Desk
from stowtui.ui.keyboard import CLICK
from stowtui.ui.lines import Panel, line, scrolled, spread, wrap
from stowtui.ui.views.box import box, step_through, text_width
from stowtui.ui.views.editor import Editor

T = TypeVar("T")

_SEARCH_ROWS = 14


@dataclass(frozen=True)
class Entry(Generic[T]):
    label: str
    value: T
    key: str = ""
    """Chooses it at once. In a menu that is searched, it is only shown."""
    detail: str = ""
    """Shown under the list while the entry is selected."""


class Menu(Generic[T]):
    is_popup = True

    def __init__(self, desk: Desk, title: str, entries: Sequence[Entry[T]], *, search: bool = False) -> None:
        self._desk = desk
        self._title = title
        self._entries = entries
        self._matches = list(entries)
        self._editor = Editor() if search else None
        self._widest = max([len(title) + 2, 40, *(cell_len(e.label + e.key) + 5 for e in entries)])
        self._selected = self._top = 0

    async def run(self) -> T | None:
        with self._desk.showing(self):
            while (press := await self._desk.press()).key != "escape":
                action = self._desk.keymap.action(press.key)
                if press.key == "enter":
                    return self._matches[self._selected].value if self._matches else None
                if press.key == CLICK:
                    return self._clicked(*press.at)
                if self._editor and press.key not in ("up", "down", "pageup", "pagedown"):
                    self._editor.edit(press)
                    self._matches, self._selected = _search(self._entries, self._editor.text), 0
                elif keyed := [entry for entry in self._entries if entry.key == press.key]:
                    return keyed[0].value
                elif action in ("cancel", "quit"):
                    break
                else:
                    self._selected = step_through(action, self._selected, 10, len(self._matches) - 1)
        return None

    def panels(self, size: Size) -> list[Panel]:
        palette, width = self._desk.palette, min(text_width(size), self._widest)
        detail_rows = 4 if any(entry.detail for entry in self._entries) else 0
        height = min(
            len(self._entries), _SEARCH_ROWS if self._editor else size.height, size.height - 4 - detail_rows
        )
        self._top = scrolled(self._top, self._selected, height, len(self._matches))
        body = [line("> ", self._editor.render(width - 2, palette))] if self._editor else []
        for number in range(self._top, self._top + height):
            if number >= len(self._matches):
                body.append(line(("  nothing matches" * (number == 0), palette.faint)))
                continue
            entry, selected = self._matches[number], number == self._selected
            key, label = line((entry.key, palette.strong)), line(entry.label)
            if not self._editor:
                key, label = line(), line(key, "  " * bool(entry.key), label)
            row = spread(line("> " if selected else "  ", label), line(" ", key), width)
            body.append(row.apply_style(palette.cursor) if selected else row)
        if detail_rows:
            detail = wrap(self._matches[self._selected].detail if self._matches else "", width)
            body += [line(), *detail, line(), line()][:detail_rows]
        count = f"{self._selected + 1} of {len(self._matches)}, " if len(self._matches) > height else ""
        return [box(size, self._title, body, width, palette, f"{count}enter chooses, esc closes")]

    def _clicked(self, x: int, y: int) -> T | None:
        region = self.panels(self._desk.size)[0].region
        number = self._top + y - region.y - 1 - bool(self._editor)
        inside = region.shrink((1, 1, 1, 1)).contains(x, y) and self._top <= number < len(self._matches)
        return self._matches[number].value if inside else None


def _search(entries: Sequence[Entry[T]], text: str) -> list[Entry[T]]:
    """Entries that hold every word; first those that begin with the text, or have it in their first word."""
    words = text.casefold().split()
    joined = "".join(words)

    def rank(entry: Entry[T]) -> tuple[bool, bool, bool]:
        first = entry.label.casefold().partition(" ")[0]
        return first != joined, not first.startswith(joined), joined not in first

    return sorted((e for e in entries if all(word in e.label.casefold() for word in words)), key=rank)
