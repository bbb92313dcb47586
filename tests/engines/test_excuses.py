"""Excuses in locations too large for brute force, and the shortcuts that must respect them."""

import random
from dataclasses import replace

import numpy as np
import pytest

from engines.auto.finder import Finder
from engines.bdd.cache import CacheEntry
from engines.checker import check_plan, is_valid_plan
from engines.problem import COLUMNS, Part, Problem, Rules, Slot
from engines.problem.excuses import excusing
from engines.rules.space import Space
from engines.rules.symmetry import Symmetry
from engines.sat.swaps import Swaps, exchange, free_slots
from engines.solving.budget import Budget
from engines.solving.home_cases import HomeCases
from engines.solving.options import EngineOptions
from engines.solving.survey import survey
from tests.engines.test_checker import HOLD, box, stowed, tolerating
from tests.engines.test_engines import prepared, varied
from tests.support.brute import all_fillings, valid_mask
from tests.support.snug import snug_problem


def diverted(seed):
    """A snug plan in which four containers get other ports, with the overstows that follow excused."""
    rng, space = random.Random(seed), Space(snug_problem(seed))
    with prepared(space, EngineOptions()) as engine:
        plan = space.plan(engine.complete({}, Budget.unlimited()).filling, {})
    problem = space.problem
    while not space.excuses:  # whichever plan the engine gave
        changed = rng.sample(problem.containers, 4)
        cargo = tuple(replace(c, port=rng.randrange(3)) if c in changed else c for c in problem.containers)
        other = replace(problem, containers=cargo)
        space = Space(excusing(other, check_plan(other, plan)))
    return space, plan


@pytest.mark.parametrize("seed", [1, 2, 3, 5])
def test_the_cases_of_auto_equal_the_rows_of_sat(seed):
    space, plan = diverted(seed)
    with prepared(space, EngineOptions()) as auto, prepared(space, EngineOptions("sat")) as sat:
        assert isinstance(auto, HomeCases)
        auto.hint([space.choices(plan).get(n, space.empty) for n in range(len(space.slots))])
        for kept in (2 * len(plan) // 3, len(plan) // 4):
            choices = space.choices(dict(random.Random(seed).sample(sorted(plan.items()), kept)))
            ours, theirs = (survey(engine, choices, Budget.unlimited()) for engine in (auto, sat))
            offered = sorted(ours.offered)
            assert (ours.domains.valid == theirs.domains.valid)[offered].all()
            filling = auto.complete(choices, Budget.unlimited()).filling
            assert is_valid_plan(space.problem, space.plan(filling, {}))


def sandwiched(seed):
    """A tolerated pile with a 40' between 20's, whose ports are in any order and some of which are locked."""
    rng = random.Random(seed)
    slots = [
        Slot(0, 1, Part.FORTY),
        *rng.sample([Slot(0, tier, part) for tier in (0, 2) for part in COLUMNS], 3),
    ]
    cargo = [box(f"C{n}", feet=slot.length, port=rng.randrange(3)) for n, slot in enumerate(slots)]
    plan = {container.id: slot for container, slot in zip(cargo, slots, strict=True)}
    locked = {name: slot for name, slot in plan.items() if rng.random() < (0.6 if name == "C0" else 0.15)}
    problem = Problem(
        (HOLD,), tuple(cargo), ("A", "B", "C"), locked=locked, rules=Rules(max_overstows=seed % 4 // 3)
    )
    return excusing(problem, check_plan(problem, plan))


def test_auto_loses_no_plan_with_twenties_above_a_forty(monkeypatch):
    monkeypatch.setattr(Finder, "find", lambda *_: False)  # or search would mostly forestall a false proof
    for seed in range(85, 175, 2):
        space = Space(sandwiched(seed))
        with prepared(space, EngineOptions()) as engine:
            domains = engine.examine({}, ~space.mask(), Budget.unlimited())
        assert (domains.valid == valid_mask(space, all_fillings(space))).all(), seed


def test_swaps_and_symmetry_keep_to_the_excuses():
    swapped = 0
    for space, fillings in map(varied, range(1, 100, 2)):
        valid, swaps = valid_mask(space, fillings), Swaps(space)
        assert (valid == valid[Symmetry(space).leaders({})]).all()
        for filling in fillings[:10]:
            for pair in zip(*swaps.legal(np.array(filling), free_slots(space, [])), strict=True):
                exchange(plan := np.array(filling), *pair)
                assert tuple(plan) in fillings
                swapped += 1
    assert swapped > 100


def test_a_spent_budget_settles_no_case_wrongly():
    for space, fillings in map(varied, range(1, 40, 2)):
        valid = valid_mask(space, fillings)
        with prepared(space, EngineOptions()) as engine:
            domains = survey(engine, {}, Budget(0)).domains
            assert not (domains.valid & ~valid).any()
            assert not (domains.invalid & valid).any()
            assert engine.complete({}, Budget(0)).feasible in (None, bool(fillings))


def test_the_bdd_cache_tells_excuses_apart(tmp_path):
    problem = stowed(HOLD, box("A"), box("B", port=1))
    problems = problem, tolerating(problem, "1.1 1.2"), tolerating(problem, "2.1 2.2")
    assert len({CacheEntry(tmp_path, Space(each)).path for each in problems}) == 3
