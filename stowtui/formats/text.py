"""Turning bytes into text, however an editor saved them, and text into something safe to show."""

import codecs
import re
from collections.abc import Iterator
from contextlib import contextmanager

from engines.errors import InputError

# UTF-32 comes first because its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_LINE_END = re.compile(r"\r+\n|\r")
_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def marked_encoding(data: bytes) -> str | None:
    """The encoding that a byte-order mark, or the zero bytes of unmarked UTF-16, give away."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:200:2], data[1:200:2]
    for zeros, letters, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if zeros.count(0) > len(zeros) * 0.7 and letters.count(0) < len(letters) * 0.3:
            return encoding
    return None


def decode_exactly(data: bytes, name: str, fallback: str = "cp1252") -> tuple[str, str]:
    """The text, byte-order mark and line ends included, and the encoding that gives `data` back."""
    marked = marked_encoding(data)
    for encoding in (marked,) if marked else ("utf-8", fallback):
        try:
            return data.decode(encoding), encoding
        except UnicodeDecodeError as error:
            if marked:
                raise InputError(f"{name}: byte {error.start + 1} is not valid {marked.upper()}") from error
    return data.decode("latin-1"), "latin-1"


def decode_text(data: bytes, name: str) -> str:
    """UTF-8, UTF-16, UTF-32 or else Windows-1252, with plain line ends and plain spaces."""
    text = decode_exactly(data, name)[0].rstrip("\x1a\x00")
    if "\x00" in text:
        raise InputError(f"{name} is not a text file")
    text = _LINE_END.sub("\n", text) if "\r\r" in text else text.replace("\r\n", "\n").replace("\r", "\n")
    return text.replace("\ufeff", "").replace("\u200b", "").replace("\xa0", " ")


def encoding_warnings(data: bytes, name: str) -> tuple[str, ...]:
    """A legacy code page cannot be told from its bytes, so the guess is reported."""
    if decode_exactly(data, name)[1].startswith("utf"):
        return ()
    return (f"{name} is not UTF-8 and is read as Windows-1252; if names look wrong, save it as UTF-8",)


def printable(text: str) -> str:
    """On one line, and without characters that would steer a terminal."""
    if text.isalnum() or not text:
        return text
    return _CONTROL.sub("\ufffd", " ".join(text.split()))


def quoted(value: object) -> str:
    """A value from a file, short enough for a message."""
    text = printable(str(value))
    return f"'{text}'" if len(text) <= 40 else f"'{text[:37]}...'"


@contextmanager
def at(place: object) -> Iterator[None]:
    """Put a file name or a place in a file before the message of any InputError."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from error
