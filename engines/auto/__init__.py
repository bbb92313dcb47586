"""The default engine: exact weights, any slot. It loads late, so that `kernel.is_compiled` is quick."""

from __future__ import annotations

from typing import TYPE_CHECKING

from engines.rules.features import Feature

if TYPE_CHECKING:
    from engines.rules.space import Space
    from engines.solving.options import EngineOptions
    from engines.solving.protocol import Engine

SUPPORTS = {Feature.ALLOWANCE}


def create(space: Space, options: EngineOptions) -> Engine:
    from engines.auto.engine import AutoEngine

    return AutoEngine(space, options.seed)
