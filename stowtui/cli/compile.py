"""`stowtui compile`."""

import sys
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from engines.errors import EngineGaveUp, InputError
from engines.solving.budget import Budget
from engines.solving.options import EngineOptions
from stowtui.cli.opening import remarks
from stowtui.cli.options import Groups, Json, Reading, Solving
from stowtui.cli.output import Exit, say, say_json, warn
from stowtui.document import Location

if TYPE_CHECKING:
    from engines.solving.protocol import OnProgress

Status = Literal["compiled", "cached", "gave up", "error"]

_EXITS = {"error": Exit.BAD_INPUT, "gave up": Exit.UNDECIDED}


@dataclass(frozen=True)
class _Result:
    file: str
    location: str | None
    status: Status
    error: str | None = None
    feasible: bool | None = None
    nodes: int | None = None
    seconds: float | None = None
    engine: str | None = None
    entry: str | None = None


def compile(
    *,
    files: Annotated[
        list[Path],
        typer.Argument(metavar="FILE...", help="Locations, vessels, or folders of them.", show_default=False),
    ],
    groups: Groups = None,
    compile_seconds: Annotated[
        float,
        typer.Option("--compile-seconds", "--budget", min=0, metavar="SECONDS", help="Cap on each compile."),
    ] = EngineOptions.compile_seconds,
    compile_megabytes: Annotated[
        int, typer.Option(min=1, metavar="MB", help="Memory cap on each compile.")
    ] = EngineOptions.compile_megabytes,
    as_json: Json = False,
    reading: Reading,
) -> None:
    """Compile BDDs into the cache, so that --engine bdd opens at once."""
    options = Solving(
        engine="bdd", compile_seconds=compile_seconds, compile_megabytes=compile_megabytes
    ).options()
    results = []
    for result in _results(files, reading, groups, options):
        results.append(result)
        _report(result, as_json)
    statuses = Counter(result.status for result in results)
    if not as_json and statuses.keys() & {"compiled", "cached"}:
        say(f"{', '.join(f'{n} {status}' for status, n in statuses.items())}; kept in {options.cache_folder}")
    for status, code in _EXITS.items():
        if status in statuses:
            raise typer.Exit(code)
    if any(result.feasible is False for result in results):
        raise typer.Exit(Exit.REFUSED)


def _results(
    paths: list[Path], reading: Reading, groups: int | None, options: EngineOptions
) -> Iterator[_Result]:
    """One bad file or location does not stop the others."""
    for file in [file for path in paths for file in _files(path)]:
        try:
            locations = _locations(file, reading)
        except InputError as error:
            yield _Result(str(file), None, "error", str(error))
            continue
        for location in locations:
            failed = _Result(str(file), location.name, "error")
            try:
                yield _compile(file, location, groups, options)
            except InputError as error:
                yield replace(failed, error=str(error))
            except EngineGaveUp as error:
                yield replace(failed, status="gave up", error=str(error))


def _files(path: Path) -> list[Path]:
    try:
        if not path.is_dir():
            return [path]
        files = sorted(file for file in path.iterdir() if file.is_file() and not file.name.startswith("."))
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from error
    if not files:
        raise InputError(f"there are no files in {path}")
    return files


def _locations(file: Path, reading: Reading) -> tuple[Location, ...]:
    from stowtui.vessel import select_location

    document = reading.read(file)
    for remark in remarks(document):
        warn(f"{file}: {remark}")
    if reading.location is None and document.locations:
        return document.locations
    return (select_location(document, reading.location),)


def _compile(file: Path, location: Location, groups: int | None, options: EngineOptions) -> _Result:
    from engines.bdd import create
    from stowtui.configurator.prepared_problem import PreparedProblem

    started = time.monotonic()
    with closing(create(PreparedProblem(location.problem, groups).space, options)) as engine:
        with _progress(f"{file.name} {location.name}") as on_progress:
            engine.prepare(Budget.unlimited(), on_progress)
        session = engine.session
        assert session.compiled and session.entry
        if error := session.cache_error:
            raise InputError(f"cannot write to {options.cache_folder}: {error.strerror or error}")
        return _Result(
            str(file),
            location.name,
            "cached" if session.from_cache else "compiled",
            feasible=engine.examine({}, engine.space.mask(), Budget.unlimited()).feasible,
            nodes=len(session.compiled.nodes),
            seconds=round(time.monotonic() - started, 3),
            engine=engine.label,
            entry=str(session.entry.path),
        )


@contextmanager
def _progress(name: str) -> Iterator["OnProgress"]:
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    from stowtui.formats import printable

    columns = (
        TextColumn("{task.description}", markup=False),
        BarColumn(),
        TaskProgressColumn(),
        TimeElapsedColumn(),
    )
    console = Console(stderr=True)
    with Progress(
        *columns, console=console, transient=True, refresh_per_second=2, disable=not sys.stderr.isatty()
    ) as bar:
        task = bar.add_task(printable(name), total=1)
        yield lambda doing, share: bar.update(
            task, description=f"{printable(name)}: {doing} (Ctrl-C cancels)", completed=share
        )


def _report(result: _Result, as_json: bool) -> None:
    name = f"{result.file}, location {result.location}"
    if result.error:
        warn(result.error if result.location is None else f"{name}: {result.error}")
    if as_json:
        say_json(asdict(result))
    elif not result.error:
        verdict = "" if result.feasible else ", no valid plan"
        figures = f"{result.nodes:,} nodes, {result.seconds:.2f} s"
        say(f"{name}: {result.status} ({result.engine}), {figures}{verdict}")
