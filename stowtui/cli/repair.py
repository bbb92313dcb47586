"""`stowtui repair`."""

import time
from typing import Annotated

import typer

from stowtui.cli.opening import Saving, open_workspace
from stowtui.cli.options import Empty, File, Json, Reading, Solving
from stowtui.cli.output import say, warn


def repair(
    *,
    file: File,
    as_json: Json = False,
    empty: Empty = False,
    restricted: Annotated[bool, typer.Option("--restricted", hidden=True)] = False,
    saving: Saving,
    reading: Reading,
    solving: Solving,
) -> None:
    """Find the valid plan nearest to the stored one."""
    started = time.perf_counter()
    from stowtui.cli.replayer import EXITS
    from stowtui.cli.step_json import step_json
    from stowtui.cli.step_text import outcome_text, state_text
    from stowtui.configurator import commands

    with open_workspace(file, reading, solving.settings(restricted), empty) as workspace:
        saving.check(workspace.document, reading.inputs(file))
        outcome = workspace.apply(commands.Repair())
        state = workspace.open().state
    if outcome.ok:
        saving.save(workspace)
    else:
        warn(outcome_text(state, outcome))
    if as_json:
        say(step_json(state, outcome, commands.Repair(), started))
    elif outcome.ok:
        say(f"{outcome_text(state, outcome)}\n{state_text(state)}")
    raise typer.Exit(EXITS[outcome.status])
