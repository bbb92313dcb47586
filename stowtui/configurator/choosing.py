"""The commands that make and take back choices: the paper's Algorithm 1."""

from dataclasses import replace

from engines.errors import InputError
from engines.problem import Plan, Slot
from engines.problem.naming import counted
from stowtui.configurator import commands
from stowtui.configurator.context import REASON_SECONDS, Context
from stowtui.configurator.lookup import find_port, find_position, find_stacks
from stowtui.configurator.outcome import Outcome, Rejection, Step, undecided
from stowtui.configurator.stowage import Stowage
from stowtui.configurator.syntax import keyword


def place(context: Context, command: commands.Place) -> Outcome:
    slot = find_position(context.problem, command.slot)
    container = context.unlocked(command.container)
    if container in context.stowage.plan:
        raise Rejection(
            f"{container} is already in {context.label(context.stowage.plan[container])}: use move"
        )
    after = context.stowage.placing({container: slot})
    _prove(context, container, slot, after)
    return Outcome(f"placed {container} in {context.label(slot)}", step=Step(after, not context.trusted))


def empty(context: Context, command: commands.Empty) -> Outcome:
    slot = find_position(context.problem, command.slot)
    after = replace(context.stowage, kept_empty=context.stowage.kept_empty | {slot})
    _prove(context, None, slot, after)
    return Outcome(f"keeping {context.label(slot)} empty", step=Step(after, not context.trusted))


def remove(context: Context, command: commands.Remove) -> Outcome:
    container = context.placed(context.unlocked(command.container))
    message = f"removed {container} from {context.label(context.stowage.plan[container])}"
    return Outcome(message, step=Step(context.stowage.without([container])))


def release(context: Context, command: commands.Release) -> Outcome:
    slot = find_position(context.problem, command.slot)
    if slot not in context.stowage.kept_empty:
        raise Rejection(f"{context.label(slot)} is not being kept empty")
    after = replace(context.stowage, kept_empty=context.stowage.kept_empty - {slot})
    return Outcome(f"released {context.label(slot)}", step=Step(after))


def lift(context: Context, command: commands.Lift) -> Outcome:
    stowage, problem = context.stowage, context.problem
    scope = keyword("scope", command.scope)
    if (scope == "all") != (command.which is None):
        raise InputError("write it as: lift stack STACK, lift port PORT or lift all")
    lifted = [name for name in stowage.plan if name not in problem.locked]
    if scope == "stack":
        stacks = find_stacks(problem, str(command.which))
        lifted = [name for name in lifted if stowage.plan[name].stack in stacks]
    elif scope == "port":
        port = find_port(problem, str(command.which))
        lifted = [name for name in lifted if problem.by_id[name].port == port]
    else:
        stowage = replace(stowage, kept_empty=frozenset())
    return Outcome(f"lifted {counted(len(lifted), 'container')}", step=Step(stowage.without(lifted)))


def fill(context: Context, command: commands.Fill) -> Outcome:
    plan = _completion(context, context.stowage, "the plan cannot be completed")
    added = {name: slot for name, slot in plan.items() if name not in context.stowage.plan}
    return Outcome(
        f"filled in {counted(len(added), 'container')}",
        recorded=f"{commands.Arrange(added)}  # {command}",
        step=Step(context.stowage.placing(added), True, plan),
    )


def arrange(context: Context, command: commands.Arrange) -> Outcome:
    slots = {
        context.unlocked(name): find_position(context.problem, slot) for name, slot in command.slots.items()
    }
    after = context.stowage.placing(slots)
    for name, slot in slots.items():
        if slot in after.kept_empty:
            raise Rejection(f"{name} cannot go in {context.label(slot)}: it is being kept empty")
    witness = None if context.trusted else _completion(context, after, "they cannot be arranged so")
    return Outcome(
        f"arranged {counted(len(slots), 'container')}", step=Step(after, not context.trusted, witness)
    )


def _completion(context: Context, stowage: Stowage, refusal: str) -> Plan:
    feasible, plan = context.reasoner.complete(stowage, context.budget)
    if feasible is None:
        raise undecided("whether the plan can be completed")
    if not feasible:
        breach = next((breach.message for breach in stowage.breaches if not breach.tolerated), None)
        cause = breach or context.explain_infeasible(stowage, context.budget.slice(REASON_SECONDS))
        raise context.refusal(refusal, cause, stowage)
    return plan


def _prove(context: Context, container: str | None, slot: Slot, after: Stowage) -> None:
    """Returns only if the choice is known to be valid. With None, the choice is to keep the slot empty."""
    stowage, label = context.stowage, context.label(slot)
    what = f"{label} cannot stay empty" if container is None else f"{container} cannot go in {label}"
    if not context.problem.has_slot(slot):
        raise Rejection(f"{what}: that cell has no such {slot.length}' slot")
    if context.trusted:
        return
    for name, taken in stowage.plan.items():
        if taken == slot:
            raise Rejection(f"{what}: {name} is there")
    if slot not in stowage.kept_empty and (lack := context.lack_of_footing(slot)):
        raise Rejection(lack)
    valid = _is_valid(context, container, slot, after)
    if valid is None:
        choice = f"{label} can stay empty" if container is None else f"{container} can go in {label}"
        raise undecided(f"whether {choice}")
    if not valid:
        cause = context.state.direct_cause(container, slot) or context.explain_placement(
            stowage, container, slot, context.budget.slice(REASON_SECONDS)
        )
        raise context.refusal(what, cause, after)


def _is_valid(context: Context, container: str | None, slot: Slot, after: Stowage) -> bool | None:
    space, known = context.state.space, context.state.domains
    pair = space.number[slot], space.empty if container is None else space.class_of[container]
    if known.invalid[pair]:
        return False
    if after.all_placed:
        return not after.broken
    if known.valid[pair]:
        return True
    if context.state.direct_cause(container, slot):
        return False
    wanted = space.mask()
    wanted[pair] = True
    known = context.reasoner.decide(context.stowage, wanted, context.budget)
    return bool(known.valid[pair]) if known.valid[pair] or known.invalid[pair] else None
