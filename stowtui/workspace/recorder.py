"""Keeps the run written down as scripts, one for each location, or one for the ship."""

import re
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from engines.errors import InputError
from stowtui.formats import write_atomically


class Recorder:
    def __init__(self, path: Path, source: Path) -> None:
        if path.exists() and source.exists() and path.samefile(source):
            raise InputError(f"the recording would overwrite the input {source}: give it another name")
        self.path = path
        self.warning = ""
        self.files: dict[str, Path] = {}
        """The first location goes to the path itself; each further one has its name added to it."""
        self._unwritten: dict[Path, str] = {}
        self._ended = False

    def end(self, why: str) -> None:
        self._ended, self.warning = True, f"the recording has ended: {why}"

    def write(self, scripts: Mapping[str, str]) -> None:
        """A script that cannot be written is tried again with the next."""
        if self._ended:
            return
        if "" in scripts and "" not in self.files:  # the ship's one script takes the place of the others
            for path in set(self.files.values()) - {self.path}:
                with suppress(OSError):
                    path.unlink()
            self.files, self._unwritten = {}, {}
        for name, script in scripts.items():
            stem = self.path.stem + "-" + re.sub(r"[^\w+-]", "_", name)
            path = self.files.setdefault(name, self.path.with_stem(stem) if self.files else self.path)
            self._unwritten[path] = script
        try:
            for path in list(self._unwritten):
                write_atomically(path, self._unwritten[path].encode())
                del self._unwritten[path]
            self.warning = ""
        except InputError as error:
            self.warning = f"the run is not being recorded: {error}"
