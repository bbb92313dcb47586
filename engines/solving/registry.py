"""Chooses an engine by name. Each is imported only when asked for, to keep start-up quick."""

from dataclasses import replace
from importlib import import_module

from engines.errors import EngineUnavailable, InputError
from engines.rules.space import Feature, Space
from engines.solving.options import ENGINES, EngineOptions
from engines.solving.protocol import Engine

_STAND_IN = "sat"
"""Takes what `auto` does not support. It supports every feature."""


def create_engine(space: Space, options: EngineOptions) -> Engine:
    """Raises `EngineUnavailable` if the engine is not installed or cannot take this problem."""
    if options.engine not in ENGINES:
        raise InputError(f"there is no engine '{options.engine}': choose from {', '.join(ENGINES)}")
    module = import_module(f"engines.{options.engine}")
    supported = getattr(module, "SUPPORTS", {Feature.ALLOWANCE})
    if options.engine == "auto" and not space.features <= supported:
        return create_engine(space, replace(options, engine=_STAND_IN))
    require_support(space, options.engine, supported)
    engine: Engine = module.create(space, options)
    return engine


def require_support(space: Space, engine: str, supported: set[Feature]) -> None:
    if lacking := sorted(feature.value for feature in space.features - supported):
        raise EngineUnavailable(f"the {engine} engine cannot take {' or '.join(lacking)}: use --engine auto")
