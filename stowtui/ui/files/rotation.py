"""Asks for the order of the port calls."""

from __future__ import annotations

from textual.geometry import Size

from stowtui.printout.grid import port_letter
from stowtui.ui.desk import Desk
from stowtui.ui.files.workspace import Workspace
from stowtui.ui.lines import Panel, fit, line, scrolled, wrap
from stowtui.ui.views.box import box, hint_line, step_through, text_width
from stowtui.ui.views.prompt import Completions, Prompt
from stowtui.vessel import rotation_of, set_rotation

_WIDTH = 64
_GUESSED = (
    "The file does not give the order of the calls. This guess fits the stowed plan best; first call on top."
)
_KNOWN = "First call on top. A new order keeps all edits, but they can no longer be undone."


async def ask_rotation(desk: Desk, workspace: Workspace) -> bool:
    """Whether the rotation was set."""
    document = workspace.document
    ports = await _RotationDialog(desk, workspace).run()
    if ports is None or (ports == rotation_of(document) and not document.rotation_guessed):
        return False
    await desk.work(lambda: workspace.set_rotation(ports), "Setting the rotation")
    return True


class _RotationDialog:
    is_popup = True

    def __init__(self, desk: Desk, workspace: Workspace) -> None:
        self._desk = desk
        self._document = workspace.current()
        self._ports = list(rotation_of(self._document))
        self._selected = self._top = 0

    async def run(self) -> tuple[str, ...] | None:
        with self._desk.showing(self):
            while True:
                press = await self._desk.press()
                action = self._desk.keymap.action(press.key)
                if action in ("choose", "cancel"):
                    return tuple(self._ports) if action == "choose" else None
                if press.key == "t" and (typed := await self._type()):
                    return typed
                if action == "quit":
                    await self._desk.quit()
                shift = {"previous_container": "up", "next_container": "down"}.get(action or "")
                old, self._selected = (
                    self._selected,
                    step_through(shift or action, self._selected, 10, len(self._ports) - 1),
                )
                if shift and self._ports:
                    self._ports.insert(self._selected, self._ports.pop(old))

    def panels(self, size: Size) -> list[Panel]:
        palette, keymap, guessed = self._desk.palette, self._desk.keymap, self._document.rotation_guessed
        width = min(_WIDTH, text_width(size))
        text = wrap(_GUESSED if guessed else _KNOWN, width)
        height = max(1, size.height - len(text) - 6)
        self._top = scrolled(self._top, self._selected, height, len(self._ports))
        rows = []
        for number, port in list(enumerate(self._ports))[self._top : self._top + height]:
            selected = number == self._selected
            row = fit(line(f"{'>' if selected else ' '} {port_letter(number)}  {port}"), 20)
            rows.append(row.apply_style(palette.cursor) if selected else row)
        hints = (
            (keymap.label("choose"), "accept"),
            (f"{keymap.label('previous_container')} {keymap.label('next_container')}", "move up, down"),
            ("t", "type it"),
            (keymap.label("cancel"), "later" if guessed else "close"),
        )
        body = [*text, line(), *rows, line(), hint_line(hints, width, palette)]
        return [box(size, "Port rotation" + " (guessed)" * guessed, body, width, palette)]

    async def _type(self) -> tuple[str, ...] | None:
        def read(text: str) -> tuple[str, ...]:
            ports = tuple(text.replace(",", " ").replace(">", " ").split())
            set_rotation(self._document, ports)
            return ports

        def complete(text: str) -> Completions:
            start = max(text.rfind(","), text.rfind(" ")) + 1
            return Completions(
                start, [p for p in self._ports if p.startswith(text[start:].upper()) and p not in text]
            )

        advice = "In calling order, with commas. Ports left out go where they fit best."
        return await Prompt(self._desk, "Ports", advice, ",".join(self._ports), complete).run(read)
