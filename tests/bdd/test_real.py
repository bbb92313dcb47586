"""Locations of real size, beyond the reach of brute force."""

import random
from contextlib import closing

import numpy as np
import pytest

from engines.bdd.kinds import Kinds
from engines.checker import is_valid_plan
from engines.problem.generator import generate
from engines.problem.grouping import group_weights
from engines.rules.space import Space
from engines.solving.budget import Budget
from engines.solving.options import EngineOptions
from engines.solving.registry import create_engine
from stowtui.formats import read_document
from tests.support.bdd import examined, prepared
from tests.support.shared_data import DATA, needs_data, real_expected

_QUICK_KINDS = 8


@needs_data
def test_the_valid_pairs_of_real_locations():
    compared = 0
    for row in real_expected():
        if not row["valid_pairs_from_empty"]:
            continue
        space = Space(read_document(DATA / "real" / row["file"]).locations[0].problem)
        if len(Kinds(space).all) <= _QUICK_KINDS:
            with prepared(space) as engine:
                domains = examined(engine, {})
            pairs = sum(domains.valid[:, n].sum() * len(kind.members) for n, kind in enumerate(space.classes))
            assert pairs == int(row["valid_pairs_from_empty"]), row["file"]
            assert domains.feasible == (row["feasible_from_empty"] == "yes"), row["file"]
            compared += 1
    assert compared >= 30


@pytest.mark.parametrize("seed", range(2))
def test_a_walk_equals_the_default_engine_and_its_counts_add_up(seed):
    problem = group_weights(generate(34, 25, 5, seed, varied=True)[0], 10).problem
    space, rng, choices = Space(problem), random.Random(seed), {}
    with prepared(space) as engine, closing(create_engine(space, EngineOptions())) as other:
        other.prepare(Budget.unlimited())
        for step in range(len(space.class_of)):
            domains = examined(engine, choices)
            assert (domains.valid == examined(other, choices).valid).all()
            slot, value = rng.choice(
                [p for p in np.argwhere(domains.valid[:, :-1]).tolist() if p[0] not in choices]
            )
            if step % 6 == 0:
                values = np.flatnonzero(domains.valid[slot]).tolist()
                assert domains.plan_count == sum(
                    examined(engine, choices | {slot: v}).plan_count for v in values
                )
                filling = engine.complete(choices, Budget.unlimited()).filling
                assert is_valid_plan(problem, space.plan(filling, {}))
            choices[slot] = value
        assert examined(engine, choices).plan_count == 1


def test_a_count_too_long_for_the_budget_is_left_out_until_there_is_more(monkeypatch):
    monkeypatch.setattr("engines.bdd.engine._COUNTING_WORK_A_SECOND", 1)
    with prepared(Space(generate(14, 10, 5, 0)[0])) as engine:
        domains = examined(engine, {})
        assert domains.plan_count is None and not domains.undecided.any()
        monkeypatch.undo()
        assert examined(engine, {}).plan_count > 1
