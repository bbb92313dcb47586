"""The `why` command."""

from dataclasses import replace

from engines.correction import Explanation, explain_forced
from stowtui.configurator import commands
from stowtui.configurator.lookup import find_container, find_position
from stowtui.configurator.outcome import Outcome, Status, undecided
from stowtui.configurator.partial_plan import PartialPlan
from stowtui.configurator.step_builder import StepBuilder


def why(builder: StepBuilder, command: commands.Why) -> Outcome:
    partial = builder.partial_plan
    if command.container is None:
        return _answer(builder, builder.explain_infeasible(partial, builder.budget), partial)
    if (
        command.container.lower() == "empty"
        and command.slot
        and command.container not in builder.problem.by_id
    ):
        slot = find_position(builder.problem, command.slot)
        wanted = replace(partial, kept_empty=partial.kept_empty | {slot})
        return _answer(builder, builder.explain_placement(partial, None, slot, builder.budget), wanted)
    container = find_container(builder.problem, command.container)
    if command.slot is None:
        return _why_forced(builder, container)
    slot = find_position(builder.problem, command.slot)
    if container in builder.problem.locked:
        message = f"{container} is locked in {builder.label(partial.plan[container])}"
        return Outcome(message, explanation=Explanation(slot != partial.plan[container], message))
    explanation = builder.explain_placement(partial.without([container]), container, slot, builder.budget)
    if (
        explanation.holds is False
        and container not in partial.plan
        and (lack := builder.lack_of_footing(slot))
    ):
        explanation = replace(explanation, summary=f"{lack}; otherwise {explanation.summary}")
    return _answer(builder, explanation, partial.placing({container: slot}))


def _why_forced(builder: StepBuilder, container: str) -> Outcome:
    partial, state = builder.partial_plan, builder.state
    if container in partial.plan:
        how = "locked" if container in builder.problem.locked else "placed"
        message = f"{container} is not forced: it is {how} in {builder.label(partial.plan[container])}"
        return Outcome(message, explanation=Explanation(False, message))
    if not state.forced_decided:
        builder.decider.settle_forced(partial, state.restricted, builder.budget)
        state = replace(state, domains=builder.decider.known(partial))
    if state.feasible is False:
        return why(builder, commands.Why())
    if container in state.forced:
        explanation = explain_forced(
            partial.prepared.rounded,
            partial.plan,
            state.forced[container],
            builder.budget,
            kept_empty=partial.kept_empty,
            seed=builder.seed,
        )
        return _answer(builder, explanation)
    if not state.forced_decided:
        raise undecided(f"whether {container} is forced")
    message = f"{container} is not forced"
    return Outcome(message, explanation=Explanation(False, message))


def _answer(builder: StepBuilder, explanation: Explanation, wanted: PartialPlan | None = None) -> Outcome:
    if explanation.holds and wanted and (note := builder.rounding_note(wanted)):
        explanation = replace(explanation, summary=explanation.summary + note)
    status = Status.UNDECIDED if explanation.holds is None else Status.ACCEPTED
    return Outcome(explanation.summary, status, explanation=explanation)
