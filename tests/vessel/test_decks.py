from pathlib import Path

import pytest

from engines.problem import Part
from engines.ship import ship_breaches
from stowtui.formats import ReadOptions, read_document
from stowtui.vessel import deck_above, extract_location, select_location, sole_location
from tests.formats.samples import PROFILE, TONNE, box, breaches, cargo, entries, example, message, read, saved

CASES = Path(__file__).resolve().parents[1] / "cases"
DANGEROUS = "DGS+IMD+3+1263'"


def ship(folder, *groups, **options):
    return read(folder, message(*groups), **options)


def test_deck_cargo_is_in_locations_that_follow_the_holds(tmp_path):
    document = ship(
        tmp_path, box("0060182", "A"), box("0100102", "B"), box("0020282", "C"), box("0060102", "D")
    )
    assert [(at.name, at.on_deck, list(at.plan)) for at in document.locations] == [
        ("06", False, ["D"]),
        ("10", False, ["B"]),
        ("D02", True, ["C"]),
        ("D06", True, ["A"]),
    ]
    assert [select_location(document, name).name for name in ("6", "d6", "D06")] == ["06", "D06", "D06"]


def test_one_hold_under_deck_cargo_opens_as_one_location(tmp_path):
    document = ship(tmp_path, box("0060182", "A"), box("0100182", "B"), box("0060102", "C"))
    assert sole_location(document).name == select_location(document).name == "06"
    assert sole_location(example()) is None
    assert sole_location(ship(tmp_path, box("0060182", "A"))).name == "D06"


def test_an_excerpt_takes_the_deck_cargo_nearest_to_its_hold(tmp_path):
    document = ship(tmp_path, box("0060102", "A"), box("0060782", "B"), box("0050282", "C"), vessel=PROFILE)
    assert [list(deck.plan) for name in ("06-1", "06-2") for deck in deck_above(document, name)] == [
        ["C"],
        ["B"],
    ]
    excerpt = extract_location(document, "06-2")
    assert cargo(read(tmp_path, saved(tmp_path, excerpt)[0])).keys() == cargo(excerpt).keys() == {"A", "B"}
    assert excerpt.ship.shift.moments == (0, 0, 0)


@pytest.mark.parametrize(
    "positions",
    [
        ("0050182", "0060184"),  # a 40' on one 20', beside a pedestal
        ("0060170", "0060172", "0060384", "0060386"),  # a raised floor
        ("0050182", "0050184", "0050186", "0070182"),  # uneven columns
        ("0060181", "0060183", "0060185"),
        ("0060198", "00601100", "00601102"),
    ],
)
def test_what_real_decks_have_is_no_breach(tmp_path, positions):
    groups = (box(at, f"B{at}", "22G1" if int(at[:3]) % 2 else "42G1") for at in positions)
    document = ship(tmp_path, *groups)
    assert (breaches(document), sorted(row[0] for row in cargo(document).values())) == ([], sorted(positions))


def test_a_twenty_in_a_forty_bay_takes_the_half_that_is_free(tmp_path):
    text = message(box("0060182", "A", "22G1"), box("0070182", "B", "22G1"), box("0060184", "C"))
    document = read(tmp_path, text)
    assert (breaches(document), document.ship.spot_of("A").slot.part) == ([], Part.FORE)
    assert (cargo(document)["A"][0], saved(tmp_path, document)[0].decode()) == ("0060182", text)


@pytest.mark.parametrize("through", ["csv", "toml"])
def test_an_unusual_position_stays_as_written(tmp_path, through):
    document = read_document(CASES / "odd_bay.csv")
    again = read(tmp_path, saved(tmp_path, document, f"again.{through}")[0])
    assert [row[0] for row in cargo(again).values()] == ["0150102", "0140202"]


@pytest.mark.parametrize(
    ("tonnes", "caps"),
    [((30, 12, 20, 5), (20, 20, 5)), ((30,), (30,)), ((30, 25, 0), (25,)), ((), ())],
)
def test_a_level_is_capped_by_the_heaviest_there_or_higher(tmp_path, tonnes, caps):
    column = (box(f"00601{82 + 2 * n}", f"B{n}", kg=1000 * t) for n, t in enumerate(tonnes))
    document = ship(tmp_path, box("0060102", "A"), *column)
    assert {at.problem.rules.tier_caps for at in document.locations} == {tuple(t * TONNE for t in caps)}
    assert breaches(document) == []


def test_caps_can_be_given_and_their_lack_is_noted(tmp_path):
    document = ship(tmp_path, box("0060182", "A"), box("0060184", "B"), tier_weights=(19 * TONNE,))
    assert [breach.rule for breach in breaches(document)] == ["tier"]
    empty = read(tmp_path, "version = 2\non_deck = true\nstacks = [{ cells = 2, bay = 6, row = 1 }]")
    assert "weight by tier" in select_location(empty).notes[-1]


def test_a_45_is_ordinary_cargo_where_one_stands_or_the_profile_says(tmp_path):
    location = select_location(ship(tmp_path, box("0060182", "A"), box("0060184", "B", "L5G1")))
    assert [cell.forty_five for cell in location.problem.stacks[0].cells] == [False, True]
    assert (location.problem.locked, location.breaches) == ({}, ())
    refused = read_document(CASES / "l45.edi", ReadOptions(vessel=CASES / "ship.staf"))
    assert [(breach.rule, breach.tolerated) for breach in breaches(refused)] == [("slot", False)]


def test_dangerous_goods_open_locked_and_those_on_deck_stay_there(tmp_path):
    document = ship(tmp_path, box("0060102", "A") + DANGEROUS, box("0060182", "B") + DANGEROUS)
    found = [
        (e.container.deck_only, name in e.location.problem.locked) for name, e in entries(document).items()
    ]
    assert found == [(False, True), (True, True)]


@pytest.mark.parametrize(
    ("rows", "across"), [((2, 1, 3), [-1250, 1250, 3750]), ((2, 0, 1), [-2500, 0, 2500])]
)
def test_centres_are_estimated_without_a_profile(tmp_path, rows, across):
    groups = (box(f"006{row:02d}02", f"B{row}") for row in rows)
    hold, aft, deck = ship(tmp_path, *groups, box("0100102", "A"), box("0060182", "D")).locations
    assert [stack.address.centres.tcg for stack in hold.problem.stacks] == across
    here, behind, above = (at.problem.stacks[0].address.centres for at in (hold, aft, deck))
    assert here.estimated
    assert here.lcg[Part.FORE] > here.lcg[Part.FORTY] > here.lcg[Part.AFT] > behind.lcg[Part.FORE]
    assert 12_192 < here.lcg[Part.FORTY] - behind.lcg[Part.FORTY] < 12_400
    assert above.vcg[0] > here.vcg[0] + 2591


def test_cargo_on_a_lid_over_an_earlier_port_is_listed_as_tolerated():
    options = ReadOptions(vessel=CASES / "vessel.staf", ports=("NLRTM", "DEHAM", "PLGDN"))
    findings = ship_breaches(read_document(CASES / "hatch.edi", options).ship)
    assert {(f.breach.rule, f.breach.tolerated) for f in findings} == {("lid", True)}
