"""Backtrack-free stowage of container ships.

The names in `__all__` are the public API. Each is imported on first use, so that `--help` stays quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from engines.checker import check_plan
    from engines.correction import Reach
    from engines.errors import InputError, StowError
    from engines.solving.budget import Budget
    from engines.solving.options import EngineOptions
    from stowtui.configurator import Configurator, Outcome, Settings, State, Status, commands, parse_command
    from stowtui.examples import example_path
    from stowtui.formats import ReadOptions, read_document, write_document
    from stowtui.vessel import select_location, store_location
    from stowtui.workspace import Workspace

__all__ = [
    "Budget",
    "Configurator",
    "EngineOptions",
    "InputError",
    "Outcome",
    "Reach",
    "ReadOptions",
    "Settings",
    "State",
    "Status",
    "StowError",
    "Workspace",
    "check_plan",
    "commands",
    "example_path",
    "parse_command",
    "read_document",
    "select_location",
    "store_location",
    "write_document",
]

_HOMES = (
    "engines.errors",
    "engines.solving.budget",
    "engines.solving.options",
    "engines.checker",
    "stowtui.examples",
    "stowtui.vessel",
    "stowtui.formats",
    "stowtui.configurator",
    "engines.correction",
    "stowtui.workspace",
)


def __getattr__(name: str) -> object:
    if name not in __all__:
        raise AttributeError(f"module 'stowtui' has no attribute {name!r}")
    return next(getattr(home, name) for home in map(import_module, _HOMES) if hasattr(home, name))
