"""Causes come in a coordinator's words, with their numbers."""

import random
from dataclasses import replace

import pytest

from engines.correction import (
    direct_cause,
    explain_forced,
    explain_infeasible,
    explain_move,
    explain_placement,
)
from engines.problem import Cell, Container, Problem, Rules, Slot, Stack
from engines.problem.generator import generate
from engines.problem.naming import parse_position
from engines.solving.budget import Budget
from tests.support.corrections import ample
from tests.support.tiny import TONNE, figure_4


def box(name, length=40, tonnes=10, port=0, height=2590, reefer=False):
    return Container(name, length, height, round(tonnes * TONNE), port, reefer)


def hold(*containers, stacks=2, tiers=2, plugs=0, **limits):
    cells = tuple(Cell(fore_plug=tier < plugs) for tier in range(tiers))
    return Problem((Stack(cells, **limits),) * stacks, containers, ("RTM", "HAM"))


def at(problem, **slots):
    return {name: parse_position(problem, slot) for name, slot in slots.items()}


@pytest.mark.parametrize(
    ("problem", "others", "slot", "words"),
    [
        (hold(box("A"), box("B")), {"B": "1.1"}, "1.1", "1.1 is taken by B"),
        (hold(box("A")), {}, "1.1F", "A is a 40' and 1.1F is a 20' slot"),
        (hold(box("A", reefer=True)), {}, "1.1", "reefer A needs a plug, and 1.1 has none"),
        (
            hold(box("A", tonnes=24.2), box("B"), weight_limit=30 * TONNE),
            {"B": "1.1"},
            "1.2",
            "stack 1 would be 4.2 t over its weight limit",
        ),
        (
            hold(box("A", height=2900), box("B"), height_limit=5180),
            {"B": "1.1"},
            "1.2",
            "stack 1 would be 0.31 m over its height limit",
        ),
        (
            hold(box("A", port=1), box("B")),
            {"B": "1.1"},
            "1.2",
            "overstow: A (port HAM) would be above B in 1.1 (port RTM)",
        ),
        (
            hold(box("A", 20), box("B"), tiers=3),
            {"B": "1.1"},
            "1.3F",
            "a 20' never stands on a 40': A would be above B in 1.1",
        ),
        (
            hold(box("A", 20), box("B")),
            {},
            "1.2F",
            "1.1F must be filled to carry A in 1.2F, and no 20' is left",
        ),
        (
            hold(box("A", port=1), box("B")),
            {},
            "1.2",
            "1.1 must be filled to carry A in 1.2, and nothing that is left can go there without an overstow",
        ),
        (
            hold(box("A"), box("B"), tiers=3),
            {},
            "1.3",
            "the gaps in stack 1 need 4 TEU, and only 40' container B (2 TEU) can fill them",
        ),
        (
            hold(box("A"), box("R", reefer=True), stacks=1, plugs=1),
            {},
            "1.1",
            "40' reefer R needs 1 plug, and can use none",
        ),
        (
            hold(box("A"), box("B", tonnes=25), weight_limit=30 * TONNE),
            {},
            "1.2",
            "with even the lightest containers in its gaps, stack 1 is 5.0 t over its weight limit",
        ),
        (
            hold(box("A"), box("B"), box("C"), box("D", height=2900), height_limit=5180),
            {},
            "1.1",
            "6 TEU are left, and with 1 container of 2.90 m among them the height limits allow only 4",
        ),
    ],
)
def test_direct_causes(problem, others, slot, words):
    assert direct_cause(problem, at(problem, **others), "A", parse_position(problem, slot)) == words


@pytest.mark.parametrize("seed", range(20))
def test_counting_never_refuses_a_step_back_to_a_plan_with_no_slack(seed):
    problem, plan = generate(24, 20, 10, seed)
    tight = []
    for number, stack in enumerate(problem.stacks):
        stowed = [(problem.by_id[name], slot) for name, slot in plan.items() if slot.stack == number]
        height = max(sum(c.height for c, slot in stowed if column in slot.part.columns) for column in (0, 1))
        tight.append(replace(stack, weight_limit=sum(c.weight for c, _ in stowed), height_limit=height))
    problem, rng = replace(problem, stacks=tuple(tight)), random.Random(seed)
    for name in plan:
        staying = dict(rng.sample(sorted(plan.items()), rng.randrange(len(plan))))
        assert direct_cause(problem, staying, name, plan[name]) is None


