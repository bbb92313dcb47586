"""The disruptions that change the stacks or the rules. They are accepted even if they break the plan."""

from dataclasses import replace

from engines.errors import InputError
from engines.problem import COLUMNS, Part, Slot, Stack, overlapping
from engines.problem.naming import metres, stack_label, tonnes
from engines.problem.words import counted
from stowtui.amounts import is_height, parse_height_limit, parse_weight_limit
from stowtui.configurator import commands
from stowtui.configurator.editor import Editor
from stowtui.configurator.lookup import find_position, find_stacks
from stowtui.configurator.outcome import Outcome, Rejection
from stowtui.configurator.syntax import keyword

_LIMIT_NAMES = {
    "total": "weight limit",
    "20": "20' limit",
    "20F": "fore 20' limit",
    "20A": "aft 20' limit",
    "40": "40' limit",
    "height": "height limit",
}


def plug(editor: Editor, command: commands.Plug | commands.Unplug) -> Outcome:
    slot, live = _cell_slot(editor, command.slot), isinstance(command, commands.Plug)
    stacks = list(editor.problem.stacks)
    cells = list(stacks[slot.stack].cells)
    if Part.FORE in slot.part.columns:
        cells[slot.tier] = replace(cells[slot.tier], fore_plug=live)
    if Part.AFT in slot.part.columns:
        cells[slot.tier] = replace(cells[slot.tier], aft_plug=live)
    stacks[slot.stack] = replace(stacks[slot.stack], cells=tuple(cells))
    message = f"{editor.label(slot)} has {'a plug' if live else 'no plug'}"
    return editor.changed(message, replace(editor.problem, stacks=tuple(stacks)))


def block(editor: Editor, command: commands.Block) -> Outcome:
    slot, problem = _cell_slot(editor, command.slot), editor.problem
    for name, taken in problem.locked.items():
        if taken.overlaps(slot):
            raise Rejection(
                f"{editor.label(slot)} cannot be blocked: {name} is locked there; unlock it first"
            )
    return editor.changed(f"blocked {editor.label(slot)}", replace(problem, blocked=problem.blocked | {slot}))


def unblock(editor: Editor, command: commands.Unblock) -> Outcome:
    slot, problem = _cell_slot(editor, command.slot), editor.problem
    if not problem.is_blocked(slot):
        raise Rejection(f"{editor.label(slot)} is not blocked")
    blocked = problem.blocked - set(overlapping(slot))
    if slot._replace(part=Part.FORTY) in problem.blocked:
        blocked |= {slot._replace(part=column) for column in COLUMNS if column not in slot.part.columns}
    return editor.changed(f"unblocked {editor.label(slot)}", replace(problem, blocked=blocked))


def limit(editor: Editor, command: commands.Limit) -> Outcome:
    problem = editor.problem
    numbers = find_stacks(problem, command.stack)
    kind = keyword("kind", command.kind or ("height" if is_height(command.amount) else "total"))
    parse, show = (parse_height_limit, metres) if kind == "height" else (parse_weight_limit, tonnes)
    amount = None if command.amount.lower() == "none" else parse(command.amount)
    stacks = tuple(_limited(s, kind, amount) if n in numbers else s for n, s in enumerate(problem.stacks))
    where = stack_label(problem, numbers[0]) if str(command.stack).lower() != "all" else "every stack"
    message = f"the {_LIMIT_NAMES[kind]} of {where} is {'not checked' if amount is None else show(amount)}"
    return editor.changed(message, replace(problem, stacks=stacks))


def relax(editor: Editor, command: commands.Relax | commands.Enforce) -> Outcome:
    rule, rules = keyword("rule", command.rule), editor.problem.rules
    relaxed = rules.relaxed | {rule} if isinstance(command, commands.Relax) else rules.relaxed - {rule}
    message = f"the {rule} rule is {'off' if rule in relaxed else 'on'}"
    return editor.changed(message, replace(editor.problem, rules=replace(rules, relaxed=relaxed)))


def overstows(editor: Editor, command: commands.Overstows) -> Outcome:
    text = str(command.count)
    if not (text.isdecimal() and len(text) < 7):
        raise InputError(f"'{text}' is not a number of overstows")
    rules = replace(editor.problem.rules, max_overstows=int(text))
    return editor.changed(f"allowing {counted(int(text), 'overstow')}", replace(editor.problem, rules=rules))


unplug, enforce = plug, relax


def _cell_slot(editor: Editor, name: Slot | str) -> Slot:
    slot = find_position(editor.problem, name)
    if not any(map(editor.problem.has_slot, overlapping(slot))):
        raise Rejection(f"{editor.label(slot)} is hull")
    return slot


def _limited(stack: Stack, kind: str, amount: int | None) -> Stack:
    if kind == "total":
        return replace(stack, weight_limit=amount)
    if kind == "height":
        return replace(stack, height_limit=amount, column_heights=(None, None))
    if kind == "40":
        return replace(stack, limit_40=amount)
    fore, aft = stack.limits_20
    return replace(stack, limits_20=(fore if kind == "20A" else amount, aft if kind == "20F" else amount))
