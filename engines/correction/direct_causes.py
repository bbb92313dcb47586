"""Causes that need no search."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from engines.checker import Breach, check_plan
from engines.correction.feasibility import Choice, choices_of, empties_in, placed_in
from engines.correction.free_room import FreeRoom
from engines.correction.shortages import first_shortage
from engines.errors import InputError
from engines.problem import Plan, Problem, Slot
from engines.problem.naming import metres, slot_label, stack_label, tonnes
from engines.problem.words import counted
from engines.rules.accepts import failed_test
from engines.rules.standing import least_footings

_UNITS = {"weight": tonnes, "height": metres}


class Cause(NamedTuple):
    message: str
    slots: tuple[Slot, ...] = ()
    """Where the choices to blame lie, if the cause names any."""


def direct_cause(
    problem: Problem, plan: Plan, container: str | None, slot: Slot, *, kept_empty: Iterable[Slot] = ()
) -> str | None:
    """Why a container cannot go in a slot (or, for None, the slot stay empty) while all others stay put.

    A text is a proof of refusal. None proves nothing: only that inspection finds no cause.
    """
    cause = find_cause(problem, [Choice(container, slot)], choices_of(problem, plan, kept_empty))
    return cause.message if cause else None


def find_cause(problem: Problem, subject: Sequence[Choice], choices: Sequence[Choice]) -> Cause | None:
    """Why choices cannot be completed, worded for the last of the `subject`."""
    rest = [*choices, *subject[:-1]]
    plan, kept_empty = {**placed_in(rest), **problem.locked}, set(empties_in(rest))
    for name, slot in subject[-1:]:
        if words := misfit(problem, name, slot):
            return Cause(words)
        if name is None:
            kept_empty.add(slot)
            continue
        if slot in kept_empty:
            return Cause(f"{slot_label(problem, slot)} is kept empty", (slot,))
        plan.pop(name, None)
        if cause := next(_stack_causes(problem, plan, name, slot), None):
            return cause
        plan[name] = slot
    for name, slot in plan.items():
        if slot in kept_empty:
            return Cause(f"{slot_label(problem, slot)} cannot stay empty: it holds {name}", (slot,))
    for breach in check_plan(problem, plan, partial=True):
        if not breach.tolerated:
            return Cause(breach.message + _allowance(problem, breach), breach.slots)
    shortage = first_shortage(FreeRoom(problem, plan, kept_empty))
    return Cause(shortage) if shortage else None


def misfit(problem: Problem, name: str | None, slot: Slot) -> str | None:
    """A cause that has nothing to do with the other containers."""
    label = slot_label(problem, slot)
    if name is not None and name not in problem.by_id:
        raise InputError(f"there is no container {name}")
    if not problem.has_slot(slot):
        return f"this location has no slot {label}"
    if name is None:
        return None
    if problem.locked.get(name, slot) != slot:
        return f"{name} is locked in {slot_label(problem, problem.locked[name])}"
    if slot.length != problem.by_id[name].length:
        return f"{name} is a {problem.by_id[name].length}' and {label} is a {slot.length}' slot"
    test = failed_test(problem, problem.by_id[name], slot)
    return f"{label} {test.fault}" if test and test.rule == "slot" else None


def _stack_causes(problem: Problem, others: Plan, name: str, slot: Slot) -> Iterator[Cause]:
    neighbours = sorted((at, other) for other, at in others.items() if at.stack == slot.stack)
    for at, other in neighbours:
        if at.overlaps(slot):
            holder = f"locked {other}" if other in problem.locked else other
            where = "" if at == slot else f" in {slot_label(problem, at)}"
            yield Cause(f"{slot_label(problem, slot)} is taken by {holder}{where}", (at,))
    for at, other in neighbours:
        lower, upper = sorted((at, slot))
        if at.length != slot.length and not _can_carry(problem, lower, upper):
            place = f"{'under' if upper is at else 'above'} {other} in {slot_label(problem, at)}"
            yield Cause(
                f"a {upper.length}' never stands on a {lower.length}': {name} would be {place}", (at,)
            )
    stowed = others if problem.rules.max_overstows else {other: at for at, other in neighbours}
    for breach in check_plan(problem, {**stowed, name: slot}, partial=True):
        if name in breach.containers and not breach.tolerated:
            yield Cause(_foreseen(problem, breach, name, slot), breach.slots)


def _can_carry(problem: Problem, lower: Slot, upper: Slot) -> bool:
    """Whether footings lead from a slot down to one of the other length, in the column that they share."""
    column, parts = min(lower.part, upper.part), {upper.part}
    for tier in range(upper.tier, lower.tier, -1):
        needs = (
            footing for part in parts for footing in least_footings(problem, Slot(upper.stack, tier, part))
        )
        parts = {part for footing in needs if footing.column == column for part in footing.carriers}
    return lower.part in parts or not parts


def _foreseen(problem: Problem, breach: Breach, name: str, slot: Slot) -> str:
    """A breach that a placement would bring about. A rule without words of its own gets plain ones."""
    rule, label, test = (
        breach.rule,
        slot_label(problem, slot),
        failed_test(problem, problem.by_id[name], slot),
    )
    if breach.excess and rule in _UNITS:
        return (
            f"{stack_label(problem, slot.stack)} would be {_UNITS[rule](breach.excess)} over its {rule} limit"
        )
    if rule == "reefer":
        return f"reefer {name} needs a plug, and {label} has none"
    if test and test.rule == rule:
        return f"{rule}: {name} cannot go in {label}, which {test.fault}"
    if rule != "overstow":
        return f"{rule}: {breach.message}"
    side, index = ("above", -1) if breach.containers[0] == name else ("under", 0)
    other, at = breach.containers[index], slot_label(problem, breach.slots[index])
    port, other_port = (problem.ports[problem.by_id[n].port] for n in (name, other))
    place = f"{side} {other} in {at} (port {other_port})"
    return f"overstow: {name} (port {port}) would be {place}{_allowance(problem, breach)}"


def _allowance(problem: Problem, breach: Breach) -> str:
    allowed = problem.rules.max_overstows if breach.rule == "overstow" else 0
    return f", beyond the {counted(allowed, 'overstow')} allowed" if allowed else ""
