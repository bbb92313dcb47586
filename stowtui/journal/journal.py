"""The journal of one run on one input file."""

import hashlib
import os
import threading
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path

from engines.errors import InputError
from stowtui.formats import read_bytes
from stowtui.journal import folders
from stowtui.journal.entries import Entry, command_line, header_line, parse, saved_line
from stowtui.journal.log import Log, in_use, private
from stowtui.journal.recovery import Recovery


class Journal:
    """Any thread may call it. Trouble with the disk never stops the work: it shows in `warning`."""

    def __init__(self, path: Path, options: Mapping[str, str] | None = None) -> None:
        """`options` are the flags that change what is read from the file, with their values."""
        self._path = Path(os.path.realpath(path))
        self._options = dict(options or {})
        self._input = self._read_input()
        self._name = path.name
        self._digest = _digest(self._input)
        self._folder = folders.new_folder(self._path)
        self._log: Log | None = None
        self._lines = bytearray(header_line(str(self._path), self._digest, self._options))
        self._unsaved = 0
        self._closed = False
        self._mutex = threading.Lock()
        self.warning: str | None = None
        """Why the work is not safe now. Every command tries again, and catches up on what was missed."""
        self._write(b"")
        with suppress(OSError):  # the next start tries again
            folders.prune()

    def recoveries(self) -> list[Recovery]:
        """Unsaved work on this file by other runs, the latest first."""
        found = []
        for folder in self._other_folders():
            with suppress(OSError):  # another run is just making or removing it
                found.append(Recovery.read(folder, self._digest, self._options))
        return sorted(filter(None, found), key=lambda recovery: recovery.when, reverse=True)

    def open_elsewhere(self) -> bool:
        """Whether this user has the file open in another run."""
        with suppress(OSError):  # a state folder that cannot be used already shows in `warning`
            return any(in_use(folder / folders.LOG) for folder in self._other_folders())
        return False

    def input_changed(self) -> bool:
        """Whether saving over the input would lose someone else's change."""
        now = self._read_input()
        return now is not None and _digest(now) != self._digest

    def resume(self, recovery: Recovery) -> None:
        """Go on in that journal, or a copy if it is in use or old. Its entries must not be recorded again."""
        with self._mutex:
            source = read_bytes(recovery.source)
            log, lines = (None, _read_log(recovery)) if recovery.running else _claim(recovery)
            self._release(keep=self._unsaved > 0)
            migrated = recovery.contents.migrated
            copying = recovery.running or migrated is not None
            self._folder = folders.new_folder(self._path) if copying else recovery.folder
            self._log, self._lines = None if copying else log, bytearray(migrated or lines)
            self._name, self._input = recovery.source.name, source
            self._digest, self._unsaved = recovery.contents.digest, recovery.contents.unsaved
            self._write(b"")
            if recovery.running and not self.warning:
                # Without the mark the work is offered once more, which loses nothing.
                with suppress(OSError), open(recovery.folder / folders.COPIED, "wb", opener=private) as mark:
                    mark.write(b"%d" % len(lines))
            if copying and log:
                if not self.warning:
                    folders.remove(recovery.folder, log)
                log.close()

    def discard(self, recovery: Recovery) -> None:
        log, _ = _claim(recovery)
        folders.remove(recovery.folder, log)

    def record(self, location: str, command: str) -> None:
        with self._mutex:
            self._unsaved += 1
            self._write(command_line(Entry(location, command)))

    def saved(self, target: Path) -> None:
        """All that is recorded so far is in `target`, which may be the input."""
        with self._mutex:
            if Path(os.path.realpath(target)) == self._path:
                self._digest = _digest(self._read_input())
            self._unsaved = 0
            self._write(saved_line(self._digest))

    def close(self, discard: bool = False) -> None:
        """Unsaved work stays on offer, unless the user chose to discard it."""
        with self._mutex:
            keep = self._unsaved > 0 and not discard
            if keep:
                self._write(b"")
            if not self._closed:
                self._release(keep)
            self._closed = True

    def _write(self, line: bytes) -> None:
        self._lines += line
        if self._closed:
            return
        if self._input is None:
            self.warning = f"work is not journalled, since {self._name} cannot be read again: save often"
            return
        try:
            if self._log is None or self._log.deleted:
                self._release(keep=True)
                folders.make_folder(self._folder, self._name, self._input)
                self._log = Log(self._folder / folders.LOG, create=True)
            self._log.append(bytes(self._lines[self._log.size :]))
            self.warning = None
        except OSError as error:
            self.warning = f"work is not journalled ({error.strerror}): save often. See {self._folder.parent}"

    def _release(self, keep: bool) -> None:
        if not keep:
            folders.remove(self._folder, self._log)
        if self._log is not None:
            self._log.close()
            self._log = None

    def _other_folders(self) -> list[Path]:
        with suppress(OSError):  # a state folder that cannot be used already shows in `warning`
            return [folder for folder in folders.folders_of(self._path) if folder != self._folder]
        return []

    def _read_input(self) -> bytes | None:
        """None for a pipe, and for a file that has gone."""
        try:
            return read_bytes(self._path) if self._path.is_file() else None
        except (InputError, OSError):
            return None


def _claim(recovery: Recovery) -> tuple[Log, bytes]:
    """Lock an offered journal, and give its intact lines."""
    path = recovery.folder / folders.LOG
    try:
        log = Log(path)
    except OSError as error:
        raise InputError(f"cannot take over the journal {path}: {error.strerror}") from error
    try:
        lines = _read_log(recovery)
    except InputError:
        log.close()
        raise
    log.size = len(lines)
    return log, lines


def _read_log(recovery: Recovery) -> bytes:
    """Its intact lines, if they are still those that were offered."""
    data = read_bytes(recovery.folder / folders.LOG)
    if parse(data) != recovery.contents:
        raise InputError("another stowtui has gone on with that work meanwhile: open the file again")
    return data[: recovery.contents.intact_bytes]


def _digest(data: bytes | None) -> str:
    return hashlib.sha256(data or b"").hexdigest()
