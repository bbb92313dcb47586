"""The queue of what was typed, pasted or clicked. One task reads it, so it all acts in order."""

import asyncio
import time
from collections import deque
from contextlib import suppress
from dataclasses import dataclass, field

from textual import events

from stowtui.ui.keymap import Keymap, is_text
from stowtui.ui.text import printable

_WHEEL: dict[type, str] = {events.MouseScrollUp: "up", events.MouseScrollDown: "down"}


@dataclass(frozen=True)
class Press:
    key: str = ""
    """The character if it is printable, otherwise a name such as "enter". Empty for what is no key."""
    action: str | None = None
    event: events.Event | None = None
    time: float = field(default_factory=time.monotonic)


class Keyboard:
    def __init__(self, keymap: Keymap) -> None:
        self._keymap = keymap
        self.waiting: deque[Press] = deque()
        self.stirred = asyncio.Event()
        """Set by each press, and by whatever else the reader is waiting for."""
        self.drained = asyncio.Event()
        """Every press has been acted on, and the reader wants another."""

    def put(self, event: events.Event) -> None:
        if isinstance(event, events.Key):
            # Enter arrives as a line feed if it was typed before the screen opened.
            name = "enter" if event.key == "ctrl+j" else event.key
            key = event.character if event.character and is_text(event.character) else name
            self.waiting.append(Press(key, self._keymap.action(key), event))
        elif isinstance(event, events.Paste):
            self.waiting.append(Press(event=events.Paste(" ".join(printable(event.text).split()))))
        elif isinstance(event, events.MouseDown | events.MouseUp):
            self.waiting.append(Press(event=event))
        elif wheel := _WHEEL.get(type(event)):
            self.waiting.append(Press(wheel, wheel))
        else:
            return
        self.drained.clear()
        self.stirred.set()

    def act_next(self, action: str) -> None:
        """For a widget whose click stands for an action."""
        self.waiting.appendleft(Press(action=action))
        self.stirred.set()

    async def get(self) -> Press:
        while not self.waiting:
            self.drained.set()
            await self.stir()
        return self.waiting.popleft()

    async def stir(self, seconds: float | None = None) -> None:
        with suppress(TimeoutError):
            async with asyncio.timeout(seconds):
                await self.stirred.wait()
        self.stirred.clear()
