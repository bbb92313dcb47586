"""`stowtui replay`."""

import sys
import time
from dataclasses import replace
from io import BufferedReader
from pathlib import Path
from typing import Annotated, cast

import typer

from engines.solving.budget import Budget
from stowtui.cli.heading import Heading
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
    heading: Heading,
) -> None:
    """Apply a script to a location or to the whole ship."""
    started = time.perf_counter()
    from stowtui.cli.replayer import Replayer
    from stowtui.configurator.scripts import read_script, stream_lines

    path = None if str(script) == "-" else resolve_path(script)
    lines = read_script(path) if path else stream_lines(cast(BufferedReader, sys.stdin.buffer))
    header = heading.header()
    with open_workspace(file, reading, solving, restricted, empty) as workspace:
        saving.check(workspace.document, [*reading.inputs(file), resolve_path(script)])
        workspace.settings = replace(workspace.settings, script_folder=path and path.parent)
        if workspace.first_location:
            workspace.open().settings = workspace.settings
            workspace.open().use_engine(workspace.settings.options)  # one that is unavailable fails here
        elif domains:
            warn("--domains is for a location; on the whole ship, `where` lists a container's slots")
        if not workspace.first_location and (not path or any("where" in line.lower() for line in lines)):
            workspace.warm(Budget(workspace.settings.seconds))
        replayer = Replayer(workspace, path and script, as_json or domains, domains)
        status = replayer.play(lines, started)
    if not replayer.stopped:
        saving.save(workspace, header)
    elif saving.output or saving.change_list:
        warn("the script stopped, so nothing was written")
    raise typer.Exit(status)
