"""The BDD engine: a diagram for each stack, joined by diagrams of how many containers each stack takes."""

from engines.bdd.engine import BddEngine
from engines.rules.space import Feature, Space
from engines.solving.options import EngineOptions
from engines.solving.registry import require_support

SUPPORTS: set[Feature] = set()


def create(space: Space, options: EngineOptions) -> BddEngine:
    require_support(space, "bdd", SUPPORTS)  # `compile` comes here without the registry
    return BddEngine(space, options)
