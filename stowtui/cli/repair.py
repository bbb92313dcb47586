"""`stowtui repair`."""

import time
from typing import Annotated

import typer

from stowtui.cli.heading import Heading
from stowtui.cli.opening import Saving, open_workspace, require_plan
from stowtui.cli.options import Empty, File, Json, Reading, Solving
from stowtui.cli.output import Exit, say, warn


def repair(
    *,
    file: File,
    as_json: Json = False,
    empty: Empty = False,
    rest: Annotated[
        bool, typer.Option("--rest", help="On a ship, leave the locations that cannot be mended.")
    ] = False,
    restricted: Annotated[bool, typer.Option("--restricted", hidden=True)] = False,
    saving: Saving,
    reading: Reading,
    solving: Solving,
    heading: Heading,
) -> None:
    """Find the valid plan nearest to the stored one."""
    started = time.perf_counter()
    from stowtui.cli.replayer import EXITS, reporter_for
    from stowtui.configurator import commands

    header, command = heading.header(), commands.Repair("rest" if rest else None)
    with open_workspace(file, reading, solving, restricted, empty) as workspace:
        require_plan(workspace.document)
        saving.check(workspace.document, reading.inputs(file))
        outcome, reporter = workspace.apply(command), reporter_for(workspace)
        if outcome.ok:
            saving.save(workspace, header)
        for line in outcome.warning.splitlines() if outcome.ok else [reporter.text(outcome)]:
            warn(line)
        if as_json:
            say(reporter.json(outcome, command, None, started))
        elif outcome.ok:
            say(f"{reporter.text(outcome)}\n{reporter.summary()}")
        left_broken = outcome.ok and reporter.feasible is False
    raise typer.Exit(Exit.REFUSED if left_broken else EXITS[outcome.status])
