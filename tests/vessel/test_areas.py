from dataclasses import replace
from pathlib import Path

import pytest

from engines.checker import check_plan
from engines.errors import InputError
from stowtui.formats import read_document
from stowtui.vessel import neighbours, select_location, store_location
from tests.formats.samples import cargo, edited, entries, example, read, saved


@pytest.mark.parametrize("name", ["10-1+10-2", "10-2 + 10-1", "10", "010"])
def test_an_area_joins_its_locations_and_splits_into_them(name):
    document = example()
    area = select_location(document, name)
    assert [stack.address.row for stack in area.problem.stacks] == [6, 4, 2, 1, 3, 5]
    assert (area.name, len(area.problem.locked), list(map(str, area.problem.blocked))) == (
        "10-1+10-2",
        2,
        ["5.5"],
    )
    assert "stability is not checked" in area.notes[0]
    assert check_plan(area.problem, area.plan) == []
    assert store_location(document, area) == document


def test_a_container_moves_to_the_location_of_its_slot_and_an_unplaced_one_stays():
    document = example()
    at = {entry.position: name for name, entry in entries(document).items()}
    moved, lifted = at["0060210"], at["0060510"]
    document = edited(document, "06-1+06-2", moves={moved: "0060110", lifted: None})
    assert cargo(document)[moved][0] == "0060110"
    assert [entries(document)[name].location.name for name in (moved, lifted)] == ["06-2", "06-2"]
    assert document.container_count == 77


def test_neighbours_are_in_one_bay():
    document = example()
    assert [neighbours(document, name) for name in ("02", "06-2", "10-1", "10")] == [
        (),
        ("06-1",),
        ("10-2",),
        (),
    ]


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        (None, "several locations; --location takes 02, 06-1"),
        ("14", "no location '14'"),
        ("06-2+10-1", "neighbours in one bay"),
    ],
)
def test_a_bad_choice_is_named(name, cause):
    with pytest.raises(InputError, match=cause):
        select_location(example(), name)


@pytest.mark.parametrize(("allowed", "valid"), [(1, False), (2, True), (5, True)])
def test_an_allowance_means_the_same_in_an_area_and_in_its_saved_locations(tmp_path, allowed, valid):
    document = read_document(Path(__file__).resolve().parents[1] / "cases" / "area.toml")
    rules = replace(select_location(document, "14").problem.rules, max_overstows=allowed)
    again = read(tmp_path, saved(tmp_path, edited(document, "14", rules=rules), "again.toml")[0])
    area = select_location(again, "14")
    assert (area.problem.rules, area.broken) == (rules, not valid)
    assert any(location.broken for location in again.locations) == (not valid)


def test_an_area_is_on_deck_or_below():
    with pytest.raises(InputError, match="on deck or below"):
        select_location(example(), "06+D06")