def test_a_refusal_names_the_choice_to_take_back():
    problem = figure_4()
    why = explain_placement(problem, at(problem, C2="2.1"), "C3", Slot(1, 1), ample())
    assert str(why).split("\n") == [
        "40' reefer C1 needs 1 plug, and can use none",
        "the conflict involves C2 in 2.1, with the reefer rule",
        "it is enough to take back C2 in 2.1 or relax the reefer rule (--relax reefer)",
        "`move C3 2.2` shifts the fewest others to allow it",
    ]


def test_a_forced_slot_says_what_stands_against_the_alternatives():
    problem = figure_4()
    why = explain_forced(problem, at(problem, C2="2.1"), Slot(1, 1), ample())
    assert why.summary == "2.2 holds C1 in every complete plan"
    assert "with C3 there: 40' reefer C1 needs 1 plug, and can use none" in why.details


def test_a_broken_plan_is_told_from_a_location_without_any():
    problem = hold(box("A", tonnes=20), box("B", tonnes=20), weight_limit=30 * TONNE)
    plan = at(problem, A="1.1", B="1.2")
    why = explain_infeasible(problem, plan, ample())
    assert why.curable
    assert why.summary == "stack 1 carries 40.0 t, 10.0 t over its limit of 30.0 t"
    assert "repair" in why.details[-1]
    why = explain_infeasible(replace(problem, stacks=problem.stacks[:1]), plan, ample())
    assert why.curable is False
    assert why.summary == (
        "whatever is moved, "
        "the cargo left weighs 40.0 t, and the stacks can take at most 30.0 t: 10.0 t too much"
    )


def test_an_overstowed_location_gets_its_least_allowance_and_the_lock_to_blame():
    problem = hold(box("A", port=1), box("B", port=1), box("L"), stacks=1, tiers=3)
    problem = replace(problem, locked=at(problem, L="1.1"), rules=Rules(max_overstows=1))
    assert explain_infeasible(problem, problem.locked, ample()).details[-2:] == (
        "there would be a plan with L unlocked",
        "there is a plan with 2 overstows (--max-overstows 2): the least that works",
    )


def test_a_block_that_leaves_no_plan_is_named():
    problem = replace(hold(box("A"), box("B"), stacks=1), blocked=frozenset({Slot(0, 1)}))
    assert str(explain_infeasible(problem, {}, ample())).split("\n") == [
        "whatever is moved, the 2 remaining 40' containers need 2 slots, and can use only 1",
        "there would be a plan with 1.2 not blocked",
    ]


def test_only_the_locks_that_matter_are_named():
    problem = hold(box("A"), box("K"), box("L"), box("M"), stacks=1, tiers=4)
    problem = replace(problem, locked=at(problem, K="1.1", L="1.2", M="1.3"))
    why = explain_move(problem, at(problem, A="1.3"), ample())
    assert why.details[-1] == "there would be a plan with M unlocked"


def test_a_deeper_cause_says_what_it_assumes():
    problem = hold(box("R", reefer=True), box("B"), plugs=1)
    why = explain_placement(problem, at(problem, B="1.2"), "R", Slot(0, 1), ample())
    assert (why.summary, why.details[0]) == (
        "1.2 is taken by B",
        "even with every choice taken back: reefer R needs a plug, and 1.2 has none",
    )


def test_weights_that_would_not_add_up_in_tonnes_come_in_kilograms():
    problem = hold(box("A", tonnes=15.06), box("B", tonnes=15.5), stacks=1, weight_limit=30_040_000)
    assert explain_infeasible(problem, {}, ample()).summary.endswith(
        "weighs 30,560 kg, and the stacks can take at most 30,040 kg: 520 kg too much"
    )


def test_rivals_with_the_same_objection_share_a_line():
    problem = hold(
        box("A", port=1),
        box("B", tonnes=11),
        box("C", tonnes=12),
        box("T", port=1, tonnes=5),
        stacks=1,
        tiers=4,
    )
    why = explain_forced(problem, at(problem, T="1.2"), Slot(0, 0), ample())
    assert sum(line.startswith("with B or C there") for line in why.details) == 1


def test_a_spent_budget_is_owned_up_to():
    problem = figure_4()
    why = explain_placement(problem, at(problem, C2="2.1"), "C3", Slot(1, 1), Budget(0))
    assert (why.holds, why.minimal) == (True, False)
    assert "the time ran out before this conflict was minimal" in str(why)
    assert explain_move(problem, {"C3": Slot(1, 1)}, Budget(0)).holds is not True
