"""Chooses a format by the file's extension and writes a document in it."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from engines.errors import InputError
from stowtui.document import Document
from stowtui.formats.baplie.header import MessageHeader
from stowtui.formats.baplie.write import write_baplie
from stowtui.formats.files import write_atomically
from stowtui.formats.lists.write import write_list
from stowtui.formats.native.write import write_native
from stowtui.formats.slot_planning.write import write_slot_planning
from stowtui.formats.tables import csv_bytes, xlsx_bytes
from stowtui.formats.text import at

Writer = Callable[[Document], tuple[bytes, tuple[str, ...]]]

_BY_EXTENSION: dict[str, Writer] = {
    ".toml": write_native,
    ".edi": write_baplie,
    ".baplie": write_baplie,
    ".bpl": write_baplie,
    ".csv": partial(write_list, encode=csv_bytes),
    ".xlsx": partial(write_list, encode=xlsx_bytes),
    ".txt": write_slot_planning,
}
_BY_FORMAT: dict[str, Writer] = {
    "native": write_native,
    "baplie": write_baplie,
    "slot-planning": write_slot_planning,
}


def write_document(
    document: Document, path: Path | str, header: MessageHeader | None = None
) -> tuple[str, ...]:
    """Save atomically, and return warnings about what the format could not hold. `header` is for a BAPLIE."""
    path = Path(path)
    with at(f"cannot write {path}"):
        write = _writer(document, path.suffix.lower())
        data, warnings = write_baplie(document, header) if write is write_baplie else write(document)
    write_atomically(path, data)
    return warnings


def check_writable(document: Document, path: Path) -> None:
    """Refuse a name that chooses no format, before any work is done."""
    with at(f"cannot write {path}"):
        _writer(document, path.suffix.lower())


def writes_baplie(document: Document, path: Path) -> bool:
    with at(f"cannot write {path}"):
        return _writer(document, path.suffix.lower()) is write_baplie


def _writer(document: Document, extension: str) -> Writer:
    # A BAPLIE that came as ship.txt or ship.0412 is saved as one under such a name.
    vague = extension == ".txt" or extension not in _BY_EXTENSION
    if vague and extension == document.path.suffix.lower() and document.format in _BY_FORMAT:
        return _BY_FORMAT[document.format]
    if extension not in _BY_EXTENSION:
        raise InputError(f"the name must end in one of {', '.join(_BY_EXTENSION)}")
    return _BY_EXTENSION[extension]
