"""`stowtui bench`."""

import sys
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from stowtui.bench.settings import RACE, BenchSettings
from stowtui.cli.bench_options import Measuring
from stowtui.cli.opening import check_target, mention_slow_kernel
from stowtui.cli.options import Force, Json, Reading, Solving
from stowtui.cli.output import Exit, safe, say, show_progress, warn
from stowtui.examples import resolve_path

_LINE_EVERY_SECONDS = 10  # of progress, where there is no terminal to redraw


def bench(
    paths: Annotated[
        list[Path], typer.Argument(metavar="PATH...", help="Files, folders or the names of examples.")
    ],
    measuring: Measuring,
    solving: Solving,
    reading: Reading,
    walks: Annotated[int, typer.Option(min=1, max=1000, metavar="N", help="Seeds for each location.")] = 1,
    jobs: Annotated[int, typer.Option("-j", "--jobs", min=1, metavar="N", help="Locations at once.")] = 1,
    table: Annotated[int | None, typer.Option(metavar="1|2|4", help="Fill this table of the paper.")] = None,
    columns: Annotated[
        str, typer.Option(metavar="N,N", help="The table's numbers of groups.")
    ] = "5,6,7,8,9,10",
    results: Annotated[
        Path | None, typer.Option(metavar="FILE", help="Keep results here as they come, and resume from it.")
    ] = None,
    per_file: Annotated[bool, typer.Option("--per-file", help="Add a row for each location.")] = False,
    as_json: Json = False,
    output: Annotated[
        Path | None,
        typer.Option("-o", "--output", metavar="FILE", help="Also write the report here; .json gives JSON."),
    ] = None,
    force: Force = False,
) -> None:
    """Measure an engine on seeded random walks from empty to a full plan."""
    from stowtui.bench.cases import gather_cases, list_files
    from stowtui.bench.paper import PaperTable
    from stowtui.bench.race_table import run_races
    from stowtui.bench.report import run_report
    from stowtui.bench.runner import run_cases
    from stowtui.bench.store import Store
    from stowtui.formats import write_atomically

    paths = [path if path.is_dir() else resolve_path(path) for path in paths]
    settings = measuring.settings(solving)
    paper = None if table is None else PaperTable.parse(table, columns)
    if paper:
        settings = paper.adapt(settings)
    files = list_files(paths, "*.cnf" if settings.mode == RACE else "*")
    check_target(results, [], force)
    check_target(output, [*files, *reading.inputs(files[0]), *filter(None, [results])], force)
    if settings.mode != RACE:
        _check_engine_options(settings)
        cases, refused = gather_cases(paths, reading.read, reading.location, settings, walks)
        cases = paper.select(cases) if paper else cases
        mention_slow_kernel()
    store = Store(results)
    if store.damaged:
        warn(f"{results}: damaged lines are ignored ({store.damaged})")

    if settings.mode == RACE:
        records, report = [], run_races(files, settings, store, _progress())
    else:
        records = run_cases(cases, jobs, store, _progress())
        report = run_report([*records, *refused], settings, per_file)
        if paper:
            report = paper.report(records) + report

    say(report.as_json() if as_json else report.as_text())
    if output:
        text = report.as_json() if as_json or output.suffix.lower() == ".json" else report.as_text()
        write_atomically(output, f"{text}\n".encode())
    if any(record.faulty for record in records):
        raise typer.Exit(Exit.REFUSED)


def _check_engine_options(settings: BenchSettings) -> None:
    """A missing engine or solver is one error now, and not one for each file."""
    from engines.problem.generator import generate
    from engines.rules.space import Space
    from engines.solving.registry import create_engine

    space = Space(generate(cells=1, containers=1, groups=1, seed=0)[0])
    for name in filter(None, (settings.options.engine, settings.cross_check)):
        create_engine(space, replace(settings.options, engine=name)).close()


def _progress() -> Callable[[int, int, str], None]:
    started = last = time.monotonic()

    def show(done: int, total: int, name: str) -> None:
        nonlocal last
        now, name = time.monotonic(), safe(name).replace("\n", " ")
        show_progress(f"{now - started:.0f} s, {name[-28:]}, {done}/{total}", done / total)
        if now - last >= _LINE_EVERY_SECONDS and not sys.stderr.isatty():
            last = now
            warn(f"{done}/{total} {name}")

    return show
