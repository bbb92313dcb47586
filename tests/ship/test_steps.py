"""The steps on a ship against brute force. STOWTUI_SHIP_SEEDS asks for a longer run."""

import random
from unittest.mock import patch

import pytest

from engines.ship import Spot, repairing
from engines.ship.filling import fill
from engines.ship.moving import move
from engines.ship.repairing import repair
from engines.ship.where import ranked, where
from engines.solving.budget import Budget
from tests.support.tiny_ship import SEEDS, cheapest, ends_valid, is_valid_step, movable, spots, tiny_ship


def varied(seed, **fixed):
    rng = random.Random(f"kind {seed}")
    chances = {"dangerous": 0.3, "disrupted": 0.5, "waiting": 0.3, "partial": 0.2}
    return tiny_ship(seed, **{name: rng.random() < chance for name, chance in chances.items()} | fixed)


def moved(ship, targets):
    return sum(ship.spot_of(name) != spot for name, spot in targets.items())


def exits_and_moves(ship, targets):
    homes = ((ship.find(name)[1], spot) for name, spot in targets.items())
    return sum(bool(home) and home.name != spot.location for home, spot in homes), moved(ship, targets)


def targets_of(step):
    return {transfer.container: transfer.target for transfer in step.moves}


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize(
    "kind", [{}, {"dangerous": True, "partial": True}], ids=["any", "dangerous and partial"]
)
def test_where_lists_exactly_the_free_slots_and_swaps(seed, kind):
    ship = varied(seed, **kind)
    for name in movable(ship):
        own, found = ship.spot_of(name), where(ship, name, Budget(60))
        others = {spot: n for n in movable(ship) if n != name and (spot := ship.spot_of(n))}
        free = [spot for spot in spots(ship) if spot != own and is_valid_step(ship, {name: spot})]
        swap = [spot for spot, n in others.items() if own and is_valid_step(ship, {name: spot, n: own})]
        assert (sorted(found.free), sorted(found.swap), found.undecided) == (sorted(free), sorted(swap), [])
        best_first = ranked(ship, name, swap + free)
        assert sorted(best_first[: len(free)]) == sorted(free)


@pytest.mark.parametrize("seed", SEEDS)
def test_move_and_swap_take_the_fewest_moves_in_their_two_locations(seed):
    ship, rng = varied(seed), random.Random(seed)
    for _ in range(4):
        name, other = rng.choice(movable(ship)), rng.choice(movable(ship))
        container, home = ship.find(name)
        pinned = {name: rng.choice([spot for spot in spots(ship) if spot.slot.length == container.length])}
        if name != other and ship.spot_of(name) and ship.spot_of(other) and rng.random() < 0.3:
            pinned = {name: ship.spot_of(other), other: ship.spot_of(name)}
        scope = sorted({*(spot.location for spot in pinned.values()), *([home.name] if home else [])})
        names = [
            n for n in movable(ship) if n in pinned or (ship.spot_of(n) or Spot("", None)).location in scope
        ]
        least = cheapest(ship, names, scope, lambda targets: moved(ship, targets), pinned)

        step = move(ship, pinned, Budget(60))
        assert step.feasible is (least is not None)
        if step.feasible:
            assert (len(step.moves), step.minimal) == (least, True)
            assert all(step.ship.spot_of(n) == spot for n, spot in pinned.items())
            assert ends_valid(step.ship, scope)
            assert {each.name for each in ship.changed_in(step.ship)} <= set(scope)
        else:
            assert step.cause


@pytest.mark.parametrize("seed", SEEDS)
def test_repair_takes_the_fewest_exits_and_then_the_fewest_moves(seed):
    ship = varied(seed, disrupted=True)
    scope = list(ship.by_name)
    least = cheapest(ship, movable(ship), scope, lambda targets: exits_and_moves(ship, targets))

    step = repair(ship, Budget(60))
    assert step.feasible is (least is not None)
    if step.feasible:
        assert (exits_and_moves(ship, targets_of(step)), step.minimal) == (least, True)
        assert ends_valid(step.ship, scope)
        assert not step.ship.unplaced
    else:
        assert step.cause
    if step.unmendable and (rest := repair(ship, Budget(60), leaving=step.unmendable)).feasible:
        assert all(rest.ship.by_name[name] is ship.by_name[name] for name in step.unmendable)
        assert not any(each.broken for each in rest.ship.locations if each.name not in step.unmendable)

    # A real ship is too large to solve whole, so what the bounds alone claim must hold too.
    with patch.object(repairing._Repair, "_solve_whole", lambda _: False):
        step = repair(ship, Budget(60))
    assert step.feasible in (None, least is not None)
    assert not step.minimal or exits_and_moves(ship, targets_of(step)) == least


@pytest.mark.parametrize("seed", SEEDS)
def test_fill_succeeds_exactly_where_the_empty_slots_can_take_the_cargo(seed):
    ship = varied(seed, waiting=1 + seed % 3)
    names = ship.unplaced
    homes = {each.name for each in ship.locations if each.unplaced}

    step = fill(ship, Budget(60))
    possible = cheapest(ship, names, list(ship.by_name), len, must_mend=False, also=homes) is not None
    assert step.feasible is possible
    if possible:
        assert sorted(targets_of(step)) == sorted(names)
        assert is_valid_step(ship, targets_of(step))
    else:
        assert step.cause
