"""The disruptions that change the ship or the rules. They are accepted even if they break the plan."""

from dataclasses import replace

from engines.errors import InputError
from engines.problem import COLUMNS, Part, Slot, Stack, overlapping
from engines.problem.naming import counted, metres, stack_label, tonnes
from stowtui.amounts import is_height, parse_height, parse_weight
from stowtui.configurator import commands
from stowtui.configurator.lookup import find_position, find_stacks
from stowtui.configurator.outcome import Outcome, Rejection
from stowtui.configurator.step_builder import StepBuilder
from stowtui.configurator.syntax import keyword

_LIMIT_NAMES = {
    "total": "weight limit",
    "20": "20' limit",
    "20F": "fore 20' limit",
    "20A": "aft 20' limit",
    "40": "40' limit",
    "height": "height limit",
}


def plug(builder: StepBuilder, command: commands.Plug | commands.Unplug) -> Outcome:
    slot, live = _in_hold(builder, command.slot), isinstance(command, commands.Plug)
    stacks = list(builder.problem.stacks)
    cells = list(stacks[slot.stack].cells)
    if Part.FORE in slot.part.columns:
        cells[slot.tier] = replace(cells[slot.tier], fore_plug=live)
    if Part.AFT in slot.part.columns:
        cells[slot.tier] = replace(cells[slot.tier], aft_plug=live)
    stacks[slot.stack] = replace(stacks[slot.stack], cells=tuple(cells))
    message = f"{builder.label(slot)} has {'a plug' if live else 'no plug'}"
    return builder.changed(message, replace(builder.problem, stacks=tuple(stacks)))


def block(builder: StepBuilder, command: commands.Block) -> Outcome:
    slot, problem = _in_hold(builder, command.slot), builder.problem
    for name, taken in problem.locked.items():
        if taken.overlaps(slot):
            raise Rejection(
                f"{builder.label(slot)} cannot be blocked: {name} is locked there; unlock it first"
            )
    return builder.changed(
        f"blocked {builder.label(slot)}", replace(problem, blocked=problem.blocked | {slot})
    )


def unblock(builder: StepBuilder, command: commands.Unblock) -> Outcome:
    slot, problem = _in_hold(builder, command.slot), builder.problem
    if not problem.is_blocked(slot):
        raise Rejection(f"{builder.label(slot)} is not blocked")
    blocked = problem.blocked - set(overlapping(slot))
    if slot._replace(part=Part.FORTY) in problem.blocked:
        blocked |= {slot._replace(part=column) for column in COLUMNS if column not in slot.part.columns}
    return builder.changed(f"unblocked {builder.label(slot)}", replace(problem, blocked=blocked))


def limit(builder: StepBuilder, command: commands.Limit) -> Outcome:
    problem = builder.problem
    numbers = find_stacks(problem, command.stack)
    kind = keyword("kind", command.kind or ("height" if is_height(command.amount) else "total"))
    parse, show = (parse_height, metres) if kind == "height" else (parse_weight, tonnes)
    amount = None if command.amount.lower() == "none" else parse(command.amount)
    stacks = tuple(_limited(s, kind, amount) if n in numbers else s for n, s in enumerate(problem.stacks))
    where = stack_label(problem, numbers[0]) if len(numbers) == 1 else "every stack"
    message = f"the {_LIMIT_NAMES[kind]} of {where} is {'not checked' if amount is None else show(amount)}"
    return builder.changed(message, replace(problem, stacks=stacks))


def relax(builder: StepBuilder, command: commands.Relax | commands.Enforce) -> Outcome:
    rule, rules = keyword("rule", command.rule), builder.problem.rules
    relaxed = rules.relaxed | {rule} if isinstance(command, commands.Relax) else rules.relaxed - {rule}
    message = f"the {rule} rule is {'off' if rule in relaxed else 'on'}"
    return builder.changed(message, replace(builder.problem, rules=replace(rules, relaxed=relaxed)))


def overstows(builder: StepBuilder, command: commands.Overstows) -> Outcome:
    text = str(command.count)
    if not (text.isdecimal() and len(text) < 7):
        raise InputError(f"'{text}' is not a number of overstows")
    rules = replace(builder.problem.rules, max_overstows=int(text))
    outcome = builder.changed(
        f"allowing {counted(int(text), 'overstow')}", replace(builder.problem, rules=rules)
    )
    if outcome.step and not builder.trusted:
        builder.decider.engines.require(outcome.step.partial_plan.prepared)
    return outcome


unplug, enforce = plug, relax


def _in_hold(builder: StepBuilder, name: Slot | str) -> Slot:
    slot = find_position(builder.problem, name)
    if not any(map(builder.problem.has_slot, overlapping(slot))):
        raise Rejection(f"{builder.label(slot)} is hull")
    return slot


def _limited(stack: Stack, kind: str, amount: int | None) -> Stack:
    if kind == "total":
        return replace(stack, weight_limit=amount)
    if kind == "height":
        return replace(stack, height_limit=amount)
    if kind == "40":
        return replace(stack, limit_40=amount)
    fore, aft = stack.limits_20
    return replace(stack, limits_20=(fore if kind == "20A" else amount, aft if kind == "20F" else amount))
