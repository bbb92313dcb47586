"""The search and each of its bounds against brute force, under every rule."""

import random
from dataclasses import replace
from functools import cache

import pytest

from engines.checker import is_valid_plan
from engines.problem import Cell, Container, Part, Problem, Rules, Slot, Stack
from engines.quality import cheapest
from engines.quality.cheapest import cheapest_plan
from engines.quality.cost import Cost, plan_cost
from engines.quality.count_model import outline_by_counts
from engines.quality.pattern_model import outline_by_model
from engines.quality.pattern_table import outline_by_table
from engines.quality.patterns import all_patterns
from engines.quality.request import FillRequest
from engines.rules.space import Space
from engines.solving.budget import Budget
from tests.support.brute import all_fillings, keeping
from tests.support.corrections import ample
from tests.support.made_up import tied
from tests.support.tiny import TONNE, tiny_problem
from tests.support.varied import varied_problem

SEEDS = range(72)


def crowded(seed):
    """Alike stacks, low plugs and few shapes, where the counting shortcuts bite."""
    rng = random.Random(seed)

    def stack():
        plugs = rng.randrange(3)
        cells = tuple(Cell(fore_plug=tier < plugs, aft_plug=tier < plugs - seed % 2) for tier in range(3))
        return Stack(cells, rng.choice((None, 41 * TONNE, 55 * TONNE)), rng.choice((None, 5500, 8100)))

    first = stack()
    containers = tuple(
        Container(
            id=f"C{n}",
            length=rng.choice((20, 40, 40)),
            height=rng.choice((2591, 2896)),
            weight=rng.choice((4_050_000, 20_490_000)),
            port=rng.randrange(2),
            reefer=rng.random() < 0.25,
        )
        for n in range(4)
    )
    rules = Rules(relaxed=frozenset(rng.choice(((), (), ("reefer",), ("even",)))))
    return Problem((first, rng.choice((first, stack()))), containers, ("A", "B"), rules=rules)


@cache
def requests(seed):
    """A space, and some choices with all the fillings that keep them."""
    rng = random.Random(seed)
    make = (tiny_problem, varied_problem, varied_problem)[seed % 3]
    problem = crowded(seed) if seed % 4 == 0 else make(seed, allowance=seed % 5 == 0, movable=4)
    space = Space(tied(problem, seed) if seed % 7 == 0 else problem)
    fillings = all_fillings(space)
    if not fillings or not space.classes:
        return space, []
    free = [n for n, slot in enumerate(space.slots) if slot not in space.locked_at]
    some = rng.choice(fillings)
    chosen = {n: some[n] for n in free if rng.random() < (0.1 if some[n] == space.empty else 0.35)}
    return space, [({}, fillings), (chosen, keeping(fillings, chosen))]


def check_bounds(seed):
    space, cases = requests(seed)
    for choices, fillings in cases:
        request = FillRequest(space, choices)
        least = min(map(request.price, fillings))
        if request.left:
            options = all_patterns(request, 10**6)
            bound, outline = outline_by_model(request, options, seed, ample())
            assert bound <= outline_by_table(request, options).price == outline.price <= least
            by_counts = outline_by_counts(request, 0, 10, seed, ample())
            assert by_counts.least and by_counts.price <= least


def check_optimum(seed):
    space, cases = requests(seed)
    problem = space.problem
    for choices, fillings in cases:
        plans = sorted((space.plan(f, {}) for f in fillings), key=lambda plan: plan_cost(problem, plan).rank)
        placed = {name: slot for name, slot in plans[-1].items() if space.number[slot] in choices}
        kept_empty = [space.slots[n] for n, value in choices.items() if value == space.empty]
        found = cheapest_plan(space, placed, plans[-1], ample(), kept_empty=kept_empty, seed=seed)
        assert found.optimal
        assert found.cost == plan_cost(problem, found.plan)
        assert found.cost.total == plan_cost(problem, plans[0]).total
        assert is_valid_plan(problem, found.plan)
        assert placed.items() <= found.plan.items() and not {*kept_empty} & {*found.plan.values()}


@pytest.mark.parametrize("seed", SEEDS)
def test_no_bound_is_above_the_optimum(seed):
    check_bounds(seed)


@pytest.mark.parametrize("seed", SEEDS)
def test_the_optimum_is_found_and_proven(seed):
    check_optimum(seed)


@pytest.mark.parametrize("seed", SEEDS[:40])
def test_the_exact_model_alone_finds_the_optimum(seed, monkeypatch):
    for step in ("_follow_patterns", "_follow_counts"):
        monkeypatch.setattr(cheapest._CheapestSearch, step, lambda *_: None)
    check_optimum(seed)


def box(name, tonnes, length=40, port=0, reefer=False):
    return Container(
        id=name, length=length, height=2591, weight=round(tonnes * TONNE), port=port, reefer=reefer
    )


def test_the_cost_counts_the_locked_and_each_pair():
    plugged = Cell(fore_plug=True)
    containers = (
        box("F", 5, 20),
        box("A", 15, 20),
        box("U", 20, port=1),
        box("R", 9, reefer=True),
        box("T", 30),
    )
    stacks = Stack((plugged, plugged)), Stack((plugged, Cell())), Stack((Cell(),))
    problem = Problem(stacks, containers, ("X", "Y"), locked={"F": Slot(0, 0, Part.FORE)})
    plan = {"A": Slot(0, 0, Part.AFT), "U": Slot(0, 1), "R": Slot(1, 0), "T": Slot(1, 1)}
    cost = plan_cost(problem, plan)
    assert cost == Cost(stack_ports=3, stacks=2, plugs=2, heavy_over_light=2)  # U is just 5 t more than A
    assert cost.total == 90


def test_heavy_goes_below_light_across_heights_and_stacks():
    containers = (
        box("A", 28),
        replace(box("B", 20), height=2896),
        box("C", 4),
        box("D", 3, port=1),
        box("E", 25, port=1),
    )
    problem = Problem((Stack((Cell(),) * 3),) * 2, containers, ("X", "Y"))
    upside_down = {"C": Slot(0, 0), "B": Slot(0, 1), "A": Slot(0, 2), "D": Slot(1, 0), "E": Slot(1, 1)}
    found = cheapest_plan(Space(problem), {}, upside_down, ample())
    assert {name: slot.tier for name, slot in found.plan.items()} == {"A": 0, "B": 1, "C": 2, "E": 0, "D": 1}
    assert found.cost.rank == (60, 0)


def test_a_spent_budget_keeps_the_best_known_plan_and_proves_nothing():
    problem = Problem((Stack((Cell(),) * 3),) * 3, (box("A", 9), box("B", 9), box("C", 9)), ("X",))
    spread = {name: Slot(stack, 0) for stack, name in enumerate("ABC")}
    better, afloat = spread | {"C": Slot(0, 1)}, spread | {"B": Slot(0, 2), "C": Slot(0, 2)}
    found = cheapest_plan(Space(problem), {}, spread, Budget(0), known=[afloat, better, {}])
    assert (found.cost.total, found.optimal) == (60, False)
    elsewhere = cheapest_plan(Space(problem), {"C": Slot(2, 0)}, spread, Budget(0), known=[better])
    assert elsewhere.plan == spread
