"""A terminal driver for a Python that has neither `termios` nor the Windows console."""

import os
import shutil
import threading
from abc import abstractmethod
from contextlib import ExitStack, suppress

from textual.driver import Driver
from textual.events import Resize
from textual.geometry import Size

from engines import system

_SCREEN = "\x1b[?1049h\x1b[?25l\x1b[?7l\x1b[?2004h", "\x1b[?2004l\x1b[?7h\x1b[?25h\x1b[?1049l"
"""On and off: a screen of its own, without cursor or wrapping, and with pastes marked."""
_MOUSE = "\x1b[?1000h\x1b[?1006h", "\x1b[?1006l\x1b[?1000l"
_INPUT, _OUTPUT = 0, 2
_RESIZE_SECONDS = 0.2


class PlainDriver(Driver):
    fileno = _INPUT

    @abstractmethod
    def run_input_thread(self) -> None:
        """Pass on the input until `exit_event` is set."""

    def write(self, data: str) -> None:
        left = data.encode(errors="replace")
        with suppress(OSError):  # the terminal has gone, which the input notices
            while left:
                left = left[os.write(_OUTPUT, left) :]

    def start_application_mode(self) -> None:
        self.exit_event = threading.Event()
        self._undo = ExitStack()
        self._undo.enter_context(system.raw_terminal())
        for on, off in (_SCREEN, _MOUSE) if self._mouse else (_SCREEN,):
            self.write(on)
            self._undo.callback(self.write, off)
        for job in (self._watch_size, self.run_input_thread):
            thread = threading.Thread(target=job, daemon=True)
            thread.start()
            self._undo.callback(thread.join)

    def disable_input(self) -> None:
        self.exit_event.set()

    def stop_application_mode(self) -> None:
        self.disable_input()
        self._undo.close()

    def _watch_size(self) -> None:
        known = None
        while not self.exit_event.is_set():
            if (size := Size(*shutil.get_terminal_size())) != known:
                self.send_message(Resize(size, size))
                known = size
            self.exit_event.wait(_RESIZE_SECONDS)
