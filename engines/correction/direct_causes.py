"""Causes that need no search."""

from collections.abc import Iterable
from typing import NamedTuple

from engines.checker import Breach, check_plan
from engines.correction.free_room import FreeRoom
from engines.correction.shortages import first_shortage
from engines.errors import InputError
from engines.problem import Plan, Problem, Slot
from engines.problem.naming import counted, metres, slot_label, stack_label, tonnes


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
    cause = placement_cause(problem, plan, container, slot, frozenset(kept_empty))
    return cause.message if cause else None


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
    return f"{label} is blocked" if problem.is_blocked(slot) else None


def placement_cause(
    problem: Problem, plan: Plan, container: str | None, slot: Slot, kept_empty: frozenset[Slot]
) -> Cause | None:
    if words := misfit(problem, container, slot):
        return Cause(words)
    plan = {name: at for name, at in {**plan, **problem.locked}.items() if name in problem.by_id}
    if container is None:
        return plan_cause(problem, plan, kept_empty | {slot})
    others = {name: at for name, at in plan.items() if name != container}
    return (
        _slot_cause(problem, others, container, slot, kept_empty)
        or _stack_cause(problem, others, container, slot)
        or plan_cause(problem, others | {container: slot}, kept_empty)
    )


def plan_cause(problem: Problem, plan: Plan, kept_empty: frozenset[Slot]) -> Cause | None:
    """Why a plan, with its locked containers, cannot be completed."""
    for name, slot in plan.items():
        if slot in kept_empty:
            return Cause(f"{slot_label(problem, slot)} cannot stay empty: it holds {name}", (slot,))
    for breach in check_plan(problem, plan, partial=True):
        if not breach.tolerated:
            return Cause(breach.message + _allowance(problem, breach), breach.slots)
    shortage = first_shortage(FreeRoom(problem, plan, kept_empty))
    return Cause(shortage) if shortage else None


def _slot_cause(
    problem: Problem, others: Plan, name: str, slot: Slot, kept_empty: frozenset[Slot]
) -> Cause | None:
    label, length = slot_label(problem, slot), problem.by_id[name].length
    if slot in kept_empty:
        return Cause(f"{label} is kept empty", (slot,))
    neighbours = sorted((at, other) for other, at in others.items() if at.stack == slot.stack)
    for at, other in neighbours:
        if at.overlaps(slot):
            holder = f"locked {other}" if other in problem.locked else other
            where = "" if at == slot else f" in {slot_label(problem, at)}"
            return Cause(f"{label} is taken by {holder}{where}", (at,))
    for at, other in neighbours:
        if at.length != length and at.tier != slot.tier and (at.tier < slot.tier) == (length == 20):
            side = "above" if length == 20 else "under"
            return Cause(
                f"a 20' never stands on a 40': {name} would be {side} {_at(problem, other, at)}", (at,)
            )
    return None


def _stack_cause(problem: Problem, others: Plan, name: str, slot: Slot) -> Cause | None:
    counts_everywhere = problem.rules.max_overstows > 0
    stowed = {other: at for other, at in others.items() if counts_everywhere or at.stack == slot.stack}
    for breach in check_plan(problem, stowed | {name: slot}, partial=True):
        if name in breach.containers and not breach.tolerated:
            return Cause(_foreseen(problem, breach, name, slot), breach.slots)
    return None


def _foreseen(problem: Problem, breach: Breach, name: str, slot: Slot) -> str:
    """A breach that a placement would bring about."""
    stack = stack_label(problem, slot.stack)
    if breach.rule == "weight":
        return f"{stack} would be {tonnes(breach.excess)} over its weight limit"
    if breach.rule == "height":
        return f"{stack} would be {metres(breach.excess)} over its height limit"
    if breach.rule == "reefer":
        return f"reefer {name} needs a plug, and {slot_label(problem, slot)} has none"
    if breach.rule != "overstow":
        return breach.message
    side, index = ("above", -1) if breach.containers[0] == name else ("under", 0)
    other = breach.containers[index]
    port, other_port = (problem.ports[problem.by_id[n].port] for n in (name, other))
    return (
        f"overstow: {name} (port {port}) would be {side} {_at(problem, other, breach.slots[index])} "
        f"(port {other_port}){_allowance(problem, breach)}"
    )


def _allowance(problem: Problem, breach: Breach) -> str:
    allowed = problem.rules.max_overstows if breach.rule == "overstow" else 0
    return f", beyond the {counted(allowed, 'overstow')} allowed" if allowed else ""


def _at(problem: Problem, name: str, slot: Slot) -> str:
    return f"{name} in {slot_label(problem, slot)}"
