"""Steps whose answers are plain to see, and what they say."""

from dataclasses import replace

import pytest

from engines.problem import Address, Cell, Centres, Container, Part, Problem, Slot, Stack
from engines.ship import Location, Ship, Spot, as_opened, ship_breaches, tolerating
from engines.ship.arranging import arrange
from engines.ship.filling import fill
from engines.ship.moving import move
from engines.ship.repairing import repair
from engines.ship.ship import TONNE_METRE
from engines.ship.where import ranked, where
from engines.solving.budget import Budget
from stowtui import ReadOptions, example_path, read_document
from tests.support.tiny import TONNE

PORTS = ("A", "B", "C")


def box(name, port=0, tonnes=10, length=40, reefer=False):
    return Container(name, length, 2591, tonnes * TONNE, port, reefer)


def stack(name, *cargo, tiers=3, limit=None, locked=False):
    """A location of one stack in row 01, named by its bay as `06` or `D06`. The cargo is 40', bottom up."""
    bay, deck = int(name.lstrip("D")), name.startswith("D")
    heights = tuple(20_000 * deck + 2500 * tier for tier in range(tiers))
    centres = Centres((-3500 * bay,) * 3, 1250, heights)
    address = Address((bay - 1, bay + 1, bay), 1, tuple(2 + 80 * deck + 2 * t for t in range(tiers)), centres)
    plan = {container.id: Slot(0, tier) for tier, container in enumerate(cargo)}
    stacks = (Stack((Cell(),) * tiers, limit and limit * TONNE, address=address, on_deck=deck),)
    return Location(name, Problem(stacks, cargo, PORTS, plan if locked else {}), plan)


def opened(*locations, waiting=()):
    return replace(as_opened(Ship(locations, PORTS)), waiting=waiting)


def test_a_first_port_box_may_not_go_under_later_deck_cargo():
    ship = opened(stack("02", box("X")), stack("06", box("H", 2)), stack("D06", box("U", 2), box("V", 2)))
    step = move(ship, {"X": Spot("06", Slot(0, 1))}, Budget())
    assert step.feasible is False
    assert step.cause == "2 containers on D06 (U, V) must be lifted at A, for 1 container under the lid in 06"
    assert where(ship, "X", Budget()).free == [Spot("D06", Slot(0, 2))]


def test_a_lift_that_the_ship_arrived_with_is_tolerated_and_costs_nothing_more():
    ship = opened(stack("02", box("X")), stack("06", box("H")), stack("D06", box("U", 2)))
    assert [finding.breach.tolerated for finding in ship_breaches(ship)] == [True]
    assert arrange(ship, {"X": Spot("06", Slot(0, 1))}, Budget()).feasible


def test_the_shift_is_about_the_centre_of_the_opened_plan():
    ship = opened(stack("02", box("X")), stack("06", box("Y")), stack("D02"), waiting=(box("N"),))
    moved = ship.after({"Y": Spot("D02", Slot(0, 0))}).shift
    assert [moment / TONNE_METRE for moment in moved.moments] == [140, 0, 200]
    assert (moved.bay_weights, moved.bay_counts) == ({2: 10 * TONNE, 6: -10 * TONNE}, {2: 1, 6: -1})
    assert ship.after({"N": Spot("06", Slot(0, 1))}).shift.moments.lcg == -70 * TONNE_METRE


def test_the_best_slot_is_in_the_same_bay_and_then_on_the_same_port():
    ship = opened(stack("02", box("X")), stack("D02"), stack("06", box("Y", 1)), stack("10", box("Z")))
    free = where(ship, "X", Budget()).free
    assert [spot.location for spot in ranked(ship, "X", free)] == ["D02", "10", "06"]


def test_fill_sends_away_only_what_a_location_cannot_keep():
    full = stack("02", box("X"), box("Y"), box("Z"), limit=25).without_choices()
    step = fill(opened(full, stack("06")), Budget())
    assert sorted(transfer.target.location for transfer in step.moves) == ["02", "02", "06"]


def test_waiting_cargo_can_be_the_only_footing_for_a_locked_container():
    location = stack("02", box("L", length=40))
    aloft = {"L": Slot(0, 1)}
    location = replace(location, problem=replace(location.problem, locked=aloft), plan=aloft)
    step = repair(opened(location, stack("06"), waiting=(box("N"),)), Budget())
    assert (step.moves, step.minimal) == ((("N", None, Spot("02", Slot(0, 0))),), True)


def test_a_refused_repair_names_the_location_and_the_rest_can_be_mended():
    aloft = {"L": Slot(0, 2, Part.FORE)}
    hopeless = stack("02", box("L", length=20))
    hopeless = replace(hopeless, problem=replace(hopeless.problem, locked=aloft), plan=aloft)
    ship = opened(hopeless, stack("06", box("X"), box("Y", 1)))
    step = repair(ship, Budget())
    assert (step.feasible, step.unmendable) == (False, ("02",))
    assert len(repair(ship, Budget(), leaving=step.unmendable).moves) == 2


def test_a_count_proves_that_a_late_reefer_has_no_plug():
    step = repair(opened(stack("02", box("X")), waiting=(box("R", reefer=True),)), Budget())
    assert (step.feasible, step.cause) == (
        False,
        "no slot of the ship accepts R: 0020102, for one, has no plug",
    )


def test_a_closed_hold_neither_gives_nor_takes():
    ship = opened(stack("02", box("X")), replace(stack("06", box("H"), locked=True), closed=True))
    assert where(ship, "X", Budget()).free == []
    assert "06 is closed" in move(ship, {"X": Spot("06", Slot(0, 1))}, Budget()).cause


@pytest.fixture(scope="module")
def example():
    options = ReadOptions(
        vessel=example_path("ship.staf"), ports=("ESALG", "FRLEH", "NLRTM", "DEHAM", "PLGDN")
    )
    return read_document(example_path("ship"), options).ship


def test_a_spent_budget_is_never_an_answer(example):
    step = repair(example, Budget(0))
    assert (step.feasible, step.ship.locations) == (None, example.locations)


def test_a_large_ship_is_brought_back_within_its_limits(example):
    ship = tolerating(example)
    then = ship.rules.opened
    then = replace(then, moments=then.moments._replace(lcg=then.moments.lcg - 1500 * TONNE_METRE))
    ship = replace(ship, rules=replace(ship.rules, opened=then, max_shift={"lcg": 500 * TONNE_METRE}))
    assert "has shifted by 1,500.0 t·m, and the limit is 500.0 t·m" in ship_breaches(ship)[-1].breach.message
    step = repair(ship, Budget(60))
    assert step.feasible
    assert abs(step.ship.shift.moments.lcg) <= 500 * TONNE_METRE
