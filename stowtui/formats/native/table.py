"""A TOML table whose keys and value types are checked."""

import difflib
import re
import tomllib
from collections.abc import Iterable, Iterator
from contextlib import suppress
from decimal import Decimal
from functools import cache
from typing import TypeVar

from engines.errors import InputError
from stowtui.amounts import KILOGRAM, METRE, TONNE, parse_amount, parse_whole
from stowtui.formats.size_limits import MAX_RECORDS, MAX_TOML_VALUES, check_count
from stowtui.formats.text import printable, quoted

_UNITS = {"t": TONNE, "kg": KILOGRAM, "m": METRE}
_key_set = cache(frozenset[str])
Word = TypeVar("Word", bound=str)
_PLAIN_NUMBER = re.compile(r"[0-9]{1,12}(\.[0-9]{1,12})?")
# Strings and comments match first, so that nothing inside them is touched.
_SLIP = re.compile(
    r""""(?:[^"\\\n]|\\.)*+"?|'[^'\n]*+'?|#.*"""
    r"|(?P<flag>=[ \t]*(?:true|false)\b)"
    r"|(?P<comma>(?:_[tm][ \t]*=[ \t]*[0-9]+,[0-9]+|_kg[ \t]*=[ \t]*[0-9]+,[0-9]{1,2})(?![0-9]))",
    re.I,
)
# What the parser's message and the line show, and the usual cause.
_HINTS = (
    ("[\u2018\u2019\u201c\u201d]", "use straight quotes"),
    (r"= *[0-9]+,[0-9]{3}", "write numbers without a thousands separator"),
    (r"= *(?!true|false)[0-9.]*[A-Za-z]", "text needs quotes, and a number no unit"),
    ("Unclosed array", "is a comma or a ] missing before this?"),
    (r"\{[^}]*$|, *\}", "an entry in { } stays on one line, with no comma before its }"),
)


def parse_toml(text: str) -> dict[str, object]:
    """Also takes `True` and decimal commas, which TOML forbids but which can mean only one thing."""
    check_count(text.count("{") + text.count("[["), "tables", 2 * MAX_RECORDS)
    check_count(text.count(",") + text.count("\n"), "values and lines", MAX_TOML_VALUES)
    try:
        with suppress(tomllib.TOMLDecodeError):  # most files need no mending, which takes time
            return tomllib.loads(text, parse_float=Decimal)
        return tomllib.loads(_SLIP.sub(_mend, text), parse_float=Decimal)
    except tomllib.TOMLDecodeError as error:
        number = re.search(r"at line ([0-9]+)", str(error))
        line = text.split("\n")[int(number[1]) - 1] if number else ""
        hint = next((f"; {hint}" for sign, hint in _HINTS if re.search(sign, f"{error}\n{line[:500]}")), "")
        shown = f": {quoted(line)}" if line.strip() else ""
        raise InputError(f"not valid TOML: {printable(str(error))}{shown}{hint}") from error
    except (RecursionError, ValueError, ArithmeticError) as error:
        raise InputError("not valid TOML: a value is too long or too deeply nested") from error


def _mend(match: re.Match[str]) -> str:
    return match[0].lower().replace(",", ".") if match.lastgroup else match[0]


