"""Each rule of one location by example, and what an excuse does and does not accept."""

import random
from dataclasses import replace

import pytest

from engines.checker import check_plan, is_valid_plan
from engines.errors import InputError
from engines.problem import Address, Cell, Container, Overhang, Problem, Rules, Stack, Unknown
from engines.problem.excuses import excusing
from engines.problem.naming import parse_position
from engines.rules.accepts import failed_test
from engines.rules.loads import limits
from engines.rules.space import Space
from engines.rules.standing import binding_orders, orders_in_force
from tests.support.tiny import TONNE
from tests.support.varied import careless_plan, varied_problem

HOLD = Stack((Cell(),) * 4)
DECK = replace(HOLD, on_deck=True)
CAPS = Rules(tier_caps=(30 * TONNE, 20 * TONNE))


def box(name, tonnes=10, feet=40, port=0, **facts):
    return Container(name, feet, 2591, tonnes * TONNE, port, **facts)


def stowed(stack, *cargo, **fields):
    """Two alike stacks."""
    return Problem((stack, stack), cargo, ("A", "B", "C"), **fields)


def plan_of(problem, slots):
    return {c.id: parse_position(problem, s) for c, s in zip(problem.containers, slots.split(), strict=True)}


def faults(problem, slots):
    breaches = check_plan(problem, plan_of(problem, slots))
    return [f"{breach.rule}: {breach.message}" for breach in breaches if not breach.tolerated]


def tolerating(problem, slots):
    assert faults(problem, slots)
    return excusing(problem, check_plan(problem, plan_of(problem, slots)))


def with_cargo(problem, changed):
    return replace(
        problem, containers=tuple(changed if c.id == changed.id else c for c in problem.containers)
    )


def test_forties_count_against_a_twenty_foot_limit_only_when_shared():
    stack = replace(HOLD, limits_20=(24 * TONNE, None), limit_40=58 * TONNE)
    problem = stowed(stack, box("A", 26), box("B", 25))
    assert not faults(problem, "1.1 1.2")
    assert faults(replace(problem, rules=Rules(stack_weights="shared")), "1.1 1.2") == [
        "weight: stack 1 carries 25.5 t, 1.5 t over its fore 20' limit of 24.0 t"
    ]


def test_each_column_has_its_own_height_limit_and_over_height_counts():
    stack = replace(HOLD, height_limit=6000, column_heights=(5300, 8800))
    tall = box("B", overhang=Overhang(top=200))
    assert faults(stowed(stack, box("A"), tall), "1.1 1.2") == [
        "height: stack 1 is 5.38 m high, 0.08 m over its limit of 5.30 m"
    ]
    twenties = stowed(stack, box("A", feet=20), box("C", feet=20), replace(tall, length=20))
    assert not faults(twenties, "1.1F 1.1A 1.2A")
    assert faults(twenties, "1.1F 1.1A 1.2F") == [
        "height: stack 1 fore is 5.38 m high, 0.08 m over its limit of 5.30 m"
    ]


@pytest.mark.parametrize(
    ("facts", "why"),
    [
        ({"overhang": Overhang(top=1500)}, "150 cm of over-height"),
        ({"break_bulk": True}, "break bulk"),
        ({"do_not_overstow": True}, "do not overstow"),
        ({"unknown": frozenset({Unknown.OVERHANG})}, "out of gauge, perhaps in height"),
    ],
)
def test_nothing_stands_on_top_of(facts, why):
    problem = stowed(HOLD, box("A", **facts), box("B"))
    assert faults(problem, "1.1 1.2") == [f"top: B in 1.2 is above A in 1.1 ({why})"]
    assert not faults(problem, "1.2 1.1")
    assert not faults(replace(problem, locked=plan_of(problem, "1.1 1.2")), "1.1 1.2")


def test_twenties_on_deck_need_not_be_even():
    cargo = box("A", feet=20), box("B", feet=20)
    assert faults(stowed(HOLD, *cargo), "1.1F 1.2F")[0].startswith("even:")
    assert not faults(stowed(DECK, *cargo), "1.1F 1.2F")


def test_a_level_counts_from_the_lowest_floor_of_a_containers_columns():
    stepped = Stack((Cell(aft=False, forty=False), *DECK.cells), on_deck=True)
    problem = stowed(stepped, rules=CAPS)
    caps = {name: problem.tier_cap(parse_position(problem, name)) for name in ("1.2A", "1.2F", "1.2", "1.5")}
    assert caps == {"1.2A": None, "1.2F": 30 * TONNE, "1.2": 30 * TONNE, "1.5": 20 * TONNE}
    assert stowed(HOLD, rules=CAPS).tier_cap(parse_position(problem, "1.3")) is None


@pytest.mark.parametrize(
    ("problem", "breach", "refusal"),
    [
        (
            stowed(DECK, box("A", 40), box("B", 31), rules=CAPS),
            "tier: B in 1.2 weighs 31.0 t, 1.0 t over the cap of 30.0 t for level 2",
            "is at level 2, where the cap is 30.0 t; B weighs 31.0 t",
        ),
        (
            stowed(Stack((Cell(forty_five=True), Cell())), *(box(n, other_length=45) for n in "AB")),
            "slot: B in 1.2 is 45' long, and its cell takes nothing over 40'",
            "takes nothing over 40', and B is 45' long",
        ),
        (
            stowed(HOLD, box("A"), box("B", deck_only=True)),
            "segregation: B in 1.2 is below deck, and may stand only on deck",
            "is below deck, and B may stand only on deck",
        ),
        (
            stowed(DECK, box("A", on_deck=True), box("B", on_deck=False)),
            "slot: B in 1.2 is to be stowed below deck",
            "is on deck, and B is to be stowed below deck",
        ),
        (
            stowed(HOLD, box("A"), box("B"), barred={"B": {(0, 1, 2): "is 2.4 m from X"}}),
            "segregation: B in 1.2 is 2.4 m from X",
            "is 2.4 m from X",
        ),
    ],
)
def test_a_slot_refuses_with_numbers_unless_that_very_slot_is_excused(problem, breach, refusal):
    container, slot = problem.by_id["B"], parse_position(problem, "1.2")
    assert faults(problem, "1.1 1.2") == [breach]
    assert failed_test(problem, container, slot) == (breach.split(":")[0], refusal)
    excused = tolerating(problem, "1.1 1.2")
    assert (faults(excused, "1.1 1.2"), failed_test(excused, container, slot)) == ([], None)
    assert excused.excused == {"B"}
    assert len(faults(excused, "2.1 2.2")) == len(faults(problem, "2.1 2.2"))


