"""Keeps slow queries as DIMACS files, for racing solvers on them."""

import hashlib
import os
from collections.abc import Sequence
from pathlib import Path

from engines.errors import InputError

SLOW_SECONDS = 1.0


class QueryDump:
    def __init__(self, folder: Path, description: str) -> None:
        self._folder = folder
        self._description = description
        self._lines: list[str] = []

    def record(self, clauses: Sequence[Sequence[int]]) -> None:
        self._lines += (f"{' '.join(map(str, clause))} 0\n" for clause in clauses)

    def write(self, variable_count: int, assumptions: Sequence[int], answer: bool | None) -> None:
        """Write all clauses so far, with the assumptions as unit clauses. The name comes from the content."""
        lines = [*self._lines, *(f"{literal} 0\n" for literal in assumptions)]
        body = f"p cnf {variable_count} {len(lines)}\n{''.join(lines)}"
        verdict = {True: "satisfiable", False: "unsatisfiable", None: "undecided"}[answer]
        path = self._folder / f"query-{hashlib.sha256(body.encode()).hexdigest()[:16]}.cnf"
        unfinished = path.with_suffix(f".{os.getpid()}.part")
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            unfinished.write_text(f"c stowtui, {self._description}: {verdict}\n{body}", encoding="ascii")
            unfinished.replace(path)
        except OSError as error:
            raise InputError(f"cannot write a query to {self._folder}: {error.strerror}") from error
