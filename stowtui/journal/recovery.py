"""Work that another run has left unsaved."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from stowtui.journal.entries import Contents, Entry, parse
from stowtui.journal.folders import COPIED, LOG, remove
from stowtui.journal.log import in_use


@dataclass(frozen=True)
class Recovery:
    folder: Path
    contents: Contents
    source: Path
    """A copy of the input as it was opened. The entries apply to this, whatever came after."""
    when: datetime
    damaged: bool
    input_changed: bool
    """The input is no longer what that run opened or saved."""
    options_changed: bool
    running: bool
    """That run goes on, as it does for hours when the server has not noticed a dropped link."""

    @classmethod
    def read(cls, folder: Path, digest: str, options: Mapping[str, str]) -> Recovery | None:
        """Set beside the input's present digest and options. An idle journal with no work is removed."""
        log = folder / LOG
        running = in_use(log)
        data = log.read_bytes()
        contents, source = parse(data), next(folder.glob("input/*"), None)
        if contents is None or source is None:
            return None
        damaged = contents.intact_bytes < len(data)
        copied = (folder / COPIED).exists() and (folder / COPIED).read_bytes() == b"%d" % len(data)
        if not contents.unsaved or copied:
            if not damaged and not running:
                remove(folder)
            return None
        when = datetime.fromtimestamp(log.stat().st_mtime)
        changed = contents.digest != digest, contents.options != options
        return cls(folder, contents, source, when, damaged, *changed, running)

    @property
    def entries(self) -> tuple[Entry, ...]:
        """Every command since the opening, saved ones too, so that the undo history comes back."""
        return tuple(self.contents.entries)

    @property
    def summary(self) -> str:
        count = self.contents.unsaved
        return f"{count} unsaved command{'s' * (count != 1)}, the last at {self.when:%Y-%m-%d %H:%M}"

    @property
    def cautions(self) -> tuple[str, ...]:
        """What to know before taking the work back, as plain text."""
        flags = " ".join(f"{flag} {value}".strip() for flag, value in self.contents.options.items())
        texts = (
            (
                self.running,
                "That run is still open, perhaps behind a dropped link. You get a copy of its work.",
            ),
            (
                self.input_changed,
                "The file has changed since. The work comes back on the file as it was then.",
            ),
            (
                self.options_changed,
                f"It was opened with {flags or 'no options'}; reopen it so to get it all back.",
            ),
            (self.damaged, "The journal's end is damaged, so the last command may be missing."),
        )
        return tuple(text for applies, text in texts if applies)
