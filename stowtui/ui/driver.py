"""Textual's terminal driver, made fit for slow links, old terminals and dropped connections.

It alone rests on private parts of Textual. If it cannot be imported, the stock driver serves.
"""

import os
import re
import select
import signal
from codecs import getincrementaldecoder
from typing import Any, cast

from textual._xterm_parser import XTermParser
from textual.constants import ESCAPE_DELAY
from textual.drivers.linux_driver import LinuxDriver

# A slow link delivers escape together with the next key, which Textual would read as one key, or drop.
_LONE_ESCAPE = re.compile(r"\x1b(?![\[O])")
_ESCAPE_KEY = "\x1b[27u"
_POLL_SECONDS = 0.1


class RemoteDriver(LinuxDriver):
    def write(self, data: str) -> None:
        super().write(cast(Any, self._app).frames.changes(data))

    def run_input_thread(self) -> None:
        parser = XTermParser()
        decode = getincrementaldecoder("utf-8")("replace").decode  # The terminal may send Latin-1.
        while not self.exit_event.is_set():
            data = self._read(_POLL_SECONDS)
            while data.endswith(b"\x1b") and (more := self._read(ESCAPE_DELAY)):
                data += more
            text = _LONE_ESCAPE.sub(_ESCAPE_KEY, decode(data))
            for message in (*(parser.feed(text) if text else ()), *parser.tick()):
                self.process_message(message)

    def _read(self, seconds: float) -> bytes:
        if not select.select([self.fileno], [], [], seconds)[0]:
            return b""
        try:
            data = os.read(self.fileno, 4096)
        except OSError:
            data = b""
        if not data:
            # The terminal has gone. Not every shell passes its hang-up on.
            self.exit_event.set()
            os.kill(os.getpid(), signal.SIGHUP)
        return data
