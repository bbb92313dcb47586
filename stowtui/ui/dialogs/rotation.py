"""Asks for the order of the port calls, at the foot of the screen, so that the plan stays in sight."""

from textual.app import ComposeResult
from textual.containers import Vertical
from textual.widgets import Static

from stowtui.document import Document
from stowtui.signs import port_letter
from stowtui.ui.dialogs.popup import Popup
from stowtui.ui.dialogs.prompt import Completions, Prompt
from stowtui.ui.keyboard import Press
from stowtui.ui.keymap import step_through
from stowtui.ui.text import FAINT, flow, hint_line, line, stacked, wrap
from stowtui.vessel import rotation_of, set_rotation

_GUESSED = "The file does not give the order of the calls. This one fits the plan best."
_KNOWN = "A new order of the calls keeps all edits, and can be undone."
_SIDEWAYS = {"left": "up", "right": "down"}
_SHIFTS = {"previous_container": "up", "next_container": "down"}


class RotationDialog(Popup[tuple[str, ...]]):
    """Answers with the ports, unless there is nothing to set."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._ports = list(rotation_of(document))
        self._selected, self._text = 0, Static(id="text")

    def compose(self) -> ComposeResult:
        box = Vertical(self._text, id="box")
        box.border_title = "Port rotation" + " (guessed)" * self._document.rotation_guessed
        yield box

    def on_mount(self) -> None:
        self._draw()

    def on_resize(self) -> None:
        self._draw()

    async def take(self, press: Press) -> None:
        if press.action == "cancel":
            self.dismiss(None)
        elif press.action == "choose":
            self._answer(tuple(self._ports))
        elif press.action == "quit":
            await self.app.quit()
        elif press.key == "t":
            advice = "In calling order, with commas. Ports left out go where they fit best."
            prompt = Prompt("Ports", self._read, advice, ",".join(self._ports), self._complete)
            if typed := await prompt.ask():
                self._answer(typed)
        elif press.action in _SHIFTS and self._ports:
            port = self._ports.pop(self._selected)
            self._selected = step_through(_SHIFTS[press.action], self._selected, 1, len(self._ports))
            self._ports.insert(self._selected, port)
            self._draw()
        else:
            action = _SIDEWAYS.get(press.action or "", press.action)
            self._selected = step_through(action, self._selected, 1, len(self._ports) - 1)
            self._draw()

    def _answer(self, ports: tuple[str, ...]) -> None:
        is_news = self._document.rotation_guessed or ports != rotation_of(self._document)
        self.dismiss(ports if is_news else None)

    def _draw(self) -> None:
        label, guessed, width = (
            self.app.keymap.label,
            self._document.rotation_guessed,
            self.app.size.width - 2,
        )
        ports = (
            line(
                (f">{port_letter(n)} {port}", self.app.colours.cursor)
                if n == self._selected
                else f" {port_letter(n)} {port}"
            )
            for n, port in enumerate(self._ports)
        )
        hints = (
            (label("choose"), "accept"),
            (label("cancel"), "later" if guessed else "close"),
            ("arrows", "pick a port"),
            (" ".join(map(label, _SHIFTS)), "earlier, later"),
            ("t", "type them"),
        )
        text = wrap(_GUESSED if guessed else _KNOWN, width, FAINT)
        self._text.update(stacked([*text, *flow(ports, width, " "), hint_line(hints, width)]))

    def _read(self, text: str) -> tuple[str, ...]:
        ports = tuple(text.replace(",", " ").replace(">", " ").split())
        set_rotation(self._document, ports)
        return ports

    def _complete(self, text: str) -> Completions:
        start = max(text.rfind(","), text.rfind(" ")) + 1
        ports = [port for port in self._ports if port.startswith(text[start:].upper()) and port not in text]
        return Completions(start, ports)
