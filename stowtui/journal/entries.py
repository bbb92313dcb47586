"""The lines of a log, each a JSON object: a header, then commands and marks of saving."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from stowtui.journal.migration import Migration

_FORMAT = "stowtui journal"
VERSION = 2


class Entry(NamedTuple):
    location: str
    """Empty for a command that concerns the whole ship."""
    command: str


@dataclass
class Contents:
    options: dict[str, str]
    digest: str
    """Of the input as the writer last knew it: when opened, or when last saved over."""
    entries: list[Entry] = field(default_factory=list)
    unsaved: int = 0
    intact_bytes: int = 0
    migrated: bytes | None = None
    """The intact lines in the present version, if the log has an older one."""


def header_line(path: str, digest: str, options: Mapping[str, str]) -> bytes:
    return _line(
        {"format": _FORMAT, "version": VERSION, "input": path, "digest": digest, "options": dict(options)}
    )


def command_line(entry: Entry) -> bytes:
    return _line(entry._asdict())


def saved_line(digest: str) -> bytes:
    return _line({"saved": digest})


def parse(data: bytes) -> Contents | None:
    """Everything up to the first torn or damaged line. None without a header of a known version."""
    first, *lines = data.splitlines(keepends=True) or [b""]
    match header := _object(first):
        case {"version": 1 | 2, "digest": str(digest), "options": dict(options)} if (
            header.get("format") == _FORMAT
        ):
            contents = Contents(options, digest, intact_bytes=len(first))
        case _:
            return None
    migration = Migration() if header["version"] < VERSION else None
    migrated = [_line(header | {"version": VERSION})]
    for line in lines:
        match _object(line):
            case {"location": str(location), "command": str(command)}:
                rewritten = migration.rewrite(location, command) if migration else [(location, command)]
                entries = [Entry(*entry) for entry in rewritten]
                contents.entries += entries
                contents.unsaved += 1
                migrated += map(command_line, entries) if migration else ()
            case {"saved": str(digest)}:
                contents.digest, contents.unsaved = digest, 0
                migrated.append(line)
            case _:
                break
        contents.intact_bytes += len(line)
    contents.migrated = b"".join(migrated) if migration else None
    return contents


def _line(fields: Mapping[str, object]) -> bytes:
    return json.dumps(fields).encode() + b"\n"


def _object(line: bytes) -> Any:
    try:
        return json.loads(line) if line.endswith(b"\n") else None
    except ValueError:
        return None
