"""The commands that change a plan with the least disturbance."""

from dataclasses import replace

from engines.correction import explain_move, nearest_plan
from engines.errors import InputError
from engines.problem import Plan
from engines.problem.words import counted
from stowtui.configurator import commands
from stowtui.configurator.lookup import find_position
from stowtui.configurator.outcome import Outcome, Rejection, Step, undecided
from stowtui.configurator.step_builder import StepBuilder


def move(builder: StepBuilder, command: commands.Move) -> Outcome:
    slot = find_position(builder.problem, command.slot)
    container, label = builder.unlocked(command.container), builder.label(slot)
    refusal = f"{container} cannot move to {label}"
    if not builder.problem.has_slot(slot):
        raise Rejection(f"{refusal}: that cell has no such {slot.length}' slot")
    return _correct(builder, command, {container: slot}, f"moved {container} to {label}", refusal)


def swap(builder: StepBuilder, command: commands.Swap) -> Outcome:
    first, second = (builder.placed(builder.unlocked(name)) for name in (command.container, command.other))
    if first == second:
        raise Rejection(f"{first} cannot be swapped with itself")
    plan = builder.partial_plan.plan
    pinned = {first: plan[second], second: plan[first]}
    return _correct(
        builder, command, pinned, f"swapped {first} and {second}", f"{first} and {second} cannot swap"
    )


def repair(builder: StepBuilder, command: commands.Repair) -> Outcome:
    partial = builder.partial_plan
    if command.extent:
        raise InputError(f"`repair {command.extent}` is for the whole ship")
    if partial.all_placed and not partial.broken:
        step = Step(partial, True)
        return Outcome(
            "the plan is valid as it is", moves=(), minimal=True, recorded=f"arrange  # {command}", step=step
        )
    return _correct(builder, command, {}, "repaired the plan", "the plan cannot be repaired")


def _correct(
    builder: StepBuilder, command: commands.Command, pinned: Plan, done: str, refusal: str
) -> Outcome:
    partial, budget = builder.partial_plan, builder.budget
    problem, kept_empty = partial.prepared.rounded, partial.kept_empty
    result = nearest_plan(
        problem, partial.plan, budget, pinned=pinned or None, kept_empty=kept_empty, seed=builder.seed
    )
    if result.feasible is None:
        raise undecided(f"whether the {command.verb()} is possible")
    if not result.feasible:
        # Every unlocked container may shift, so only the pins can be at fault.
        wanted = replace(partial, plan={**problem.locked, **pinned})
        if pinned:
            cause = explain_move(problem, pinned, budget, kept_empty=kept_empty, seed=builder.seed)
        else:
            builder.decider.refute(partial)
            cause = builder.explain_infeasible(wanted, budget)
        raise builder.refusal(refusal, cause, wanted)
    slots = {entry.container: entry.target for entry in result.moves}
    if others := len(slots.keys() - pinned.keys()):
        proof = "the fewest possible" if result.minimal else "not proven the fewest"
        done += f" with {counted(others, 'other move' if pinned else 'move')}, {proof}"
    return Outcome(
        done,
        moves=result.moves,
        minimal=result.minimal,
        recorded=f"{commands.Arrange(slots)}  # {command}",
        step=Step(partial.placing(slots), True, result.completion),
    )
