"""Locations beyond brute force: the checker, Z3 and the published counts are the references."""

import random

import pytest

from engines.checker import is_valid_plan
from engines.problem.generator import generate
from engines.rules.space import Space
from engines.solving.budget import Budget
from engines.solving.options import EngineOptions
from engines.solving.survey import survey
from stowtui.formats import read_document
from tests.engines.test_engines import prepared
from tests.support.shared_data import DATA, needs_data, real_expected


def choose(rng, result):
    slots, values = result.domains.valid[:, :-1].nonzero()
    pairs = [pair for pair in zip(slots.tolist(), values.tolist(), strict=True) if pair[0] in result.offered]
    return dict([rng.choice(pairs)])


@pytest.mark.parametrize("restricted", [False, True])
def test_a_random_walk_ends_in_a_valid_plan(restricted):
    rng, space, choices = random.Random(0), Space(generate(44, 40, 8, seed=0)[0]), {}
    with prepared(space, EngineOptions("sat")) as engine:
        for _ in space.class_of:
            choices |= choose(rng, survey(engine, choices, Budget.unlimited(), restricted))
    filling = [choices.get(slot, space.empty) for slot in range(len(space.slots))]
    assert is_valid_plan(space.problem, space.plan(filling, {}))


@pytest.mark.parametrize("seed", range(3))
def test_sat_and_smt_agree(seed):
    rng, space, choices = random.Random(seed), Space(generate(14, 10, 7, seed, varied=True)[0]), {}
    with prepared(space, EngineOptions("sat")) as sat, prepared(space, EngineOptions("smt")) as smt:
        for _ in range(4):
            ours, theirs = (survey(engine, choices, Budget.unlimited()) for engine in (sat, smt))
            offered = space.mask(ours.offered)
            assert (ours.domains.valid == theirs.domains.valid)[offered].all()
            choices |= choose(rng, ours)


@needs_data
@pytest.mark.parametrize(("name", "most_pairs"), [("sat", 10**9), ("smt", 60)])
def test_counts_the_published_valid_pairs(name, most_pairs):
    rows = [row for row in real_expected() if 0 < int(row["valid_pairs_from_empty"] or 0) <= most_pairs]
    assert rows
    for row in rows:
        space = Space(read_document(DATA / "real" / row["file"]).locations[0].problem)
        with prepared(space, EngineOptions(name)) as engine:
            valid = survey(engine, {}, Budget.unlimited()).domains.valid
        counted = valid[:, :-1].sum(axis=0) @ [len(kind.members) for kind in space.classes]
        assert counted == int(row["valid_pairs_from_empty"]), row["file"]
