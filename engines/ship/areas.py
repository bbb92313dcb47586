"""Several locations as one."""

from collections.abc import Sequence
from itertools import accumulate

from engines.errors import InputError
from engines.problem import Problem, Slot
from engines.ship.location import Location


def join_locations(parts: Sequence[Location]) -> Location:
    """Their stacks side by side. They must have the same rotation."""
    if len({part.problem.rules for part in parts}) > 1:
        raise InputError("locations with different rules cannot be opened as one area")
    shifted = list(zip(parts, accumulate((len(p.problem.stacks) for p in parts), initial=0), strict=False))
    problem = Problem(
        tuple(stack for part in parts for stack in part.problem.stacks),
        tuple(container for part in parts for container in part.problem.containers),
        parts[0].problem.ports,
        {name: _shift(slot, by) for part, by in shifted for name, slot in part.problem.locked.items()},
        frozenset(_shift(slot, by) for part, by in shifted for slot in part.problem.blocked),
        parts[0].problem.rules,
    )
    return Location(
        "+".join(part.name for part in parts),
        problem,
        {name: _shift(slot, by) for part, by in shifted for name, slot in part.plan.items()},
        frozenset(_shift(slot, by) for part, by in shifted for slot in part.kept_empty),
    )


def _shift(slot: Slot, by: int) -> Slot:
    return slot._replace(stack=slot.stack + by)
