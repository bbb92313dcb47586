"""The BDD engine: a diagram for each stack, joined by diagrams of how many containers each stack takes."""

from engines.bdd.engine import BddEngine
from engines.rules.space import Feature, Space
from engines.solving.options import EngineOptions

SUPPORTS: set[Feature] = set()


def create(space: Space, options: EngineOptions) -> BddEngine:
    return BddEngine(space, options)
