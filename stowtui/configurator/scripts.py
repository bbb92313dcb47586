"""The lines of a script, from a file or as they arrive on a stream."""

import io
from collections.abc import Iterator
from pathlib import Path

from stowtui.formats import decode_text, read_bytes
from stowtui.formats.text import decode_exactly, marked_encoding


def read_script(path: Path) -> list[str]:
    return decode_text(read_bytes(path), str(path)).split("\n")


def stream_lines(stream: io.BufferedReader) -> Iterator[str]:
    """Each line as soon as it is complete."""
    encoding = marked_encoding(stream.peek())
    if encoding not in (None, "utf-8"):
        yield from io.TextIOWrapper(stream, encoding, errors="replace")
        return
    for data in stream:
        for line in data.rstrip(b"\r\n\x1a").split(b"\r"):
            yield decode_exactly(line.removeprefix(b"\xef\xbb\xbf"), "standard input")[0]