def test_a_stack_is_named_by_its_place_on_the_ship():
    stack = replace(DECK, weight_limit=TONNE, address=Address((13, 15, 14), 6, (82, 84, 86, 88)))
    assert faults(stowed(stack, box("A")), "1.1")[0].startswith("weight: deck stack 14/06 carries 10.0 t")


def test_an_order_ranks_a_stranger_even_where_the_cargo_cannot_clash():
    problem = stowed(HOLD, box("A"))
    ranks = {order.rule: order.rank(box("B", port=2, break_bulk=True)) for order in orders_in_force(problem)}
    assert ranks == {"overstow": (2, 2), "top": (1, 0)}
    assert not binding_orders(problem)


def test_an_excused_limit_takes_nothing_more_and_lapses_when_lowered():
    problem = tolerating(stowed(replace(HOLD, weight_limit=25 * TONNE), box("A", 20), box("B")), "1.1 1.2")
    (breach,) = check_plan(problem, plan_of(problem, "1.2 1.1"))
    assert (breach.tolerated, breach.excess) == (True, 5 * TONNE)
    limit = next(limits(problem, problem.stacks[0]))
    assert (limit.most, limit.stated) == (30 * TONNE, 25 * TONNE)
    assert faults(with_cargo(problem, box("B", 11)), "1.1 1.2")
    assert faults(problem, "2.1 2.2")
    lowered = replace(problem.stacks[0], weight_limit=24 * TONNE)
    assert faults(replace(problem, stacks=(lowered, HOLD)), "1.1 1.2")
    assert next(limits(problem, lowered)).most == 24 * TONNE


def test_an_excused_tier_takes_no_heavier_weight():
    problem = tolerating(stowed(DECK, box("A"), box("B", 32), rules=CAPS), "1.1 1.2")
    for tonnes, refused in ((31, False), (33, True)):
        assert bool(faults(with_cargo(problem, box("B", tonnes)), "1.1 1.2")) is refused
        assert bool(failed_test(problem, box("B", tonnes), parse_position(problem, "1.2"))) is refused


def test_an_overstow_is_excused_for_that_pair_in_those_slots():
    problem = tolerating(
        stowed(HOLD, box("A"), box("B", port=1), box("C"), box("D", port=1)), "1.1 1.2 2.2 2.1"
    )
    assert not faults(problem, "1.1 1.2 2.2 2.1")
    assert not faults(problem, "1.1 1.2 1.3 2.1")
    assert faults(problem, "1.1 1.2 2.1 1.3") == ["overstow: D in 1.3 (port B) is above A in 1.1 (port A)"]
    assert faults(problem, "2.2 1.2 1.1 2.1") == ["overstow: B in 1.2 (port B) is above C in 1.1 (port A)"]
    assert faults(problem, "2.1 2.2 1.2 1.1")


def test_an_exceeded_allowance_does_not_come_on_top_of_the_excused():
    problem = stowed(HOLD, box("A"), *(box(name, port=1) for name in "BCD"), rules=Rules(max_overstows=1))
    assert faults(tolerating(problem, "1.1 1.2 1.3 2.1"), "1.1 1.2 1.3 1.4")
    assert excusing(problem, check_plan(problem, plan_of(problem, "1.1 1.2 2.1 2.2"))) == problem


def test_leave_to_stand_on_a_forty_is_none_to_stand_on_nothing():
    problem = tolerating(stowed(HOLD, box("A"), box("B", feet=20)), "1.1 1.2F")
    assert not faults(problem, "1.1 1.2F")
    assert faults(problem, "2.1 1.2F") == ["support: B in 1.2F has nothing under it"]


def test_excuses_of_absent_containers_are_harmless():
    problem = tolerating(stowed(HOLD, box("A"), box("B", port=1, reefer=True)), "1.1 1.2")
    rest = replace(problem, containers=(box("A"), box("C", port=1)))
    assert faults(rest, "1.1 1.2")
    assert not Space(rest).features


def test_any_plan_with_a_slot_for_each_container_can_be_tolerated():
    broken = 0
    for seed in range(200):
        problem = varied_problem(seed, allowance=seed % 3 == 0)
        plan = careless_plan(problem, random.Random(seed))
        if len(plan) == len(problem.containers):
            breaches = check_plan(problem, plan)
            broken += not is_valid_plan(problem, plan)
            excused = excusing(problem, breaches)
            assert is_valid_plan(excused, plan)
            assert len(check_plan(excused, plan)) == len(breaches)
    assert broken > 100


def test_too_many_tiers_are_refused_with_advice():
    with pytest.raises(InputError, match="stack 1 has 31 tiers and the limit is 30: give it one cell"):
        Space(stowed(Stack((Cell(),) * 31)))
