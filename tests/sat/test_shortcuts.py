"""Swaps and symmetry answer without the solver, so each is checked against brute force."""

import random
from dataclasses import replace
from functools import cache

import numpy as np

from engines.problem import Cell, Container, Part, Problem, Slot, Stack
from engines.rules.space import Space
from engines.rules.symmetry import Symmetry
from engines.sat.swaps import Swaps, exchange, free_slots
from engines.solving.budget import Budget
from tests.support.brute import all_fillings, keeping, valid_mask
from tests.support.tiny import tiny_problem


@cache
def solved():
    spaces = (Space(tiny_problem(seed, allowance=seed % 4 == 0, movable=4)) for seed in range(300))
    return [(space, fillings) for space in spaces if (fillings := all_fillings(space))]


def test_every_legal_swap_gives_a_valid_plan():
    moves = swaps = 0
    for space, fillings in solved():
        finder, valid = Swaps(space), set(fillings)
        for filling in fillings[:: len(fillings) // 12 + 1]:
            for first, second in zip(*finder.legal(np.array(filling), free_slots(space, [0])), strict=True):
                plan = np.array(filling)
                exchange(plan, first, second)
                assert tuple(plan) in valid
                assert plan[0] == filling[0]
                moves += plan[first] == space.empty
                swaps += space.empty not in plan[[first, second]]
    assert min(moves, swaps) > 200


def test_balancing_gives_a_valid_plan_or_none():
    mended = 0
    for space, fillings in solved()[:80]:
        rules = replace(space.problem.rules, relaxed=space.problem.rules.relaxed | {"weight"})
        overweight = set(all_fillings(Space(replace(space.problem, rules=rules)))) - set(fillings)
        for filling in sorted(overweight)[:10]:
            plan = Swaps(space).balanced(np.array(filling), free_slots(space, []), Budget.unlimited())
            assert plan is None or tuple(plan) in fillings
            mended += plan is not None
    assert mended > 50


def test_a_slot_has_the_domain_of_its_leader():
    rng, followers = random.Random(0), 0
    for space, fillings in solved():
        for size in (0, 1, 2):
            plan = rng.choice(fillings)
            choices = {slot: plan[slot] for slot in rng.sample(range(len(plan)), size)}
            valid, leaders = valid_mask(space, keeping(fillings, choices)), Symmetry(space).leaders(choices)
            assert (valid == valid[leaders]).all()
            assert (leaders == leaders[leaders]).all()
            followers += (leaders != np.arange(len(leaders))).sum()
    assert followers > 200


def test_a_choice_ends_only_the_symmetry_of_its_own_stack():
    cargo = Container("C1", 20, 2590, 1, 0), Container("C2", 40, 2590, 1, 0)
    space = Space(Problem((Stack((Cell(),)),) * 3, cargo, ("A",)))
    leaders = Symmetry(space).leaders
    assert leaders({}).tolist() == [0, 0, 2] * 3
    assert leaders({space.number[Slot(0, 0, Part.AFT)]: 0}).tolist() == [0, 1, 2, 3, 3, 5, 3, 3, 5]
