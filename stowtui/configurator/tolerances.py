"""What was tolerated for a container ends when it is cancelled."""

from dataclasses import replace

from engines.ship import Location, Ship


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
