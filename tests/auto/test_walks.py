"""Whole walks on locations too large for brute force, against engines that share no search with `auto`."""

import random
import subprocess
import sys
import threading
from contextlib import closing
from dataclasses import replace

import pytest

from engines.auto.tuning import Tuning
from engines.checker import is_valid_plan
from engines.problem import Rules
from engines.rules.space import Space
from engines.solving.budget import Budget
from engines.solving.options import EngineOptions
from engines.solving.registry import create_engine
from stowtui.bench.baseline import Baseline
from tests.engines.test_engines import walk
from tests.support.brute import all_fillings
from tests.support.made_up import nothing_on_top, uneven_deck, weight_cap
from tests.support.snug import snug_problem
from tests.support.tiny import tiny_problem


def engine_for(space, name="auto", seed=0):
    engine = create_engine(space, EngineOptions(name, seed))
    engine.prepare(Budget.unlimited())
    return closing(engine)


def assert_same_walk(engine, reference, seed, steps=100):
    space, rng, choices = engine.space, random.Random(seed), {}
    everything = ~space.mask()
    for _ in range(steps):
        ours, theirs = (e.examine(choices, everything, Budget.unlimited()) for e in (engine, reference))
        assert ours.feasible == theirs.feasible
        assert (ours.valid == theirs.valid).all()
        assert (ours.invalid == ~ours.valid).all()
        if not ours.feasible:
            return
        assert is_valid_plan(
            space.problem, space.plan(engine.complete(choices, Budget.unlimited()).filling, {})
        )
        open_slots = (ours.valid.sum(axis=1) > 1).nonzero()[0].tolist()
        if not open_slots:
            return
        if choices and rng.random() < 0.15:
            del choices[rng.choice(list(choices))]
        else:
            slot = rng.choice(open_slots)
            choices[slot] = rng.choice(ours.valid[slot].nonzero()[0].tolist())
        if rng.random() < 0.1:
            engine.idle(choices, Budget.unlimited())


@pytest.mark.parametrize("seed", range(12))
def test_equals_the_bdd_engine_along_a_walk(seed, monkeypatch):
    if seed % 2:  # the prover, which else waits for hard pairs, then carries its blend through the walk
        eager = {"prover_wait": 0, "prover_work": 10_000, "most_glance": 0, "alike_containers": 1000}
        for name, value in eager.items():
            monkeypatch.setattr(Tuning, name, value)
    space = Space(snug_problem(seed))
    with engine_for(space) as auto, engine_for(space, "bdd") as bdd:
        assert_same_walk(auto, bdd, seed)


@pytest.mark.parametrize("seed", (3,))
def test_equals_the_baseline_with_an_overstow_allowance(seed):
    space = Space(snug_problem(seed, allowance=2))
    baseline = Baseline(space, seed)
    baseline.prepare(Budget.unlimited())
    with engine_for(space) as auto:
        assert_same_walk(auto, baseline, seed, steps=3)


@pytest.mark.parametrize(
    "rules", (Rules(), Rules(frozenset({"overstow"})), Rules(overstow="cell", max_overstows=1))
)
def test_the_rules_of_a_deck_hold_together_whatever_overstow_does(rules):
    feasible = 0
    with nothing_on_top(), uneven_deck(), weight_cap():
        for seed in range(12):
            space = Space(replace(tiny_problem(seed, movable=4), rules=rules))
            fillings = all_fillings(space)
            feasible += bool(fillings)
            with engine_for(space) as engine:
                walk(engine, fillings, seed, steps=4)
    assert feasible > 2


def test_asking_whether_the_kernel_is_compiled_loads_no_numpy(pytestconfig):
    script = "import sys, engines.auto.kernel as k; k.is_compiled(); sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], cwd=pytestconfig.rootpath).returncode == 0


def test_the_seed_repeats_the_plan_and_never_changes_the_domains():
    space = Space(snug_problem(4))
    runs = []
    for seed in (7, 7, 8):
        with engine_for(space, seed=seed) as engine:
            valid = engine.examine({}, ~space.mask(), Budget.unlimited()).valid
            runs.append((valid.tolist(), engine.complete({}, Budget.unlimited()).filling))
    assert runs[0] == runs[1]
    assert runs[0][0] == runs[2][0]


def test_a_cancelled_answer_is_partial_and_is_taken_up_again():
    space, cancel = Space(snug_problem(4)), threading.Event()
    cancel.set()
    with engine_for(space) as engine:
        assert engine.examine({}, ~space.mask(), Budget(60, cancel)).feasible is None
        assert engine.examine({}, space.mask([0]), Budget.unlimited()).settles(space.mask([0]))
        whole = engine.examine({}, ~space.mask(), Budget.unlimited())
        engine.examine({0: int(whole.valid[0].argmax())}, ~space.mask(), Budget.unlimited())
        assert engine.examine({}, ~space.mask(), Budget(0)).settles(~space.mask()), "undo answers from memory"


def test_the_kernel_also_runs_uncompiled(pytestconfig):
    script = """
import sys
from importlib.machinery import FileFinder, SourceFileLoader
from pathlib import Path

import engines

folder = str(Path(engines.__file__).parent / "auto" / "kernel")
sys.path_importer_cache[folder] = FileFinder(folder, (SourceFileLoader, [".py"]))

from tests.engines.test_engines import SETUPS, prepared, solved, walk

for seed in range(12):
    space, fillings = solved(seed, seed % 3 == 0)
    with prepared(space, SETUPS["auto"]) as engine:
        walk(engine, fillings, seed)

from engines.auto.tuning import MILLISECOND, Tuning
from tests.auto.test_tactics import crowded_turn, decided_rightly, states_of

Tuning.prover_wait = 0
states = [state for seed in range(4) for state in states_of(crowded_turn(seed), seed)]
assert decided_rightly(states, "prover", 5 * MILLISECOND) > 100
print(engine.label)
"""
    run = subprocess.run(
        [sys.executable, "-c", script], cwd=pytestconfig.rootpath, capture_output=True, text=True
    )
    assert run.stdout.strip() == "auto (pure Python)", run.stderr
