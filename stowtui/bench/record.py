"""What was measured on one location with one seed."""

from dataclasses import dataclass, field
from enum import StrEnum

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
    tallies: dict[str, int] = field(default_factory=dict)
    """What a mode counts besides time. The report adds them up."""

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
