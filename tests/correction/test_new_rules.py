"""A rule that this package has never heard of is obeyed, and named."""

from contextlib import nullcontext
from dataclasses import replace

import pytest

from engines.correction import Reach, direct_cause, explain_forced, explain_move, explain_placement, reach
from engines.problem import Slot
from engines.problem.location import Tie
from tests.correction.test_conflicts import check_direct_causes, check_forced_slots, check_refusals
from tests.correction.test_nearest import check_nearest
from tests.correction.test_reach import check_reach
from tests.correction.test_wording import at, box, hold
from tests.support.corrections import Case, ample
from tests.support.made_up import RULES


@pytest.mark.parametrize("seed", range(4))
@pytest.mark.parametrize("form", [*RULES, "moment"])
def test_every_answer_equals_brute_force(form, seed):
    extra = {"moment": "moment", "accepts": "made up", "top": "made up", "order": "made up"}.get(form)
    with RULES.get(form, nullcontext)():
        case = Case(seed, extra, movable=3)
        for check in (check_nearest, check_reach, check_refusals, check_forced_slots, check_direct_causes):
            check(case)


@pytest.mark.parametrize("seed", range(16))
def test_every_answer_equals_brute_force_on_deck_and_with_excuses(seed):
    case = Case(seed, movable=3, varied=True)
    for check in (check_nearest, check_reach, check_refusals, check_forced_slots, check_direct_causes):
        check(case)


@pytest.mark.parametrize(
    ("form", "cargo", "others", "slot", "words"),
    [
        ("accepts", [box("A", tonnes=20)], {}, "1.2", "made up: A cannot go in 1.2, which is too high"),
        ("top", [box("A"), box("B")], {"B": "1.1"}, "1.2", "made up: the made-up rule is broken"),
        (
            "top",
            [box("A"), box("B")],
            {},
            "1.2",
            "1.1 must be filled to carry A in 1.2, and nothing that is left can go there "
            "within the made up rule",
        ),
        (
            "accepts",
            [box("A"), box("L"), *(box(name, tonnes=20) for name in "BCD")],
            {},
            "1.1",
            "the 3 remaining 40' containers that fit only where B does need 3 slots, "
            "and can use only 2 within the made up rule",
        ),
    ],
)
def test_a_refusal_names_the_rule_and_does_not_offer_to_relax_it(form, cargo, others, slot, words):
    problem = hold(*cargo, tiers=3)
    plan, target = at(problem, **others), at(problem, A=slot)["A"]
    with RULES[form]():
        assert direct_cause(problem, plan, "A", target) == words
        why = explain_placement(problem, plan, "A", target, ample())
    assert why.summary == words
    assert "relax" not in str(why)
    if len(cargo) > 1:  # a lone container has nothing to stand on, whatever the rule
        assert why.conflict.rules == ("made up",)


def test_a_container_that_no_slot_accepts_is_told_why():
    problem = hold(box("A"), replace(box("B"), other_length=45))
    assert direct_cause(problem, {}, "A", Slot(0, 0)) == (
        "no slot accepts B: 1.1, for one, takes nothing over 40', and B is 45' long"
    )


def test_a_slot_is_forced_by_the_rule_that_tells_two_containers_apart():
    problem = replace(hold(box("A"), box("B"), tiers=1), ties=(_keeping_b_in_the_first_stack(),))
    why = explain_forced(problem, {}, Slot(0, 0), ample())
    assert (why.summary, why.conflict.rules) == ("1.1 holds B in every complete plan", ("list",))


def test_a_swap_that_only_a_limit_across_stacks_forbids_is_not_offered():
    problem = replace(hold(box("A"), box("B"), stacks=3, tiers=1), ties=(_keeping_b_in_the_first_stack(),))
    marks = reach(problem, at(problem, A="2.1", B="1.1"), "A", ample())
    assert list(marks.values()) == [Reach.UNREACHABLE, Reach.HERE, Reach.FREE]
    assert "the list rule" in explain_move(problem, at(problem, A="1.1"), ample()).summary


def _keeping_b_in_the_first_stack():
    return Tie("list", lambda container, slot: slot.stack * (container.id == "B"), 0)
