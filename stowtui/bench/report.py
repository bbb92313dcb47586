"""A run as tables for people and as JSON. Steps are pooled over all cases, and none is left out."""

import json
import math
import os
import platform
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import asdict, dataclass, is_dataclass
from typing import Any

from stowtui.bench.record import FIRST, STEP, Ending, Record
from stowtui.bench.second_opinion import SAME_STATES
from stowtui.bench.settings import BenchSettings
from stowtui.bench.stopwatch import Sample
from stowtui.formats import printable
from stowtui.text import padded

_RANKS = {"median": 50, "p90": 90, "p95": 95, "p99": 99, "max": 100}


@dataclass(frozen=True)
class Report:
    data: dict[str, Any]
    lines: list[str]

    def as_json(self) -> str:
        return json.dumps({"version": 1, **self.data}, default=_plain)

    def as_text(self) -> str:
        return "\n".join(self.lines).rstrip()

    def __add__(self, other: "Report") -> "Report":
        return Report(self.data | other.data, [*self.lines, "", *other.lines])


@dataclass(frozen=True)
class Figures:
    count: int
    settled: float
    """The share that was fully decided."""
    wall_ms: dict[str, float]
    cpu_ms: dict[str, float]


def table(*rows: Sequence[object]) -> list[str]:
    """Aligned columns under a header, which also read as Markdown."""
    cells = [[printable(str(cell)).replace("|", "\\|") for cell in row] for row in rows]
    header, *body = padded(cells, right=range(1, len(cells[0])), least=2)
    rule = ["-" * len(header[0]), *("-" * (len(name) - 1) + ":" for name in header[1:])]
    return [f"| {' | '.join(row)} |" for row in (header, rule, *body)]


def run_report(records: Sequence[Record], settings: BenchSettings, per_file: bool) -> Report:
    summary = totals(records)
    lines = [_heading(settings), "", *_series_tables(summary["series"])]
    if per_file:
        header = "location", "seed", "cells", "cont.", "classes", "status", "first ms", "steps", "median ms"
        lines += [*table((*header, "max ms", "MB"), *map(_case_row, records)), ""]
    statuses = ", ".join(f"{count} {status}" for status, count in summary["statuses"].items())
    lines.append(f"{len(records)} in all: {statuses}. Peak memory {summary['peak_mb']} MB.")
    if settings.baseline or settings.cross_check:
        lines.append(f"{summary['disagreements']} disagreements in {summary['compared']} compared answers.")
    if summary["baseline_speedup"] is not None:
        lines.append(f"The baseline's median is {summary['baseline_speedup']:g} times the engine's.")
    lines += (f"{name}: {count}" for name, count in summary["tallies"].items())
    lines += map(printable, filter(None, map(_remark, records)))
    machine = {"cores": os.cpu_count(), "system": platform.platform(), "python": platform.python_version()}
    cases = [asdict(record) | {"series": pooled([record])} for record in records]
    return Report({"settings": settings, "machine": machine, **summary, "locations": cases}, lines)


def pooled(records: Iterable[Record]) -> dict[str, Figures]:
    series: dict[str, list[Sample]] = defaultdict(list)
    for record in records:
        for name, samples in record.series.items():
            series[name] += samples
    return {name: _figures(samples) for name, samples in series.items() if samples}


def totals(records: Sequence[Record]) -> dict[str, Any]:
    series = pooled(records)
    tallies: Counter[str] = Counter()
    for record in records:
        tallies.update(record.tallies)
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
        "tallies": dict(tallies),
        "series": series,
    }


def _figures(samples: Sequence[Sample]) -> Figures:
    wall, cpu, settled = zip(*samples, strict=True)
    return Figures(len(samples), sum(settled) / len(samples), _spread(wall), _spread(cpu))


def _spread(seconds: Sequence[float]) -> dict[str, float]:
    """Percentiles by nearest rank, so each is a time that was measured."""
    ordered = sorted(seconds)
    ranks = {name: ordered[math.ceil(len(ordered) * rank / 100) - 1] for name, rank in _RANKS.items()}
    return {name: round(1e3 * s, 3) for name, s in {"mean": sum(ordered) / len(ordered), **ranks}.items()}


def _heading(settings: BenchSettings) -> str:
    options = settings.options
    facts = [
        f"mode {settings.mode}",
        f"engine {options.engine}",
        options.encoding,
        options.solver,
        *(f"no saving {name}" for name in sorted(options.savings_off)),
        "restricted" if settings.restricted else None,
        f"{settings.groups} groups" if settings.groups else "exact weights",
        *(f"without {name}" for name in sorted(settings.without)),
        f"{settings.budget:g} s a step",
        f"{options.compile_seconds:g} s and {options.compile_megabytes} MB a compile"
        if "bdd" in (options.engine, settings.cross_check)
        else None,
        f"seed {options.seed}",
    ]
    return ", ".join(filter(None, facts))


def _series_tables(series: dict[str, Figures]) -> list[str]:
    if not series:
        return []
    ranks = list(next(iter(series.values())).wall_ms)
    wall = [
        # Rounded down, so that 100% means all.
        (name, f.count, f"{math.floor(f.settled * 1e4) / 100:g}%", *map(_ms, f.wall_ms.values()))
        for name, f in series.items()
    ]
    cpu = [(name, *map(_ms, f.cpu_ms.values())) for name, f in series.items()]
    return [*table(("wall ms", "count", "decided", *ranks), *wall), "", *table(("CPU ms", *ranks), *cpu), ""]


def _case_row(record: Record) -> list[object]:
    series = pooled([record])
    first, step = series.get(FIRST), series.get(STEP)
    return [
        *(record.name, record.seed, record.cells, record.containers, record.classes, record.status),
        _ms(first.wall_ms["max"]) if first else "",
        *((step.count, _ms(step.wall_ms["median"]), _ms(step.wall_ms["max"])) if step else (0, "", "")),
        round(record.megabytes),
    ]


def _remark(record: Record) -> str | None:
    undecided = sum(not sample.settled for sample in record.answers)
    facts = [
        record.note,
        f"{undecided} of {len(record.answers)} answers undecided" if undecided else "",
        f"{record.disagreements} disagreements" if record.disagreements else "",
    ]
    if record.status is Ending.DONE and not any(facts):
        return None
    return ": ".join(filter(None, [f"- {record.status}", record.name, "; ".join(filter(None, facts))]))


def _ms(value: float) -> str:
    return f"{value:.{2 if value < 1 else 1 if value < 100 else 0}f}"


def _plain(value: object) -> object:
    if is_dataclass(value):
        return vars(value)
    return sorted(value) if isinstance(value, frozenset) else str(value)
