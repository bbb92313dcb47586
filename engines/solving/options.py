"""The settings of the engines. This imports nothing heavy, so that the command line can name them."""

from dataclasses import dataclass
from pathlib import Path

ENGINES = ("auto", "bdd", "sat", "smt")
ENCODINGS = ("direct", "log", "order", "compact", "appendix")
SAVINGS = ("refusals", "witnesses", "branching")


@dataclass(frozen=True)
class EngineOptions:
    engine: str = "auto"
    seed: int = 0

    encoding: str | None = None
    """For `sat`, as are the next four. None takes the one that measures best."""
    magnitude: int = 3
    solver: str | None = None
    savings_off: frozenset[str] = frozenset()
    dump_folder: Path | None = None
    """Where slow queries are written as DIMACS."""

    compile_seconds: float = 120.0
    """For `bdd`, as are the next two."""
    compile_megabytes: int = 8192
    cache_folder: Path | None = None
    """Where compiled diagrams are kept; None keeps none."""
