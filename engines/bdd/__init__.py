"""The BDD engine: a diagram for each stack, joined by diagrams of how many containers each stack takes."""

from engines.bdd.engine import BddEngine
from engines.rules.features import Feature, require_support
from engines.rules.space import Space
from engines.solving.options import EngineOptions

SUPPORTS = {Feature.EXCUSE}


def create(space: Space, options: EngineOptions) -> BddEngine:
    require_support("bdd", space.features, SUPPORTS)  # `compile` comes here without the registry
    return BddEngine(space, options)
