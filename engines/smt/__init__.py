"""The SMT engine: the SAT engine's search, with Z3 answering the questions."""

from engines.errors import EngineUnavailable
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
    try:
        import z3  # noqa: F401
    except ImportError as error:
        raise EngineUnavailable(
            "the smt engine needs Z3, which is not installed: run `pip install z3-solver`, "
            "or `pip install '.[smt]'` in stowtui's checkout"
        ) from error
    from engines.smt.z3_oracle import Z3Oracle

    return SearchEngine(space, Z3Oracle(space), options)
