"""The default engine: exact weights, any slot."""

from engines.auto.engine import AutoEngine
from engines.rules.space import Space
from engines.solving.options import EngineOptions
from engines.solving.protocol import Engine


def create(space: Space, options: EngineOptions) -> Engine:
    return AutoEngine(space, options.seed)
