"""The problem that is measured: the paper's simplifications and grouping, made by changing the location."""

from dataclasses import replace

from engines.problem import Part, Slot, Stack
from engines.problem.grouping import group_weights
from stowtui.bench.settings import MODES, BenchSettings
from stowtui.document import Location


def apply_settings(location: Location, settings: BenchSettings) -> Location:
    if settings.empty or MODES[settings.mode].from_empty:
        location = location.without_choices()
    if "gravity" in settings.without:
        location = without_gravity(location)
    problem = location.problem
    relaxed = problem.rules.relaxed | (settings.without & {"weight", "overstow"})
    problem = replace(problem, rules=replace(problem.rules, relaxed=relaxed))
    if settings.groups is not None:
        problem = group_weights(problem, settings.groups).problem
    return replace(location, problem=problem)


def without_gravity(location: Location) -> Location:
    """Each cell becomes a stack of its own. With no stacks left, only lengths, overlaps and plugs bind."""
    problem = location.problem
    cells = {
        (number, tier): cell
        for number, stack in enumerate(problem.stacks)
        for tier, cell in enumerate(stack.cells)
        if any(map(cell.takes, Part))
    }
    numbers = {position: number for number, position in enumerate(cells)}

    def moved(slot: Slot) -> Slot:
        # What lay in the hull goes outside the grid, which is hull too.
        return Slot(numbers.get((slot.stack, slot.tier), len(cells)), 0, slot.part)

    problem = replace(
        problem,
        stacks=tuple(Stack((cell,)) for cell in cells.values()),
        locked={name: moved(slot) for name, slot in problem.locked.items()},
        blocked=frozenset(map(moved, problem.blocked)),
    )
    return replace(
        location,
        problem=problem,
        plan={name: moved(slot) for name, slot in location.plan.items()},
        kept_empty=frozenset(map(moved, location.kept_empty)),
    )
