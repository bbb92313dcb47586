"""Container numbers and port codes, in the form in which they are compared."""

import re
from functools import lru_cache

_NO_PORT = re.compile(r"[^\w]*|X+|UNKNOWN|TBA|TBN|N/A|OPT|(UN|XX|ZZ)(OPT|UNK|XXX|ZZZ)")
_ISO_NUMBER = re.compile(r"[A-Z]{3}[UJZ][0-9]{7}")
# ISO 6346 counts letters from 10 and skips the multiples of 11.
_VALUES = dict(
    zip("0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ", (n for n in range(39) if n % 11 or not n), strict=True)
)


def plain_number(text: str) -> str:
    return "".join(text.upper().split())


@lru_cache(maxsize=1024)
def plain_port(text: str) -> str:
    """Empty for a placeholder or an optional port. `NL RTM` is NLRTM."""
    port = re.sub(r"^([A-Z]{2}) ([A-Z0-9]{3})$", r"\1\2", text.strip(" .").upper())
    return "" if _NO_PORT.fullmatch(port) else port


def is_iso_number(number: str) -> bool:
    return bool(_ISO_NUMBER.fullmatch(number))


def check_digit(number: str) -> str:
    return str(sum(_VALUES[character] << place for place, character in enumerate(number[:10])) % 11 % 10)
