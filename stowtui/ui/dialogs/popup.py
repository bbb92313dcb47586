"""What all dialogs share."""

from typing import TypeVar

from rich.text import Text
from textual import events, getters
from textual.containers import Vertical
from textual.screen import ModalScreen

from engines.errors import StowError
from stowtui.ui.app import SteadyStyles, StowApp
from stowtui.ui.keyboard import Press

T = TypeVar("T")

_WIDEST = 110
_FRAME_WIDTH = 4


class Popup(SteadyStyles, ModalScreen[T | None], inherit_bindings=False):
    app = getters.app(StowApp)
    AUTO_FOCUS = "Input"
    closes_on_click = False
    """On one outside its box."""

    async def ask(self) -> T | None:
        """Shows it, and takes the keys until it is dismissed. None if it was cancelled."""
        answer = self.app.push_screen(self, wait_for_dismiss=True)
        try:
            await self.app.settled()
            while not answer.done():
                await self.take(await self.app.next_press())
        except (StowError, OSError):  # The page reports them.
            self.dismiss(None)
            raise
        return answer.result()

    async def take(self, press: Press) -> None:
        await self.app.forward(press)

    def on_click(self, event: events.Click) -> None:
        if event.widget is self and self.closes_on_click:
            self.dismiss(None)

    @property
    def text_width(self) -> int:
        """The widest text that a box can hold."""
        return max(8, min(self.app.size.width, _WIDEST) - _FRAME_WIDTH)

    def box(self, title: str, width: int, height: int, note: str = "") -> Vertical:
        """A frame around so much text, as far as the window has room."""
        box = Vertical(id="box")
        box.border_title, box.border_subtitle = Text(title), Text(note)
        box.styles.width = min(max(width, len(title) + 2, len(note) + 2), self.text_width) + _FRAME_WIDTH
        box.styles.height = height + 2
        return box
