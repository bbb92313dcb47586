import json

import pytest

from engines.problem import Slot
from engines.problem.generator import generate
from engines.quality.cost import plan_cost
from engines.solving.budget import Budget
from stowtui.bench.fill import has_plan_below
from stowtui.cli.step_json import step_json
from tests.support.tiny import figure_4


@pytest.mark.parametrize("engine", ["auto", "sat", "bdd"])
def test_fill_proves_its_cost_within_the_choices_on_any_engine(opened, engine):
    configurator = opened(figure_4(), engine=engine)
    assert configurator.preview("fill").cost.total == 60
    configurator.run("place C2 2.1")
    outcome = configurator.run("fill")
    assert outcome.message == "filled in 2 containers at cost 65, the lowest possible"
    line = json.loads(step_json(configurator.state, outcome, {}, 0.0))
    assert line["optimal"] is True
    assert line["cost"] == {"total": 65, "stack_ports": 2, "stacks": 2, "plugs": 1, "heavy_over_light": 0}


def test_a_plain_model_agrees_with_the_optimum(opened):
    problem, _ = generate(12, 10, 3, seed=1)
    outcome = opened(problem).run("fill")
    assert outcome.optimal
    assert has_plan_below(problem, outcome.cost.total, Budget(120)) is False
    assert has_plan_below(problem, outcome.cost.total + 1, Budget(120)) is True


def test_a_seed_repeats_the_plan(opened):
    first, second = (opened("stow").preview("fill").step.witness for _ in range(2))
    assert first == second


def test_a_cancelled_fill_keeps_the_best_so_far_which_is_no_dearer_than_the_stored_plan(opened):
    best = opened("stow")
    cost = best.run("fill").cost
    configurator, budget = opened(best.state.location, empty=True), Budget(120)
    configurator.on_cheaper = lambda _: budget.cancel.set()
    outcome = configurator.apply("fill", budget)
    assert (outcome.cost, outcome.optimal) == (cost, False)
    assert configurator.state.complete


def test_rounded_weights_prove_nothing(opened):
    outcome = opened("stow", groups=8).run("fill")
    assert outcome.ok and not outcome.optimal


def test_the_guide_lasts_only_while_the_choices_follow_it(opened):
    configurator = opened(figure_4())
    assert configurator.state.suggested("C2") is None
    slot = configurator.plan_ahead().suggested("C3")
    assert slot == Slot(0, 0)
    assert configurator.run("place C3 1.1").ok
    assert plan_cost(figure_4(), configurator.state.space.plan(configurator.state.guide, {})).total == 60
    assert configurator.run("place C2 2.1").ok
    assert configurator.state.guide is None
    assert configurator.plan_ahead().suggested("C1").tier == 1
    configurator.run("undo")
    assert configurator.state.guide is None
