"""What `replay` and `repair` tell a person."""

from engines.problem.naming import slot_label, tonnes
from engines.solving.budget import Budget
from stowtui.configurator import Outcome, State, commands
from stowtui.configurator.configurator import Configurator
from stowtui.configurator.step_builder import REASON_SECONDS, only_rounding


def outcome_text(state: State, outcome: Outcome) -> str:
    lines = [outcome.message]
    for move in outcome.moves or ():
        origin = "-" if move.origin is None else slot_label(state.problem, move.origin)
        lines.append(f"  {move.container}  {origin} -> {slot_label(state.problem, move.target)}")
    if outcome.step and state.feasible is False:
        lines += [f"  breach: {message}" for message in _breaches(state)]
    if outcome.explanation:
        lines += [f"  {line}" for line in outcome.explanation.details]
    return "\n".join(lines)


def _breaches(state: State) -> list[str]:
    return [breach.message for breach in state.breaches if not breach.tolerated]


def state_text(state: State) -> str:
    parts = [f"{len(state.placed)} of {len(state.problem.containers)} placed"]
    if state.forced:
        parts.append(f"{len(state.forced)} forced")
    if state.complete:
        parts.append("the plan is complete and valid")
    else:
        verdicts = {True: "it can be completed", False: "infeasible", None: "undecided"}
        parts.append(verdicts[state.feasible])
    if state.groups is not None:
        parts.append(f"weights rounded up into {state.groups} groups, adding {tonnes(state.loss)}")
    return ", ".join(parts)


def infeasible_text(configurator: Configurator) -> str:
    """The cause, found quickly."""
    state = configurator.state
    if state.only_rounding:
        return f"infeasible: {only_rounding(state.loss)}"
    if breaches := _breaches(state):
        return "\n  ".join(
            ["infeasible: the plan breaks the rules; `repair` finds the nearest that does not", *breaches]
        )
    outcome = configurator.preview(
        commands.Why(), Budget(min(configurator.settings.seconds, 3 * REASON_SECONDS))
    )
    return "infeasible: " + (outcome_text(state, outcome) if outcome.ok else "`why` looks for the cause")
