"""The default engine: exact weights, any slot."""

from engines.auto.engine import AutoEngine
from engines.options import EngineOptions
from engines.protocol import Engine
from engines.space import Space


def create(space: Space, options: EngineOptions) -> Engine:
    return AutoEngine(space, options.seed)
