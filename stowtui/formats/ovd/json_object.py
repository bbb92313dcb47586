"""Typed access to JSON objects, with errors that name the place."""

from __future__ import annotations

import json
from collections.abc import Collection, Iterator
from math import floor
from typing import Any, NoReturn

from engines.errors import InputError
from stowtui.formats.size_limits import check_count
from stowtui.formats.text import printable, quoted
from stowtui.vessel.file_warnings import FileWarnings

_LARGEST = 10**12  # grams or millimetres


class JsonObject:
    """A null counts as not given."""

    def __init__(self, values: Any, place: str, warnings: FileWarnings) -> None:
        if not isinstance(values, dict):
            raise InputError(f"{place or 'the file'} must be an object in braces, not {_shown(values)}")
        self._values = {key: value for key, value in values.items() if value is not None}
        self.place, self._warnings = place, warnings

    @classmethod
    def parse(cls, text: str, warnings: FileWarnings) -> JsonObject:
        try:
            return cls(json.loads(text, object_pairs_hook=_without_repeats), "", warnings)
        except json.JSONDecodeError as error:
            cut = "; is the file cut short?" * (text.count("{") > text.count("}"))
            cause = error.msg.removesuffix(" at").removesuffix(" starting")
            raise InputError(f"line {error.lineno}, column {error.colno}: bad JSON: {cause}{cut}") from error
        except (RecursionError, ValueError) as error:
            raise InputError("bad JSON: it is nested too deeply, or has a number too long") from error

    def get(self, key: str) -> Any:
        return self._values.get(key)

    def __iter__(self) -> Iterator[str]:
        return iter(self._values)

    def knowing(self, known: Collection[str]) -> JsonObject:
        """Itself, after a warning for each other key."""
        for key in self._values:
            if key not in known:
                self._warnings.add(
                    f"the profile's key {quoted(key)} is not known, and is not read", self.place
                )
        return self

    def child(self, key: str) -> JsonObject:
        return JsonObject(self._values.get(key, {}), self._place_of(key), self._warnings)

    def children(self, key: str) -> list[JsonObject]:
        if not isinstance(items := self._values.get(key, []), list):
            self.refuse(key, "a list")
        check_count(len(items), f"entries in {key}")
        return [
            JsonObject(item, f"{self._place_of(key)}[{n}]", self._warnings) for n, item in enumerate(items)
        ]

    def amount(self, key: str, *, signed: bool = False) -> int | None:
        """Rounded down, which is the safe side for a limit."""
        if (value := self.get(key)) is None:
            return None
        if type(value) not in (int, float) or not (-_LARGEST if signed else 0) <= value <= _LARGEST:
            self.refuse(key, "a number" if signed else "a number that is not negative")
        return floor(round(float(value), 6))

    def iso(self, key: str) -> int:
        """The number of a bay or a row."""
        if not is_iso(text := str(self.get(key))):
            self.refuse(key, "two or three digits")
        return int(text)

    def choice(self, key: str, *allowed: int) -> int | None:
        if (value := self.get(key)) is not None and value not in allowed:
            self.refuse(key, " or ".join(map(str, allowed)))
        return None if value is None else int(value)

    def flag(self, key: str) -> bool:
        return bool(self.choice(key, 0, 1))

    def refuse(self, key: str, expected: str) -> NoReturn:
        found = f"not {_shown(self.get(key))}" if key in self._values else "and is missing"
        raise InputError(f"{self._place_of(key)} must be {expected}, {found}")

    def _place_of(self, key: str) -> str:
        return f"{self.place}.{printable(key[:40])}".lstrip(".")


def is_iso(text: str) -> bool:
    return text.isascii() and text.isdecimal() and len(text) <= 3


def _shown(value: object) -> str:
    if isinstance(value, dict | list):
        return "an object" if isinstance(value, dict) else "a list"
    return f"the text {quoted(value)}" if isinstance(value, str) else quoted(value)


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    values: dict[str, Any] = {}
    for key, value in pairs:
        if key in values and values[key] != value:
            raise InputError(f"the key {quoted(key)} is given twice in one object, with different values")
        values[key] = value
    return values
