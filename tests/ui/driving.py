"""Drives the interface without a terminal. It waits for keys and answers, never for the clock."""

import asyncio
from contextlib import asynccontextmanager, nullcontext
from functools import partial
from unittest.mock import patch

from textual import events
from textual._compositor import Compositor
from textual.geometry import Size
from textual.keys import _character_to_key
from textual.strip import Strip

from stowtui.cli.options import Reading
from stowtui.configurator import Settings
from stowtui.examples import example_path, resolve_path
from stowtui.ui import Launch
from stowtui.ui.keymap import is_text
from stowtui.ui.location.page import LocationPage
from stowtui.ui.navigator import Navigator
from stowtui.ui.ship.page import ShipPage

AMPLE_SECONDS = 120

_render_update = Compositor.render_update
_examples = {}


def typed(text):
    return ["space" if character == " " else character for character in text]


class User:
    def __init__(self, navigator):
        self.navigator, self.app = navigator, navigator.app
        self._changed = asyncio.Event()
        self._page = None
        redraw = self.app.changed
        self.app.changed = lambda: (redraw(), self._changed.set())

    @property
    def workspace(self):
        return self.navigator.file.workspace

    @property
    def page(self):
        """That of the location last seen."""
        self._page = next((s for s in self.app.screen_stack if isinstance(s, LocationPage)), self._page)
        return self._page

    @property
    def ship_page(self):
        """While it is in sight."""
        return next((screen for screen in self.app.screen_stack if isinstance(screen, ShipPage)), None)

    @property
    def state(self):
        return self.page.state

    @property
    def strips(self):
        screen = self.app.screen
        frame = _render_update(screen._compositor, full=True, screen_stack=self.app._background_screens)
        return [Strip.join(parts) for parts in frame.strips]

    @property
    def screen(self):
        return "".join(strip.text.rstrip() + "\n" for strip in self.strips)

    @property
    def words(self):
        """The screen's text without its line breaks and frames."""
        return " ".join(self.screen.replace("│", " ").split())

    def send(self, *keys):
        """All at once, as over a slow link."""
        for key in keys:
            if isinstance(key, events.Paste):
                self.app.post_message(key)
                continue
            character = key if is_text(key) else " " if key == "space" else None
            self.app.post_message(events.Key(_character_to_key(key) if is_text(key) else key, character))

    async def press(self, *keys):
        self.send(*keys)
        await self.settle()

    async def enter(self, opening_key, text):
        await self.press(opening_key, *typed(text), "enter")

    async def click(self, x, y, answers=True):
        for kind in (events.MouseDown, events.MouseUp):
            self.app.post_message(kind(None, x, y, 0, 0, 1, False, False, False, x, y))
        await self.settle(answers)

    async def resize(self, width, height, answers=True):
        self.app.post_message(events.Resize(Size(width, height), Size(width, height)))
        while self.app.screen.outer_size != (width, height):  # Textual passes it on by a timer.
            await asyncio.sleep(0.002)
        await self.settle(answers)

    async def until(self, condition):
        async with asyncio.timeout(AMPLE_SECONDS):
            while not condition():
                self._changed.clear()
                await self._changed.wait()
            await self.app.painted()
            await self.app.painted()  # A widget that changed its size takes another round of messages.
        if self.app.screen_stack:
            _render_update(self.app.screen._compositor, screen_stack=self.app._background_screens)

    async def settle(self, answers=True):
        async with asyncio.timeout(AMPLE_SECONDS):
            delivered = asyncio.Event()
            self.app.call_later(delivered.set)
            await delivered.wait()
            await self.app.keyboard.drained.wait()
        await self.until(lambda: not (answers and self._working()))

    def _working(self):
        if ship := self.ship_page:
            return ship.lookout.working or bool(ship.proposal and ship.proposal.improving)
        return self.page and self.page.search.working

    async def quit(self, *keys):
        self.send(*keys)
        async with asyncio.timeout(AMPLE_SECONDS):
            await self.app.workers.wait_for_complete()


def _read(reading, path):
    """A document is immutable, so the tests share those of the bundled files."""
    if resolve_path(path) != example_path(path.name):
        return reading.read(path)
    if (key := (repr(reading), path)) not in _examples:
        _examples[key] = reading.read(path)
    return _examples[key]


@asynccontextmanager
async def using(file=None, *, size=(80, 24), reading=None, answers=True, every_frame=False, **options):
    """The screen is drawn whenever it has come to rest, and in between only with `every_frame`."""
    reading = reading or Reading()
    options.setdefault("settings", Settings(seconds=AMPLE_SECONDS))
    navigator = Navigator(
        Launch(file and resolve_path(file), partial(_read, reading), location=reading.location, **options)
    )
    try:
        with (
            nullcontext() if every_frame else patch.object(Compositor, "render_update", lambda *_, **__: None)
        ):
            async with navigator.app.run_test(size=size):
                user = User(navigator)
                await user.settle(answers)
                yield user
    finally:
        navigator.close()
