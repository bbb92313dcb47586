"""Recognises a file by its content and reads it."""

from pathlib import Path

from engines.errors import InputError
from stowtui.document import Document
from stowtui.formats.files import read_bytes
from stowtui.formats.native.read import is_native, read_native
from stowtui.formats.options import ReadOptions
from stowtui.formats.slot_planning.read import is_slot_planning, read_slot_planning
from stowtui.formats.text import at, decode_text


def read_document(path: Path | str, options: ReadOptions = ReadOptions()) -> Document:  # noqa: B008
    path = Path(path)
    text = decode_text(read_bytes(path), str(path))
    with at(path):
        if is_slot_planning(text):
            return read_slot_planning(path, text)
        if is_native(text):
            return read_native(path, text)
        raise InputError("the format is not recognised")
