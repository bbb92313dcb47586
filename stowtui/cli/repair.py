"""`stowtui repair`."""

import time
from typing import Annotated

import typer

from stowtui.cli.opening import Saving, open_location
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
    from stowtui.configurator import Configurator, commands

    document, location = open_location(file, reading)
    saving.check(document, reading.inputs(file))
    with Configurator(location, solving.settings(restricted), empty=empty) as configurator:
        outcome = configurator.apply(commands.Repair())
        state = configurator.state
    if outcome.ok:
        saving.save(document, state)
    else:
        warn(outcome_text(state, outcome))
    if as_json:
        say(step_json(state, outcome, commands.Repair(), started))
    elif outcome.ok:
        say(f"{outcome_text(state, outcome)}\n{state_text(state)}")
    raise typer.Exit(EXITS[outcome.status])
