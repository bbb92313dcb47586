"""What the steps on a ship cost, against brute force. STOWTUI_SHIP_SEEDS asks for a longer run."""

import random
from dataclasses import replace

import pytest

from engines.ship import ship_breaches
from engines.ship.filling import fill
from engines.ship.moving import move
from engines.ship.repairing import repair
from engines.solving.budget import Budget
from tests.support.tiny_ship import SEEDS, cheapest, ends_valid, movable, tiny_ship


def lifted(ship, names):
    plans = ((each, {n: s for n, s in each.plan.items() if n not in names}) for each in ship.locations)
    return ship.with_locations(replace(each, plan=plan) for each, plan in plans if plan != each.plan)


def stays(ship, targets):
    return all((home := ship.find(name)[1]) is None or home.name == at for name, (at, _) in targets.items())


def moves_and_cost(ship):
    return lambda targets: (
        sum(ship.spot_of(name) != spot for name, spot in targets.items()),
        ship.after(targets).cost.total,
    )


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("waiting", [0, 2])
def test_a_fill_claims_only_what_is_true(seed, waiting):
    opened = tiny_ship(seed, dangerous=seed % 2, waiting=waiting)
    ship = lifted(opened, random.Random(seed).sample(movable(opened), min(3, len(movable(opened)))))
    homes = [each.name for each in ship.locations if each.unplaced]
    step = fill(ship, Budget(60), seed)
    if not step.feasible:
        return
    assert ends_valid(step.ship, [each.name for each in ship.changed_in(step.ship)])
    assert fill(ship, Budget(60), seed).moves == step.moves
    if step.optimal:

        def cost(targets):
            return not stays(ship, targets), ship.after(targets).cost.total

        least = cheapest(ship, ship.unplaced, list(ship.by_name), cost, must_mend=False, also=homes)
        assert step.ship.cost.total == least[1]
    for name in step.proven:
        given = [each.container for each in step.moves if each.target.location == name]
        least = cheapest(step.ship, given, [name], lambda targets: step.ship.after(targets).cost.total)
        assert step.ship.cost.total == least
    if not (seed % 2 or ship.rules.max_shift):
        assert step.proven == {each.name for each in ship.changed_in(step.ship)}
        assert step.optimal or waiting


@pytest.mark.parametrize("seed", SEEDS)
def test_a_fill_with_no_time_to_search_is_no_dearer_than_the_opened_plan(seed):
    opened = tiny_ship(seed, dangerous=seed % 2)
    assert all(found.breach.tolerated for found in ship_breaches(opened))
    names = movable(opened)
    for ship in (lifted(opened, names), lifted(opened, names[1:]).after({}, names[:1])):
        for seconds in (0, 60):
            step = fill(ship, Budget(seconds), opened=opened)
            assert step.feasible and step.ship.cost.total <= opened.cost.total


@pytest.mark.parametrize("seed", SEEDS)
def test_a_move_takes_the_cheapest_of_the_shortest_ways(seed):
    ship, rng = tiny_ship(seed), random.Random(seed)
    ship = replace(ship, rules=replace(ship.rules, max_shift={}))
    for name, other in (rng.sample(movable(ship), 2) for _ in range(3 * (len(movable(ship)) > 1))):
        own, there = ship.spot_of(name), ship.spot_of(other)
        if own.slot.length == there.slot.length:
            scope = sorted({own.location, there.location})
            names = [n for n in movable(ship) if ship.spot_of(n).location in scope]
            step = move(ship, {name: there}, Budget(60))
            least = cheapest(ship, names, scope, moves_and_cost(ship), {name: there})
            assert ((len(step.moves), step.ship.cost.total) if step.feasible else None) == least


@pytest.mark.parametrize("seed", [*SEEDS, 86])  # that one displaces a container where overstows are allowed
def test_no_location_of_a_repair_has_a_cheaper_plan_with_as_few_moves(seed):
    ship = tiny_ship(seed, disrupted=True, waiting=seed % 3)
    step = repair(ship, Budget(60))
    made = {each.container: each.target for each in step.moves}
    for name in {spot.location for spot in made.values()} if not ship.rules.max_shift else ():
        names = [n for n in movable(ship) if step.ship.spot_of(n).location == name]
        least = cheapest(step.ship, names, [name], lambda targets: moves_and_cost(ship)(made | targets))
        assert (len(made), step.ship.cost.total) == least
