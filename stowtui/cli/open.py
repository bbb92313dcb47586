"""`stowtui [FILE]`: the terminal interface."""

import filecmp
import os
import sys
from functools import partial
from pathlib import Path
from typing import Annotated, Literal

import typer

from engines.errors import InputError
from stowtui.cli.opening import check_target
from stowtui.cli.options import FILE_HELP, Empty, Force, Output, Reading, Restricted, Solving
from stowtui.document import Document
from stowtui.examples import EXAMPLES, example_named, resolve_path


def open(
    *,
    file: Annotated[Path | None, typer.Argument(metavar="FILE", help=FILE_HELP)] = None,
    empty: Empty = False,
    restricted: Restricted = False,
    output: Output = None,
    record: Annotated[Path | None, typer.Option(metavar="FILE", help="Record the work as a script.")] = None,
    script: Annotated[Path | None, typer.Option(metavar="FILE", help="Step through a script.")] = None,
    force: Force = False,
    ascii_only: Annotated[bool, typer.Option("--ascii", help="Draw with ASCII characters only.")] = False,
    theme: Annotated[
        Literal["dark", "light"] | None, typer.Option(help="For the terminal's background.")
    ] = None,
    reading: Reading,
    solving: Solving,
) -> None:
    """Open the terminal interface (the default command)."""
    reading = reading.for_example(example_named(file) if file else None)
    script = script and resolve_path(script)
    inputs = [*(reading.inputs(file) if file else ()), *([script] if script else ())]
    check_target(output, inputs[1:] if file else inputs, force)
    check_target(record, inputs, force)
    if not (sys.stdin.isatty() and sys.stdout.isatty()) or os.environ.get("TERM") == "dumb":
        if file:
            reading.read(file)  # a fault in the file is the more useful message
        raise InputError(
            "the interface needs a terminal: over SSH use `ssh -t`, or else use replay, check or show"
        )
    from stowtui.ui import Launch, run

    launch = Launch(
        path=file and resolve_path(file),
        read=reading.read if file else partial(_read_from_menu, reading),
        settings=solving.settings(restricted),
        location=reading.location,
        empty=empty,
        output=output,
        record=record,
        script=script,
        ascii=ascii_only,
        theme=theme,
        engine_given=bool(solving.engine or solving.encoding or solving.solver),
        flags=reading.flags() | ({"--empty": ""} if empty else {}),
    )
    raise typer.Exit(run(launch))


def _read_from_menu(reading: Reading, path: Path) -> Document:
    """An example is told by its content, because lost work is restored from a copy of the file."""
    same = (
        example for example in EXAMPLES if path.is_file() and filecmp.cmp(path, example.path, shallow=False)
    )
    return reading.for_example(next(same, None)).read(path)
