"""The valid plan that moves the fewest placed containers."""

from collections.abc import Callable, Iterable

from engines.correction.oracle import Oracle
from engines.correction.results import Correction
from engines.correction.search import Search
from engines.correction.task import Task, require_movable
from engines.problem import Plan, Problem, Slot
from engines.solving.budget import Budget


def nearest_plan(
    problem: Problem,
    plan: Plan,
    budget: Budget,
    *,
    pinned: Plan | None = None,
    kept_empty: Iterable[Slot] = (),
    seed: int = 0,
    on_update: Callable[[Correction], None] | None = None,
) -> Correction:
    """Put the `pinned` containers in their slots; with none, repair the plan and complete it.

    The plan may be partial or broken. `on_update` gets each better result as it is found.
    """
    for name in pinned or {}:
        require_movable(problem, name)
    with Oracle(problem, seed) as oracle:
        task = Task(oracle.space, plan, pinned or {}, kept_empty)
        if not task.pins_fit:
            return Correction(False)
        search = Search(task, oracle, seed, on_update)
        proven = search.without_further_moves(budget) or search.optimise(budget)
    if search.best is None:
        return Correction(False if proven else None)
    return task.correction(search.best, minimal=proven)
