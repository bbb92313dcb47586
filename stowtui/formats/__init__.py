"""Reading and writing files. Formats are recognised by content and written by extension."""

from stowtui.formats.baplie.header import HEADER_FACTS, MessageHeader
from stowtui.formats.baplie.write import missing_facts, why_unwritable
from stowtui.formats.files import read_bytes, write_atomically
from stowtui.formats.reading import ReadOptions, load_cargo, load_vessel, read_document
from stowtui.formats.tables import csv_text, write_table
from stowtui.formats.text import decode_text, printable
from stowtui.formats.writing import check_writable, write_document, writes_baplie

__all__ = [
    "HEADER_FACTS",
    "MessageHeader",
    "ReadOptions",
    "check_writable",
    "csv_text",
    "decode_text",
    "load_cargo",
    "load_vessel",
    "missing_facts",
    "printable",
    "read_bytes",
    "read_document",
    "why_unwritable",
    "write_atomically",
    "write_document",
    "write_table",
    "writes_baplie",
]
