"""Results go to standard output, diagnostics to standard error, and the verdict to the exit status."""

import json
import sys
import threading
from enum import IntEnum

_progress_shown = threading.Event()


class Exit(IntEnum):
    FINE = 0
    REFUSED = 1
    """A breach, a refused step or an infeasible location."""
    BAD_INPUT = 2
    UNDECIDED = 3


def say(text: str) -> None:
    _wipe_progress()
    print(safe(text), flush=True)


def say_json(value: object) -> None:
    print(json.dumps(value), flush=True)


def warn(text: str) -> None:
    _wipe_progress()
    print(f"stowtui: {safe(text)}", file=sys.stderr, flush=True)


def show_progress(doing: str, share: float) -> None:
    """On a terminal only. The cursor stays at the start, so that the next line takes its place."""
    if sys.stderr.isatty():
        _progress_shown.set()
        print(f"\x1b[K{doing} {share:.0%}, Ctrl-C stops", end="\r", file=sys.stderr, flush=True)


def _wipe_progress() -> None:
    if _progress_shown.is_set():
        _progress_shown.clear()
        print("\x1b[K", end="", file=sys.stderr, flush=True)


def safe(text: str) -> str:
    """Names from a file must not steer the terminal."""
    return "".join(c if c.isprintable() or c == "\n" else "\ufffd" for c in text)
