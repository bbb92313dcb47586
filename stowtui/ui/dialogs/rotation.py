"""Asks for the order of the port calls."""

from textual.app import ComposeResult
from textual.widgets import Static

from stowtui.document import Document
from stowtui.signs import port_letter
from stowtui.ui.dialogs.menu import PointedList
from stowtui.ui.dialogs.popup import Popup
from stowtui.ui.dialogs.prompt import Completions, Prompt
from stowtui.ui.keyboard import Press
from stowtui.ui.text import hint_line, line, stacked, wrap
from stowtui.vessel import rotation_of, set_rotation

_WIDTH = 64
_GUESSED = (
    "The file does not give the order of the calls. This guess fits the stowed plan best; first call on top."
)
_KNOWN = "First call on top. A new order keeps all edits, and can be undone."
_SHIFTS = {"previous_container": "up", "next_container": "down"}


class RotationDialog(Popup[tuple[str, ...]]):
    """Answers with the ports, unless there is nothing to set."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._ports = list(rotation_of(document))
        self._list = PointedList(classes="spaced")

    def compose(self) -> ComposeResult:
        label, guessed = self.app.keymap.label, self._document.rotation_guessed
        width = min(_WIDTH, self.text_width)
        text = wrap(_GUESSED if guessed else _KNOWN, width)
        hints = (
            (label("choose"), "accept"),
            (" ".join(map(label, _SHIFTS)), "move up, down"),
            ("t", "type it"),
            (label("cancel"), "later" if guessed else "close"),
        )
        with self.box("Port rotation" + " (guessed)" * guessed, width, len(text) + len(self._ports) + 3):
            yield from (Static(stacked(text)), self._list, Static(hint_line(hints, width), id="answers"))

    def on_mount(self) -> None:
        self._list_ports(0)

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
            port = self._ports.pop(self._list.highlighted or 0)
            self._list.steer(_SHIFTS[press.action])
            self._ports.insert(self._list.highlighted or 0, port)
            self._list_ports(self._list.highlighted)
        else:
            self._list.steer(press.action)

    def _answer(self, ports: tuple[str, ...]) -> None:
        is_news = self._document.rotation_guessed or ports != rotation_of(self._document)
        self.dismiss(ports if is_news else None)

    def _list_ports(self, selected: int | None) -> None:
        self._list.set_options(line(f"  {port_letter(n)}  {port}") for n, port in enumerate(self._ports))
        self._list.highlighted = selected

    def _read(self, text: str) -> tuple[str, ...]:
        ports = tuple(text.replace(",", " ").replace(">", " ").split())
        set_rotation(self._document, ports)
        return ports

    def _complete(self, text: str) -> Completions:
        start = max(text.rfind(","), text.rfind(" ")) + 1
        ports = [port for port in self._ports if port.startswith(text[start:].upper()) and port not in text]
        return Completions(start, ports)
