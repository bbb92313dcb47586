"""Asks for a line of text at the foot of the screen, with completion and history."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from os.path import commonprefix
from pathlib import Path
from typing import TypeVar

from textual.geometry import Region, Size

from engines.errors import InputError
from stowtui.ui.desk import Desk
from stowtui.ui.lines import Panel, flow, line, wrap
from stowtui.ui.views.editor import Editor

T = TypeVar("T")


@dataclass(frozen=True)
class Completions:
    start: int = 0
    """Where in the text the word being completed begins."""
    words: Sequence[str] = ()
    advice: str = ""


@dataclass
class Prompt:
    desk: Desk
    label: str
    advice: str = ""
    proposal: str = ""
    complete: Callable[[str], Completions] = lambda _: Completions()
    history: Sequence[str] = ()
    is_popup = True

    def __post_init__(self) -> None:
        self._editor = Editor(self.proposal)
        self._error = ""
        self._recalled = len(self.history)
        self._cycle: list[str] = []

    async def run(self, read: Callable[[str], T]) -> T | None:
        """None if cancelled. While `read` raises `InputError`, the text stays to be corrected."""
        with self.desk.showing(self):
            while (press := await self.desk.press()).key != "escape":
                self._error = ""
                if press.key == "tab":
                    self._complete()
                    continue
                self._cycle = []
                if press.key == "enter":
                    try:
                        return read(self._editor.text.strip())
                    except InputError as error:
                        self._error = str(error)
                elif press.key in ("up", "down"):
                    self._recall(-1 if press.key == "up" else 1)
                else:
                    self._editor.edit(press)
        return None

    def panels(self, size: Size) -> list[Panel]:
        palette, width = self.desk.palette, size.width - 2
        offer = self.complete(self._editor.before)
        if self._error:
            above = wrap(self._error, width, palette.warning)
        else:
            above = wrap(offer.advice or self.advice, width, palette.faint)
            if offer.words:
                above.append(flow([line(("tab:", palette.strong)), *map(line, offer.words[:40])], width, " "))
        label = line((f"{self.label} " if len(self.label) > 1 else self.label, palette.strong))
        entry = line(label, self._editor.render(width - label.cell_length, palette))
        rows = [*above, *[line()] * (2 - len(above)), entry]
        lines = [line(("─" * size.width, palette.faint)), *(line(" ", row) for row in rows)][-size.height :]
        return [Panel(Region(0, size.height - len(lines), size.width, len(lines)), lines)]

    def _complete(self) -> None:
        """Fills in what the candidates share; after that, each tab takes the next one."""
        typed = self._editor.before
        if not self._cycle:
            offer = self.complete(typed)
            candidates = [typed[: offer.start] + word for word in offer.words]
            shared = commonprefix(candidates)  # noqa: RUF071 (text, not path parts)
            if len(candidates) == 1 or (
                len(shared) > len(typed) and shared.lower().startswith(typed.lower())
            ):
                self._editor.replace(shared)
                return
            self._cycle = candidates
        if self._cycle:
            self._editor.replace(self._cycle[0])
            self._cycle.append(self._cycle.pop(0))

    def _recall(self, step: int) -> None:
        if self.history:
            self._recalled = max(0, min(len(self.history), self._recalled + step))
            self._editor = Editor()
            self._editor.replace([*self.history, ""][self._recalled])


async def ask_path(desk: Desk, label: str, advice: str, proposal: Path | None = None) -> Path | None:
    return await Prompt(desk, label, advice, str(proposal or ""), _complete_path).run(read_path)


def read_path(text: str) -> Path:
    try:
        path = Path(text).expanduser()
        if not text or path.is_dir():
            raise InputError("give the name of a file")
    except (OSError, RuntimeError, ValueError) as error:
        raise InputError(f"{text}: {error}") from error
    return path


def _complete_path(text: str) -> Completions:
    start = text.rfind("/") + 1
    try:
        entries = [e for e in Path(text[:start]).expanduser().iterdir() if e.name.startswith(text[start:])]
        return Completions(start, sorted(e.name + "/" * e.is_dir() for e in entries if e.name[0] != "."))
    except (OSError, RuntimeError, ValueError):
        return Completions()  # Half a path is often no folder at all.
