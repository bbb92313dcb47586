"""The BAPLIE that a plan came from, carried in a native file so that it can still be sent back."""

import base64
import zlib

from engines.errors import InputError
from stowtui.formats.files import MAX_FILE_BYTES


def pack(data: bytes) -> str:
    return base64.encodebytes(zlib.compress(data)).decode()


def unpack(text: str) -> bytes:
    inflater = zlib.decompressobj()
    damaged = InputError("'baplie' is damaged; delete that key to open the plan without its message")
    try:
        data = inflater.decompress(base64.b64decode(text), MAX_FILE_BYTES)
    except (ValueError, zlib.error) as error:
        raise damaged from error
    if not inflater.eof:
        raise damaged
    return data
