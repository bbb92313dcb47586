"""Keeps the run written down as scripts, one for each location."""

from __future__ import annotations

import re
from pathlib import Path

from engines.errors import InputError
from stowtui.document import Document
from stowtui.formats import write_atomically
from stowtui.ui.lines import printable
from stowtui.vessel import rotation_of


class Recorder:
    def __init__(self, path: Path | None, source: Path) -> None:
        """Without a path it only remembers, so that writing can begin later."""
        if path and path.exists() and source.exists() and path.samefile(source):
            raise InputError(f"the recording would overwrite the input {source}: give it another name")
        self.path = path
        self.warning = ""
        self._finished: dict[str, str] = {}
        self._scripts: dict[str, str] = {}
        self._written: dict[Path, str] = {}

    def update(self, name: str, script: str, document: Document) -> None:
        ports = ",".join(rotation_of(document))
        heading = printable(f"# replay with --location {name} --ports {ports}") + "\n"
        self._scripts[name] = heading * (len(document.locations) > 1) + self._finished.get(name, "") + script
        self.write()

    def finish(self, name: str, script: str) -> None:
        """The location's history ends here. Later steps in it follow these."""
        self._finished[name] = self._finished.get(name, "") + script

    def write(self) -> list[Path]:
        """The first location goes to the path itself; each further one has its name added to it."""
        if self.path is None:
            return []
        files = {
            self.path.with_stem(f"{self.path.stem}-{_file_safe(name)}") if number else self.path: text
            for number, (name, text) in enumerate(self._scripts.items())
        }
        try:
            for path, text in files.items():
                if self._written.get(path) != text:
                    write_atomically(path, text.encode())
                    self._written[path] = text
            self.warning = ""
        except InputError as error:
            self.warning = f"the run is not being recorded: {error}"
        return list(files)


def _file_safe(name: str) -> str:
    return re.sub(r"[^\w+-]", "_", name)
