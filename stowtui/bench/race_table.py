"""Races solvers on dumped queries, and lays the times out as the paper's Table 3."""

import hashlib
from bisect import bisect_left
from collections.abc import Sequence
from itertools import product
from pathlib import Path

from engines.errors import EngineGaveUp
from stowtui.bench.race import SOLVERS, race, read_query
from stowtui.bench.record import Ending, Record
from stowtui.bench.report import Report, table
from stowtui.bench.runner import OnProgress
from stowtui.bench.settings import BenchSettings
from stowtui.bench.stopwatch import Sample
from stowtui.bench.store import Store
from stowtui.formats import printable


def run_races(queries: Sequence[Path], settings: BenchSettings, store: Store, progress: OnProgress) -> Report:
    seconds, named = settings.budget, (settings.options.solver or "").replace(",", " ").split()
    solvers = list(dict.fromkeys(named or SOLVERS))
    times: dict[str, dict[str, float | None]] = {str(query): {} for query in queries}
    crashes = []
    for done, (query, solver) in enumerate(product(queries, solvers)):
        progress(done, len(queries) * len(solvers), f"{query.name} {solver}")
        key = f"{hashlib.sha256(read_query(query)).hexdigest()} {solver} {seconds}"
        if not (record := store.records.get(key)):
            store.add(key, record := _race_once(query, solver, seconds))
        (sample,) = record.series[solver]
        times[str(query)][solver] = sample.wall if sample.settled else None
        if record.faulty:
            crashes.append(record.note)
    remarks = [printable(f"- counted as unsolved: {crash}") for crash in crashes]
    return race_report(times, solvers, seconds) + Report({"crashes": crashes}, remarks)


def race_report(times: dict[str, dict[str, float | None]], solvers: Sequence[str], seconds: float) -> Report:
    limits = [seconds / 30, seconds / 5, seconds]  # the paper's 10, 60 and 300 s, in proportion

    def band(taken: float | None) -> int:
        return len(limits) if taken is None else bisect_left(limits[:-1], taken)

    bands = range(len(limits) + 1)
    counts = {s: [sum(band(row[s]) == n for row in times.values()) for n in bands] for s in solvers}
    best = [min(map(band, row.values())) for row in times.values()]
    open_after = [sum(fastest > n for fastest in best) for n in bands[:-1]]
    lines = table(
        ["Solver", *(f"< {limit:.3g} s" for limit in limits), "Unsolved"],
        *([solver, *row] for solver, row in counts.items()),
        ["Unsolved by all", *open_after, open_after[-1]],
    )
    data = {"limits": limits, "solvers": counts, "unsolved_by_all": open_after, "seconds": times}
    return Report(data, [f"{len(times)} queries, by the time that each solver took", "", *lines])


def _race_once(query: Path, solver: str, seconds: float) -> Record:
    record = Record(str(query), status=Ending.DONE)
    try:
        taken = race(query, solver, seconds)
    except EngineGaveUp as error:
        taken = None
        record.end(Ending.FAILED, str(error))
    spent = seconds if taken is None else taken
    record.add(solver, Sample(spent, spent, settled=taken is not None))
    return record
