"""Compiled locations on disk, named by what decides their content."""

import hashlib
import io
import os
import tempfile
import time
import zipfile
from contextlib import suppress
from dataclasses import astuple
from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engines.rules.space import Mask, Space
from engines.system import replace_file

VERSION = 2
"""Raise it with any change to what the diagrams mean."""
MAX_BYTES = 256 * 2**20
MAX_ENTRIES = 4096

_HEADER = f"stowtui bdd {VERSION}\n".encode()
_ABANDONED_SECONDS = 3600


class Compiled(NamedTuple):
    """A location as plain arrays, which either back end can load."""

    variables: NDArray[np.str_]
    nodes: NDArray[np.int32]
    """Rows of variable, low edge and high edge, children first."""
    roots: NDArray[np.int32]
    """For each stack, the edges of its `StackRules`."""
    valid: Mask
    """The valid values before any choice; none if the location is infeasible."""


class CacheEntry:
    """A header, a checksum and a numpy archive. It is replaced whole, so readers need no lock."""

    def __init__(self, folder: Path, space: Space) -> None:
        self._key = _key(space)
        self.path = folder / f"{self._key}.bdd"

    def read(self) -> Compiled | None:
        """None if the entry is missing, damaged, of another version or of another location."""
        try:
            data = self.path.read_bytes()
            archive = data[len(self._preamble(b"")) :]
            if not data.startswith(self._preamble(archive)):
                return None
            with np.load(io.BytesIO(archive), allow_pickle=False) as arrays:
                compiled = Compiled(*(arrays[name] for name in Compiled._fields))
        except (OSError, ValueError, KeyError, EOFError, zipfile.BadZipFile):
            return None
        with suppress(OSError):  # a read-only cache still serves
            os.utime(self.path)
        return compiled

    def write(self, compiled: Compiled) -> None:
        """Raises `OSError`."""
        buffer = io.BytesIO()
        np.savez_compressed(buffer, allow_pickle=False, **compiled._asdict())
        data = self._preamble(buffer.getvalue()) + buffer.getvalue()
        if len(data) > MAX_BYTES:
            raise OSError(f"the diagrams are larger than the cache's {MAX_BYTES // 2**20} MB")
        self.path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        handle, name = tempfile.mkstemp(suffix=".partial", dir=self.path.parent)
        try:
            with os.fdopen(handle, "wb") as file:
                file.write(data)
            replace_file(Path(name), self.path)
        finally:
            Path(name).unlink(missing_ok=True)
        _trim(self.path.parent)

    def _preamble(self, archive: bytes) -> bytes:
        return _HEADER + hashlib.sha256(self._key.encode() + archive).digest()


def _key(space: Space) -> str:
    """Names of containers, ports and bays play no part, nor does where the unlocked containers stand."""
    content = (
        VERSION,
        [(str(slot), slot in space.locked_at) for slot in space.slots],
        [(*astuple(kind)[:-1], len(kind.members)) for kind in space.classes],
        space.footings,
        [(order.across, space.ranks(order).tolist()) for order in space.orders],
        space.loads,
        *space.excused_footings.items(),
        *space.excused_pairs,
    )
    return hashlib.sha256(repr(content).encode() + space.allowed.tobytes()).hexdigest()


def _trim(folder: Path) -> None:
    """Drop the entries used longest ago, and what a killed writer left."""
    entries = []
    for path in (*folder.glob("*.bdd"), *folder.glob("*.partial")):
        with suppress(FileNotFoundError):  # another process is trimming too
            status = path.stat()
            if path.suffix == ".bdd":
                entries.append((status.st_mtime_ns, status.st_size, path))
            elif time.time() - status.st_mtime > _ABANDONED_SECONDS:
                path.unlink()
    total = 0
    for rank, (_, size, path) in enumerate(sorted(entries, reverse=True)):
        total += size
        if total > MAX_BYTES or rank >= MAX_ENTRIES:
            path.unlink(missing_ok=True)
