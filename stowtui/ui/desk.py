"""What all views share: the keyboard, the stack of views on show, and the wait for the engine.

The interface is one coroutine. A view reads keys until it is done and returns its result, so that
a dialog is an ordinary call, and no key can reach a view that was not on show at its turn.
"""

from __future__ import annotations

import asyncio
import time
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager
from typing import Protocol, TypeVar

from textual.geometry import Size

from stowtui.ui.keyboard import Keyboard, Press
from stowtui.ui.keymap import CURSOR_ACTIONS, INTERRUPT_KEYS, Keymap
from stowtui.ui.lines import Panel
from stowtui.ui.palette import Palette
from stowtui.ui.worker import EngineThread

T = TypeVar("T")

PATIENCE = 0.25
"""Seconds of waiting after which progress is shown and the cursor is set free."""
_DELIBERATE = 1.0
"""A quit or cancel typed this long after the key before it is not part of a burst."""


class Quit(Exception):
    """Unwinds the interface."""


class View(Protocol):
    is_popup: bool

    def panels(self, size: Size) -> list[Panel]: ...


class Desk:
    def __init__(self, keymap: Keymap, palette: Palette) -> None:
        self.keymap = keymap
        self.palette = palette
        self.keyboard = Keyboard()
        self.engine = EngineThread()
        self.size = Size(80, 24)
        self.busy = ""
        """What a slow job is doing."""
        self.on_change: Callable[[], None] = lambda: None
        self.after_paint: Callable[[Callable[[], object]], object] = lambda then: then()
        self.on_redraw: Callable[[], None] = lambda: None
        self.confirm_quit: Callable[[], Awaitable[bool]] | None = None
        self._views: list[View] = []
        self._quitting = False

    def panels(self) -> list[Panel]:
        """The top page and, if one lies over it, the top popup."""
        shown = [view for view in self._views if not view.is_popup][-1:]
        shown += [view for view in self._views[-1:] if view.is_popup]
        return [panel for view in shown for panel in view.panels(self.size)]

    @contextmanager
    def showing(self, view: View) -> Iterator[None]:
        self._views.append(view)
        try:
            yield
        finally:
            self._views.pop()

    async def paint(self) -> None:
        """Returns once the views on show are on the screen."""
        painted = asyncio.Event()
        self.after_paint(painted.set)
        await painted.wait()

    async def press(self) -> Press:
        while True:
            self.on_change()
            press = await self.keyboard.get()
            if press.key not in INTERRUPT_KEYS:
                return press
            await self.quit()

    async def quit(self) -> None:
        """Returns only if the user stays. Interrupting the question itself leaves."""
        if not self._quitting and self.confirm_quit:
            self._quitting = True
            try:
                if not await self.confirm_quit():
                    return
            finally:
                self._quitting = False
        raise Quit

    async def wait(
        self,
        job: asyncio.Future[T],
        doing: str,
        cancel: Callable[[], None] | None,
        steer: Callable[[str], None] = lambda _: None,
    ) -> T:
        """Keys wait their turn behind a job, but the cursor, cancel and quit do not wait long."""
        job.add_done_callback(lambda _: self.keyboard.stirred.set())
        shown_at = time.monotonic() + PATIENCE
        alarm = asyncio.get_running_loop().call_later(PATIENCE, self.keyboard.stirred.set)
        try:
            while not job.done():
                if time.monotonic() >= shown_at:
                    self.busy = f"{doing}…" + f" {self.keymap.label('cancel')} cancels" * bool(cancel)
                    await self._serve_meanwhile(shown_at, cancel, steer)
                    self.on_change()
                if not job.done():
                    await self.keyboard.stir()
            return job.result()
        finally:
            alarm.cancel()
            self.busy = ""

    async def work(self, job: Callable[[], T], doing: str) -> T:
        """Runs a short job, which cannot be cancelled, on the engine's thread."""
        return await self.wait(self.engine.submit(job), doing, None)

    async def _serve_meanwhile(
        self, shown_at: float, cancel: Callable[[], None] | None, steer: Callable[[str], None]
    ) -> None:
        waiting = self.keyboard.waiting
        if not waiting:
            return
        last = waiting[-1]
        *earlier, action = (self.keymap.action(press.key) for press in waiting)
        only_cursor = CURSOR_ACTIONS.issuperset(earlier)
        in_turn = only_cursor or last.time - waiting[-2].time > _DELIBERATE
        if last.key in INTERRUPT_KEYS or (action == "quit" and in_turn):
            waiting.clear()
            await self.quit()
        elif cancel and action == "cancel" and in_turn and last.time > shown_at:
            waiting.clear()  # They were typed for an outcome that will not come.
            cancel()
        elif only_cursor and action in CURSOR_ACTIONS:
            while waiting:
                steer(self.keymap.action(waiting.popleft().key) or "")
