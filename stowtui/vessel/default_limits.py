"""The stack limits that the user gives where the files have none."""

from collections.abc import Iterator
from dataclasses import replace

from engines.problem import Part, Problem, Stack
from engines.problem.naming import some, stack_label
from stowtui.document import Location

_UNCHECKED = "Not checked: "


def supply_limits(location: Location, weight: int | None, height: int | None) -> Location:
    """Fill in the limits that the files do not give, and note those that a real hold still lacks."""
    stacks = tuple(
        replace(
            stack,
            weight_limit=weight if _lacks_weight_limit(stack) else stack.weight_limit,
            height_limit=height if stack.height_limit is None else stack.height_limit,
        )
        for stack in location.problem.stacks
    )
    problem = replace(location.problem, stacks=stacks)
    notes = [note for note in location.notes if not note.startswith(_UNCHECKED)]
    if stacks[0].address and (unchecked := list(_unchecked(problem))):
        notes.append(f"{_UNCHECKED}{' and '.join(unchecked)}.")
    return replace(location, problem=problem, notes=tuple(notes))


def _lacks_weight_limit(stack: Stack) -> bool:
    limits = (*stack.limits_20, stack.limit_40)
    used = (part for part in Part if any(cell.takes(part) for cell in stack.cells))
    return stack.weight_limit is None and any(limits[part] is None for part in used)


def _unchecked(problem: Problem) -> Iterator[str]:
    for measure, lacking in (
        ("weight", [_lacks_weight_limit(stack) for stack in problem.stacks]),
        ("height", [stack.height_limit is None for stack in problem.stacks]),
    ):
        rows = [stack_label(problem, number) for number, lacks in enumerate(lacking) if lacks]
        if rows:
            yield f"stack {measure}{'' if all(lacking) else f' in {some(rows)}'} (--stack-{measure})"
