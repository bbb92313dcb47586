"""Where no stowage works, what would: more overstows, blocked cells opened or containers unlocked."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import replace

from engines.checker import check_plan
from engines.correction.conflict import shrink
from engines.correction.feasibility import Choice, Feasibility, choices_of
from engines.correction.phrases import listed
from engines.correction.results import Allowance
from engines.problem import Plan, Problem, Slot
from engines.problem.naming import slot_label
from engines.solving.budget import Budget

_TRY_SECONDS = 0.2  # to learn whether opening or unlocking helps at all
_SHRINK_SECONDS = 0.05  # to cut the list down; a refused move waits for this
_ALLOWANCE_SHARE = 1 / 3  # of the time left, for one allowance while others remain to be tried


def locks_and_blocks(
    problem: Problem, wanted: Sequence[Choice], near: Collection[int], budget: Budget, seed: int
) -> Iterator[str]:
    """Each line was tried, and works. The locks of the stacks `near` are suspected first."""

    def has_plan(freed: Sequence[Slot], time: Budget) -> bool | None:
        locked = {name: slot for name, slot in problem.locked.items() if slot not in freed}
        eased = replace(problem, locked=locked, blocked=problem.blocked.difference(freed))
        return _any_plan(eased, wanted, time, seed)[0]

    def fewest(suspects: Sequence[Slot]) -> list[Slot]:
        helps = suspects and has_plan(suspects, budget.slice(_TRY_SECONDS))
        return shrink([suspects], has_plan, budget.slice(_SHRINK_SECONDS))[0] if helps else []

    if slots := fewest(sorted(problem.blocked)):
        yield f"there would be a plan with {listed([slot_label(problem, s) for s in slots])} not blocked"
    # Bottom up, so that the containers that are easiest to get at are the ones left to unlock.
    locks = {slot: name for name, slot in sorted(problem.locked.items(), key=lambda entry: entry[1].tier)}
    nearby = [slot for slot in locks if slot.stack in near]
    if slots := fewest(nearby) or (fewest([*locks]) if len(nearby) < len(locks) else []):
        yield f"there would be a plan with {listed([locks[slot] for slot in slots])} unlocked"


def least_overstows(
    problem: Problem, budget: Budget, *, kept_empty: Iterable[Slot] = (), seed: int = 0
) -> Allowance:
    """Every unlocked container may move. The problem's own allowance is ignored."""
    choices = choices_of(problem, {}, kept_empty)
    feasible, plan = _any_plan(_allowing(problem, len(problem.containers)), choices, budget, seed)
    if not feasible:
        return Allowance(None, proven=feasible is False)
    least, refuted, floor = _overstows(problem, plan), -1, 0
    while refuted + 1 < least and not budget.spent:
        # An undecided allowance is passed over at first, since a larger one is easier to meet.
        floor = floor if floor < least else refuted + 1
        allowed = (floor + least - 1) // 2
        time = budget if least - refuted == 2 else budget.slice(budget.remaining * _ALLOWANCE_SHARE)
        feasible, found = _any_plan(_allowing(problem, allowed), choices, time, seed)
        if feasible:
            least, plan = _overstows(problem, found), found
        else:
            floor = allowed + 1
            refuted = allowed if feasible is False else refuted
    return Allowance(least, refuted + 1 >= least, plan)


def _any_plan(
    problem: Problem, choices: Sequence[Choice], time: Budget, seed: int
) -> tuple[bool | None, Plan]:
    with Feasibility(problem, seed) as solver:
        found = solver.complete(choices, time)
        return found.feasible, {} if found.filling is None else solver.space.plan(found.filling, {})


def _allowing(problem: Problem, overstows: int) -> Problem:
    return replace(problem, rules=replace(problem.rules, max_overstows=overstows))


def _overstows(problem: Problem, plan: Plan) -> int:
    return sum(not breach.tolerated for breach in check_plan(_allowing(problem, 0), plan))
