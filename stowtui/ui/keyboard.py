"""The queue of what was typed. One task reads it, so typed-ahead keys act in order."""

from __future__ import annotations

import asyncio
import time
from collections import deque
from dataclasses import dataclass, field

from textual.geometry import Offset

CLICK, PASTE = "<click>", "<paste>"


@dataclass(frozen=True)
class Press:
    key: str
    """The character if it is printable, otherwise a name such as "enter"."""
    text: str = ""
    """What it would type."""
    at: Offset = Offset()  # noqa: RUF009 (a tuple)
    time: float = field(default_factory=time.monotonic)


class Keyboard:
    def __init__(self) -> None:
        self.waiting: deque[Press] = deque()
        self.stirred = asyncio.Event()
        """Set by each press, and by whatever else the reader is waiting for."""
        self.drained = asyncio.Event()
        """Every press has been acted on, and the reader wants another."""

    def put(self, press: Press) -> None:
        self.waiting.append(press)
        self.drained.clear()
        self.stirred.set()

    async def get(self) -> Press:
        while not self.waiting:
            self.drained.set()
            await self.stir()
        return self.waiting.popleft()

    async def stir(self) -> None:
        await self.stirred.wait()
        self.stirred.clear()
