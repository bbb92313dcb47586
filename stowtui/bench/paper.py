"""The paper's Tables 1, 2 and 4: which cases fill them, and the results in their layout."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from engines.errors import InputError
from stowtui.bench.cases import Case
from stowtui.bench.record import STEP, Ending, Record
from stowtui.bench.report import Report, table
from stowtui.bench.settings import BenchSettings

GROUPS = (5, 6, 7, 8, 9, 10)

# Cells, and the numbers of containers for each
_FREE_ROWS = {n: range(5, n, 5) for n in (14, 24, 34)} | {n: range(10, n, 10) for n in (44, 55, 66, 77)}
_RESTRICTED_ROWS = {
    **{cells: range(10, cells, 10) for cells in (24, 34, 44)},
    55: (10, 30, 50),
    66: (20, 40, 60),
    88: (30, 50, 70, 90),
    110: (30, 50, 70, 90, 110),
    132: (50, 70, 90, 110, 130),
    154: (50, 70, 90, 110, 130, 150),
}
# Each table's rows, and how many of them the paper finished with 5 to 10 groups.
_TABLES: dict[int, tuple[Mapping[int, Sequence[int]], tuple[int, ...]]] = {
    1: (_FREE_ROWS, (34, 32, 26, 24, 20, 20)),
    2: (_FREE_ROWS, (18, 20, 18, 14, 14, 12)),
    4: (_RESTRICTED_ROWS, (23, 20, 18, 16, 19, 17)),
}
_WORDS = {Ending.MEMORY: "Mem", Ending.TIME: "Time"}


@dataclass(frozen=True)
class PaperTable:
    number: int
    columns: tuple[int, ...]

    @classmethod
    def parse(cls, number: int, columns: str) -> "PaperTable":
        words = set(columns.replace(",", " ").split())
        if number not in _TABLES:
            raise InputError(f"--table takes 1, 2 or 4, not {number}; for Table 3 use --mode race")
        if not words or not words <= set(map(str, GROUPS)):
            raise InputError(f"--columns takes numbers of groups from 5 to 10, such as 5,10, not '{columns}'")
        return cls(number, tuple(sorted(map(int, words))))

    def adapt(self, settings: BenchSettings) -> BenchSettings:
        """As in the paper, a file ends at its first time-out, and Table 4 is in restricted mode."""
        if settings.mode != "walk":
            raise InputError(f"--table is filled by walks, and not by --mode {settings.mode}")
        restricted = settings.restricted or _TABLES[self.number][0] is _RESTRICTED_ROWS
        return replace(settings, restricted=restricted, stop_at_timeout=True)

    @property
    def rows(self) -> list[tuple[int, int]]:
        return [(cells, count) for cells, counts in _TABLES[self.number][0].items() for count in counts]

    def select(self, cases: Sequence[Case]) -> list[Case]:
        wanted = {_size(row, groups) for row in self.rows for groups in self.columns}
        chosen = [case for case in cases if case.new_record().size in wanted]
        if not chosen:
            raise InputError(f"no file has the cells, containers and classes of a row of Table {self.number}")
        return chosen

    def report(self, records: Sequence[Record]) -> Report:
        results = {
            row: {g: _result([r for r in records if r.size == _size(row, g)]) for g in self.columns}
            for row in self.rows
        }
        walked = {g: sum(row[g]["result"] == "done" for row in results.values()) for g in self.columns}
        paper = {g: _TABLES[self.number][1][GROUPS.index(g)] for g in self.columns}
        body = [[*row, *(text for r in got.values() for text in _texts(r))] for row, got in results.items()]
        foot = [
            [name, "", *(text for count in counts.values() for text in (f"{count}/{len(results)}", ""))]
            for name, counts in (("walked", walked), ("paper", paper))
        ]
        header = ["Cel.", "Cnt.", *(f"{g}: {name}" for g in self.columns for name in ("Mean", "Max"))]
        rows = [{"cells": c, "containers": n, "groups": groups} for (c, n), groups in results.items()]
        data = {"number": self.number, "rows": rows, "walked": walked, "paper_walked": paper}
        heading = f"Table {self.number}: seconds a step, by number of groups"
        return Report({"table": data}, [heading, "", *table(header, *body, *foot)])


def _size(row: tuple[int, int], groups: int) -> tuple[int, int, int]:
    """Five containers make at most five groups, so that one file serves every column."""
    return *row, min(groups, row[1])


def _result(records: Sequence[Record]) -> dict[str, Any]:
    if not records:
        return {"result": "-"}
    for record in records:
        if record.status is not Ending.DONE:
            return {"result": _WORDS.get(record.status, record.status.title())}
        if not all(sample.settled for sample in record.answers):
            return {"result": _WORDS[Ending.TIME]}
    seconds = [sample.wall for record in records for sample in record.series.get(STEP, [])] or [0.0]
    return {"result": "done", "mean": sum(seconds) / len(seconds), "max": max(seconds)}


def _texts(result: dict[str, Any]) -> tuple[str, str]:
    if result["result"] != "done":
        return result["result"], ""
    return f"{result['mean']:.3f}", f"{result['max']:.3f}"
