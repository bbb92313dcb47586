"""What the terminal can show, judged from the environment, and the filter that keeps to it."""

import os
import sys
import unicodedata
from collections.abc import Mapping

from rich.cells import cell_len
from rich.segment import Segment
from textual.color import Color
from textual.filter import LineFilter

from stowtui.signs import Sign
from stowtui.ui.text import printable

_ASCII = {
    **str.maketrans("─│┌┐└┘═…→■▲▼◄►▁▂▃▄▅▆▇", "-|++++=~>#^v<>       "),
    **{ord(sign): ord(sign.ascii) for sign in Sign if not sign.isascii()},
}
_LIGHT_BACKGROUNDS = ("7", "15")
_WINDOWS_TERMINAL = "WT_SESSION"  # it sets neither a locale nor TERM


def is_unicode(environ: Mapping[str, str] = os.environ) -> bool:
    """Whether the user's locale and the output are UTF-8.

    Python's own encoding is not enough: it quietly turns the C locale into UTF-8, and leaves
    LC_CTYPE=C.UTF-8 behind when it does.
    """
    ctype = environ.get("LC_CTYPE", "")
    coerced = ctype == "C.UTF-8" and sys.flags.utf8_mode
    name = environ.get("LC_ALL") or (not coerced and ctype) or environ.get("LANG", "")
    written = getattr(sys.__stderr__, "encoding", None) or "utf-8"
    return _is_utf8(written) and (_is_utf8(name) if name else _WINDOWS_TERMINAL in environ)


def _is_utf8(name: str) -> bool:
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
    return (
        rich_terminal
        or _WINDOWS_TERMINAL in environ
        or environ.get("COLORTERM", "").lower() in ("truecolor", "24bit")
    )


class TerminalFilter(LineFilter):
    """Every line of every widget passes through it, borders and scrollbars included."""

    def __init__(self, ascii_only: bool, mono: bool) -> None:
        super().__init__()
        self._spell = _in_ascii if ascii_only else printable
        self._mono = mono

    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [
            Segment(self._spell(text), style.without_color if style and self._mono else style)
            for text, style, _ in segments
        ]


def _in_ascii(text: str) -> str:
    text = printable(text).translate(_ASCII)
    if text.isascii():
        return text
    bases = ((unicodedata.normalize("NFKD", c)[0], cell_len(c)) for c in text)
    return "".join((base if base.isascii() else "?") * cells for base, cells in bases)
