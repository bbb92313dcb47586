import random
from collections import Counter
from itertools import combinations, permutations
from pathlib import Path

import pytest

from engines.errors import InputError
from stowtui.formats import read_document
from stowtui.vessel import divert, rotation_of, set_rotation
from stowtui.vessel.port_order import best_order
from tests.formats.samples import INSTANCES, box, breaches, cargo, entries, example, message, read


@pytest.mark.parametrize("seed", range(30))
def test_the_proposal_equals_brute_force(seed):
    rng = random.Random(seed)
    ports = "ABCDEF"[: rng.randint(2, 6)]
    evidence = Counter({pair: rng.choice((0, 0, 1, 5, 9)) for pair in permutations(ports, 2)})
    fixed = rng.sample(ports, rng.randint(0, 2))

    def against(order):
        return sum(evidence[later, earlier] for earlier, later in combinations(order, 2))

    allowed = [order for order in permutations(ports) if [port for port in order if port in fixed] == fixed]
    proposal = best_order(ports, evidence, fixed)
    assert proposal in allowed
    assert against(proposal) == min(map(against, allowed))


def test_a_long_consistent_rotation_is_found():
    ports = [f"P{number}" for number in range(25)]
    assert list(best_order(sorted(ports), Counter(combinations(ports, 2)))) == ports


def test_a_guess_is_labelled_until_the_ports_are_given():
    guessed = example()
    assert (rotation_of(guessed), guessed.rotation_guessed) == (("NLRTM", "DEHAM", "PLGDN"), True)
    given = set_rotation(guessed, [" plgdn", "SEGOT", "DEHAM", "NLRTM", "DEHAM"])
    assert (rotation_of(given), given.rotation_guessed) == (("PLGDN", "SEGOT", "DEHAM", "NLRTM"), False)
    assert cargo(given) == cargo(guessed)
    assert {breach.rule for breach in breaches(given)} == {"overstow"}


def test_a_port_left_out_is_fitted_in_and_reported():
    document = example(ports=("NLRTM", "PLGDN"))
    assert (rotation_of(document), document.rotation_guessed) == (("NLRTM", "DEHAM", "PLGDN"), True)
    assert "leaves out DEHAM" in document.warnings[0]
    assert set_rotation(document, rotation_of(document)).warnings == ()


def test_an_empty_rotation_is_refused():
    with pytest.raises(InputError, match="names no port"):
        example(ports=("",))


def test_the_next_port_comes_first_where_the_plan_leaves_it_open(tmp_path):
    text = message("LOC+61+SGSIN'", box("0020102", "A"), box("0020202", "B", port="SGSIN"))
    assert rotation_of(read(tmp_path, text)) == ("SGSIN", "NLRTM")


@pytest.mark.parametrize("ports", [("DEHAM", "NLRTM"), ("NLRTM", "DEHAM")])
def test_an_unknown_port_causes_no_overstow(tmp_path, ports):
    column = box("0020102", "A"), box("0020104", "B", port="ZZOPT"), box("0020106", "C")
    document = read(tmp_path, message(*column, box("0020202", "D", port="DEHAM")), ports=ports)
    assert breaches(document) == []
    assert entries(document)["B"].container.special == "discharge port unknown, taken as NLRTM"


def test_the_next_port_comes_first_against_the_plan():
    document = read_document(Path(__file__).resolve().parents[1] / "cases" / "next_port.edi")
    assert (document.ports, [breach.rule for breach in breaches(document)]) == (
        ("NLRTM", "DEHAM"),
        ["overstow"],
    )


@pytest.mark.parametrize("lower", ["0060102", "0060182"])
@pytest.mark.parametrize("ports", [("DEHAM", "NLRTM"), ("NLRTM", "DEHAM")])
def test_the_deck_and_the_lids_are_evidence(tmp_path, lower, ports):
    text = message(box(lower, "A", port=ports[1]), box("0060184", "B", port=ports[0]))
    assert read(tmp_path, text).ports == ports


def test_correcting_a_guess_tolerates_the_lifts_of_the_plan_as_opened(tmp_path):
    text = message(
        box("0060102", "A"),
        box("0060182", "B", port="DEHAM"),
        box("0100182", "C", port="DEHAM"),
        box("0060384", "D"),
    )
    guessed, order = read(tmp_path, text), ("NLRTM", "DEHAM")
    ship = guessed.ship
    moved = guessed.with_ship(ship.after({"C": ship.spot_of("D"), "D": ship.spot_of("C")}))
    assert (guessed.ports, guessed.ship_rules.lifts) == (order[::-1], frozenset())
    assert set_rotation(moved, order).ship_rules.lifts == {("B", "NLRTM")}
    assert set_rotation(set_rotation(guessed, order[::-1]), order).ship_rules.lifts == frozenset()


@pytest.mark.parametrize(
    ("target", "ports"), [("nlrtm", ("NLRTM", "PLGDN")), ("DEBRV", ("NLRTM", "DEBRV", "PLGDN"))]
)
def test_diverted_cargo_goes_to_the_other_port(target, ports):
    document = example(cargo=INSTANCES / "cargo.csv")
    diverted = divert(document, "deham", target)
    expected = {
        name: target.upper() if row[1] == "DEHAM" else row[1] for name, row in cargo(document).items()
    }
    assert {name: row[1] for name, row in cargo(diverted).items()} == expected
    assert {at.problem.ports for at in diverted.locations} == {ports}


@pytest.mark.parametrize(("port", "target"), [("SEGOT", "NLRTM"), ("DEHAM", "deham")])
def test_a_diversion_needs_a_call_and_another_port(port, target):
    with pytest.raises(InputError, match=port):
        divert(example(), port, target)
