"""Text to read, scrolling if it must, with a choice of answers."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping

from textual.geometry import Size
from textual.strip import Strip

from stowtui.ui.desk import Desk
from stowtui.ui.keyboard import CLICK
from stowtui.ui.lines import Panel, line, wrap
from stowtui.ui.views.box import box, hint_line, step_through, text_width

Body = str | Callable[[int], list[Strip]]
"""Plain text, or what lays out lines for a width."""


class Dialog:
    is_popup = True

    def __init__(
        self,
        desk: Desk,
        title: str,
        body: Body,
        answers: Mapping[str, str] | None = None,
        aliases: Mapping[str, str] | None = None,
    ) -> None:
        """`answers` maps keys to labels; "esc" is always one. `aliases` are other keys that people try."""
        self._aliases = {"escape": "esc", **(aliases or {})}
        self._desk = desk
        self._title = title
        self._body = (lambda width: wrap(body, width)) if isinstance(body, str) else body
        self._only_text = not answers
        self._answers = {**(answers or {})}
        self._answers.setdefault("esc", "close")
        self._top = 0

    async def run(self, passing: Collection[str] = ()) -> str | None:
        """The key of the answer; None for escape. The `passing` actions close it, and then take effect."""
        with self._desk.showing(self):
            while True:
                press = await self._desk.press()
                action = self._desk.keymap.action(press.key)
                if action in passing:
                    self._desk.keyboard.waiting.appendleft(press)
                    return None
                key = (
                    self._clicked(*press.at)
                    if press.key == CLICK
                    else self._aliases.get(press.key, press.key)
                )
                if key in self._answers or action == "cancel":
                    return None if key == "esc" or action == "cancel" else key
                if self._only_text and action in ("choose", "quit", "help", "why"):
                    return None
                lines, page = self._layout(self._desk.size)
                action = "page_down" if press.key == "space" else action
                self._top = step_through(action, self._top, page, len(lines) - page)

    def panels(self, size: Size) -> list[Panel]:
        palette = self._desk.palette
        lines, page = self._layout(size)
        top = min(self._top, len(lines) - page)
        hints = hint_line(self._answers.items(), text_width(size), palette)
        width = min(
            text_width(size), max(len(self._title) + 2, *(row.cell_length for row in [*lines, hints]))
        )
        note = f"{top + 1}-{top + page} of {len(lines)}, arrows scroll" if page < len(lines) else ""
        return [box(size, self._title, [*lines[top : top + page], line(), hints], width, palette, note)]

    def _layout(self, size: Size) -> tuple[list[Strip], int]:
        lines = self._body(text_width(size))
        return lines, max(1, min(len(lines), size.height - 4))

    def _clicked(self, x: int, y: int) -> str | None:
        region = self.panels(self._desk.size)[0].region
        if not region.contains(x, y):
            return "esc" if self._only_text else None
        edge = region.x + 1
        for key, label in self._answers.items():
            edge += len(key) + len(label) + 3
            if y == region.bottom - 2 and x < edge:
                return key
        return None