class Table:
    def __init__(self, content: object, keys: tuple[str, ...]) -> None:
        if not isinstance(content, dict):
            raise InputError(f"expected a table of keys and values, not {quoted(content)}")
        self._values: dict[str, object] = content
        if content.keys() <= _key_set(keys):
            return
        self._values = {}
        for written, value in content.items():
            key = written.strip().lower().replace("-", "_")
            if key not in keys:
                close = difflib.get_close_matches(key[:50], keys, 1)
                hint = f"did you mean '{close[0]}'?" if close else f"the keys here are {', '.join(keys)}"
                raise InputError(f"unknown key {quoted(written)}; {hint}")
            if key in self._values:
                raise InputError(f"'{key}' is given twice")
            self._values[key] = value

    def __contains__(self, key: str) -> bool:
        return key in self._values

    def among(self, keys: Iterable[str]) -> list[str]:
        """Those that are there."""
        return [key for key in keys if key in self._values]

    def value(self, key: str, default: object = None) -> object:
        if (value := self._values.get(key, default)) is None:
            raise InputError(f"'{key}' is missing")
        return value

    def text(self, key: str, default: str | None = None) -> str:
        value = self._values.get(key, default)
        return printable(value) if isinstance(value, str) else _text(self.value(key, default), key)

    def name(self, key: str, default: str | None = None) -> str:
        if not (text := self.text(key, default)):
            raise InputError(f"'{key}' is empty")
        return text

    def whole(self, key: str, default: int | None = None) -> int:
        return default if default is not None and key not in self else parse_whole(self.text(key), f"'{key}'")

    def flag(self, key: str) -> bool:
        if isinstance(value := self._values.get(key, False), bool):
            return value
        if (word := str(value).strip().lower()) not in ("true", "false"):
            raise InputError(f"'{key}' must be true or false, not {quoted(word)}")
        return word == "true"

    def choice(self, key: str, default: Word, other: Word) -> Word:
        if (word := self.text(key, default).lower()) not in (default, other):
            raise InputError(f"'{key}' must be '{default}' or '{other}', not {quoted(word)}")
        return default if word == default else other

    def items(self, key: str) -> list[object]:
        if not isinstance(values := self.value(key, []), list):
            raise InputError(f"'{key}' must be a list in square brackets, not {quoted(values)}")
        check_count(len(values), f"entries in '{key}'")
        return values

    def texts(self, key: str) -> list[str]:
        return [_text(value, key) for value in self.items(key)]

    def integers(self, key: str, count: int | None = None) -> tuple[int, ...]:
        values = self.items(key)
        numbers = tuple(value for value in values if type(value) is int and value.bit_length() < 80)
        if len(numbers) != len(values) or count not in (None, len(numbers)):
            raise InputError(f"'{key}' must be a list of {'' if count is None else f'{count} '}whole numbers")
        return numbers

    def scaled(self, key: str, unit: int) -> int:
        """Exactly, for a number that is too large for `amount`."""
        if not _PLAIN_NUMBER.fullmatch(text := self.text(key)):
            raise InputError(f"'{key}' must be a number that is not negative, not {quoted(text)}")
        return int(Decimal(text) * unit)

    def limits(self, key: str) -> tuple[int, ...]:
        return tuple(parse_amount(text, _unit(key), f"'{key}'", limit=True) for text in self.texts(key))

    def numbered(self, key: str, noun: str) -> Iterator[tuple[str, object]]:
        """Each entry of a list, with the place that a message should name."""
        return ((f"{noun} {number}", value) for number, value in enumerate(self.items(key), 1))

    def amount(self, *keys: str, limit: bool = False) -> int | None:
        """The value of whichever key is there, in grams or millimetres. A key ends in its unit."""
        given = self.among(keys)
        if len(given) > 1:
            raise InputError(f"give only one of {' and '.join(given)}")
        for key in given:
            written = self.text(key)
            if key.endswith("_kg") and re.fullmatch(r"[1-9][0-9]?[.,][0-9]{3}", written):
                raise InputError(
                    f"'{key}' is ambiguous: write {quoted(written)} without a thousands separator"
                )
            return parse_amount(written, _unit(key), f"'{key}'", limit=limit)
        return None


def _unit(key: str) -> int:
    return _UNITS[key.rpartition("_")[2]]


def _text(value: object, key: str) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | Decimal):
        raise InputError(f"'{key}' must be text or a number, not {quoted(value)}")
    if isinstance(value, int) and value.bit_length() > 64:
        raise InputError(f"'{key}' is impossibly large")
    return printable(str(value))
