"""A location or an area keeps the rules that tie it to the rest of the ship."""

import random
from dataclasses import replace
from pathlib import Path

import pytest

from engines.problem import Slot
from engines.ship import ship_breaches
from engines.ship.ship import TONNE_METRE
from stowtui import InputError, Settings, Status, Workspace
from stowtui.document import Document
from stowtui.vessel.opening import with_max_shift
from tests.support.small_ship import small_ship
from tests.support.tiny_ship import tiny_ship


@pytest.mark.parametrize("rule", ["height", "segregation"])
def test_an_area_offers_no_slot_under_a_lid_that_would_have_to_open(small, rule):
    small.apply(f"relax {rule}")
    area = small.open("02")
    area.run("remove A2")
    assert area.state.valid["A2"] == (Slot(0, 1),)
    assert "would have to be lifted at NLRTM" in area.apply("place A2 2.2").message
    assert area.run("relax lid").ok and Slot(1, 1) in area.state.valid["A2"]


def test_a_step_elsewhere_changes_what_an_open_area_offers(small):
    area = small.open("02")
    area.run("remove A2")
    small.apply("cancel DB", location="D02-2")
    assert area.examine().valid["A2"] == (Slot(0, 1), Slot(1, 1))
    small.apply("undo")
    assert area.examine().valid["A2"] == (Slot(0, 1),)


def test_dangerous_goods_are_kept_from_those_of_the_next_location(small):
    for line in ("add G 40DV 9t NLRTM imdg 3", "place G 0020284"):
        assert small.apply(line).ok
    deck = small.open("D02-2")
    assert deck.run("add H 40DV 9t NLRTM imdg 5.1").ok and deck.state.feasible is False
    assert "from G (class 3)" in deck.apply("place H 1.2").message
    assert small.apply("cancel G").ok and deck.run("place H 1.2").ok
    assert not small.document.ship.by_name["D02-2"].problem.barred, "bars are never stored"


def test_a_disruption_in_a_location_warns_of_the_lid(small):
    assert "must be lifted at NLRTM" in small.open("02-2").apply("port B1 NLRTM").warning


def test_a_step_in_a_location_keeps_the_limits_on_the_shift():
    document = with_max_shift(small_ship(), {"tcg": 10 * TONNE_METRE})
    with Workspace(document, Settings(seconds=120), location="14") as workspace:
        refused = workspace.apply("arrange C1=2.2")
        assert refused.status is Status.REFUSED and "25.0 t·m" in refused.message
        assert workspace.apply("move C1 2.2").status is Status.UNDECIDED
        assert workspace.apply("swap C1 C2").ok


def test_the_commands_of_the_ship_work_in_a_location(small):
    hold = small.open("14")
    Path("in.csv").write_text("Container,Weight,Position\nC1,12t,2.2\n")
    for line in ("update in.csv", "limit 14/01 20t", "tolerate", "rotation NLRTM,DEHAM,PLGDN,SEGOT"):
        assert hold.run(line).ok
    assert hold.state.complete and hold.state.placed["C1"] == Slot(1, 1)
    assert hold.apply("where C1").destinations.free == [("14", Slot(0, 0))]
    assert hold.apply("in 14 lock C1").ok
    with pytest.raises(InputError, match="this is 14"):
        hold.apply("in 02-1 lift all")


@pytest.mark.parametrize("seed", range(25))
def test_no_choice_in_a_view_makes_a_breach_of_the_ship_and_it_agrees_with_where(seed):
    rng, ship = random.Random(seed), tiny_ship(seed, dangerous=True)
    ship = replace(ship, rules=replace(ship.rules, max_shift={}))
    with Workspace(
        Document(Path(), "", ship.locations, 0, ship_rules=ship.rules), Settings(seconds=120)
    ) as work:
        for _ in range(4):
            home = rng.choice([each for each in work.ship.locations if each.problem.containers])
            view, name = work.open(home.name.partition("-")[0]), rng.choice(sorted(home.problem.by_id))
            found = view.apply(f"where {name}").destinations
            assert all(
                view.preview(f"move {name} {work.position(spot)}").ok for spot in found.free + found.swap
            )
            view.apply(f"move {name} {rng.choice(view.state.problem.slots)}")
            assert all(finding.breach.tolerated for finding in ship_breaches(work.ship))
