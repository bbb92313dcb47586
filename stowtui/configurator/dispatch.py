"""Works out where a command leads, without going there."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from engines.errors import InputError
from stowtui.configurator import cargo_edits, choosing, commands, correcting, explaining, ship_edits
from stowtui.configurator.outcome import Outcome, Rejection
from stowtui.configurator.step_builder import StepBuilder

_HANDLERS: dict[str, Callable[[StepBuilder, Any], Outcome]] = {
    verb: handler
    for module in (choosing, correcting, explaining, cargo_edits, ship_edits)
    for verb, handler in vars(module).items()
    if verb in commands.COMMANDS
}
"""A command's handler is the function that has its verb as a name."""


def work_out(builder: StepBuilder, command: commands.Command) -> Outcome:
    if command.verb() not in _HANDLERS:
        raise InputError(f"'{command.verb()}' cannot be previewed")
    try:
        outcome = _HANDLERS[command.verb()](builder, command)
    except Rejection as rejection:
        return rejection.outcome
    recorded = outcome.recorded or (str(command) if outcome.step else None)
    return replace(outcome, recorded=recorded, basis=builder.partial_plan)
