"""What was measured on one location with one seed."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Any

from stowtui.bench.stopwatch import Sample

FIRST, STEP, UNDO = "first answer", "step", "undo"


class Ending(StrEnum):
    RUNNING = "running"
    DONE = "done"
    INFEASIBLE = "infeasible"
    SKIPPED = "skipped"
    CAPPED = "capped"
    TIME = "time"
    MEMORY = "memory"
    FAILED = "failed"
    WRONG = "wrong"


@dataclass
class Record:
    name: str
    seed: int = 0
    cells: int = 0
    containers: int = 0
    classes: int = 0
    status: Ending = Ending.RUNNING
    note: str = ""
    series: dict[str, list[Sample]] = field(default_factory=dict)
    megabytes: float = 0.0
    compared: int = 0
    """Answers of the baseline and the second engine that were set beside the engine's."""
    disagreements: int = 0

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Record:
        series = {
            name: [Sample(float(wall), float(cpu), bool(settled)) for wall, cpu, settled in rows]
            for name, rows in data["series"].items()
        }
        return replace(cls(**data), status=Ending(data["status"]), series=series)

    def add(self, series: str, sample: Sample) -> None:
        self.series.setdefault(series, []).append(sample)

    def end(self, status: Ending, note: str = "") -> None:
        self.status, self.note = status, note

    @property
    def faulty(self) -> bool:
        """An engine crashed or was caught in a wrong answer."""
        return self.status in (Ending.FAILED, Ending.WRONG) or self.disagreements > 0

    @property
    def size(self) -> tuple[int, int, int]:
        return self.cells, self.containers, self.classes

    @property
    def answers(self) -> list[Sample]:
        """One for each state of the walk."""
        return self.series.get(FIRST, []) + self.series.get(STEP, [])


def in_full(sample: Sample, budget: float) -> Sample:
    """An answer that is left open costs its whole budget, however soon the engine gave up."""
    return sample if sample.settled else sample._replace(wall=max(sample.wall, budget))
