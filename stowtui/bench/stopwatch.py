"""Wall time, CPU time and peak memory of this process together with its children."""

import os
import time
from contextlib import suppress
from typing import NamedTuple

import psutil

from engines.system import own_peak_bytes, peak_bytes

# Listing children is slower than a quick step, and none starts and does work in less than this.
_RELIST_AFTER_SECONDS = 0.05


class Sample(NamedTuple):
    wall: float
    cpu: float
    settled: bool
    """Whether the answer was complete when the time ended."""


class Stopwatch:
    """Runs from when it is made or restarted."""

    def __init__(self) -> None:
        self._children = psutil.Process().children(recursive=True)
        self.restart()

    def restart(self) -> None:
        self._others = self._children_cpu()
        self._own = time.process_time()
        self._wall = time.perf_counter()

    def sample(self, settled: bool, budget: float = 0.0) -> Sample:
        """An answer that is left open costs its whole budget, however soon the engine gave up."""
        wall, own = time.perf_counter() - self._wall, time.process_time() - self._own
        if wall > _RELIST_AFTER_SECONDS:
            self._children = psutil.Process().children(recursive=True)
        cpu = own + max(0.0, self._children_cpu() - self._others)
        return Sample(wall if settled else max(wall, budget), cpu, settled)

    def _children_cpu(self) -> float:
        ended = os.times()
        seconds = ended.children_user + ended.children_system
        for child in self._children:
            with suppress(psutil.NoSuchProcess):  # it is then among the ended
                seconds += sum(child.cpu_times()[:4])
        return seconds


def peak_megabytes() -> float:
    """The peak of this process, plus the larger of its largest ended child and those that still run."""
    own, ended = (peak / 2**20 for peak in own_peak_bytes())
    return own + max(ended, running_peak_megabytes(psutil.Process().children(recursive=True)))


def running_peak_megabytes(processes: list[psutil.Process]) -> float:
    total = 0
    for process in processes:
        with suppress(psutil.NoSuchProcess, FileNotFoundError, ProcessLookupError):  # it has just ended
            total += peak_bytes(process.pid)
    return total / 2**20
