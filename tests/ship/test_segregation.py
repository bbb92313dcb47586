from dataclasses import replace
from itertools import product

import pytest

from engines.problem import Address, Cell, Centres, Container, Hazard, Overhang, Part, Problem, Slot, Stack
from engines.rules.space import Space
from engines.ship import Location, Ship, as_opened, ship_breaches
from engines.ship.segregation import CLASSES, confined, conflicts, has_unknown_class, level, screening_notes
from engines.solving.budget import Budget
from engines.solving.options import EngineOptions
from engines.solving.registry import create_engine
from tests.support.tiny_ship import ends_valid, tiny_ship

# An older edition of the IMDG Code, as scllogistics.com/container-services/segregation-table/ gives it.
SECOND_SOURCE = {
    "1.3": "***4224334442422X",
    "2.1": "442XXX212X22X421X",
    "2.2": "221XXX1X1XX1X21XX",
    "2.3": "221XXX2X2XX2X21XX",
    "3": "442212XX2122X32XX",
    "4.1": "4321XXXX1X12X321X",
    "4.2": "43221221X1221321X",
    "4.3": "442XXX1X1X22X221X",
    "5.1": "4422XX2122X21312X",
    "5.2": "44221222222X1322X",
    "6.1": "22XXXXXX1X11X1XXX",
    "6.2": "4444223332331X33X",
    "7": "222211222212X3X2X",
    "9": "XXXXXXXXXXXXXXXXX",
}
PAIRS = {1: ("3", "2.2"), 2: ("3", "5.1"), 3: ("3", "6.2"), 4: ("3", "1.1")}
FORTY, WIDTH = 12_192, 2438


def test_the_table_is_symmetric():
    assert all(level(a, b) == level(b, a) for a, b in product(CLASSES, repeat=2))


def test_a_second_source_differs_only_where_the_code_was_amended():
    theirs = {
        (row, column): int(sign) if sign.isdigit() else 0
        for row, signs in SECOND_SOURCE.items()
        for column, sign in zip(CLASSES, signs, strict=True)
    }
    differing = {frozenset(pair) for pair, asked in theirs.items() if level(*pair) != asked}
    assert differing == {frozenset(("4.3", "2.1")), frozenset(("4.3", "3"))}


def box(name, hazard, *, deck=True, lcg=0, tcg=0, bay=2, part=Part.FORTY, hold=None, guess=False, **fields):
    """A location of one cell, with one container."""
    centres = Centres((lcg + 3070, lcg - 3070, lcg), tcg, (0,), guess)
    address = Address((bay - 1, bay + 1, bay), 1, (82 if deck else 2,), centres, hold)
    hazards = (Hazard(hazard) if isinstance(hazard, str) else hazard,)
    container = Container(name, Slot(0, 0, part).length, 2591, 10**7, 0, hazards=hazards, **fields)
    problem = Problem((Stack((Cell(),), address=address, on_deck=deck),), (container,), ("A",))
    return Location(name, problem, {name: Slot(0, 0, part)})


@pytest.mark.parametrize(
    ("asked", "decks", "along", "across", "bulkhead", "too_close"),
    [
        (1, (True, True), -FORTY, -WIDTH, False, False),
        (2, (True, True), -FORTY, -WIDTH, False, True),
        (2, (True, True), 5999, 2399, False, True),
        (2, (True, True), 6000, 0, False, False),
        (2, (True, True), 0, 2400, False, False),
        (2, (False, False), 5999, 2399, False, True),
        (2, (False, False), 6000, 0, False, False),
        (2, (False, False), 0, 2400, False, False),
        (2, (False, False), 100, 0, True, False),
        (2, (True, False), -FORTY, -WIDTH, False, False),
        (3, (True, True), 5999, 4799, False, True),
        (3, (True, True), 6000, 0, False, False),
        (3, (True, True), 0, 4800, False, False),
        (3, (False, False), 30_000, 30_000, False, True),
        (3, (False, False), 100, 0, True, False),
        (3, (False, True), -FORTY, -WIDTH, False, False),
        (4, (True, True), 23_999, 40_000, False, True),
        (4, (True, True), 24_000, 0, False, False),
        (4, (True, False), 23_999, 0, True, True),
        (4, (True, False), 24_000, 0, False, False),
        (4, (False, False), 24_000, 0, False, True),
        (4, (False, False), 23_999, 0, True, True),
        (4, (False, False), 24_000, 0, True, False),
    ],
)
def test_distances_at_their_edges(asked, decks, along, across, bulkhead, too_close):
    first = box("A", PAIRS[asked][0], deck=decks[0], hold=0)
    second = box(
        "B", PAIRS[asked][1], deck=decks[1], lcg=FORTY + along, tcg=WIDTH + across, hold=int(bulkhead)
    )
    assert bool(conflicts([first, second])) is too_close
    assert bool(conflicts([second, first])) is too_close


