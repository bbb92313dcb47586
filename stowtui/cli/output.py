"""Results go to standard output, diagnostics to standard error, and the verdict to the exit status."""

import json
import sys
from enum import IntEnum


class Exit(IntEnum):
    FINE = 0
    REFUSED = 1
    """A breach, a refused step or an infeasible location."""
    BAD_INPUT = 2
    UNDECIDED = 3


def say(text: str) -> None:
    print(_safe(text), flush=True)


def say_json(value: object) -> None:
    print(json.dumps(value), flush=True)


def warn(text: str) -> None:
    print(f"stowtui: {_safe(text)}", file=sys.stderr, flush=True)


def _safe(text: str) -> str:
    """Names from a file must not steer the terminal."""
    return "".join(c if c.isprintable() or c == "\n" else "\ufffd" for c in text)
