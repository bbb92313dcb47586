"""The figures of a run. Steps are pooled over all cases, and none is left out."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from stowtui.bench.record import Record
from stowtui.bench.second_opinion import SAME_STATES
from stowtui.bench.stopwatch import Sample

_RANKS = {"median": 50, "p90": 90, "p95": 95, "p99": 99, "max": 100}


@dataclass(frozen=True)
class Figures:
    count: int
    settled: float
    """The share that was fully decided."""
    wall_ms: dict[str, float]
    cpu_ms: dict[str, float]

    @classmethod
    def of(cls, samples: Sequence[Sample]) -> "Figures":
        wall, cpu, settled = zip(*samples, strict=True)
        return cls(len(samples), sum(settled) / len(samples), _spread(wall), _spread(cpu))


def pooled(records: Iterable[Record]) -> dict[str, Figures]:
    series: dict[str, list[Sample]] = defaultdict(list)
    for record in records:
        for name, samples in record.series.items():
            series[name] += samples
    return {name: Figures.of(samples) for name, samples in series.items() if samples}


def totals(records: Sequence[Record]) -> dict[str, Any]:
    series = pooled(records)
    speedup = None
    if "baseline" in series and SAME_STATES in series:
        speedup = round(series["baseline"].wall_ms["median"] / series[SAME_STATES].wall_ms["median"], 1)
    return {
        "cases": len(records),
        "statuses": dict(Counter(record.status.value for record in records)),
        "peak_mb": round(max((record.megabytes for record in records), default=0)),
        "compared": sum(record.compared for record in records),
        "disagreements": sum(record.disagreements for record in records),
        "baseline_speedup": speedup,
        "series": series,
    }


def _spread(seconds: Sequence[float]) -> dict[str, float]:
    """Percentiles by nearest rank, so each is a time that was measured."""
    ordered = sorted(seconds)
    ranks = {name: ordered[math.ceil(len(ordered) * rank / 100) - 1] for name, rank in _RANKS.items()}
    return {name: round(1e3 * s, 3) for name, s in {"mean": sum(ordered) / len(ordered), **ranks}.items()}
