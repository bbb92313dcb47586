"""The program that correction and the auto engine share."""

import random
from collections import Counter
from contextlib import nullcontext
from dataclasses import replace
from itertools import combinations

import pytest

from engines.rules.space import Space
from engines.solving.domains import Domains
from engines.solving.program import Program
from engines.solving.shape_model import ShapeModel, find_plan
from tests.support.brute import all_fillings, keeping
from tests.support.corrections import ample
from tests.support.made_up import RULES, tied
from tests.support.tiny import figure_4, tiny_problem

EFFORT = 100


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("form", ["plain", "mask", "moment", *RULES])
def test_a_goal_is_reached_exactly_if_some_plan_has_it(form, seed):
    rng, problem = random.Random(seed), tiny_problem(seed, allowance=seed % 5 == 0, movable=3)
    with RULES.get(form, nullcontext)():
        space = Space(tied(problem, seed) if form == "moment" else problem)
        fillings = all_fillings(space)
    if form == "mask":  # classes of one shape part ways
        space.allowed[:, :-1] &= [[rng.random() < 0.8 for _ in space.classes] for _ in space.slots]
        fillings = [f for f in fillings if space.allowed[range(len(f)), f].all()]
    choices = dict(rng.sample([*enumerate(rng.choice(fillings))], 2)) if fillings else {}
    fillings, possible = keeping(fillings, choices), ~Domains.initial(space, choices).invalid
    assert find_plan(space, possible, None, EFFORT, seed, ample())[0].feasible is bool(fillings)
    pairs = [
        (slot, value) for slot, value in zip(*possible.nonzero(), strict=True) if possible[slot].sum() > 1
    ]
    for slot, value in rng.sample(pairs, min(6, len(pairs))):
        goals = space.mask()
        goals[slot, value] = True
        found, _ = find_plan(space, possible, goals, EFFORT, seed, ample())
        reaching = keeping(fillings, {slot: value})
        assert tuple(found.filling) in reaching if reaching else found.feasible is False


def test_a_location_without_unlocked_cargo_has_its_one_plan():
    space = Space(replace(figure_4(), containers=()))
    assert find_plan(space, space.allowed, None, EFFORT, 0, ample())[0].filling == [space.empty] * 4


def fewest_ashore(problem):
    names = [c.id for c in problem.containers if c.id not in problem.locked]
    for size in range(len(names) + 1):
        for ashore in combinations(names, size):
            if all_fillings(
                Space(replace(problem, containers=tuple(c for c in problem.containers if c.id not in ashore)))
            ):
                return size
    return None


@pytest.mark.parametrize("seed", range(6))
def test_two_locations_share_a_program_and_leave_the_fewest_ashore(seed):
    problems = [tiny_problem(2 * seed + n, movable=3) for n in range(2)]
    program, solutions = Program(), []
    spaces = [*map(Space, problems)]
    models = [
        ShapeModel(program, s, s.allowed, optional=range(s.empty), apart=lambda slot: slot.stack)
        for s in spaces
    ]
    cost = {variable: 1 for model in models for variable in model.ashore.values()}
    assert program.minimise(cost, EFFORT, seed, ample(), solutions.append)
    fewest = [*map(fewest_ashore, problems)]
    assert bool(solutions) is (None not in fewest)
    for space, model, count in zip(spaces, models, fewest, strict=True) if solutions else ():
        filling = model.filling(solutions[-1])
        stowed = Counter(slot.stack for slot, v in zip(space.slots, filling, strict=True) if v != space.empty)
        assert stowed.total() == len(space.class_of) - count
        for stack, contents in enumerate(model.contents):
            assert sum(solutions[-1][variable] for variable in contents) == stowed[stack]
