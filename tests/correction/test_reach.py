import pytest

from engines.correction import Reach, reach
from engines.errors import InputError
from engines.problem import Slot
from engines.problem.generator import generate
from engines.solving.budget import Budget
from tests.support.corrections import Case, ample
from tests.support.tiny import figure_4


def brute_mark(case, name, slot):
    origin = case.plan[name]
    if slot == origin:
        return Reach.HERE
    if case.completions(case.plan | {name: slot}, case.kept_empty):
        return Reach.FREE
    for other in case.movable:
        if case.plan.get(other) == slot and case.completions(
            case.plan | {name: slot, other: origin}, case.kept_empty
        ):
            return Reach.SWAP
    return Reach.MORE if case.completions({name: slot}, case.kept_empty) else Reach.UNREACHABLE


@pytest.mark.parametrize("seed", range(90))
def test_marks_equal_brute_force_and_updates_never_contradict_them(seed):
    check_reach(Case(seed))


def check_reach(case):
    for name in [name for name in case.movable if name in case.plan][:2]:
        updates = []
        marks = reach(
            case.problem, case.plan, name, ample(), kept_empty=case.kept_empty, on_update=updates.append
        )
        slots = [slot for slot in case.space.slots if slot.length == case.problem.by_id[name].length]
        assert marks == {slot: brute_mark(case, name, slot) for slot in slots}
        assert all(
            mark in (marks[slot], Reach.UNDECIDED) for update in updates for slot, mark in update.items()
        )


def test_the_cheap_marks_of_a_full_plan_need_no_budget():
    problem, plan = generate(34, 30, 8, seed=3)
    name = next(iter(plan))
    hurried, settled = (reach(problem, plan, name, budget) for budget in (Budget(0), ample()))
    assert Reach.SWAP in settled.values()
    for slot, mark in settled.items():
        assert hurried[slot] in ([mark] if mark in (Reach.FREE, Reach.SWAP) else [mark, Reach.UNDECIDED])


def test_an_unplaced_container_has_no_reach():
    with pytest.raises(InputError, match="C2 is not placed"):
        reach(figure_4(), {"C1": Slot(1, 0)}, "C2", ample())
