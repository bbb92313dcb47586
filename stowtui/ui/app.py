"""The Textual application: it feeds the desk with keys and puts its panels on the screen."""

from __future__ import annotations

import asyncio
from collections.abc import Awaitable, Callable
from itertools import zip_longest

from textual import events
from textual.app import App, ComposeResult

from stowtui.ui.desk import Desk, Quit
from stowtui.ui.driver import RemoteDriver
from stowtui.ui.keyboard import CLICK, PASTE, Press
from stowtui.ui.keymap import is_text
from stowtui.ui.lines import printable
from stowtui.ui.pane import Pane

_PANES = 5  # head, grid, list, foot and a popup
_WHEEL = {events.MouseScrollUp: "up", events.MouseScrollDown: "down"}


class StowApp(App[None], inherit_bindings=False):
    TITLE = "stowtui"
    ENABLE_COMMAND_PALETTE = False  # Ours keeps typed-ahead keys in order, and has no animation.
    CSS = "Screen { overflow: hidden; layers: page popup; } Pane { layer: page; } .popup { layer: popup; }"

    def __init__(self, desk: Desk, program: Callable[[], Awaitable[None]], ascii_only: bool) -> None:
        super().__init__(RemoteDriver, ansi_color=True)
        self.desk = desk
        self._program = program
        self._panes = [Pane(ascii_only) for _ in range(_PANES)]
        self._panes[-1].add_class("popup")
        self._paint_due = False

    def compose(self) -> ComposeResult:
        yield from self._panes

    def on_mount(self) -> None:
        self.desk.size = self.size
        self.desk.on_change = self._paint_soon
        self.desk.on_redraw = self._redraw
        self.desk.after_paint = self._paint_then
        self.run_worker(self._run_program())

    def on_resize(self, event: events.Resize) -> None:
        self.desk.size = event.size
        self._paint_soon()

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.Key | events.Paste | events.MouseEvent):
            for press in _presses(event):
                self.desk.keyboard.put(press)
        elif not isinstance(event, events.AppFocus | events.AppBlur):  # Each would repaint everything.
            await super().on_event(event)

    def exit_soon(self) -> None:
        """Safe in a signal handler."""
        if self._loop is None:
            raise SystemExit(1)
        self._loop.call_soon_threadsafe(self.exit)

    async def _run_program(self) -> None:
        try:
            await self._program()
        except Quit:
            self.desk.on_change = lambda: None
        self.exit()

    def _redraw(self) -> None:
        self.screen.refresh()

    def _paint_then(self, then: Callable[[], object]) -> None:
        self._paint()
        self.call_after_refresh(then)

    def _paint_soon(self) -> None:
        """A burst of keys or answers is painted once."""
        if not self._paint_due:
            self._paint_due = True
            asyncio.get_running_loop().call_soon(self.call_next, self._paint)

    def _paint(self) -> None:
        self._paint_due = False
        for pane, panel in zip_longest(self._panes, self.desk.panels()):
            pane.show(panel)


def _presses(event: events.Key | events.Paste | events.MouseEvent) -> list[Press]:
    if isinstance(event, events.Paste):
        return [Press(PASTE, " ".join(printable(event.text).split()))]
    if isinstance(event, events.MouseDown):
        return [Press(CLICK, at=event.screen_offset)]
    if isinstance(event, events.MouseEvent):
        return [Press(_WHEEL[type(event)])] if type(event) in _WHEEL else []
    text = (event.character or "") if event.is_printable else ""
    # Enter arrives as a line feed if it was typed before the screen opened.
    key = "enter" if event.key == "ctrl+j" else event.key
    return [Press(text if is_text(text) else key, text)]
