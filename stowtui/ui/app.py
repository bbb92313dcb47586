"""The Textual application, and the gate through which keys reach its screens.

Textual hands each key on at once, so one typed ahead would reach a dialog that is about to close, or
miss one that is about to open. Here keys wait in a queue that a single task reads: it runs an action
to its end, and a dialog or a wait for the engine is an ordinary call within it.
"""

import asyncio
import math
import time
from collections.abc import Awaitable, Callable, Sequence
from contextlib import suppress
from typing import NamedTuple, TypeVar

from textual import events
from textual.app import App
from textual.filter import LineFilter

from stowtui.ui import terminal
from stowtui.ui.colours import make_colours
from stowtui.ui.engine_thread import EngineThread
from stowtui.ui.frames import FrameCutter
from stowtui.ui.keyboard import Keyboard, Press
from stowtui.ui.keymap import CURSOR_ACTIONS, INTERRUPT_KEYS, Keymap

T = TypeVar("T")

PATIENCE = 0.25
"""Seconds of waiting after which progress is shown and the cursor is set free."""
_DELIBERATE = 1.0
"""A quit or cancel typed this long after the key before it is not part of a burst."""


class Quit(Exception):
    """Unwinds the interface."""


class Control(NamedTuple):
    """What the user can do during a wait."""

    cancel: Callable[[], None]
    steer: Callable[[str], None]
    effect: Callable[[], str] = lambda: "cancels"
    """Of cancelling."""


class SteadyStyles:
    """For a screen. No style changes while it is covered, so it need not be restyled on its return."""

    def on_screen_resume(self, event: events.ScreenResume) -> None:
        event.refresh_styles = False


class StowApp(App[None], inherit_bindings=False):
    TITLE = "stowtui"
    CSS_PATH = "app.tcss"
    ALLOW_SELECT = False
    ENABLE_COMMAND_PALETTE = False  # The searched `Menu` serves, as it does for finding containers.

    def __init__(
        self, main: Callable[[], Awaitable[None]], keymap: Keymap, theme: str, ascii_only: bool
    ) -> None:
        """`main` is the task that reads the keys."""
        driver = None
        with suppress(ImportError):  # Then the stock driver serves.
            from stowtui.ui.driver import RemoteDriver

            driver = RemoteDriver
        super().__init__(driver, ansi_color=True)
        self.animation_level = "none"
        self.keymap = keymap
        self.keyboard = Keyboard(keymap)
        self.engine = EngineThread()
        self.frames = FrameCutter()
        self.colours = make_colours(theme, terminal.has_256_colours())
        self.set_class(terminal.has_256_colours(), f"-{theme}-256", update=False)
        self.busy = ""
        """What a slow job is doing."""
        self.redraw_page: Callable[[], None] = lambda: None
        self.confirm_quit: Callable[[], Awaitable[bool]] | None = None
        self._main = main
        self._filter = terminal.TerminalFilter(ascii_only, theme == "mono")
        self._quitting = self._redraw_due = False

    def get_line_filters(self) -> Sequence[LineFilter]:
        return [self._filter]

    def on_mount(self) -> None:
        self.run_worker(self._run_main())

    async def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.InputEvent | events.Paste) and not event.is_forwarded:
            self.keyboard.put(event)
        elif not isinstance(event, events.AppFocus | events.AppBlur):  # Each would restyle everything.
            await super().on_event(event)
            if isinstance(event, events.Resize):
                self.repaint()

    def exit_soon(self) -> None:
        """Safe in a signal handler."""
        if self._loop is None:
            raise SystemExit(1)
        self._loop.call_soon_threadsafe(self.exit)

    def changed(self) -> None:
        """Has the page redrawn, once for a burst of keys or answers."""
        if not self._redraw_due:
            self._redraw_due = True
            self.call_later(self._redraw)

    def repaint(self) -> None:
        self.frames.forget()
        self.changed()
        if self.screen_stack:
            self.screen.refresh()

    async def painted(self) -> None:
        """Returns once what has changed is on the screen."""
        done = asyncio.Event()
        await self.settled()
        self.call_after_refresh(done.set)
        await done.wait()

    async def next_press(self) -> Press:
        while True:
            self.changed()
            press = await self.keyboard.get()
            if press.key not in INTERRUPT_KEYS:
                return press
            await self.quit()

    async def forward(self, press: Press) -> None:
        """Hands it to Textual, for the widget with the focus or under the mouse, and awaits the effect."""
        if press.event:
            await super().on_event(press.event)
            await self.settled()

    async def settled(self) -> None:
        """Returns when the top screen is mounted, and no message for it or its widgets is under way."""
        while any(
            node.message_queue_size or not screen.is_mounted
            for screen in self.screen_stack[-1:]
            for node in (self, *screen.walk_children(with_self=True))
        ):
            await asyncio.sleep(0)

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

    async def work(self, job: Callable[[], T], doing: str, control: Control | None = None) -> T:
        """Runs a job on the engine's thread, and waits for it."""
        result = self.engine.submit(job)
        result.add_done_callback(lambda _: self.keyboard.stirred.set())
        await self.wait(result.done, doing, control)
        return result.result()

    async def wait(
        self, done: Callable[[], bool], doing: str, control: Control | None, seconds: float = math.inf
    ) -> None:
        """Keys wait their turn meanwhile, but the cursor, cancel and quit do not wait long."""
        shown_at, end = time.monotonic() + PATIENCE, time.monotonic() + seconds
        while not done() and (now := time.monotonic()) < end:
            if now >= shown_at:
                self.busy = f"{doing}…" + (
                    f" {self.keymap.label('cancel')} {control.effect()}" if control else ""
                )
                await self._serve_meanwhile(shown_at, control)
                self.changed()
            if not done():
                await self.keyboard.stir((end if now >= shown_at else min(end, shown_at)) - now)
        self.busy = ""

    async def _serve_meanwhile(self, shown_at: float, control: Control | None) -> None:
        waiting = self.keyboard.waiting
        if not waiting:
            return
        *earlier, last = waiting
        only_cursor = all(press.action in CURSOR_ACTIONS for press in earlier)
        in_turn = only_cursor or last.time - earlier[-1].time > _DELIBERATE
        if last.key in INTERRUPT_KEYS or (last.action == "quit" and in_turn):
            waiting.clear()
            await self.quit()
        elif control and last.action == "cancel" and in_turn and last.time > shown_at:
            waiting.clear()  # They were typed for an outcome that will not come.
            control.cancel()
        elif control and only_cursor and last.action in CURSOR_ACTIONS:
            while waiting:
                control.steer(waiting.popleft().action or "")

    async def _run_main(self) -> None:
        with suppress(Quit):
            await self._main()
        self.exit()

    def _redraw(self) -> None:
        self._redraw_due = False
        self.redraw_page()
