"""The commands that make and take back choices: the paper's Algorithm 1."""

from dataclasses import replace

from engines.errors import InputError
from engines.problem import Plan, Slot
from engines.problem.words import counted
from engines.solving.budget import REASON_SECONDS
from stowtui.configurator import commands
from stowtui.configurator.editor import Editor
from stowtui.configurator.lookup import find_port, find_position, find_stacks
from stowtui.configurator.outcome import Outcome, Rejection, Step, undecided
from stowtui.configurator.partial_plan import PartialPlan
from stowtui.configurator.step_builder import StepBuilder
from stowtui.configurator.syntax import keyword


def place(builder: StepBuilder, command: commands.Place) -> Outcome:
    slot = find_position(builder.problem, command.slot)
    container = builder.unlocked(command.container)
    if container in builder.partial_plan.plan:
        raise Rejection(
            f"{container} is already in {builder.label(builder.partial_plan.plan[container])}: use move"
        )
    after = builder.partial_plan.placing({container: slot})
    _prove(builder, container, slot, after)
    return Outcome(f"placed {container} in {builder.label(slot)}", step=Step(after, not builder.trusted))


def empty(builder: StepBuilder, command: commands.Empty) -> Outcome:
    slot = find_position(builder.problem, command.slot)
    after = replace(builder.partial_plan, kept_empty=builder.partial_plan.kept_empty | {slot})
    _prove(builder, None, slot, after)
    return Outcome(f"keeping {builder.label(slot)} empty", step=Step(after, not builder.trusted))


def remove(editor: Editor, command: commands.Remove) -> Outcome:
    container = editor.placed(editor.unlocked(command.container))
    message = f"removed {container} from {editor.label(editor.partial_plan.plan[container])}"
    return Outcome(message, step=Step(editor.partial_plan.without([container])))


def release(editor: Editor, command: commands.Release) -> Outcome:
    slot = find_position(editor.problem, command.slot)
    if slot not in editor.partial_plan.kept_empty:
        raise Rejection(f"{editor.label(slot)} is not being kept empty")
    after = replace(editor.partial_plan, kept_empty=editor.partial_plan.kept_empty - {slot})
    return Outcome(f"released {editor.label(slot)}", step=Step(after))


def lift(editor: Editor, command: commands.Lift) -> Outcome:
    partial, problem = editor.partial_plan, editor.problem
    scope = keyword("scope", command.scope)
    if (scope == "all") != (command.which is None):
        raise InputError("write it as: lift stack STACK, lift port PORT or lift all")
    lifted = [name for name in partial.plan if name not in problem.locked]
    if scope == "stack":
        stacks = find_stacks(problem, str(command.which))
        lifted = [name for name in lifted if partial.plan[name].stack in stacks]
    elif scope == "port":
        port = find_port(problem.ports, str(command.which))
        lifted = [name for name in lifted if problem.by_id[name].port == port]
    else:
        partial = replace(partial, kept_empty=frozenset())
    return Outcome(f"lifted {counted(len(lifted), 'container')}", step=Step(partial.without(lifted)))


def fill(builder: StepBuilder, command: commands.Fill) -> Outcome:
    valid = _completion(builder, builder.partial_plan, "the plan cannot be completed")
    plan, cost, optimal = builder.cheapest(valid)
    added = {name: slot for name, slot in plan.items() if name not in builder.partial_plan.plan}
    proof = "the lowest possible" if optimal else "not proven the lowest"
    return Outcome(
        f"filled in {counted(len(added), 'container')} at cost {cost.total}, {proof}",
        cost=cost,
        optimal=optimal,
        recorded=f"{commands.Arrange(added)}  # {command}",
        step=Step(builder.partial_plan.placing(added), True, plan),
    )


def arrange(builder: StepBuilder, command: commands.Arrange) -> Outcome:
    slots = {
        builder.unlocked(name): find_position(builder.problem, slot) for name, slot in command.slots.items()
    }
    after = builder.partial_plan.placing(slots)
    for name, slot in slots.items():
        if slot in after.kept_empty:
            raise Rejection(f"{name} cannot go in {builder.label(slot)}: it is being kept empty")
    witness = None if builder.trusted else _completion(builder, after, "they cannot be arranged so")
    return Outcome(
        f"arranged {counted(len(slots), 'container')}", step=Step(after, not builder.trusted, witness)
    )


def _completion(builder: StepBuilder, partial: PartialPlan, refusal: str) -> Plan:
    feasible, plan = builder.decider.complete(partial, builder.budget)
    if feasible is None:
        raise undecided("whether the plan can be completed")
    if not feasible:
        breach = next((breach.message for breach in partial.breaches if not breach.tolerated), None)
        cause = breach or builder.explain_infeasible(partial, builder.budget.slice(REASON_SECONDS))
        raise builder.refusal(refusal, cause, partial)
    return plan


def _prove(builder: StepBuilder, container: str | None, slot: Slot, after: PartialPlan) -> None:
    """Returns only if the choice is known to be valid. With None, the choice is to keep the slot empty."""
    partial, label = builder.partial_plan, builder.label(slot)
    what = f"{label} cannot stay empty" if container is None else f"{container} cannot go in {label}"
    if not builder.problem.has_slot(slot):
        raise Rejection(f"{what}: that cell has no such {slot.length}' slot")
    if builder.trusted:
        return
    for name, taken in partial.plan.items():
        if taken == slot:
            raise Rejection(f"{what}: {name} is there")
    if slot not in partial.kept_empty and (lack := builder.lack_of_footing(slot)):
        raise Rejection(lack)
    valid = _is_valid(builder, container, slot, after)
    if valid is None:
        choice = f"{label} can stay empty" if container is None else f"{container} can go in {label}"
        raise undecided(f"whether {choice}")
    if not valid:
        cause = builder.state.direct_cause(container, slot) or builder.explain_placement(
            partial, container, slot, builder.budget.slice(REASON_SECONDS)
        )
        raise builder.refusal(what, cause, after)


def _is_valid(builder: StepBuilder, container: str | None, slot: Slot, after: PartialPlan) -> bool | None:
    space, known = builder.state.space, builder.state.domains
    pair = space.number[slot], space.empty if container is None else space.class_of[container]
    if known.invalid[pair]:
        return False
    if after.all_placed:
        return not after.broken
    if known.valid[pair]:
        return True
    if builder.state.direct_cause(container, slot):
        return False
    wanted = space.mask()
    wanted[pair] = True
    known = builder.decider.decide(builder.partial_plan, wanted, builder.budget)
    return bool(known.valid[pair]) if known.valid[pair] or known.invalid[pair] else None
