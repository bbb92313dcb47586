"""Text to read, scrolling if it must, with a choice of answers."""

from collections.abc import Callable, Collection, Mapping

from rich.style import Style
from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.containers import VerticalScroll
from textual.widgets import Static

from stowtui.ui.dialogs.popup import Popup
from stowtui.ui.key_words import in_keys
from stowtui.ui.keyboard import Press
from stowtui.ui.keymap import step_through
from stowtui.ui.text import FAINT, STRONG, line, stacked, wrap


class Dialog(Popup[str]):
    def __init__(
        self,
        title: str,
        body: str | Callable[[int], list[Text]],
        answers: Mapping[str, str] | None = None,
        aliases: Mapping[str, str] | None = None,
        passing: Collection[str] = (),
    ) -> None:
        """`body` is plain text, or lays out lines for a width.

        `answers` maps keys to labels; "esc" is always one, and gives None. `aliases` are other keys that
        people try. The `passing` actions close it, and then take effect.
        """
        super().__init__()
        self._heading = title
        self._body = (
            (lambda width: wrap(in_keys(body, self.app.keymap), width)) if isinstance(body, str) else body
        )
        self._answers = {**(answers or {})}
        self._answers.setdefault("esc", "close")
        self._aliases = {"escape": "esc", **(aliases or {})}
        self._passing = passing
        self.closes_on_click = not answers

    def compose(self) -> ComposeResult:
        lines = self._body(self.text_width - 1)  # The scrollbar takes one column.
        answers = Text("  ").join(
            Text.assemble(line((key, STRONG), (f" {label}", FAINT)), style=Style(meta={"answer": key}))
            for key, label in self._answers.items()
        )
        width, height = max(row.cell_len for row in (*lines, answers)), len(lines) + 2
        scrolls = height + 2 > self.app.size.height
        note = f"{len(lines)} lines, arrows scroll" * scrolls
        with self.box(self._heading, self.text_width if scrolls else width, height, note):
            yield VerticalScroll(Static(stacked(lines), id="text"), can_focus=False)
            yield Static(answers, id="answers")

    async def take(self, press: Press) -> None:
        key, action = self._aliases.get(press.key, press.key), press.action
        if action in self._passing:
            self.app.keyboard.waiting.appendleft(press)
            self.dismiss(None)
        elif action == "cancel" or (self.closes_on_click and action in ("choose", "quit", "help", "why")):
            self.dismiss(None)
        elif key in self._answers:
            self._answer(key)
        elif key:
            text, action = self.query_one(VerticalScroll), "page_down" if key == "space" else action
            text.scroll_y = step_through(action, int(text.scroll_y), text.size.height, text.max_scroll_y)
        else:
            await super().take(press)

    def on_click(self, event: events.Click) -> None:
        if key := event.style.meta.get("answer"):
            self._answer(key)

    def _answer(self, key: str) -> None:
        self.dismiss(None if key == "esc" else key)


async def confirm(title: str, text: str, yes: str, no: str) -> bool:
    return await Dialog(title, text, {"y": yes, "esc": no}, {"n": "esc"}).ask() == "y"
