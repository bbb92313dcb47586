"""Chooses a format by the file's extension and writes a document in it."""

from pathlib import Path

from engines.errors import InputError
from stowtui.document import Document
from stowtui.formats.files import write_atomically
from stowtui.formats.native.write import write_native
from stowtui.formats.slot_planning.write import write_slot_planning


def write_document(document: Document, path: Path | str) -> tuple[str, ...]:
    path = Path(path)
    writers = {".toml": write_native, ".txt": write_slot_planning}
    if path.suffix.lower() not in writers:
        raise InputError(f"cannot tell a format from the name {path}")
    data, warnings = writers[path.suffix.lower()](document)
    write_atomically(path, data)
    return warnings
