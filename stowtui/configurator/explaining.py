"""The `why` command."""

from dataclasses import replace

from engines.correction import Explanation, explain_forced
from stowtui.configurator import commands
from stowtui.configurator.context import Context
from stowtui.configurator.lookup import find_container, find_position
from stowtui.configurator.outcome import Outcome, Status, undecided
from stowtui.configurator.stowage import Stowage


def why(context: Context, command: commands.Why) -> Outcome:
    stowage = context.stowage
    if command.container is None:
        return _answer(context, context.explain_infeasible(stowage, context.budget), stowage)
    if (
        command.container.lower() == "empty"
        and command.slot
        and command.container not in context.problem.by_id
    ):
        slot = find_position(context.problem, command.slot)
        wanted = replace(stowage, kept_empty=stowage.kept_empty | {slot})
        return _answer(context, context.explain_placement(stowage, None, slot, context.budget), wanted)
    container = find_container(context.problem, command.container)
    if command.slot is None:
        return _why_forced(context, container)
    slot = find_position(context.problem, command.slot)
    if container in context.problem.locked:
        message = f"{container} is locked in {context.label(stowage.plan[container])}"
        return Outcome(message, explanation=Explanation(slot != stowage.plan[container], message))
    explanation = context.explain_placement(stowage.without([container]), container, slot, context.budget)
    if (
        explanation.holds is False
        and container not in stowage.plan
        and (lack := context.lack_of_footing(slot))
    ):
        explanation = replace(explanation, summary=f"{lack}; otherwise {explanation.summary}")
    return _answer(context, explanation, stowage.placing({container: slot}))


def _why_forced(context: Context, container: str) -> Outcome:
    stowage, state = context.stowage, context.state
    if container in stowage.plan:
        how = "locked" if container in context.problem.locked else "placed"
        message = f"{container} is not forced: it is {how} in {context.label(stowage.plan[container])}"
        return Outcome(message, explanation=Explanation(False, message))
    if not state.forced_decided:
        context.reasoner.settle_forced(stowage, state.restricted, context.budget)
        state = replace(state, domains=context.reasoner.answers.recall(stowage).domains)
    if state.feasible is False:
        return why(context, commands.Why())
    if container in state.forced:
        explanation = explain_forced(
            stowage.model.rounded,
            stowage.plan,
            state.forced[container],
            context.budget,
            kept_empty=stowage.kept_empty,
            seed=context.seed,
        )
        return _answer(context, explanation)
    if not state.forced_decided:
        raise undecided(f"whether {container} is forced")
    message = f"{container} is not forced"
    return Outcome(message, explanation=Explanation(False, message))


def _answer(context: Context, explanation: Explanation, wanted: Stowage | None = None) -> Outcome:
    if explanation.holds and wanted and (note := context.rounding_note(wanted)):
        explanation = replace(explanation, summary=explanation.summary + note)
    status = Status.UNDECIDED if explanation.holds is None else Status.ACCEPTED
    return Outcome(explanation.summary, status, explanation=explanation)
