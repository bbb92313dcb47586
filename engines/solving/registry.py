"""Chooses an engine by name. Each is imported only when asked for, to keep start-up quick."""

from dataclasses import replace
from importlib import import_module

from engines.errors import InputError
from engines.rules.features import Feature, require_support
from engines.rules.space import Space
from engines.solving.home_cases import HomeCases
from engines.solving.options import ENGINES, EngineOptions
from engines.solving.protocol import Engine

_STAND_IN = "sat"
"""Takes what `auto` does not support. It supports every feature."""


def create_engine(space: Space, options: EngineOptions) -> Engine:
    """Raises `EngineUnavailable` if the engine is not installed or cannot take this problem."""
    if options.engine not in ENGINES:
        raise InputError(f"there is no engine '{options.engine}': choose from {', '.join(ENGINES)}")
    module = import_module(f"engines.{options.engine}")
    lacking = space.features - module.SUPPORTS
    if options.engine == "auto" and lacking == {Feature.EXCUSE}:
        return HomeCases(space, lambda case: create_engine(case, options))
    if options.engine == "auto" and lacking:
        return create_engine(space, replace(options, engine=_STAND_IN))
    require_support(options.engine, space.features, module.SUPPORTS)
    engine: Engine = module.create(space, options)
    return engine
