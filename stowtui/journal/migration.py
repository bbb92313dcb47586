"""Rewrites the commands of a version 1 journal, in which each location had its own undo and redo."""

import re
from collections import defaultdict
from dataclasses import dataclass, field

_UNDO, _REDO = ("", "undo"), ("", "redo")

# Version 1 read a container's bare weight from 100 to 999 as tonnes.
_BARE_TONNES = re.compile(
    r'^(weight|add (?:(?:"[^"]*")+|\S+)) (?:(?:"[^"]*")+|\S+) [1-9][0-9]{2}(\.[0-9]+)?(?!\S)'
)

_Line = tuple[str, str]
"""A location and a command."""


@dataclass
class Migration:
    _standing: list[_Line] = field(default_factory=list)
    """What leads to the present plan."""
    _undone: dict[str, list[_Line]] = field(default_factory=lambda: defaultdict(list))
    _redoable: list[_Line] = field(default_factory=list)
    """What the ship's one history would redo."""

    def rewrite(self, location: str, command: str) -> list[_Line]:
        """The version 2 lines that do what this next line did."""
        command = _BARE_TONNES.sub(r"\g<0>t", command)
        own = [
            number for number, line in enumerate(self._standing) if command == "undo" and line[0] == location
        ]
        if own:
            # Later steps are in other locations: they are undone with it, and then taken again.
            target, *later = self._standing[own[-1] :]
            del self._standing[own[-1]]
            self._undone[location].append(target)
            steps = sum(map(_is_step, later))
            self._redoable = [] if steps else [*self._redoable, target]
            return [_UNDO] * (steps + 1) + later
        line = (location, command)
        if command == "redo" and self._undone[location]:
            line = self._undone[location].pop()
            if self._redoable[-1:] == [line]:
                self._standing.append(self._redoable.pop())
                return [_REDO]
        if not command.startswith("restricted "):
            self._standing.append(line)
        if _is_step(line):
            self._redoable = []
        return [line]


def _is_step(line: _Line) -> bool:
    return not line[1].startswith(("restricted ", '{"open"'))
