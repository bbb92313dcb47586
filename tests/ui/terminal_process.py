"""The real program on a pseudo-terminal, with an emulator that reads its screen."""

import fcntl
import os
import pty
import select
import struct
import subprocess
import sys
import termios
import time
from contextlib import suppress
from pathlib import Path

import psutil
import pyte

PATIENCE = 90
IDLE_PERCENT = 4
_ROOT = str(Path(__file__).resolve().parents[2])


class _Screen(pyte.Screen):
    def select_graphic_rendition(self, *attributes, private=False):
        super().select_graphic_rendition(*attributes)


class TerminalProcess:
    def __init__(self, *arguments, cwd=None, size=(80, 24), module="stowtui", **environ):
        self.master, slave = pty.openpty()
        self.screen = _Screen(*size)
        self._stream = pyte.ByteStream(self.screen)
        self.output = b""
        self._fed = 0
        self.resize(*size)
        usual = {k: v for k, v in os.environ.items() if not k.startswith(("LC_", "NO_COLOR", "COL", "LINES"))}
        self.process = subprocess.Popen(
            [sys.executable, "-m", module, *map(str, arguments)],
            stdin=slave,
            stdout=slave,
            stderr=slave,
            cwd=cwd,
            env={**usual, "TERM": "xterm-256color", "LANG": "C.UTF-8", "PYTHONPATH": _ROOT, **environ},
            start_new_session=True,
            preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0),
        )
        os.close(slave)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        self.hang_up()

    @property
    def text(self):
        self._stream.feed(self.output[self._fed :])
        self._fed = len(self.output)
        return "\n".join(row.rstrip() for row in self.screen.display)

    def resize(self, columns, rows):
        self.screen.resize(rows, columns)
        fcntl.ioctl(self.master, termios.TIOCSWINSZ, struct.pack("HHHH", rows, columns, 0, 0))

    def type(self, keys):
        os.write(self.master, keys.encode())

    def read(self, seconds):
        """What arrives first within this time; nothing once the program has gone."""
        data = b""
        if select.select([self.master], [], [], seconds)[0]:
            with suppress(OSError):
                data = os.read(self.master, 1 << 16)
        self.output += data
        return data

    def read_until_quiet(self, seconds):
        start = len(self.output)
        while self.read(seconds):
            pass
        return self.output[start:]

    def read_until_idle(self):
        """On a busy machine, a program that is silent may still be working on an answer."""
        process, deadline = psutil.Process(self.process.pid), time.monotonic() + PATIENCE
        process.cpu_percent()
        while True:
            output = self.read(0.4)
            if process.cpu_percent() < IDLE_PERCENT and not output:
                return
            assert time.monotonic() < deadline, f"it does not come to rest:\n{self.text}"

    def expect(self, wanted):
        deadline = time.monotonic() + PATIENCE
        while wanted not in self.text:
            alive = self.read(0.5) or self.process.poll() is None
            assert alive and time.monotonic() < deadline, f"no {wanted!r} on the screen:\n{self.text}"

    def children(self):
        return psutil.Process(self.process.pid).children(recursive=True)

    def hang_up(self):
        if self.master is not None:
            os.close(self.master)
            self.master = None

    def exit_status(self):
        deadline = time.monotonic() + PATIENCE
        while self.master is not None and self.process.poll() is None and time.monotonic() < deadline:
            self.read(0.05)
        return self.process.wait(PATIENCE)