@pytest.mark.parametrize(
    ("asked", "deck", "bay", "part", "too_close"),
    [
        (2, True, 6, Part.FORTY, True),
        (2, True, 6, Part.FORE, True),
        (2, True, 6, Part.AFT, False),
        (3, False, 6, Part.AFT, True),
        (3, False, 10, Part.FORE, False),
        (4, True, 10, Part.AFT, True),
        (4, True, 14, Part.FORTY, False),
    ],
)
def test_without_a_profile_the_bays_are_as_close_as_can_be(asked, deck, bay, part, too_close):
    first = box("A", PAIRS[asked][0], deck=deck, guess=True)
    second = box("B", PAIRS[asked][1], deck=deck, guess=True, bay=bay, part=part, lcg=-(10**6))
    assert bool(conflicts([first, second])) is too_close
    assert "assumes the closest spacing" in " ".join(screening_notes([first, second]))


def test_what_stands_out_counts():
    clear = box("B", "5.1", lcg=FORTY + 6000)
    assert not conflicts([box("A", "3"), clear])
    assert conflicts([box("A", "3", other_length=45), clear])
    assert conflicts([box("A", "3", overhang=Overhang(fore=1)), clear])


def test_subsidiary_labels_count_and_limited_quantities_do_not():
    other = box("B", "5.1", tcg=2500)
    assert not conflicts([box("A", Hazard("3", limited_quantity=True)), other])
    (conflict,) = conflicts([box("A", Hazard("9", subsidiary=("6.1", "3"))), other])
    assert conflict.message == (
        "A (class 3) in 0020182 is 0.0 m along and 0.0 m across from B (class 5.1) in 0020182; "
        "level 2 asks for 6 m along or 2.4 m across (a screening by class, not a clearance)"
    )


@pytest.mark.parametrize(("label", "unknown"), [("", True), ("2", True), ("1.4S", False), ("1.6", False)])
def test_an_unknown_class_is_named(label, unknown):
    location = box("A", label)
    assert has_unknown_class(location.problem.containers[0]) is unknown
    assert ("Not screened, as an unknown class: A." in screening_notes([location])) is unknown


def test_a_conflict_in_the_plan_as_opened_is_tolerated():
    ship = Ship((box("A", "3"), box("B", "5.1", tcg=2500)), ("A",))
    assert [finding.breach.tolerated for finding in ship_breaches(ship)] == [False]
    assert [finding.breach.tolerated for finding in ship_breaches(as_opened(ship))] == [True]


@pytest.mark.parametrize("seed", range(12))
def test_one_location_offers_no_slot_that_makes_a_conflict(seed):
    ship = tiny_ship(seed, dangerous=True)
    ship = replace(ship, rules=replace(ship.rules, max_shift={}))
    for location in (each for each in ship.locations if each.dangerous):
        space = Space(confined(ship.locations, location, ship.rules.conflicts))
        engine = create_engine(space, EngineOptions())
        engine.prepare(Budget(60))
        valid = engine.examine({}, ~space.mask(), Budget(60)).valid
        names = list(space.class_of)
        options = [[s for s in space.slots if s.length == space.problem.by_id[n].length] for n in names]
        plans = (dict(zip(names, slots, strict=True)) for slots in product(*options))
        good = [
            plan
            for plan in plans
            if ends_valid(ship.with_locations([location.changed(plan)]), [location.name])
        ]
        pairs = {(space.number[slot], space.class_of[name]) for plan in good for name, slot in plan.items()}
        assert {*zip(*valid[:, :-1].nonzero(), strict=True)} == pairs
