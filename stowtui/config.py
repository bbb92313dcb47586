"""The user's settings file: engine, theme and keys."""

from __future__ import annotations

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from platformdirs import user_config_path

from engines.errors import InputError
from engines.solving.options import ENGINES
from stowtui.formats import decode_text

VERSION = 1
THEMES = ("auto", "dark", "light", "mono")
_CHOICES: Mapping[str, tuple[object, ...]] = {
    "version": (VERSION,),
    "engine": ENGINES,
    "theme": THEMES,
    "ascii": (True, False),
    "mouse": (True, False),
}


@dataclass(frozen=True)
class Config:
    engine: str | None = None
    theme: str = "auto"
    ascii: bool | None = None
    """None follows the locale."""
    mouse: bool = True
    keys: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """Action name to the keys that replace its usual ones."""


def config_path() -> Path:
    return user_config_path("stowtui") / "config.toml"


def load_config() -> Config:
    """The defaults where there is no file. Raises `InputError` for one that cannot be used."""
    path = config_path()
    try:
        table = tomllib.loads(decode_text(path.read_bytes(), str(path)))
    except (FileNotFoundError, NotADirectoryError):
        return Config()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error
    except tomllib.TOMLDecodeError as error:
        raise InputError(f"{path}: {error}") from error
    keys = _keys(path, table.pop("keys", {}))
    settings = {name: _setting(path, name, value) for name, value in table.items()}
    settings.pop("version", None)
    return Config(**settings, keys=keys)


def _setting(path: Path, name: str, value: Any) -> Any:
    if name not in _CHOICES:
        raise InputError(f"{path}: there is no setting '{name}': choose from {', '.join(_CHOICES)}, keys")
    if isinstance(value, str):
        value = value.strip().lower()
    choices = _CHOICES[name]
    if type(value) is not type(choices[0]) or value not in choices:
        allowed = " or ".join(str(choice).lower() for choice in choices)
        raise InputError(f"{path}: {name} must be {allowed}, not {value!r}")
    return value


def _keys(path: Path, table: object) -> dict[str, tuple[str, ...]]:
    if not isinstance(table, dict):
        raise InputError(f"{path}: keys must be a table, written [keys]")
    keys = {}
    for action, given in table.items():
        listed = given if isinstance(given, list) else [given]
        if not all(isinstance(key, str) and key for key in listed):
            raise InputError(
                f'{path}: keys.{action} must be a key or a list of keys, like "z" or ["z", "f2"]'
            )
        keys[action] = tuple(listed)
    return keys
