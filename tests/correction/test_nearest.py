from dataclasses import replace
from itertools import combinations

import pytest

from engines.checker import is_valid_plan
from engines.correction import Move, nearest_plan
from engines.errors import InputError
from engines.problem import Slot
from engines.problem.generator import generate
from engines.quality.cost import plan_cost
from engines.solving.budget import Budget
from tests.support.corrections import Case, ample
from tests.support.tiny import figure_4


def fewest_shifted(case, pinned):
    """Tries ever larger sets of named containers, so that it does not rely on counting by class."""
    others = [name for name in case.movable if name in case.plan and name not in pinned]
    for size in range(len(others) + 1):
        for shifted in combinations(others, size):
            staying = {name: case.plan[name] for name in others if name not in shifted}
            if case.completions(staying | pinned, case.kept_empty):
                return size
    return None


def lowest_cost(case, pinned, shifts):
    others = [name for name in case.movable if name in case.plan and name not in pinned]
    stayings = (
        {name: case.plan[name] for name in kept} for kept in combinations(others, len(others) - shifts)
    )
    fillings = {f for staying in stayings for f in case.completions(staying | pinned, case.kept_empty)}
    return min(plan_cost(case.problem, case.space.plan(filling, {})).total for filling in fillings)


@pytest.mark.parametrize("seed", range(120))
def test_repairs_moves_and_swaps_equal_brute_force(seed):
    check_nearest(Case(seed))


def check_nearest(case):
    requests = [{}] + [{name: case.slot_for(name)} for name in case.movable[:3]]
    placed = [name for name in case.movable if name in case.plan]
    if len(placed) > 1:
        first, second = case.rng.sample(placed, 2)
        requests.append({first: case.plan[second], second: case.plan[first]})
    for pinned in requests:
        found = nearest_plan(case.problem, case.plan, ample(), pinned=pinned, kept_empty=case.kept_empty)
        fewest = fewest_shifted(case, pinned)
        assert found.feasible is (fewest is not None)
        if fewest is None:
            continue
        assert found.minimal
        assert sum(m.origin is not None and m.container not in pinned for m in found.moves) == fewest
        assert found.plan == case.plan | {move.container: move.target for move in found.moves}
        assert found.plan.keys() == (case.plan.keys() | pinned if pinned else case.problem.by_id.keys())
        assert pinned.items() <= found.plan.items() <= found.completion.items()
        assert is_valid_plan(case.problem, found.completion)
        assert case.kept_empty.isdisjoint(found.completion.values())
        if fewest or len(case.plan) == len(case.problem.containers) or not pinned:
            assert plan_cost(case.problem, found.completion).total == lowest_cost(case, pinned, fewest)


def test_a_pinned_container_displaces_an_identical_one():
    problem = figure_4()
    reefer, dry, _ = problem.containers
    problem = replace(problem, containers=(reefer, dry, replace(dry, id="C3")))
    plan = {"C1": Slot(1, 0), "C2": Slot(0, 0), "C3": Slot(0, 1)}
    found = nearest_plan(problem, plan, ample(), pinned={"C3": Slot(0, 0)})
    assert found.moves == (Move("C3", Slot(0, 1), Slot(0, 0)), Move("C2", Slot(0, 0), Slot(0, 1)))


def test_a_displaced_container_of_a_partial_plan_takes_the_vacated_slot_unless_another_is_cheaper():
    plan, problem = {"C2": Slot(0, 0), "C3": Slot(1, 1)}, figure_4()
    all_plugged = replace(problem, stacks=problem.stacks[1:] * 2)
    found = nearest_plan(all_plugged, plan, ample(), pinned={"C3": Slot(0, 0)})
    assert found.plan == {"C2": Slot(1, 1), "C3": Slot(0, 0)}
    found = nearest_plan(problem, plan, ample(), pinned={"C3": Slot(0, 0)})
    assert found.plan == {"C2": Slot(0, 1), "C3": Slot(0, 0)}


def test_a_spent_budget_is_undecided_and_never_infeasible():
    problem, plan = generate(44, 40, 10, seed=1)
    broken = {name: slot._replace(tier=slot.tier + 1) for name, slot in plan.items()}
    found = nearest_plan(problem, broken, Budget(0))
    assert found.feasible is not False
    assert not found.minimal


def test_updates_only_improve_and_end_at_the_result():
    problem, plan = generate(34, 30, 8, seed=2)
    shuffled = dict(zip(plan, reversed(plan.values()), strict=True))
    updates = []
    found = nearest_plan(problem, shuffled, ample(), on_update=updates.append)
    ranks = [(len(update.moves), plan_cost(problem, update.plan).rank) for update in updates]
    assert ranks == sorted(set(ranks), reverse=True)
    assert updates[-1].moves == found.moves
    assert all(is_valid_plan(problem, update.plan) for update in updates)


@pytest.mark.parametrize(("name", "words"), [("C9", "no container C9"), ("C1", "C1 is locked")])
def test_only_an_unlocked_container_can_be_pinned(name, words):
    problem = replace(figure_4(), locked={"C1": Slot(1, 0)})
    with pytest.raises(InputError, match=words):
        nearest_plan(problem, problem.locked, ample(), pinned={name: Slot(1, 1)})


def test_an_error_in_the_listener_reaches_the_caller():
    def listener(_):
        raise ZeroDivisionError

    with pytest.raises(ZeroDivisionError):
        nearest_plan(
            figure_4(), {"C1": Slot(1, 1), "C2": Slot(0, 0), "C3": Slot(0, 1)}, ample(), on_update=listener
        )


@pytest.mark.parametrize("seed", range(4))
def test_short_rounds_and_parts_reach_the_same_minimum(seed, monkeypatch):
    problem, plan = generate(24, 20, 10, seed)
    shuffled = dict(zip(plan, reversed(plan.values()), strict=True))
    at_once = nearest_plan(problem, shuffled, ample())
    monkeypatch.setattr("engines.correction.nearest._FIRST_EFFORT", 1e-5)
    monkeypatch.setattr("engines.correction.nearest._PART_EFFORT", 1e-3)
    by_rounds = nearest_plan(problem, shuffled, ample())
    assert (len(by_rounds.moves), by_rounds.minimal) == (len(at_once.moves), True)
