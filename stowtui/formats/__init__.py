"""Reading and writing files. Formats are recognised by content and written by extension."""

from stowtui.formats.files import read_bytes, write_atomically
from stowtui.formats.reading import ReadOptions, read_document
from stowtui.formats.tables import csv_text, write_table
from stowtui.formats.text import decode_text, printable
from stowtui.formats.writing import check_writable, write_document

__all__ = [
    "ReadOptions",
    "check_writable",
    "csv_text",
    "decode_text",
    "printable",
    "read_bytes",
    "read_document",
    "write_atomically",
    "write_document",
    "write_table",
]
