"""Every solver and set-up gives the same answers; each saving saves; a stop is never an answer."""

import sys
import threading
from dataclasses import replace

import pytest
from pysat.examples.genhard import PHP

from engines.errors import EngineGaveUp, EngineOutOfMemory, EngineUnavailable, InputError
from engines.problem import Cell, Container, Problem, Stack
from engines.problem.generator import generate
from engines.rules.space import Space
from engines.sat import formula, sums
from engines.sat.oracle import UNLIMITED
from engines.sat.solvers import INTERRUPTIBLE, SLICED, StoppableSolver, is_installed
from engines.solving.budget import Budget
from engines.solving.options import SAVINGS, EngineOptions
from engines.solving.registry import create_engine
from engines.solving.survey import survey
from tests.engines.test_engines import prepared, solved, walk
from tests.support.tiny import figure_4

SAT = EngineOptions("sat")
SOLVERS = list(filter(is_installed, (*INTERRUPTIBLE, *SLICED)))
SETUPS = {
    **{solver: replace(SAT, solver=solver) for solver in SOLVERS},
    **{f"no {saving}": replace(SAT, savings_off=frozenset({saving})) for saving in SAVINGS},
    "no savings": replace(SAT, savings_off=frozenset(SAVINGS)),
    **{f"magnitude {m}": replace(SAT, encoding="compact", magnitude=m) for m in (2, 4)},
}
both_engines = pytest.mark.parametrize("name", ["sat", "smt"])


@pytest.mark.parametrize("options", SETUPS.values(), ids=SETUPS)
def test_equals_brute_force(options):
    for seed in range(8):
        space, fillings = solved(seed)
        with prepared(space, options) as engine:
            walk(engine, fillings, seed)


@pytest.mark.parametrize("encoding", ["order", "appendix"])
def test_equals_brute_force_when_limits_need_adders(encoding, monkeypatch):
    monkeypatch.setattr(sums, "_MAX_DIAGRAM_WORK", 0)
    for seed in range(20):
        space, fillings = solved(seed)
        with prepared(space, replace(SAT, encoding=encoding)) as engine:
            walk(engine, fillings, seed)


@both_engines
def test_equals_brute_force_with_an_overstow_allowance(name):
    for seed in range(20):
        space, fillings = solved(seed, allowance=True)
        with prepared(space, EngineOptions(name)) as engine:
            walk(engine, fillings, seed)


@both_engines
def test_a_location_without_slots_or_cargo(name):
    for containers, feasible in (((), True), ((Container("C1", 40, 2590, 1, 0),), False)):
        with prepared(Space(Problem((), containers, ("A",))), EngineOptions(name)) as engine:
            assert survey(engine, {}, Budget.unlimited()).domains.feasible is feasible


@both_engines
@pytest.mark.parametrize("spare", [0, -1])
def test_huge_weights_are_exact(name, spare):
    containers = tuple(Container(f"C{n}", 40, 2590, 10**11 - n, 0) for n in range(3))
    stack = Stack((Cell(),) * 3, weight_limit=3 * 10**11 - 3 + spare)
    with prepared(Space(Problem((stack,), containers, ("A",))), EngineOptions(name)) as engine:
        assert engine.complete({}, Budget.unlimited()).feasible is (spare == 0)


def solver_calls(savings_off):
    space = Space(generate(24, 15, 6, seed=1)[0])
    calls = []
    with prepared(space, replace(SAT, savings_off=frozenset(savings_off))) as engine:
        ask = engine.oracle.ask
        engine.oracle.ask = lambda *question: calls.append(question) or ask(*question)
        plan = engine.complete({}, Budget.unlimited()).filling
        for placed in range(0, 20, 4):
            assert survey(engine, dict(enumerate(plan[:placed])), Budget.unlimited()).decided
    return len(calls)


@pytest.mark.parametrize("saving", ["refusals", "witnesses"])
def test_a_saving_saves_solver_calls(saving):
    assert solver_calls([]) < solver_calls([saving])


@pytest.mark.parametrize("off", [False, True])
def test_branching_prefers_only_values_not_yet_seen(off):
    space, preferred = Space(figure_4()), []
    with prepared(space, replace(SAT, savings_off=frozenset(["branching"] * off))) as engine:
        engine.oracle.prefer = preferred.append
        first = survey(engine, {}, Budget.unlimited(), restricted=True).domains
        assert bool(preferred) != off
        preferred.clear()
        survey(engine, {}, Budget.unlimited())
    assert all(first.undecided[pair] for pairs in preferred for pair in pairs)


@pytest.mark.parametrize("name", SOLVERS)
def test_another_thread_can_cancel_a_solve(name):
    solver, budget = StoppableSolver(name), Budget.unlimited()
    solver.native.append_formula(PHP(16).clauses)
    threading.Timer(0.02, budget.cancel.set).start()
    assert solver.solve([], budget, UNLIMITED) is None
    assert solver.solve([1, 17], Budget.unlimited(), UNLIMITED) is False


@both_engines
def test_encoding_can_be_cancelled_and_started_again(name):
    engine, budget = create_engine(Space(generate(24, 15, 5, seed=0)[0]), EngineOptions(name)), Budget()
    with pytest.raises(EngineGaveUp, match="cancelled"):
        engine.prepare(budget, lambda doing, share: budget.cancel.set())
    engine.prepare(Budget.unlimited())
    assert engine.complete({}, Budget.unlimited()).feasible
    engine.close()


def test_the_clause_cap_names_what_to_try(monkeypatch):
    monkeypatch.setattr(formula, "MAX_CLAUSES", 1000)
    with pytest.raises(EngineOutOfMemory, match="1,000 clauses: try --engine auto"):
        prepared(Space(generate(44, 30, 5, seed=0)[0]), SAT)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"solver": "nonesuch"}, "no solver 'nonesuch': choose from minisat22"),
        ({"solver": "lingeling"}, "cannot stop within a budget"),
        ({"encoding": "unary"}, "no encoding 'unary'"),
        ({"magnitude": 0}, "at least 1"),
        ({"savings_off": frozenset({"time"})}, "no saving 'time'"),
    ],
)
def test_a_bad_option_gets_a_message(change, message):
    with pytest.raises(InputError, match=message):
        create_engine(Space(figure_4()), replace(SAT, **change))


def test_smt_without_z3_says_how_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "z3", None)
    with pytest.raises(EngineUnavailable, match=r"pip install '\.\[smt\]'"):
        create_engine(Space(figure_4()), EngineOptions("smt"))
