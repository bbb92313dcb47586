"""The file that a journal appends to. Its lock, which ends with its process, marks it as in use."""

import errno
import os
import time
from pathlib import Path

from engines.system import FileLock

MAX_LOG_BYTES = 16 * 2**20
_LOCK_ATTEMPTS = 20


class Log:
    """Raises `BlockingIOError` if another process has it."""

    def __init__(self, path: Path, *, create: bool = False) -> None:
        self._file = open(path, "ab" if create else "r+b", buffering=0, opener=private)  # noqa: SIM115
        self._lock = FileLock(path, self._file)
        self.size = 0
        """Where the next line goes: the end of the intact ones."""
        # Another process holds the lock for a moment when it looks whether the log is in use.
        for _ in range(_LOCK_ATTEMPTS):
            if self._lock.acquire():
                return
            time.sleep(0.005)
        self.close()
        raise BlockingIOError(errno.EAGAIN, "another stowtui has it open")

    def append(self, data: bytes) -> None:
        """Safe on disk on return. What a failed call left behind is overwritten by the next."""
        if self.size + len(data) > MAX_LOG_BYTES:
            raise OSError(
                errno.EFBIG, f"it has reached {MAX_LOG_BYTES // 2**20} MB; save and reopen the file"
            )
        self._file.truncate(self.size)
        self._file.seek(self.size)
        left = memoryview(data)
        while left:
            left = left[self._file.write(left) :]
        os.fsync(self._file.fileno())
        self.size += len(data)

    @property
    def deleted(self) -> bool:
        return os.fstat(self._file.fileno()).st_nlink == 0

    def close(self) -> None:
        self._file.close()
        self._lock.release()


def in_use(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return FileLock(path, file).held_by_another()
    except FileNotFoundError:
        return False


def private(path: str, flags: int) -> int:
    """An opener that makes files which only their owner can read."""
    return os.open(path, flags, 0o600)
