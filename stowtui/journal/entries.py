"""The lines of a log, each a JSON object: a header, then commands and marks of saving."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

_FORMAT = {"format": "stowtui journal", "version": 1}


class Entry(NamedTuple):
    location: str
    """Empty for a command that concerns the whole file."""
    command: str


@dataclass
class Contents:
    options: dict[str, str]
    digest: str
    """Of the input as the writer last knew it: when opened, or when last saved over."""
    entries: list[Entry] = field(default_factory=list)
    unsaved: int = 0
    intact_bytes: int = 0


def header_line(path: str, digest: str, options: Mapping[str, str]) -> bytes:
    return _line({**_FORMAT, "input": path, "digest": digest, "options": dict(options)})


def command_line(entry: Entry) -> bytes:
    return _line(entry._asdict())


def saved_line(digest: str) -> bytes:
    return _line({"saved": digest})


def parse(data: bytes) -> Contents | None:
    """Everything up to the first torn or damaged line. None without a header of this version."""
    first, *lines = data.splitlines(keepends=True) or [b""]
    header = _object(first)
    match header:
        case {"digest": str(digest), "options": dict(options)} if _FORMAT.items() <= header.items():
            contents = Contents(options, digest, intact_bytes=len(first))
        case _:
            return None
    for line in lines:
        match _object(line):
            case {"location": str(location), "command": str(command)}:
                contents.entries.append(Entry(location, command))
                contents.unsaved += 1
            case {"saved": str(digest)}:
                contents.digest, contents.unsaved = digest, 0
            case _:
                break
        contents.intact_bytes += len(line)
    return contents


def _line(fields: Mapping[str, object]) -> bytes:
    return json.dumps(fields).encode() + b"\n"


def _object(line: bytes) -> Any:
    try:
        return json.loads(line) if line.endswith(b"\n") else None
    except ValueError:
        return None
