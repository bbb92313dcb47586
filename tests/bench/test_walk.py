from collections import Counter
from dataclasses import replace

import pytest

from engines.checker import is_valid_plan
from engines.errors import EngineGaveUp, EngineOutOfMemory
from engines.problem import Cell, Container, Problem, Slot, Stack
from engines.problem.generator import generate
from engines.rules.space import Space
from engines.solving.budget import Budget
from engines.solving.domains import Domains
from engines.solving.options import EngineOptions
from engines.solving.survey import survey
from stowtui.bench import second_opinion, walk
from stowtui.bench.baseline import Baseline
from stowtui.bench.cases import Case
from stowtui.bench.record import FIRST, STEP, UNDO, Ending, Record
from stowtui.bench.runner import measure_case
from stowtui.bench.second_opinion import SAME_STATES
from stowtui.bench.settings import BenchSettings
from stowtui.bench.variants import apply_settings, without_gravity
from stowtui.document import Location
from tests.support.brute import all_fillings, keeping, valid_mask
from tests.support.tiny import figure_4, tiny_problem

PROBLEM, PLAN = generate(cells=6, containers=4, groups=3, seed=0)


class Oracle:
    """Brute force as an engine. `meddle(choices, domains)` may spoil its answers."""

    def __init__(self, space, meddle):
        self.space, self.meddle, self.fillings = space, meddle, all_fillings(space)

    def examine(self, choices, wanted, budget, on_update=None):
        valid = valid_mask(self.space, keeping(self.fillings, choices))
        domains = Domains(valid, ~valid, bool(valid.any()))
        self.meddle(choices, domains)
        return domains

    prepare = hint = close = lambda *_: None


def use_oracle(monkeypatch, meddle=lambda choices, domains: None, module=walk):
    monkeypatch.setattr(module, "create_engine", lambda space, options: Oracle(space, meddle))


def measured(problem=PROBLEM, plan=PLAN, **settings):
    settings = BenchSettings(**settings)
    return measure_case(
        Case("x", apply_settings(Location("1", problem, plan), settings), settings), lambda _: None
    )


def choices_made(problem, engine="auto", seed=0, **settings):
    settings = BenchSettings(EngineOptions(engine, seed), **settings)
    run = walk.Walk(
        Case("x", apply_settings(Location("1", problem), settings), settings), Record("x"), lambda: None
    )
    run.run()
    return list(run.states[-1].choices.items())


@pytest.mark.parametrize("restricted", [False, True])
@pytest.mark.parametrize("without", [(), ("keep-empty",)])
def test_every_feasible_location_is_walked_to_a_checked_plan(monkeypatch, restricted, without):
    use_oracle(monkeypatch)
    for seed in range(restricted + 2 * len(without), 80, 4):
        problem = tiny_problem(seed, movable=4)
        record = measured(problem, restricted=restricted, without=frozenset(without))
        assert record.status == (Ending.DONE if all_fillings(Space(problem)) else Ending.INFEASIBLE)
        assert len(record.series[FIRST]) == 1
        assert len(record.series.get(UNDO, [])) == min(10, len(record.series.get(STEP, [])))


def test_engines_see_the_same_states_and_the_seed_changes_them():
    problem, _ = generate(cells=10, containers=8, groups=4, seed=1)
    walks = [choices_made(problem, engine) for engine in ("auto", "sat", "bdd")]
    assert walks[0] == walks[1] == walks[2] != choices_made(problem, seed=1)


def test_keep_empty_choices_are_made_unless_switched_off(monkeypatch):
    use_oracle(monkeypatch)

    def values(**settings):
        return {value for seed in range(8) for _, value in choices_made(PROBLEM, seed=seed, **settings)}

    assert values() - values(without=frozenset({"keep-empty"})) == {Space(PROBLEM).empty}


def test_each_open_valid_pair_is_as_likely():
    space = Space(figure_4())
    answer = survey(Oracle(space, lambda *_: None), {}, Budget())
    counts = Counter(walk.choose(space, answer, seed, 0, keep_empty=True) for seed in range(2000))
    assert set(counts) == set(zip(*answer.domains.valid.nonzero(), strict=True))
    assert min(counts.values()) > 0.7 * max(counts.values())


def forget_refusals(choices, domains):
    if len(choices) == 1:
        domains.invalid[:] = False


def test_an_undecided_step_counts_in_full_and_the_walk_goes_on(monkeypatch):
    use_oracle(monkeypatch, forget_refusals)
    record = measured(budget=500)
    assert record.status is Ending.DONE
    assert [(s.wall, s.settled) for s in record.series[STEP] if not s.settled] == [(500, False)]
    stopped = measured(stop_at_timeout=True)
    assert (stopped.status, len(stopped.series[STEP])) == (Ending.TIME, 1)


