"""A screen with a title bar, a body, a message and key hints.

A key of the keymap runs the method `action_NAME`, if there is one and `check_action` allows it. The
method may await dialogs and the engine. The page is redrawn after it, so it need only change state.
"""

from collections.abc import Awaitable, Callable, Iterable
from functools import partial
from typing import Generic, TypeVar

from rich.text import Text
from textual import getters
from textual.app import ComposeResult
from textual.containers import Container
from textual.screen import Screen
from textual.widgets import Static

from engines.errors import StowError
from stowtui.ui.app import SteadyStyles, StowApp
from stowtui.ui.dialogs.dialog import Dialog
from stowtui.ui.dialogs.help import help_lines, key_groups
from stowtui.ui.dialogs.menu import Menu, MenuItem
from stowtui.ui.key_words import in_keys
from stowtui.ui.keyboard import Press
from stowtui.ui.keymap import CURSOR_ACTIONS
from stowtui.ui.text import Piece, hint_line, line, spread, stacked, wrap
from stowtui.ui.wording import sentence

T = TypeVar("T")

MESSAGE_LINES = 2
FRAME_LINES = MESSAGE_LINES + 2
"""With the title bar and the key hints."""


class Page(SteadyStyles, Screen[None], Generic[T], inherit_bindings=False):
    app = getters.app(StowApp)
    AUTO_FOCUS = ""
    introduction = ""
    """The first lines of its help."""

    def __init__(self) -> None:
        super().__init__()
        self.message, self.alarming = "", False
        self._left_for: list[T] = []
        self._parts = {name: Static(id=name) for name in ("title", "notes", "message", "hints")}

    def compose(self) -> ComposeResult:
        title, *foot = self._parts.values()
        yield title
        with Container(id="body"):
            yield from self.body()
        yield from foot

    def body(self) -> ComposeResult:
        raise NotImplementedError

    def redraw(self) -> None:
        """Brings the body up to date, and calls `show_frame`."""
        raise NotImplementedError

    def steer(self, action: str) -> None:
        """Carries out a cursor action."""
        raise NotImplementedError

    def legend(self) -> list[Text]:
        return []

    async def show(self) -> None:
        """Takes the place of the page before it."""
        app = self.app
        if app.screen is self:
            return
        app.redraw_page = lambda: None
        with app.batch_update():
            await (app.switch_screen(self) if isinstance(app.screen, Page) else app.push_screen(self))
            app.redraw_page = self.redraw
            self.redraw()
            await app.settled()

    async def run(self) -> T:
        """Takes the keys until `leave` is called. The page stays in sight until the next is shown."""
        while not self._left_for:
            await self.perform(self._next_key)
        return self._left_for.pop()

    def leave(self, result: T) -> None:
        self._left_for = [result]

    def key_for(self, action: str) -> str:
        return self.app.keymap.label(action)

    def applies(self, action: str) -> bool:
        handled = action in CURSOR_ACTIONS or hasattr(self, f"action_{action}")
        return handled and bool(self.check_action(action, ()))

    async def take(self, press: Press) -> None:
        if press.action:
            await self.act(press.action)
        elif not press.key:
            await self.app.forward(press)

    async def act(self, action: str) -> None:
        if not self.applies(action):
            self.say(f"Does not apply here: {self.app.keymap.actions[action].description.lower()}.")
        elif action in CURSOR_ACTIONS:
            self.steer(action)
        elif pending := getattr(self, f"action_{action}")():
            await pending

    async def perform(self, job: Callable[[], Awaitable[object]]) -> None:
        try:
            await job()
        except (StowError, OSError) as error:
            await self.report(sentence(str(error)), alarming=True)

    def say(self, message: str, *, alarming: bool = False) -> None:
        self.message, self.alarming = message, alarming

    async def report(self, message: str, *, alarming: bool = False) -> None:
        """Like `say`, but what is too long for the foot of the screen gets a dialog."""
        self.say(message, alarming=alarming)
        if len(wrap(in_keys(message, self.app.keymap), self.app.size.width - 2)) > MESSAGE_LINES:
            await Dialog("Not done" if alarming else "Note", message).ask()

    def show_frame(
        self, title: Piece, summary: str, notes: list[Text], advice: str, hints: Iterable[tuple[str, str]]
    ) -> None:
        """`advice` shows where the message leaves room. Hints for actions that do not apply are left out."""
        app, width = self.app, self.app.size.width - 2
        said, advice = in_keys(app.busy or self.message, app.keymap), in_keys(advice, app.keymap)
        style = app.colours.warning if self.alarming and not app.busy else None
        message = wrap(said, width, style) if said else []
        for lines in (wrap(part, width) for part in advice.split("\n") if advice != said):
            if message and len(message) + len(lines) > MESSAGE_LINES:  # Half a piece of advice is none.
                break
            message += lines
        if len(message) > MESSAGE_LINES:
            message[MESSAGE_LINES - 1 :] = [line(message[MESSAGE_LINES - 1], "…")]
        always = hint_line([(app.keymap.label(name), name) for name in ("help", "quit")], width)
        keyed = [(app.keymap.label(name), label) for name, label in hints if self.applies(name)]
        keys = spread(hint_line(keyed, width - always.cell_len - 2), always, width)
        texts = spread(line(" ", title), f" {summary} ", width + 2), stacked(notes), stacked(message), keys
        self._parts["notes"].styles.height = len(notes)
        for part, text in zip(self._parts.values(), texts, strict=True):
            if text != part.content:
                part.update(text, layout=False)

    async def action_help(self) -> None:
        names = list(filter(self.applies, self.app.keymap.actions))
        keys = list(key_groups(self.app.keymap, names, self.app.colours.good))
        await Dialog("Help", partial(help_lines, self.introduction, self.legend(), keys)).ask()

    async def action_palette(self) -> None:
        items = [
            MenuItem(action.description, name, self.app.keymap.label(name))
            for name, action in self.app.keymap.actions.items()
            if self.applies(name) and name not in CURSOR_ACTIONS | {"palette"}
        ]
        if name := await Menu("Commands", items, search=True).ask():
            await self.act(name)

    def action_redraw(self) -> None:
        self.app.repaint()

    async def action_quit(self) -> None:
        await self.app.quit()

    async def _next_key(self) -> None:
        press = await self.app.next_press()
        self.say("")
        await self.take(press)
