"""Where no stowage works: which blocked cells to open, or which containers to unlock."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from engines.correction.feasibility import Choice, Feasibility
from engines.correction.phrases import listed
from engines.correction.shrinking import shrink
from engines.problem import Problem, Slot
from engines.problem.naming import slot_label
from engines.solving.budget import Budget

_TRY_SECONDS = 0.2
_SHRINK_SECONDS = 0.05  # a refused move waits for this


def obstacles(
    problem: Problem, wanted: Sequence[Choice], near: Collection[int], budget: Budget, seed: int
) -> Iterator[str]:
    """Each line was tried, and works. The locks of the stacks `near` are suspected first."""

    def has_plan(eased: Problem, time: Budget) -> bool | None:
        with Feasibility(eased, seed) as solver:
            return solver.complete(wanted, time).feasible

    def opening(slots: Sequence[Slot], time: Budget) -> bool | None:
        return has_plan(replace(problem, blocked=problem.blocked.difference(slots)), time)

    def unlocking(names: Sequence[str], time: Budget) -> bool | None:
        locked = {name: slot for name, slot in problem.locked.items() if name not in names}
        return has_plan(replace(problem, locked=locked), time)

    blocked = sorted(problem.blocked)
    if blocked and opening(blocked, budget.slice(_TRY_SECONDS)):
        slots, _ = shrink([blocked], opening, budget.slice(_SHRINK_SECONDS))
        yield f"there would be a plan with {listed([slot_label(problem, s) for s in slots])} not blocked"
    # Bottom up, so that the containers that are easiest to get at are the ones left to unlock.
    locks = tuple(sorted(problem.locked, key=lambda name: problem.locked[name].tier))
    nearby = tuple(name for name in locks if problem.locked[name].stack in near)
    for suspects in filter(None, dict.fromkeys((nearby, locks))):
        if unlocking(suspects, budget.slice(_TRY_SECONDS)):
            names, _ = shrink([suspects], unlocking, budget.slice(_SHRINK_SECONDS))
            yield f"there would be a plan with {listed(names)} unlocked"
            return
