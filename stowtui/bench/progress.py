"""Progress on standard error: a bar on a terminal, and otherwise a line now and then."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager

from rich.console import Console
from rich.progress import BarColumn, MofNCompleteColumn, Progress, TextColumn, TimeElapsedColumn

from stowtui.bench.runner import OnProgress
from stowtui.formats import printable

_LINE_EVERY_SECONDS = 10


@contextmanager
def showing_progress() -> Iterator[OnProgress]:
    if not sys.stderr.isatty():
        yield _lines()
        return
    columns = BarColumn(20), MofNCompleteColumn(), TimeElapsedColumn()
    name = TextColumn("Ctrl-C stops  {task.description}", markup=False)
    with Progress(*columns, name, console=Console(stderr=True), transient=True, refresh_per_second=2) as bar:
        task = bar.add_task("", total=None)
        yield lambda done, total, name: bar.update(
            task, completed=done, total=total, description=printable(name)[-28:]
        )


def _lines() -> OnProgress:
    last = time.monotonic()

    def show(done: int, total: int, name: str) -> None:
        nonlocal last
        if time.monotonic() - last >= _LINE_EVERY_SECONDS:
            last = time.monotonic()
            print(f"{done}/{total} {printable(name)}", file=sys.stderr, flush=True)

    return show
