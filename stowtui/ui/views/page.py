"""A full-screen view: a title bar, a body, a message and key hints, driven by named actions."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Awaitable, Callable, Iterable

from textual.geometry import Offset, Region, Size
from textual.strip import Strip

from engines.errors import StowError
from stowtui.ui.desk import Desk
from stowtui.ui.keyboard import CLICK, Press
from stowtui.ui.lines import Panel, line, spread, wrap
from stowtui.ui.views.box import hint_line
from stowtui.ui.views.dialog import Dialog
from stowtui.ui.views.help import choose_action, show_help
from stowtui.ui.wording import sentence

Handler = Callable[[], Awaitable[object] | None]

MESSAGE_LINES = 2
FOOT_LINES = MESSAGE_LINES + 1
"""With the key hints, and without the lines that a page puts above."""


class Page(ABC):
    is_popup = False
    introduction = ""
    """The first lines of its help."""

    def __init__(self, desk: Desk) -> None:
        self.desk = desk
        self.message = ""
        self.alarming = False
        self._running = False

    @abstractmethod
    def panels(self, size: Size) -> list[Panel]:
        """Always four: head, left, right and foot."""

    @abstractmethod
    def own_actions(self) -> dict[str, Handler]:
        """Only those that apply now."""

    @abstractmethod
    async def click(self, at: Offset) -> None: ...

    def legend(self) -> list[Strip]:
        return []

    def actions(self) -> dict[str, Handler]:
        return {
            "help": lambda: show_help(self.desk, self.actions(), self.introduction, self.legend()),
            "palette": self._palette,
            "redraw": self.desk.on_redraw,
            "quit": self.desk.quit,
            **self.own_actions(),
        }

    async def run(self, first: Handler | None = None) -> None:
        self._running = True
        with self.desk.showing(self):
            if first:
                await self.perform(first)
            while self._running:
                await self.perform(self._next_key)

    def close(self) -> None:
        self._running = False

    async def perform(self, handler: Handler) -> None:
        try:
            if pending := handler():
                await pending
        except (StowError, OSError) as error:
            await self.report(sentence(str(error)), alarming=True)

    async def act(self, name: str) -> None:
        if handler := self.actions().get(name):
            await self.perform(handler)
        else:
            self.say(f"Does not apply here: {self.desk.keymap.actions[name].description.lower()}.")

    def say(self, message: str, *, alarming: bool = False) -> None:
        self.message, self.alarming = message, alarming

    async def report(self, message: str, *, alarming: bool = False) -> None:
        """Like `say`, but what is too long for the foot of the screen gets a dialog."""
        self.say(message, alarming=alarming)
        if len(wrap(message, self.desk.size.width - 2)) > MESSAGE_LINES:
            await Dialog(self.desk, "Not done" if alarming else "Note", message).run()

    def head(self, size: Size, left: Strip, right: Strip) -> Panel:
        bar = spread(line(" ", left), line(" ", right, " "), size.width).apply_style(self.desk.palette.bar)
        return Panel(Region(0, 0, size.width, 1), [bar])

    def foot(
        self, size: Size, above: list[Strip], hints: Iterable[tuple[str, str]], usual: str = ""
    ) -> Panel:
        """`usual` shows where the message leaves room. Hints for actions that do not apply are left out."""
        desk, width, actions = self.desk, size.width - 2, self.actions()
        style = desk.palette.warning if self.alarming and self.message and not desk.busy else None
        said = desk.busy or self.message
        message = wrap(said, width, style) if said else []
        if len(message) < MESSAGE_LINES and usual != said:
            message += wrap(usual, width)
        if len(message) > MESSAGE_LINES:
            message[MESSAGE_LINES - 1] = line(message[MESSAGE_LINES - 1], "…")
        always = hint_line(
            [(desk.keymap.label(name), name) for name in ("help", "quit")], width, desk.palette
        )
        keyed = [(desk.keymap.label(name), label) for name, label in hints if name in actions]
        keys = spread(hint_line(keyed, width - always.cell_length - 2, desk.palette), always, width)
        lines = [line(" ", row) for row in (*above, *[*message, line()][:MESSAGE_LINES], keys)]
        return Panel(Region(0, max(1, size.height - len(lines)), size.width, len(lines)), lines)

    async def _next_key(self) -> None:
        press = await self.desk.press()
        self.say("")
        await self.handle(press)

    async def handle(self, press: Press) -> None:
        if press.key == CLICK:
            await self.click(press.at)
        elif name := self.desk.keymap.action(press.key):
            await self.act(name)

    async def _palette(self) -> None:
        if name := await choose_action(self.desk, self.actions()):
            await self.act(name)
