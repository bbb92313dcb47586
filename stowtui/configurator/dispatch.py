"""Works out where a command leads, without going there."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from engines.errors import InputError
from stowtui.configurator import cargo_edits, choosing, commands, correcting, explaining, ship_edits
from stowtui.configurator.outcome import Outcome, Rejection
from stowtui.configurator.step_builder import StepBuilder

_HANDLERS: dict[type[commands.Command], Callable[[StepBuilder, Any], Outcome]] = {
    commands.Place: choosing.place,
    commands.Remove: choosing.remove,
    commands.Empty: choosing.empty,
    commands.Release: choosing.release,
    commands.Lift: choosing.lift,
    commands.Fill: choosing.fill,
    commands.Arrange: choosing.arrange,
    commands.Move: correcting.move,
    commands.Swap: correcting.swap,
    commands.Repair: correcting.repair,
    commands.Why: explaining.why,
    commands.Lock: cargo_edits.lock,
    commands.Unlock: cargo_edits.unlock,
    commands.Weight: cargo_edits.weight,
    commands.Port: cargo_edits.port,
    commands.Cancel: cargo_edits.cancel,
    commands.Add: cargo_edits.add,
    commands.Unplug: ship_edits.set_plug,
    commands.Plug: ship_edits.set_plug,
    commands.Block: ship_edits.block,
    commands.Unblock: ship_edits.unblock,
    commands.Limit: ship_edits.limit,
    commands.Relax: ship_edits.set_rule,
    commands.Enforce: ship_edits.set_rule,
    commands.Overstows: ship_edits.overstows,
}


def work_out(builder: StepBuilder, command: commands.Command) -> Outcome:
    if type(command) not in _HANDLERS:
        raise InputError(f"'{command.verb()}' cannot be previewed")
    try:
        outcome = _HANDLERS[type(command)](builder, command)
    except Rejection as rejection:
        return rejection.outcome
    recorded = outcome.recorded or (str(command) if outcome.step else None)
    return replace(outcome, recorded=recorded, basis=builder.partial_plan)
