"""Works out where a command leads in a location, without going there."""

from collections.abc import Callable
from dataclasses import replace
from types import ModuleType
from typing import Any

from engines.errors import InputError, StowError
from stowtui.configurator import cargo_edits, choosing, commands, correcting, explaining, stack_edits
from stowtui.configurator.failures import failed_search
from stowtui.configurator.outcome import Outcome, Rejection
from stowtui.configurator.step_builder import StepBuilder
from stowtui.configurator.tolerances import among_locked

Handlers = dict[str, Callable[[Any, Any], Outcome]]


def handlers_in(*modules: ModuleType) -> Handlers:
    """A command's handler is the function that has its verb as a name."""
    named = ((verb, each, module) for module in modules for verb, each in vars(module).items())
    return {
        verb: each
        for verb, each, module in named
        if verb in commands.COMMANDS and each.__module__ == module.__name__
    }


HANDLERS = handlers_in(choosing, correcting, explaining, cargo_edits, stack_edits)


def handle(handlers: Handlers, builder: object, command: commands.Command) -> Outcome:
    if command.verb() not in handlers:
        raise InputError(f"'{command.verb()}' cannot be previewed")
    try:
        return handlers[command.verb()](builder, command)
    except Rejection as rejection:
        return rejection.outcome
    except StowError:
        raise
    except Exception as error:  # whatever a solver library raises, the plan must stay
        return failed_search(error)


def work_out(builder: StepBuilder, command: commands.Command) -> Outcome:
    outcome = handle(HANDLERS, builder, command)
    if outcome.step and isinstance(command, commands.Overstows) and not builder.trusted:
        builder.decider.engines.require(outcome.step.partial_plan.prepared)
    if outcome.step and not builder.trusted:
        outcome = outcome.warned(*among_locked([(builder.problem, outcome.step.partial_plan.problem)]))
    recorded = outcome.recorded or (str(command) if outcome.step else None)
    return replace(outcome, recorded=recorded, basis=builder.partial_plan)
