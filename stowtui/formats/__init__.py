"""Reading and writing files. Formats are recognised by content and written by extension."""

from stowtui.formats.files import read_bytes, write_atomically
from stowtui.formats.options import ReadOptions
from stowtui.formats.reading import read_document
from stowtui.formats.text import decode_text, printable

__all__ = ["ReadOptions", "decode_text", "printable", "read_bytes", "read_document", "write_atomically"]
