"""Drives the interface without a terminal. It waits for keys and answers, never for the clock."""

import asyncio
from contextlib import asynccontextmanager

from textual import events
from textual.geometry import Size
from textual.keys import _character_to_key

from stowtui.cli.options import Reading
from stowtui.configurator import Settings
from stowtui.examples import resolve_path
from stowtui.ui import Launch
from stowtui.ui.keymap import is_text
from stowtui.ui.program import Program

AMPLE_SECONDS = 120


def typed(text):
    return ["space" if character == " " else character for character in text]


class User:
    def __init__(self, program, pilot):
        self.program = program
        self.pilot = pilot
        self._changed = asyncio.Event()
        paint = program.desk.on_change
        program.desk.on_change = lambda: (paint(), self._changed.set())

    @property
    def page(self):
        return self.program.page

    @property
    def state(self):
        return self.page.state

    @property
    def strips(self):
        return self.program.app.screen._compositor.render_strips()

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
            character = key if is_text(key) else " " if key == "space" else None
            self.program.app.post_message(
                events.Key(_character_to_key(key) if is_text(key) else key, character)
            )

    async def press(self, *keys):
        self.send(*keys)
        await self.settle()

    async def enter(self, opening_key, text):
        await self.press(opening_key, *typed(text), "enter")

    async def click(self, x, y, answers=True):
        self.program.app.post_message(events.MouseDown(None, x, y, 0, 0, 1, False, False, False, x, y))
        await self.settle(answers)

    async def resize(self, width, height, answers=True):
        self.program.app.post_message(events.Resize(Size(width, height), Size(width, height)))
        await self.settle(answers)

    async def until(self, condition):
        async with asyncio.timeout(AMPLE_SECONDS):
            while not condition():
                self._changed.clear()
                await self._changed.wait()
            await self.program.desk.paint()
            await self.pilot.pause(0)  # A pane that moved takes another round of messages.
            await self.program.desk.paint()

    async def settle(self, answers=True):
        async with asyncio.timeout(AMPLE_SECONDS):
            delivered = asyncio.Event()
            self.program.app.call_later(delivered.set)
            await delivered.wait()
            await self.program.desk.keyboard.drained.wait()
        await self.until(lambda: not (answers and self.page and self.page.analyst.working))

    async def quit(self, *keys):
        self.send(*keys)
        async with asyncio.timeout(AMPLE_SECONDS):
            await self.program.app.workers.wait_for_complete()


@asynccontextmanager
async def using(file=None, *, size=(80, 24), reading=None, answers=True, **options):
    reading = reading or Reading()
    options.setdefault("settings", Settings(seconds=AMPLE_SECONDS))
    program = Program(Launch(file and resolve_path(file), reading.read, location=reading.location, **options))
    try:
        async with program.app.run_test(size=size) as pilot:
            user = User(program, pilot)
            await user.settle(answers)
            yield user
    finally:
        program.close()
