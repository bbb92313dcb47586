"""The limits that the user gives, or that the plan implies, where the files have none."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from engines.problem import Part, Problem, Stack
from engines.problem.naming import row_label
from engines.problem.words import some
from stowtui.document import Location

_UNCHECKED = "Not checked: "


def supply_limits(location: Location, weight: int | None = None, height: int | None = None) -> Location:
    """Fill in the limits that the files do not give, and note those that a real location still lacks."""
    problem = location.problem
    if weight is not None or height is not None:
        problem = replace(problem, stacks=tuple(limited(stack, weight, height) for stack in problem.stacks))
    notes = [note for note in location.notes if not note.startswith(_UNCHECKED)]
    if problem.stacks[0].address and (unchecked := list(_unchecked(problem))):
        notes.append(f"{_UNCHECKED}{' and '.join(unchecked)}.")
    return replace(location, problem=problem, notes=tuple(notes))


def default_tier_caps(locations: Sequence[Location]) -> tuple[int, ...]:
    """From level 2 up: the heaviest deck container at that level or higher. None without deck cargo."""
    heaviest: dict[int, int] = {}
    for deck in (location for location in locations if location.on_deck):
        for name, slot in deck.plan.items():
            if weight := deck.problem.by_id[name].weight:
                level = deck.problem.stacks[slot.stack].level(slot)
                heaviest[level] = max(weight, heaviest.get(level, 0))
    top = max(heaviest, default=0)
    levels = range(min(2, top), top + 1) if heaviest else ()
    return tuple(max(weight for at, weight in heaviest.items() if at >= level) for level in levels)


def limited(stack: Stack, weight: int | None, height: int | None) -> Stack:
    if _lacks_weight_limit(stack):
        stack = replace(stack, weight_limit=weight)
    if stack.height_limits == (None, None):
        return replace(stack, height_limit=height)
    fore, aft = (height if limit is None else limit for limit in stack.height_limits)
    return replace(stack, column_heights=(fore, aft)) if None in stack.height_limits else stack


def _lacks_weight_limit(stack: Stack) -> bool:
    limits = (*stack.limits_20, stack.limit_40)
    unlimited = (part for part in Part if limits[part] is None)
    return stack.weight_limit is None and any(cell.takes(part) for part in unlimited for cell in stack.cells)


def _lacks_height_limit(stack: Stack) -> bool:
    columns = zip(stack.height_limits, stack.floors, strict=True)
    return any(limit is None and floor < len(stack.cells) for limit, floor in columns)


def _unchecked(problem: Problem) -> Iterator[str]:
    for measure, lacks in (("weight", _lacks_weight_limit), ("height", _lacks_height_limit)):
        lacking = list(map(lacks, problem.stacks))
        if all(lacking):
            yield f"stack {measure} (--stack-{measure})"
        elif rows := [row_label(problem, number) for number, is_lacking in enumerate(lacking) if is_lacking]:
            yield f"stack {measure} in {some(rows)} (--stack-{measure})"
    if problem.stacks[0].on_deck and not problem.rules.tier_caps:
        yield "weight by tier, since the plan had no deck cargo (--tier-weights)"
