"""The commands that change a plan with the least disturbance."""

from dataclasses import replace

from engines.correction import explain_move, nearest_plan
from engines.problem import Plan
from engines.problem.naming import counted
from stowtui.configurator import commands
from stowtui.configurator.context import Context
from stowtui.configurator.lookup import find_position
from stowtui.configurator.outcome import Outcome, Rejection, Step, undecided


def move(context: Context, command: commands.Move) -> Outcome:
    slot = find_position(context.problem, command.slot)
    container, label = context.unlocked(command.container), context.label(slot)
    refusal = f"{container} cannot move to {label}"
    if not context.problem.has_slot(slot):
        raise Rejection(f"{refusal}: that cell has no such {slot.length}' slot")
    return _correct(context, command, {container: slot}, f"moved {container} to {label}", refusal)


def swap(context: Context, command: commands.Swap) -> Outcome:
    first, second = (context.placed(context.unlocked(name)) for name in (command.container, command.other))
    if first == second:
        raise Rejection(f"{first} cannot be swapped with itself")
    plan = context.stowage.plan
    pinned = {first: plan[second], second: plan[first]}
    return _correct(
        context, command, pinned, f"swapped {first} and {second}", f"{first} and {second} cannot swap"
    )


def repair(context: Context, command: commands.Repair) -> Outcome:
    stowage = context.stowage
    if stowage.all_placed and not stowage.broken:
        step = Step(stowage, True)
        return Outcome(
            "the plan is valid as it is", moves=(), minimal=True, recorded=f"arrange  # {command}", step=step
        )
    return _correct(context, command, {}, "repaired the plan", "the plan cannot be repaired")


def _correct(context: Context, command: commands.Command, pinned: Plan, done: str, refusal: str) -> Outcome:
    stowage, budget = context.stowage, context.budget
    problem, kept_empty = stowage.model.rounded, stowage.kept_empty
    result = nearest_plan(
        problem, stowage.plan, budget, pinned=pinned or None, kept_empty=kept_empty, seed=context.seed
    )
    if result.feasible is None:
        raise undecided(f"whether the {command.verb()} is possible")
    if not result.feasible:
        # Every unlocked container may shift, so only the pins can be at fault.
        wanted = replace(stowage, plan={**problem.locked, **pinned})
        if pinned:
            cause = explain_move(problem, pinned, budget, kept_empty=kept_empty, seed=context.seed)
        else:
            context.reasoner.refute(stowage)
            cause = context.explain_infeasible(wanted, budget)
        raise context.refusal(refusal, cause, wanted)
    slots = {entry.container: entry.target for entry in result.moves}
    if others := len(slots.keys() - pinned.keys()):
        proof = "the fewest possible" if result.minimal else "not proven the fewest"
        done += f" with {counted(others, 'other move' if pinned else 'move')}, {proof}"
    return Outcome(
        done,
        moves=result.moves,
        minimal=result.minimal,
        recorded=f"{commands.Arrange(slots)}  # {command}",
        step=Step(stowage.placing(slots), True, result.completion),
    )