@pytest.mark.parametrize(
    ("error", "status"), [(EngineGaveUp, Ending.TIME), (EngineOutOfMemory, Ending.MEMORY)]
)
def test_an_engine_that_gives_up_is_charged_the_step(monkeypatch, error, status):
    def give_up(choices, domains):
        if choices:
            raise error("too big")

    use_oracle(monkeypatch, give_up)
    record = measured(budget=500)
    assert (record.status, record.note, record.series[STEP][-1].wall) == (status, "too big", 500)


def test_a_dead_end_is_a_wrong_answer(monkeypatch):
    def dead_end(choices, domains):
        if choices:
            domains.valid[:] = False
            domains.refute_all()

    use_oracle(monkeypatch, dead_end)
    assert measured().status is Ending.WRONG


def test_domains_that_end_in_no_valid_plan_are_a_wrong_answer(monkeypatch):
    def all_empty(choices, domains):
        domains.valid[:] = False
        domains.valid[:, -1] = True
        domains.invalid[:] = ~domains.valid

    use_oracle(monkeypatch, all_empty)
    assert measured().status is Ending.WRONG


@pytest.mark.parametrize(("cap", "steps"), [({"max_steps": 1}, 1), ({"max_seconds": 0}, 0)])
def test_a_cap_is_reported(monkeypatch, cap, steps):
    use_oracle(monkeypatch)
    record = measured(**cap)
    assert (record.status, len(record.answers)) == (Ending.CAPPED, steps + 1)
    assert "--max-" in record.note


@pytest.mark.parametrize("broken", [Slot(0, 2), Slot(9, 9), PLAN["C2"]], ids=str)
def test_first_answers_start_from_the_stored_plan_or_empty(monkeypatch, broken):
    use_oracle(monkeypatch)
    problem = replace(PROBLEM, blocked=frozenset({Slot(0, 2)}) - set(PLAN.values()))
    plan = PLAN | {"C1": broken}
    assert measured(problem, plan, mode="first").status is Ending.INFEASIBLE
    record = measured(plan=plan, mode="first", empty=True)
    assert (record.status, list(record.series)) == (Ending.DONE, [FIRST])


@pytest.mark.parametrize("allowance", [False, True])
def test_the_baseline_equals_brute_force(monkeypatch, allowance):
    use_oracle(monkeypatch)
    for seed in range(20):
        record = measured(tiny_problem(seed, allowance=allowance, movable=4), baseline=True, budget=600)
        assert (record.compared, record.disagreements) == (len(record.answers), 0)
        assert all(sample.settled for samples in record.series.values() for sample in samples)


def test_the_baseline_completes_a_plan_and_leaves_a_spent_budget_undecided():
    space = Space(PROBLEM)
    baseline = Baseline(space, seed=0)
    baseline.prepare(Budget())
    assert is_valid_plan(PROBLEM, space.plan(baseline.complete({}, Budget(600)).filling, {}))
    assert survey(baseline, {}, Budget(0)).domains.feasible is None


def test_a_second_engine_that_disagrees_is_counted_and_an_undecided_one_is_not(monkeypatch):
    def lie(choices, domains):
        if len(choices) == 1:
            domains.valid[:] = True

    use_oracle(monkeypatch)
    for meddle, disagreements in ((lie, 1), (forget_refusals, 0)):
        use_oracle(monkeypatch, meddle, second_opinion)
        assert measured(cross_check="sat").disagreements == disagreements


def test_every_nth_state_is_timed_on_both_sides(monkeypatch):
    use_oracle(monkeypatch)
    use_oracle(monkeypatch, module=second_opinion)
    record = measured(cross_check="sat", every=2)
    assert abs(2 * record.compared - len(record.answers)) <= 1
    assert len(record.series["sat"]) == len(record.series[SAME_STATES]) > 0


def test_without_gravity_only_lengths_overlaps_and_plugs_bind():
    containers = (Container("R", 40, 2591, 9, 1, reefer=True), Container("T", 20, 2591, 9, 0))
    stack = Stack((Cell(), Cell(), Cell(aft_plug=True)), weight_limit=1)
    location = Location("1", Problem((stack,), containers, ("A", "B"), blocked=frozenset({Slot(0, 0)})))
    assert all_fillings(Space(location.problem)) == []
    assert len(all_fillings(Space(without_gravity(location).problem))) == 2


def test_variants_relax_and_group():
    settings = BenchSettings(without=frozenset({"weight", "overstow"}), groups=2)
    location = apply_settings(Location("1", figure_4(), {"C1": Slot(1, 0)}), settings)
    assert location.problem.rules.relaxed == {"weight", "overstow"}
    assert (len(Space(location.problem).classes), location.plan) == (2, {})
