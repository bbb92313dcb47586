"""Asks for a line of text at the foot of the screen, with completion and history."""

import os
from collections.abc import Awaitable, Callable, Sequence
from dataclasses import dataclass
from glob import glob
from inspect import isawaitable
from os.path import commonprefix
from pathlib import Path
from typing import TypeVar

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.widgets import Static

from engines.errors import InputError, StowError
from stowtui.examples import resolve_path
from stowtui.ui.dialogs.menu import steady_input
from stowtui.ui.dialogs.popup import Popup
from stowtui.ui.key_words import in_keys
from stowtui.ui.keyboard import Press
from stowtui.ui.text import FAINT, STRONG, flow, line, stacked, wrap
from stowtui.ui.wording import sentence

T = TypeVar("T")

_MOST_OFFERED = 40


@dataclass(frozen=True)
class Completions:
    start: int = 0
    """Where in the text the word being completed begins."""
    words: Sequence[str] = ()
    advice: str = ""


class Prompt(Popup[T]):
    def __init__(
        self,
        label: str,
        read: Callable[[str], Awaitable[T]] | Callable[[str], T],
        advice: str = "",
        proposal: str = "",
        complete: Callable[[str], Completions] = lambda _: Completions(),
        history: Sequence[str] = (),
    ) -> None:
        """While `read` refuses it with an error, the text stays to be corrected."""
        super().__init__()
        self._label, self._read, self._advice, self._complete = label, read, advice, complete
        self._history, self._recalled = history, len(history)
        self._input, self._above = steady_input(proposal), Static(id="text")
        self._cycle: list[str] = []

    def compose(self) -> ComposeResult:
        label = Static(line(self._label, " " * (len(self._label) > 1)), id="label")
        yield Vertical(self._above, Horizontal(label, self._input, id="entry"), id="box")

    def on_mount(self) -> None:
        self._advise(self._input.value)

    async def take(self, press: Press) -> None:
        if press.key != "tab":
            self._cycle = []
        if press.key == "escape":
            self.dismiss(None)
        elif press.key == "enter":
            await self._answer()
        else:
            if press.key == "tab":
                self._complete_word()
            elif press.key in ("up", "down"):
                self._recall(-1 if press.key == "up" else 1)
            else:
                await super().take(press)
            self._advise(self._input.value[: self._input.cursor_position])

    async def _answer(self) -> None:
        try:
            answer = self._read(self._input.value.strip())
            if isawaitable(answer):
                self._above.update(line(("Checking…", FAINT)))
                answer = await answer
        except (StowError, OSError) as error:
            fault = in_keys(sentence(str(error)), self.app.keymap)
            self._above.update(stacked(wrap(fault, self.size.width - 2, self.app.colours.warning)))
        else:
            self.dismiss(answer)

    def _advise(self, typed: str) -> None:
        offer, width = self._complete(typed), self.app.size.width - 2
        offered = [word for word in offer.words[:_MOST_OFFERED] if word != typed[offer.start :]]
        words = flow([line(("tab:", STRONG)), *map(line, offered)], width, " ")
        text = stacked([*wrap(offer.advice or self._advice, width, FAINT), *words[: bool(offered)]])
        if text != self._above.content:
            self._above.update(text)

    def _complete_word(self) -> None:
        """Fills in what the candidates share; after that, each tab takes the next one."""
        typed = self._input.value[: self._input.cursor_position]
        if not self._cycle:
            offer = self._complete(typed)
            candidates = [typed[: offer.start] + word for word in offer.words]
            shared = commonprefix(candidates)  # noqa: RUF071 (text, not path parts)
            longer = len(shared) > len(typed) and shared.lower().startswith(typed.lower())
            if len(candidates) == 1 or longer:
                self._input.replace(shared, 0, len(typed))
                return
            self._cycle = candidates
        if self._cycle:
            self._input.replace(self._cycle[0], 0, len(typed))
            self._cycle.append(self._cycle.pop(0))

    def _recall(self, step: int) -> None:
        if self._history:
            self._recalled = max(0, min(len(self._history), self._recalled + step))
            self._input.replace([*self._history, ""][self._recalled], 0, len(self._input.value))


async def ask_path(label: str, advice: str, proposal: Path | None = None) -> Path | None:
    return await Prompt(label, read_path, advice, str(proposal or ""), _complete_path).ask()


async def ask_files(label: str, advice: str, use: Callable[[list[Path]], Awaitable[T]]) -> T | None:
    """For files that exist; a pattern names several. The prompt stays while `use` refuses them."""

    async def read(text: str) -> T:
        path = resolve_path(read_path(text))
        paths = [path] if path.exists() else sorted(map(Path, glob(str(path))))  # noqa: PTH207 (may be absolute)
        if not paths:
            raise InputError(f"there is no file {path}; tab completes a name")
        return await use(paths)

    return await Prompt[T](label, read, advice, complete=_complete_path).ask()


async def ask_file(label: str, advice: str, use: Callable[[Path], Awaitable[T]]) -> T | None:
    def use_one(paths: list[Path]) -> Awaitable[T]:
        if len(paths) > 1:
            raise InputError(f"that names {len(paths)} files: give one")
        return use(paths[0])

    return await ask_files(label, advice, use_one)


def read_path(text: str) -> Path:
    try:
        path = Path(text).expanduser()
        if not text or path.is_dir():
            raise InputError("give the name of a file")
    except (OSError, RuntimeError, ValueError) as error:
        raise InputError(f"{text}: {error}") from error
    return path


def _complete_path(text: str) -> Completions:
    start = max(text.rfind("/"), text.rfind(os.sep)) + 1
    try:
        folder, begun = Path(text[:start]).expanduser(), text[start:]
        alike = [entry for entry in folder.iterdir() if entry.name.lower().startswith(begun.lower())]
        entries = [entry for entry in alike if entry.name.startswith(begun)] or alike
        return Completions(start, sorted(e.name + "/" * e.is_dir() for e in entries if e.name[0] != "."))
    except (OSError, RuntimeError, ValueError):
        return Completions()  # Half a path is often no folder at all.
