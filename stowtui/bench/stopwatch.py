"""Wall time, CPU time and peak memory of this process together with its children."""

import os
import re
import resource
import sys
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

import psutil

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
    unit = 1 if sys.platform == "darwin" else 1024
    own, ended = (
        resource.getrusage(who).ru_maxrss * unit / 2**20
        for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN)
    )
    return own + max(ended, running_peak_megabytes(psutil.Process().children(recursive=True)))


def running_peak_megabytes(processes: list[psutil.Process]) -> float:
    total = 0
    for process in processes:
        with suppress(psutil.NoSuchProcess, FileNotFoundError, ProcessLookupError):  # it has just ended
            total += _peak_bytes(process)
    return total / 2**20


def _peak_bytes(process: psutil.Process) -> int:
    """Only Linux tells the peak of another process; elsewhere its present size must do."""
    if sys.platform != "linux":
        return int(process.memory_info().rss)
    peak = re.search(rb"VmHWM:\s*([0-9]+)", Path(f"/proc/{process.pid}/status").read_bytes())
    return 1024 * int(peak[1]) if peak else 0
