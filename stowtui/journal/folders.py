"""Where journals live: one private folder for each run, with its log and a copy of the input."""

import hashlib
import os
import shutil
import time
from contextlib import suppress
from pathlib import Path

import platformdirs

from stowtui.journal.log import Log, in_use, private

LOG = "log.jsonl"
COPIED = "copied"
"""Holds the length that the log had when another run took a copy of its work."""
MAX_DAYS = 90
MAX_JOURNALS = 200
MAX_TOTAL_BYTES = 512 * 2**20


def new_folder(path: Path) -> Path:
    return _root() / f"{_prefix(path)}-{os.urandom(8).hex()}"


def make_folder(folder: Path, name: str, data: bytes) -> None:
    """The copy keeps the input's name, from which a location may take its own."""
    folder.parent.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
    for level in (folder.parent, folder, folder / "input"):
        level.mkdir(mode=0o700, exist_ok=True)
        level.chmod(0o700)
    with open(folder / "input" / name, "wb", opener=private) as copy:
        copy.write(data)
        copy.flush()
        os.fsync(copy.fileno())


def folders_of(path: Path) -> list[Path]:
    return sorted(_root().glob(f"{_prefix(path)}-*"))


def remove(folder: Path, log: Log | None = None) -> None:
    """Its open log is closed only afterwards, so that no other run takes the journal meanwhile."""
    # What cannot be deleted is offered again, which loses nothing.
    shutil.rmtree(folder, ignore_errors=True)
    if log is not None:
        log.close()
        remove(folder)  # Windows deletes no open file


def prune() -> None:
    """Drop the journals, of any file, that are too old or too many, oldest first. None in use is dropped."""
    idle = []
    for folder in _root().glob("*-*"):
        with suppress(FileNotFoundError):  # its owner has just finished
            if folder.is_dir() and not in_use(folder / LOG):
                files = [path.stat() for path in (folder, *folder.rglob("*"))]
                idle.append((max(f.st_mtime for f in files), sum(f.st_size for f in files), folder))
    total = 0
    for count, (changed, size, folder) in enumerate(sorted(idle, reverse=True), 1):
        total += size
        if count > MAX_JOURNALS or total > MAX_TOTAL_BYTES or time.time() - changed > MAX_DAYS * 86400:
            remove(folder)


def _root() -> Path:
    return platformdirs.user_state_path("stowtui") / "journal"


def _prefix(path: Path) -> str:
    return hashlib.sha256(os.fsencode(os.path.normcase(path))).hexdigest()[:16]
