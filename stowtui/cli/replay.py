"""`stowtui replay`."""

import sys
import time
from io import BufferedReader
from pathlib import Path
from typing import Annotated, cast

import typer

from stowtui.cli.opening import Saving, open_location
from stowtui.cli.options import Empty, File, Json, Reading, Restricted, Solving
from stowtui.cli.output import show_progress, warn
from stowtui.examples import resolve_path


def replay(
    *,
    file: File,
    script: Annotated[
        Path,
        typer.Argument(metavar="SCRIPT", help="One command a line; - answers standard input line by line."),
    ],
    as_json: Json = False,
    domains: Annotated[
        bool,
        typer.Option(
            "--domains", help="Add the valid and undecided slots of each container; implies --json."
        ),
    ] = False,
    empty: Empty = False,
    restricted: Restricted = False,
    saving: Saving,
    reading: Reading,
    solving: Solving,
) -> None:
    """Apply a script to a location."""
    started = time.perf_counter()
    from stowtui.cli.replayer import Replayer
    from stowtui.configurator import Configurator
    from stowtui.configurator.scripts import read_script, stream_lines

    path = None if str(script) == "-" else resolve_path(script)
    lines = read_script(path) if path else stream_lines(cast(BufferedReader, sys.stdin.buffer))
    document, location = open_location(file, reading)
    saving.check(document, [*reading.inputs(file), resolve_path(script)])
    settings = solving.settings(restricted)
    with Configurator(location, settings, empty=empty, on_progress=show_progress) as configurator:
        configurator.use_engine(settings.options)  # one that is unavailable fails here
        replayer = Replayer(configurator, path and script, as_json or domains, domains)
        status = replayer.play(lines, started)
    if not replayer.stopped:
        saving.save(document, configurator.state)
    elif saving.output or saving.change_list:
        warn("the script stopped, so nothing was written")
    raise typer.Exit(status)
