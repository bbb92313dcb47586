"""What version 2 holds, and what becomes of a ship in version 1."""

from dataclasses import fields, replace
from decimal import Decimal
from pathlib import Path

import pytest

from engines.errors import InputError
from engines.problem import Container, Hazard, Overhang, SetPoint, Unknown
from engines.ship import ship_breaches, tolerating
from stowtui.formats import read_document
from stowtui.vessel import select_location
from tests.formats.samples import (
    INSTANCES,
    TONNE,
    box,
    breaches,
    cargo,
    edited,
    example,
    message,
    read,
    saved,
)

TESTS = Path(__file__).resolve().parents[1]
VERSION_1 = """version = 1
ports = ["A", "B"]
name = "06"
stacks = [{ cells = 3, bay = 6, row = 1, height_limit_m = 8.2 }]
containers = [
  { id = "H", length = 40, weight_t = 9, port = "A", slot = "1.1", special = "out of gauge (top 90 cm)" },
  { id = "L", length = 40, weight_t = 9, port = "A", slot = "1.2", special = "45' long" },
  { id = "M", length = 40, weight_t = 9, port = "A", slot = "1.3" },
]
deck = [
  { id = "D", length = 40, weight_t = 9, port = "A", position = "0060182" },
  { id = "E", length = 40, weight_t = 20, port = "B", position = "0060186" },
]
aside = [{ id = "F", length = 20, weight_t = 9, port = "B", position = "0210182" }]
"""


def again(folder, document):
    return read(folder, saved(folder, document, "again.toml")[0])


def test_a_ship_comes_back_whole(tmp_path):
    limits = {"lcg": 2000 * 10**9 + 1, "bay": 60 * TONNE}
    options = {"ports": ("PLGDN", "DEHAM", "NLRTM"), "max_shift": limits, "stack_weights": "shared"}
    document = example(cargo=INSTANCES / "cargo.csv", at="MAPTM", stack_height=9000, **options)
    document = edited(document, "D06", containers={"EXMU1123586": None}, locked={})
    document = document.with_ship(tolerating(document.ship))
    assert document.waiting
    assert document.ship_rules.lifts
    assert any(at.closed for at in document.locations)
    reopened = again(tmp_path, document)
    assert (reopened.ship, reopened.this_port, reopened.next_port) == (document.ship, "MAPTM", "NLRTM")
    assert reopened.ship.shift.weight == -8_580_000


def test_excuses_and_conflicts_come_back(tmp_path):
    groups = box("0060102", "A") + "DGS+IMD+3'", box("0060104", "B") + "DGS+IMD+5.1'", box("0060108", "C")
    document = read(tmp_path, message(*groups), stack_weight=50 * TONNE)
    document = document.with_ship(tolerating(document.ship))
    assert {excuse.berths == () for excuse in document.locations[0].problem.stacks[0].excuses} == {
        True,
        False,
    }
    assert document.ship_rules.conflicts
    assert again(tmp_path, document).ship == document.ship


def test_every_field_of_a_container_comes_back(tmp_path):
    hazards = Hazard("3", "1263", ("8",), True), Hazard("X", limited_quantity=False), Hazard()
    full = Container(
        *(
            "Z",
            40,
            2700,
            1234567,
            1,
            True,
            "22G1",
            "a remark",
            20,
            True,
            True,
            Overhang(1, 2, 3, 4, 5),
            hazards,
        ),
        *("4", True, "TE", True, ("Y", "X"), "ESALG", "EXM", False, SetPoint(Decimal("-1.5"), "F"), True),
        *(frozenset(Unknown), "DEHAM", True, False),
    )
    assert all(getattr(full, field.name) != field.default for field in fields(full))
    assert again(tmp_path, replace(example(), waiting=(full,))).waiting == (full,)


