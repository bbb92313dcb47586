"""The one suite that every engine and encoding must pass."""

import random
from collections import Counter
from contextlib import closing
from functools import cache

import pytest

from engines.problem import Part, Slot
from engines.rules.features import Feature
from engines.rules.space import Space
from engines.solving.budget import Budget
from engines.solving.options import ENCODINGS, EngineOptions
from engines.solving.registry import create_engine
from engines.solving.survey import survey
from tests.support.brute import all_fillings, keeping, valid_mask
from tests.support.tiny import figure_4, tiny_problem
from tests.support.varied import varied_problem

SETUPS = {
    "auto": EngineOptions("auto"),
    "bdd": EngineOptions("bdd"),
    "smt": EngineOptions("smt"),
    **{f"sat-{encoding}": EngineOptions("sat", encoding=encoding) for encoding in ENCODINGS},
}
every_engine = pytest.mark.parametrize("options", SETUPS.values(), ids=SETUPS)


def prepared(space, options):
    engine = create_engine(space, options)
    engine.prepare(Budget.unlimited())
    return closing(engine)


@cache
def solved(seed, allowance=False):
    space = Space(tiny_problem(seed, allowance=allowance))
    return space, all_fillings(space)


@cache
def varied(seed):
    space = Space(varied_problem(seed, allowance=seed % 7 == 0, movable=4))
    return space, all_fillings(space)


def is_excused_a_gap(space, slot, column):
    names = (name for name, value in space.class_of.items() if space.allowed[slot, value])
    return any(space.problem.excuse(f"{column.name.lower()} support", (n, space.slots[slot])) for n in names)


def expected_offer(space, choices, valid):
    """Restricted mode from its definition: grow the footed slots until no forced container adds one."""
    free = {n for n, slot in enumerate(space.slots) if n not in choices and slot not in space.locked_at}
    carriers = {*space.locked_at, *(space.slots[n] for n, value in choices.items() if value != space.empty)}
    while True:
        offered = {
            n
            for n in free
            for stack, tier, part in [space.slots[n]]
            if all(
                tier == space.problem.stacks[stack].floors[column]
                or {Slot(stack, tier - 1, column), Slot(stack, tier - 1, Part.FORTY)} & carriers
                or is_excused_a_gap(space, n, column)
                for column in part.columns
            )
        }
        forced = {space.slots[n] for n in offered if valid[n].sum() == 1 and not valid[n, space.empty]}
        if forced <= carriers:
            return offered
        carriers |= forced


def assert_step(engine, fillings, choices, restricted):
    space, left = engine.space, keeping(fillings, choices)
    valid = valid_mask(space, left)
    result = survey(engine, choices, Budget.unlimited(), restricted)
    domains = result.domains
    assert result.decided
    assert domains.feasible == bool(left)
    assert not (domains.valid & ~valid).any(), "a dead end is offered"
    assert not (domains.invalid & valid).any(), "a valid placement is refused"
    assert domains.plan_count in (None, len(left))
    if restricted:
        assert result.offered == expected_offer(space, choices, valid)
    completion = engine.complete(choices, Budget.unlimited())
    assert completion.feasible == bool(left)
    assert not left or tuple(completion.filling) in left
    return valid


def walk(engine, fillings, seed, steps=8):
    """Valid and invalid choices, undo, and the removal of any choice."""
    rng, space = random.Random(seed), engine.space
    choices = {}
    for _ in range(steps):
        valid = assert_step(engine, fillings, choices, restricted=rng.random() < 0.35)
        action = rng.random()
        if choices and (action < 0.25 or not valid.any()):
            del choices[rng.choice((list(choices)[-1], rng.choice(list(choices))))]
            continue
        pool = space.allowed if action > 0.9 else valid
        pairs = [(int(s), int(v)) for s, v in zip(*pool.nonzero(), strict=True) if s not in choices]
        placements = [pair for pair in pairs if pair[1] != space.empty]
        if not pairs:
            return
        slot, value = rng.choice(placements if placements and rng.random() < 0.8 else pairs)
        choices[slot] = value


@every_engine
@pytest.mark.parametrize("batch", range(4))
def test_equals_brute_force_along_a_walk(options, batch):
    for seed in range(batch * 15, batch * 15 + 15):
        space, fillings = solved(seed)
        with prepared(space, options) as engine:
            walk(engine, fillings, seed)


@pytest.mark.parametrize("batch", range(4))
def test_auto_equals_brute_force_with_an_overstow_allowance(batch):
    for seed in range(batch * 25, batch * 25 + 25):
        space, fillings = solved(seed, allowance=True)
        with prepared(space, SETUPS["auto"]) as engine:
            walk(engine, fillings, seed)


@every_engine
def test_equals_brute_force_on_deck_and_with_excuses(options):
    features = Counter()
    for seed in range(100 if options.engine == "auto" else 30):
        space, fillings = varied(seed)
        if options.engine != "bdd" or Feature.ALLOWANCE not in space.features:
            features.update(pairs=bool(space.excused_pairs), footings=bool(space.excused_footings))
            with prepared(space, options) as engine:
                walk(engine, fillings, seed, steps=4)
    assert features["pairs"] > 1 < features["footings"]


@every_engine
def test_figure_4(options):
    space = Space(figure_4())
    fillings = all_fillings(space)
    reefer_low = {space.number[Slot(1, 0)]: space.class_of["C1"]}
    assert (len(fillings), len(keeping(fillings, reefer_low))) == (6, 4)
    with prepared(space, options) as engine:
        assert_step(engine, fillings, {}, restricted=False)
        assert_step(engine, fillings, reefer_low, restricted=False)


@every_engine
def test_a_spent_budget_never_gives_a_wrong_answer(options):
    for seed in range(10):
        space, fillings = solved(seed)
        valid = valid_mask(space, fillings)
        with prepared(space, options) as engine:
            domains = survey(engine, {}, Budget(0)).domains
            assert not (domains.valid & ~valid).any()
            assert not (domains.invalid & valid).any()
            assert domains.feasible in (None, bool(fillings))
            assert engine.complete({}, Budget(0)).feasible in (None, bool(fillings))
            assert_step(engine, fillings, {}, restricted=False)
