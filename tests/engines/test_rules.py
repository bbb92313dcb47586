"""Rules that no engine has heard of: one of each form is obeyed, and one outside them is never ignored."""

import random
from contextlib import nullcontext
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from engines.checker import check_plan
from engines.errors import EngineUnavailable
from engines.problem import Container, Problem, Rules, Slot
from engines.rules.accepts import failed_test
from engines.rules.features import Feature
from engines.rules.loads import stack_sums
from engines.rules.space import Space
from engines.rules.standing import ORDERS, Order, Rank
from engines.rules.symmetry import Symmetry
from engines.sat.swaps import Swaps, exchange, free_slots
from engines.solving.options import EngineOptions
from engines.solving.registry import create_engine
from tests.engines.test_engines import SETUPS, prepared, walk
from tests.support.brute import all_fillings, valid_mask
from tests.support.made_up import RULES, tied
from tests.support.tiny import figure_4, tiny_problem

ENGINES = ("auto", "bdd", "smt", "sat-order")


def small(seed):
    return tiny_problem(seed, allowance=seed % 3 == 0, movable=3)


@cache
def usual_plans(seed):
    return len(all_fillings(Space(small(seed))))


@cache
def narrowed(rule):
    """The first few locations in which a rule takes some plans away, with the plans that it leaves."""
    found = []
    for seed in filter(usual_plans, range(400)):
        with RULES[rule]() if rule in RULES else nullcontext():
            space = Space(small(seed) if rule in RULES else tied(small(seed), seed))
            if len(fillings := all_fillings(space)) != usual_plans(seed):
                found.append((seed, space, fillings))
        if sum(bool(fillings) for _, _, fillings in found) == 6:
            return found
    raise AssertionError("the rule hardly ever binds")


@pytest.mark.parametrize("engine", ENGINES)
@pytest.mark.parametrize("rule", RULES)
def test_a_new_rule_of_a_known_form_is_obeyed(rule, engine):
    for seed, space, fillings in narrowed(rule):
        if engine != "bdd" or not space.features:
            with prepared(space, SETUPS[engine]) as solver:
                walk(solver, fillings, seed, steps=3)


@pytest.mark.parametrize("engine", [name for name in SETUPS if name != "bdd"])
def test_a_limit_across_stacks_is_obeyed(engine):
    for seed, space, fillings in narrowed("tie"):
        with prepared(space, SETUPS[engine]) as solver:
            walk(solver, fillings, seed, steps=3)


def test_a_limit_over_too_many_slots_for_a_diagram_is_obeyed(monkeypatch):
    monkeypatch.setattr("engines.sat.sums._MAX_DIAGRAM_TERMS", 0)
    test_a_limit_across_stacks_is_obeyed("sat-order")


@pytest.mark.parametrize("rule", [*RULES, "tie"])
def test_the_shortcuts_obey_a_new_rule(rule):
    swapped = 0
    for _, space, fillings in narrowed(rule):
        valid, swaps = valid_mask(space, fillings), Swaps(space)
        assert (valid == valid[Symmetry(space).leaders({})]).all()
        for filling in fillings[:20]:
            for pair in zip(*swaps.legal(np.array(filling), free_slots(space, [])), strict=True):
                exchange(plan := np.array(filling), *pair)
                assert tuple(plan) in fillings
                swapped += 1
    assert swapped


@pytest.mark.parametrize("engine", ["auto", "smt", "sat-order"])
def test_two_allowances_are_counted_apart(engine, monkeypatch):
    """Two stacks of two, where one container may be above a lighter one and one above an earlier one."""

    def by_weight(problem):
        return Order.of(problem, "made up", lambda c: Rank(c.weight, c.weight))._replace(allowance=1)

    monkeypatch.setattr("engines.rules.standing.ORDERS", [*ORDERS, by_weight])
    cargo = tuple(Container(f"C{n}", 40, 2590, weight, n) for n, weight in enumerate((2, 1, 4, 3)))
    space = Space(Problem(figure_4().stacks, cargo, tuple("ABCD"), rules=Rules(max_overstows=1)))
    weights = [kind.weight for kind in space.classes]
    plans = all_fillings(space)  # the checker knows only the allowance for overstows
    fillings = [f for f in plans if weights[f[1]] < weights[f[0]] or weights[f[3]] < weights[f[2]]]
    assert Feature.SECOND_ALLOWANCE in space.features
    assert 0 < len(fillings) < len(plans)
    with prepared(space, SETUPS[engine]) as solver:
        for seed in range(4):
            walk(solver, fillings, seed, steps=4)


def test_bdd_refuses_a_limit_across_stacks():
    with pytest.raises(EngineUnavailable, match="bdd engine cannot take a limit across stacks"):
        create_engine(Space(tied(figure_4(), 0)), EngineOptions("bdd"))


def test_the_refusing_rule_is_named():
    problem = replace(figure_4(), blocked=frozenset({Slot(1, 1)}))
    failed = [
        failed_test(problem, problem.by_id["C1"], slot) for slot in (Slot(0, 0), Slot(1, 0), Slot(1, 1))
    ]
    assert [test and (test.rule, test.fault) for test in failed] == [
        ("reefer", "has no plug"),
        None,
        ("slot", "is blocked"),
    ]


def test_the_sums_of_a_stack_agree_with_the_checker():
    excesses = 0
    for seed in range(60):
        problem = replace(tiny_problem(seed), rules=Rules())
        rng = random.Random(seed)
        for _ in range(3):
            plan = {c.id: rng.choice(problem.slots) for c in problem.containers}
            sums = [
                entry for stack in range(len(problem.stacks)) for entry in stack_sums(problem, plan, stack)
            ]
            over = [used - x.most for x, used in sums if x.measure == "weight" and x.most and used > x.most]
            reported = [breach.excess for breach in check_plan(problem, plan) if breach.rule == "weight"]
            assert sorted(over) == pytest.approx(sorted(reported), abs=0.5)
            excesses += len(over)
    assert excesses > 20
