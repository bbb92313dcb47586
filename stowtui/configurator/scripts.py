"""The lines of a script: from a file, as they arrive on a stream, or to begin a recording."""

import io
from collections.abc import Iterator, Sequence
from pathlib import Path

from engines.problem import Problem
from stowtui.configurator import commands
from stowtui.document import Location
from stowtui.formats import decode_text, read_bytes
from stowtui.formats.text import marked_encoding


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
            yield _decoded(line)


def opening_lines(problem: Problem, groups: int | None, empty: bool) -> list[str]:
    """Commands that do what the options did, so that a replay does not need them again."""
    opening: list[commands.Command] = [commands.Relax(rule) for rule in sorted(problem.rules.relaxed)]
    if problem.rules.max_overstows:
        opening.append(commands.Overstows(problem.rules.max_overstows))
    if empty:
        opening.append(commands.Lift("all"))
    # Rounding forces more containers, which gives footings that exact weights would not.
    remark = [] if groups is None else [f"# recorded with --groups {groups}"]
    return [*remark, *map(str, opening)]


def ship_opening_lines(locations: Sequence[Location], empty: bool) -> list[str]:
    """The same for a ship: those that all its locations share."""
    first, *others = [opening_lines(location.problem, None, empty) for location in locations] or [[]]
    return [line for line in first if all(line in lines for lines in others)]


def _decoded(line: bytes) -> str:
    """It never fails, so that a garbled line is answered like any other bad one."""
    try:
        return line.decode()
    except UnicodeDecodeError:
        return line.decode("cp1252", errors="replace")
