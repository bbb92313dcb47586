"""What the terminal can show, judged from the environment."""

import os
import sys
from collections.abc import Mapping

_LIGHT_BACKGROUNDS = ("7", "15")


def is_unicode(environ: Mapping[str, str] = os.environ) -> bool:
    """Whether the user's locale is UTF-8.

    Python's own encoding is no guide: it quietly turns the C locale into UTF-8, and leaves
    LC_CTYPE=C.UTF-8 behind when it does.
    """
    ctype = environ.get("LC_CTYPE", "")
    coerced = ctype == "C.UTF-8" and sys.flags.utf8_mode
    name = environ.get("LC_ALL") or (not coerced and ctype) or environ.get("LANG", "")
    return "utf8" in name.lower().replace("-", "")


def resolve_theme(theme: str, environ: Mapping[str, str] = os.environ) -> str:
    """Turns "auto" into dark or light; NO_COLOR and terminals without colour always get mono."""
    term = environ.get("TERM", "")
    if environ.get("NO_COLOR") or term == "dumb" or term.startswith(("vt1", "vt2")) or term.endswith("-mono"):
        return "mono"
    if theme != "auto":
        return theme
    return "light" if environ.get("COLORFGBG", "").rpartition(";")[2] in _LIGHT_BACKGROUNDS else "dark"


def has_256_colours(environ: Mapping[str, str] = os.environ) -> bool:
    rich_terminal = any(mark in environ.get("TERM", "") for mark in ("256color", "direct", "kitty"))
    return rich_terminal or environ.get("COLORTERM", "").lower() in ("truecolor", "24bit")
