"""The least overstow allowance with which a location has a plan."""

from collections.abc import Iterable
from dataclasses import replace

from engines.checker import check_plan
from engines.correction.feasibility import Feasibility, choices_of
from engines.correction.results import Allowance
from engines.problem import Plan, Problem, Slot
from engines.solving.budget import Budget


def least_overstows(
    problem: Problem, budget: Budget, *, kept_empty: Iterable[Slot] = (), seed: int = 0
) -> Allowance:
    """Every unlocked container may move. The problem's own allowance is ignored."""
    choices = choices_of(problem, {}, kept_empty)

    def attempt(allowed: int, time: Budget) -> tuple[bool | None, Plan]:
        with Feasibility(_allowing(problem, allowed), seed) as solver:
            found = solver.complete(choices, time)
            return found.feasible, {} if found.filling is None else solver.space.plan(found.filling, {})

    feasible, plan = attempt(len(problem.containers), budget)
    if not feasible:
        return Allowance(None, proven=feasible is False)
    least, refuted = _overstows(problem, plan), -1
    floor = 0
    while refuted + 1 < least and not budget.spent:
        # An undecided allowance is passed over at first, since a larger one is easier to meet.
        floor = floor if floor < least else refuted + 1
        allowed = (floor + least - 1) // 2
        feasible, found = attempt(
            allowed, budget.slice(budget.remaining / (1 if least - refuted == 2 else 3))
        )
        if feasible:
            least, plan = _overstows(problem, found), found
        else:
            floor = allowed + 1
            refuted = allowed if feasible is False else refuted
    return Allowance(least, refuted + 1 >= least, plan)


def _allowing(problem: Problem, overstows: int) -> Problem:
    return replace(problem, rules=replace(problem.rules, max_overstows=overstows))


def _overstows(problem: Problem, plan: Plan) -> int:
    return sum(not breach.tolerated for breach in check_plan(_allowing(problem, 0), plan))
