"""Chooses an engine by name. Each is imported only when asked for, to keep start-up quick."""

from importlib import import_module

from engines.errors import InputError
from engines.rules.space import Space
from engines.solving.options import ENGINES, EngineOptions
from engines.solving.protocol import Engine


def create_engine(space: Space, options: EngineOptions) -> Engine:
    """Raises `EngineUnavailable` if the engine is not installed or cannot take this problem."""
    if options.engine not in ENGINES:
        raise InputError(f"there is no engine '{options.engine}': choose from {', '.join(ENGINES)}")
    engine: Engine = import_module(f"engines.{options.engine}").create(space, options)
    return engine
