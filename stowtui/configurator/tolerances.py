"""How a step ends what was tolerated, or adds to it."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from engines.checker import check_plan
from engines.problem import Problem, Slot
from engines.ship import Location, Ship

_NAMED = 3


def among_locked(changes: Iterable[tuple[Problem, Problem]]) -> list[str]:
    """Warnings for problems before and after a step: a breach among locked cargo leaves the plan valid."""
    found: list[str] = []
    for old, new in changes:
        if new is not old and (after := _tolerated(new, new.locked)):
            before = _tolerated(old, {name: slot for name, slot in new.locked.items() if name in old.by_id})
            found += (message for message in after if message not in before)
    lines = [f"tolerated, since locked cargo does not move: {message}" for message in found[:_NAMED]]
    return lines + [f"and {len(found) - _NAMED} more such"] * (len(found) > _NAMED)


def _tolerated(problem: Problem, plan: Mapping[str, Slot]) -> list[str]:
    breaches = check_plan(problem, plan, partial=True) if plan else ()
    return [breach.message for breach in breaches if breach.tolerated]


def without_departed(before: Ship, after: Ship) -> Ship:
    """`after`, less the tolerated breaches of the containers that it no longer has."""
    changed = before.changed_in(after)
    gone = {name for new in changed for name in before.by_name[new.name].problem.by_id}
    gone |= {container.id for container in before.waiting}
    gone -= {name for new in changed for name in new.problem.by_id}
    gone -= {container.id for container in after.waiting}
    if not gone:
        return after
    rules = replace(
        after.rules,
        lifts=frozenset(lift for lift in after.rules.lifts if lift[0] not in gone),
        conflicts=frozenset(pair for pair in after.rules.conflicts if pair.isdisjoint(gone)),
    )
    excusing = (location for location in after.locations if not location.problem.excused.isdisjoint(gone))
    return replace(after.with_locations(_unexcused(location, gone) for location in excusing), rules=rules)


def _unexcused(location: Location, gone: set[str]) -> Location:
    stacks = tuple(
        replace(
            stack, excuses=tuple(e for e in stack.excuses if all(b.container not in gone for b in e.berths))
        )
        for stack in location.problem.stacks
    )
    return replace(location, problem=replace(location.problem, stacks=stacks))
