"""The SAT engine: one incremental python-sat solver, asked about the values that are still open."""

from engines.rules.features import Feature
from engines.rules.space import Space
from engines.sat.search import SearchEngine
from engines.solving.options import EngineOptions
from engines.solving.protocol import Engine

SUPPORTS = {
    Feature.ALLOWANCE,
    Feature.SECOND_ALLOWANCE,
    Feature.TIE,
    Feature.EXCUSE,
    Feature.EXCUSE_IN_ALLOWANCE,
}


def create(space: Space, options: EngineOptions) -> Engine:
    # Imported here because the SMT engine shares the search and has no use for python-sat.
    from engines.sat.cnf_oracle import CnfOracle

    return SearchEngine(space, CnfOracle(space, options), options)
