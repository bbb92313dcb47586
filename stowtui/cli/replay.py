"""`stowtui replay`."""

import sys
import time
from io import BufferedReader
from pathlib import Path
from typing import Annotated, cast

import typer

from stowtui.cli.opening import Saving, open_workspace
from stowtui.cli.options import Empty, File, Json, Reading, Restricted, Solving
from stowtui.cli.output import warn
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
    from stowtui.configurator.scripts import read_script, stream_lines

    path = None if str(script) == "-" else resolve_path(script)
    lines = read_script(path) if path else stream_lines(cast(BufferedReader, sys.stdin.buffer))
    with open_workspace(file, reading, solving.settings(restricted), empty) as workspace:
        saving.check(workspace.document, [*reading.inputs(file), resolve_path(script)])
        configurator = workspace.open()
        configurator.use_engine(workspace.settings.options)  # one that is unavailable fails here
        replayer = Replayer(configurator, path and script, as_json or domains, domains)
        status = replayer.play(lines, started)
    if not replayer.stopped:
        saving.save(workspace)
    elif saving.output or saving.change_list:
        warn("the script stopped, so nothing was written")
    raise typer.Exit(status)
