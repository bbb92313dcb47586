"""Each explanation is true: its set conflicts, and no longer does with any member dropped."""

from dataclasses import replace

import pytest

from engines.checker import is_valid_plan
from engines.correction import (
    direct_cause,
    explain_forced,
    explain_infeasible,
    explain_move,
    explain_placement,
    least_overstows,
)
from engines.rules.space import Space
from tests.support.brute import all_fillings
from tests.support.corrections import Case, ample
from tests.support.tiny import tiny_problem


def assert_true_and_minimal(explanation, case, plan, conflicts):
    """`conflicts(placed, kept_empty, rules)` is the brute-force judge."""
    assert explanation.holds is conflicts(plan, case.kept_empty, case.rules)
    if not explanation.holds:
        return
    conflict = explanation.conflict
    placed, empties, rules = dict(conflict.placed), set(conflict.kept_empty), set(conflict.rules)
    assert explanation.minimal
    assert placed.items() <= plan.items()
    assert empties <= case.kept_empty
    assert conflicts(placed, empties, rules)
    for name in placed:
        assert not conflicts({n: slot for n, slot in placed.items() if n != name}, empties, rules)
    for slot in empties:
        assert not conflicts(placed, empties - {slot}, rules)
    for rule in rules:
        assert not conflicts(placed, empties, rules - {rule})
    assert explanation.curable is not conflicts({}, case.kept_empty, case.rules)
    advice = "".join(line for line in explanation.details if line.startswith("it is enough"))
    for name in placed:
        if f"take back {name} " in advice:
            assert not conflicts(
                {n: slot for n, slot in plan.items() if n != name}, case.kept_empty, case.rules
            )
    for rule in rules:
        assert (f"--relax {rule}" in advice) <= (not conflicts(plan, case.kept_empty, case.rules - {rule}))


def without_plans(case, pinned, emptied=()):
    return lambda placed, empties, rules: not case.completions(placed | pinned, {*empties, *emptied}, rules)


@pytest.mark.parametrize("seed", range(60))
def test_refusals_and_infeasible_plans(seed):
    check_refusals(Case(seed))


def check_refusals(case):
    problem, plan, keep = case.problem, case.plan, {"kept_empty": case.kept_empty}
    assert_true_and_minimal(
        explain_infeasible(problem, plan, ample(), **keep), case, plan, without_plans(case, {})
    )

    name = case.rng.choice(case.movable)
    slot = case.slot_for(name)
    others = {other: at for other, at in plan.items() if other != name}
    judge = without_plans(case, {name: slot})
    assert_true_and_minimal(
        explain_placement(problem, plan, name, slot, ample(), **keep), case, others, judge
    )
    assert_true_and_minimal(explain_move(problem, {name: slot}, ample(), **keep), case, {}, judge)

    slot = case.rng.choice(case.space.slots)
    judge = without_plans(case, {}, [slot])
    assert_true_and_minimal(explain_placement(problem, plan, None, slot, ample(), **keep), case, plan, judge)


@pytest.mark.parametrize("seed", range(1, 150, 3))
def test_forced_slots(seed):
    check_forced_slots(Case(seed))


def check_forced_slots(case):
    fillings = case.completions(case.plan, case.kept_empty)
    free = [slot for slot in case.space.slots if slot not in {*case.plan.values(), *case.kept_empty}]
    free.sort(key=lambda slot: sum(f[case.space.number[slot]] == case.space.empty for f in fillings))
    for slot in free[:2] + free[-1:]:
        explanation = explain_forced(case.problem, case.plan, slot, ample(), kept_empty=case.kept_empty)
        if not fillings:
            assert explanation.holds is False
            continue

        def forced(placed, empties, rules, number=case.space.number[slot]):
            return len({filling[number] for filling in case.completions(placed, empties, rules)}) == 1

        assert_true_and_minimal(explanation, case, case.plan, forced)


@pytest.mark.parametrize("seed", range(120))
def test_a_direct_cause_never_refuses_a_valid_choice(seed):
    check_direct_causes(Case(seed))


def check_direct_causes(case):
    for plan in (case.plan, case.problem.locked):
        for slot in case.space.slots:
            if case.completions(plan, case.kept_empty | {slot}):
                assert direct_cause(case.problem, plan, None, slot, kept_empty=case.kept_empty) is None
            for name in case.movable:
                cause = direct_cause(case.problem, plan, name, slot, kept_empty=case.kept_empty)
                assert cause is None or not case.completions(plan | {name: slot}, case.kept_empty)


@pytest.mark.parametrize("seed", range(40))
def test_least_overstows_equals_brute_force(seed):
    problem = tiny_problem(seed)
    # One stack leaves little room for keeping ports apart.
    stack = replace(problem.stacks[0], weight_limit=None, height_limit=None)
    containers = tuple(replace(c, length=20, reefer=False) for c in problem.containers[-4:])
    first = Space(replace(problem, stacks=(stack,), containers=containers, locked={}, blocked=frozenset()))
    floor = next(slot for slot in first.slots if slot.length == 20)
    problem = replace(first.problem, locked={min(containers, key=lambda c: c.port).id: floor})
    allowing = [replace(problem, rules=replace(problem.rules, max_overstows=n)) for n in range(5)]
    least = next((n for n, allowed in enumerate(allowing) if all_fillings(Space(allowed))), None)
    found = least_overstows(problem, ample())
    assert (found.least, found.proven) == (least, True)
    assert least is None or is_valid_plan(allowing[least], found.plan)
