"""The BDD engine: a diagram for each stack, joined by diagrams of how many containers each stack takes."""

from engines.bdd.engine import BddEngine
from engines.options import EngineOptions
from engines.space import Space


def create(space: Space, options: EngineOptions) -> BddEngine:
    return BddEngine(space, options)
