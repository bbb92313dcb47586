"""Keeps from the keyboard what a terminal sends that is no key: broken mouse reports, and stray replies."""

import re
from collections.abc import Callable

_ESCAPE = "\x1b"
_ESCAPE_KEY = "\x1b[27u"
_PASTE_MARKS = ("\x1b[200~", "\x1b[201~")
_REST_SECONDS = 1.0
"""How long a slow link may take over the rest of a sequence."""

# Terminals in browsers put NaN, undefined, null or Infinity in a mouse report, whose letters do not end it.
_MOUSE = r"\[(?:<|[0-9;.-]*;-?(?=[NIun]))[^Mm\x00-\x1f]*+"
_SEQUENCE = re.compile(
    rf"""\x1b(?:
        (?P<whole> {_MOUSE}[Mm] | \[\[[A-E] | \[[0-9]+\$ | (?!{_MOUSE}|\[[M[])\[[ -?]*+[@-~] | O[0-9]?[ -~] )
      | (?P<noise> \[M[^\x1b]{{3}} | (?:\][0-9]+;|P[0-9>!][$+|])[^\x00-\x1f]*+(?:\x07|\x1b\\) )
      | (?P<begun> {_MOUSE} | \[M[^\x1b]* | \[\[ | \[[ -?]* | O | )
    )""",
    re.VERBOSE,
)


class InputFilter:
    def __init__(self, understood: Callable[[str], bool], escape_seconds: float) -> None:
        """`understood` says whether the parser takes a sequence whole; others it spells out as keys."""
        self._understood, self._escape_seconds = understood, escape_seconds
        self._begun, self._since = "", 0.0

    def feed(self, text: str, now: float) -> str:
        """What to pass on. Call it with no text too, as time goes by."""
        if text:
            text, self._begun, self._since = self._begun + text, "", now
            return _SEQUENCE.sub(self._sift, text)
        alone = self._begun == _ESCAPE
        if now - self._since < (self._escape_seconds if alone else _REST_SECONDS):
            return ""
        self._begun = ""
        return _ESCAPE_KEY * alone

    def _sift(self, match: re.Match[str]) -> str:
        sequence = match[0]
        if match.lastgroup == "whole":
            return sequence if sequence in _PASTE_MARKS or self._understood(sequence) else ""
        if match.lastgroup == "begun" and match.end() == len(match.string):
            self._begun = sequence
            return ""
        # A slow link delivers escape together with the next key, which would be read as one key, or dropped.
        return _ESCAPE_KEY if sequence == _ESCAPE else ""
