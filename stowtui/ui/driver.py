"""Textual's terminal drivers, made fit for slow links, old terminals and dropped connections.

It alone rests on private parts of Textual. If it cannot be imported, the stock driver serves.
"""

import os
import re
import select
import sys
import time
from codecs import getincrementaldecoder
from collections.abc import Iterable
from functools import lru_cache
from typing import TYPE_CHECKING, Any, cast

from textual._xterm_parser import XTermParser
from textual.constants import ESCAPE_DELAY
from textual.events import Key
from textual.message import Message

from engines import system
from stowtui.ui.input_filter import InputFilter

_POLL_SECONDS = 0.1
# Function keys have numbers up to 34. Textual takes a higher one for the code of a character.
_NO_KEY = re.compile(r"\x1b\[(3[5-9]|[4-9][0-9]|[0-9]{3}).*[^u]")


class _FilteredParser(XTermParser):
    def __init__(self, debug: bool = False) -> None:
        super().__init__(debug)
        self._filter = InputFilter(_is_understood, ESCAPE_DELAY)

    def feed(self, data: str) -> Iterable[Message]:
        text = self._filter.feed(data, time.monotonic())
        return super().feed(text) if text else ()

    def tick(self) -> Iterable[Message]:
        return [*self.feed(""), *super().tick()]


@lru_cache(maxsize=256)
def _is_understood(sequence: str) -> bool:
    """Then a letter after it arrives as itself, and the sequence gives one key at most."""
    try:
        keys = [event.key for event in XTermParser().feed(f"{sequence}x") if isinstance(event, Key)]
    except (ValueError, OverflowError, LookupError):  # numbers that are no character or no modifier
        return False
    return keys[-1:] == ["x"] and len(keys) <= (1 if _NO_KEY.fullmatch(sequence) else 2)


if TYPE_CHECKING:
    from textual.drivers.linux_driver import LinuxDriver as _SystemDriver
elif sys.platform == "win32":
    from textual.drivers import win32
    from textual.drivers.windows_driver import WindowsDriver as _SystemDriver

    win32.XTermParser = _FilteredParser  # its own thread reads the console, and offers no other way in
else:
    try:
        from textual.drivers.linux_driver import LinuxDriver as _SystemDriver
    except ImportError:
        from stowtui.ui.plain_driver import PlainDriver as _SystemDriver


class RemoteDriver(_SystemDriver):
    def write(self, data: str) -> None:
        super().write(cast(Any, self._app).frames.changes(data))

    def run_input_thread(self) -> None:
        parser = _FilteredParser()
        decode = getincrementaldecoder("utf-8")("replace").decode  # The terminal may send Latin-1.
        while not self.exit_event.is_set():
            for message in (*parser.feed(decode(self._read())), *parser.tick()):
                self.process_message(message)

    def _read(self) -> bytes:
        if not select.select([self.fileno], [], [], _POLL_SECONDS)[0]:
            return b""
        try:
            data = os.read(self.fileno, 4096)
        except OSError:
            data = b""
        if not data:
            # The terminal has gone. Not every shell passes its hang-up on.
            self.exit_event.set()
            system.hang_up()
        return data
