import random
from dataclasses import replace
from itertools import permutations
from pathlib import Path

import pytest

from engines.checker import is_valid_plan
from engines.errors import InputError
from engines.problem import Address, Cell, Container, Part, Rules, Slot
from stowtui.document import Document, Location
from stowtui.formats import read_document
from stowtui.vessel import select_location
from tests.formats.samples import INSTANCES, box, cargo, example, message, read, saved
from tests.support.tiny import tiny_problem

BY_HAND = """\
version = 1
title = "Göteborg"
ports = ["RTM", "HAM"]
rules = { relax = ["even"], overstow = "cell" }
stacks = [{ bay = 14, row = 2, cells = ["aft", "any", "fore+40"], plugs = ["2F"], weight_limit_t = 60.5 }]
containers = [
  { id = "A1", type = "40HC", weight_kg = 24500, port = "HAM", reefer = true, slot = "0140204" },
  { length = 20, weight_t = 12.25, port = "RTM", slot = "1.1A", locked = true },
]
"""


def test_a_file_written_by_hand(tmp_path):
    location = select_location(read(tmp_path, BY_HAND))
    problem = location.problem
    assert problem.containers == (
        Container("A1", 40, 2896, 24_500_000, 1, True, "40HC"),
        Container("C2", 20, 2591, 12_250_000, 0),
    )
    assert location.plan == {"A1": Slot(0, 1), "C2": Slot(0, 0, Part.AFT)}
    assert list(problem.locked) == ["C2"]
    assert problem.rules == Rules(frozenset({"even"}), "cell", stack_weights="shared")
    (stack,) = problem.stacks
    assert stack.cells == (Cell(fore=False, forty=False), Cell(fore_plug=True), Cell(aft=False))
    assert stack.address == Address((13, 15, 14), 2, (2, 4, 6), stack.address.centres)
    assert (stack.weight_limit, stack.address.centres.estimated) == (60_500_000, True)


def test_figure_4_has_the_papers_six_plans():
    problem = select_location(read_document(INSTANCES / "figure4.toml")).problem
    plans = (dict(zip(problem.by_id, slots, strict=True)) for slots in permutations(problem.slots, 3))
    assert sum(is_valid_plan(problem, plan) for plan in plans) == 6


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("12.25", "12,25"),
        ("12.25", '"12,25"'),
        ("= true", "= True"),
        ("weight_t", "Weight_T"),
        ('port = "HAM"', 'port = "ham"'),
        ("1.1A", "1.1a"),
        ("\n", "\r\n\r\n"),
    ],
)
def test_slips_that_can_mean_only_one_thing(tmp_path, old, new):
    assert read(tmp_path, BY_HAND.replace(old, new)).locations == read(tmp_path, BY_HAND).locations


def test_a_legacy_code_page_is_read_and_reported(tmp_path):
    document = read(tmp_path, BY_HAND.encode("cp1252"))
    assert document.title == "Göteborg"
    assert "read as Windows-1252" in document.warnings[0]


@pytest.mark.parametrize("seed", range(60))
def test_any_locations_come_back_the_same(tmp_path, seed):
    rng, locations = random.Random(seed), []
    for number in range(1 + seed % 3):
        problem = tiny_problem(seed * 3 + number, allowance=seed % 2)
        plan = {c.id: rng.choice(problem.slots) for c in problem.containers if rng.random() < 0.7}
        empty = frozenset(rng.sample(problem.slots, 1))
        title = 'A "title" \\ [b] = True # 1,5 \U0001f6a2'
        locations.append(
            Location(f"L{number}", problem, plan | dict(problem.locked), empty, title, ("a note",))
        )
    count = sum(len(location.problem.containers) for location in locations)
    data, _ = saved(tmp_path, Document(Path("x"), "native", tuple(locations), count), "out.toml")
    again = read(tmp_path, data)
    assert (again.locations, again.container_count) == (tuple(locations), count)


def test_a_vessel_comes_back_the_same(tmp_path):
    document = example()
    again = read(tmp_path, saved(tmp_path, document, "out.toml")[0])
    assert replace(again, path=document.path, format=document.format) == document


def test_bundles_and_cargo_above_no_hold_still_count(tmp_path):
    document = read(
        tmp_path, message(box("0020102", "A"), box("0020102", "B"), box("0300182", "D", port="DEHAM"))
    )
    again = read(tmp_path, saved(tmp_path, document, "out.toml")[0])
    assert (again.container_count, cargo(again)) == (3, cargo(document))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("version = 1", "version = 3\nnovelty = 1", "version 3.*upgrade stowtui"),
        ("version = 1", "", "'version' is missing"),
        ("weight_t = 12", "wieght_t = 12", "container 2: unknown key 'wieght_t'; did you mean 'weight_t'"),
        ("24500", "24.500", "container 1: 'weight_kg' is ambiguous"),
        ("24500", "nan", "must be a number"),
        ("24500", "24500, weight_t = 1", "only one of"),
        ('port = "HAM"', 'port = "GDN"', "port 'GDN' is not in 'ports'"),
        ('"1.1A"', '"2.1A"', "slot 2.1A is outside the stacks"),
        ('slot = "1.1A", ', "", "container 2: 'slot' is missing"),
        ('"any"', '"all"', "stack 1: a cell is one of"),
        ('"2F"', "4", "a plug is a tier from 1 to 3"),
        ('"even"', '"support"', "cannot relax 'support'"),
        ('"A1"', '"C2"', "C2 is listed twice"),
        ('"Göteborg"', "\u201cG\u201d", "line 2.*use straight quotes"),
        ("version = 1", 'version = 1\nbaplie = "AAAA"', "'baplie' is damaged"),
    ],
)
def test_a_fault_is_named(tmp_path, old, new, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, BY_HAND.replace(old, new))


def test_the_example_in_the_manual_can_be_completed(tmp_path):
    manual = (INSTANCES.parent / "docs" / "formats.md").read_text()
    location = select_location(read(tmp_path, manual.split("```toml\n")[1].split("```")[0]))
    assert is_valid_plan(location.problem, {**location.plan, "B1": Slot(0, 1)})
