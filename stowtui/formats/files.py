"""Reading files within a size limit, and replacing them without ever leaving half a file."""

import os
import stat
from pathlib import Path

from engines.errors import InputError
from engines.system import inherit_access, replace_file

MAX_FILE_BYTES = 32 * 2**20


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror or error}") from error
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"{path} is larger than the limit of {MAX_FILE_BYTES // 2**20} MB")
    return data


def write_atomically(path: Path, data: bytes) -> None:
    """Afterwards the file is wholly new or wholly as before. It keeps its permissions and symlinks."""
    try:
        old = path.stat() if path.exists() else None
        if old is None or stat.S_ISREG(old.st_mode):
            _replace(Path(os.path.realpath(path)), data, old)
        else:
            path.write_bytes(data)  # a pipe or a device, such as /dev/stdout, must not be replaced
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from error


def _replace(target: Path, data: bytes, old: os.stat_result | None) -> None:
    if old is not None and not os.access(target, os.W_OK):
        raise PermissionError("the file is read-only")
    draft = target.with_name(f".{target.name[:40]}.{os.urandom(6).hex()}.tmp")
    mode = 0o666 if old is None else 0o600
    file = open(draft, "xb", opener=lambda path, flags: os.open(path, flags, mode))  # noqa: SIM115
    try:
        with file:
            file.write(data)
            file.flush()
            if old is not None:
                inherit_access(draft, old)
            os.fsync(file.fileno())
        replace_file(draft, target)
    finally:
        draft.unlink(missing_ok=True)
