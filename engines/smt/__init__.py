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

_OLDEST_Z3 = (4, 12, 4)  # those before it import packages that they do not install


def create(space: Space, options: EngineOptions) -> Engine:
    try:
        import z3

        version = tuple(z3.get_version()[:3])
    except Exception as error:  # a Z3 that cannot find its library raises an exception of its own
        missing = isinstance(error, ModuleNotFoundError) and error.name == "z3"
        raise _unavailable(
            "is not installed" if missing else f"is installed and does not load ({error})"
        ) from error
    if version < _OLDEST_Z3:
        raise _unavailable(f"is at {_dotted(version)}")
    from engines.smt.z3_oracle import Z3Oracle

    return SearchEngine(space, Z3Oracle(space), options)


def _unavailable(state: str) -> EngineUnavailable:
    return EngineUnavailable(
        f"the smt engine needs Z3 {_dotted(_OLDEST_Z3)} or later, and Z3 {state}: "
        "run `pip install --upgrade z3-solver`, or `pip install '.[smt]'` in stowtui's checkout"
    )


def _dotted(version: tuple[int, ...]) -> str:
    return ".".join(map(str, version))