def test_a_ship_written_by_hand(tmp_path):
    text = """version = 2
    ports = ["A", "B"]
    [[locations]]
    name = "06"
    stacks = [{ cells = 1, bay = 6, row = 1, fore_height_limit_m = 2.6 }]
    containers = [{ id = "H", length = 40, weight_t = 9, port = "A", slot = "1.1" }]
    [[locations]]
    name = "D06"
    on_deck = true
    stacks = [{ cells = ["any", "any+45"], bay = 6, row = 1 }]
    containers = [
      { id = "D", length = 40, weight_t = 9, port = "B", slot = "0060182", imdg = "3" },
      { id = "L", type = "L5G1", weight_t = 7, port = "B", slot = "0060184" },
    ]"""
    document = read(tmp_path, text)
    hold, deck = (location.problem for location in document.locations)
    assert (hold.stacks[0].height_limits, deck.rules.tier_caps) == ((2600, None), (7 * TONNE,))
    assert (deck.by_id["L"].feet, deck.by_id["D"].hazards, breaches(document)) == (45, (Hazard("3"),), [])
    assert document.ship_rules.lifts == {("D", "A"), ("L", "A")}


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("bays = [", "bays = [1, ", "'opened': 'weights_g' must be a list of 4 whole"),
        ("tcg_mm = ", "tcg_mm = 1e30, x = ", "unknown key 'x'"),
        ("vcg_mm = [", "vcg_mm = [1, ", "stack 1: 'centres': 'vcg_mm' must be a list of 5"),
        ('slot = "1.3A"', 'slot = "1.3A", position = "0100102"', "'position' is not slot"),
        ("vgm = true", 'unknown = ["colour"]', "'unknown' takes size"),
        ("this_port", "max_shift = { lcg_tm = -1 }\nthis_port", "'lcg_tm' must be a number"),
    ],
)
def test_a_fault_in_a_saved_ship_is_named(tmp_path, old, new, cause):
    text = saved(tmp_path, example(), "ship.toml")[0].decode()
    with pytest.raises(InputError, match=cause):
        read(tmp_path, text.replace(old, new, 1))


def test_version_1_gains_deck_locations_and_no_breach(tmp_path):
    document = read(tmp_path, VERSION_1)
    assert [(at.name, list(at.plan), at.broken) for at in document.locations] == [
        ("06", ["H", "L", "M"], False),
        ("D06", ["D", "E"], False),
        ("D22", ["F"], False),
    ]
    assert {breach.rule for breach in breaches(document)} == {"top", "height", "support", "overstow"}
    assert [finding.breach.tolerated for finding in ship_breaches(document.ship)] == [True]
    problem = select_location(document).problem
    assert (problem.rules.stack_weights, problem.locked, document.container_count) == ("shared", {}, 6)
    assert again(tmp_path, document).ship == document.ship


def test_version_1_keeps_the_breaches_that_it_had(tmp_path):
    document = read(tmp_path, VERSION_1.replace("8.2", "7.5"))
    assert [breach.rule for breach in breaches(document) if not breach.tolerated] == ["height"]


@pytest.mark.parametrize(("own", "closed"), [('["A", "X", "B"]', False), ('["B", "A"]', True)])
def test_locations_share_a_rotation_unless_they_contradict_it(tmp_path, own, closed):
    location = "[[locations]]\nstacks = [{{ cells = 1 }}]\n"
    location += 'containers = [{{ id = "{}", length = 40, weight_t = 9, port = "B" }}]\n'
    text = f'version = 1\nports = ["A", "B"]\n{location.format("C")}{location.format("D")}ports = {own}'
    first, second = (document := read(tmp_path, text)).locations
    assert (first.problem.ports == second.problem.ports, second.closed) == (not closed, closed)
    assert ([row[1] for row in cargo(document).values()], bool(document.warnings)) == (["B", "B"], closed)


def test_too_many_tiers_get_the_one_limit():
    with pytest.raises(InputError, match="31 tiers and the limit is 30"):
        read_document(TESTS / "cases" / "tiers.toml")
