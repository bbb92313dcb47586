"""One history, one recording and one notion of unsaved, for all the locations of a ship."""

from pathlib import Path

import pytest

from stowtui import InputError, Settings, Status, Workspace, example_path, read_document
from stowtui.vessel import rotation_of
from tests.workspace.make_journals import read

PORTS = ("PLGDN", "DEHAM", "NLRTM")


@pytest.fixture
def ship(request, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    options = getattr(request, "param", {})
    with Workspace(read(example_path("vessel.edi")), Settings(seconds=120), **options) as workspace:
        yield workspace


def placed(document):
    return {location.name: len(location.plan) for location in document.locations}


def test_undo_crosses_locations_areas_and_rotations_and_says_where_it_went(ship):
    hold, documents = ship.open("02"), [ship.document]
    steps = (
        lambda: hold.apply("lift stack 1"),
        lambda: ship.apply("lift stack 1", location="06-2"),
        lambda: ship.apply("lift all", location="06"),
        lambda: ship.set_rotation(PORTS),
    )
    for step in steps:
        assert step().ok
        documents.append(ship.document)
    assert hold.state.problem.ports == PORTS
    for scope, touched in (("", 7), ("06-1+06-2", 2), ("06-2", 1), ("02", 1)):
        assert ship.document is documents.pop()
        outcome = hold.apply("undo")
        assert (outcome.scope, len(outcome.touched)) == (scope, touched)
    assert ship.document is documents.pop()
    assert (ship.dirty, ship.changes(), hold.state.changes, ship.apply("undo").ok) == (False, (), (), False)


def test_a_step_shares_the_locations_that_it_leaves_alone(ship):
    before = ship.document.locations
    ship.apply("lift all", location="06-1")
    assert [new is old for new, old in zip(ship.document.locations, before, strict=True)].count(False) == 1


def test_a_preview_outlasts_a_step_elsewhere_but_not_one_in_its_own_locations(ship):
    part = ship.open("06-1")
    preview = part.preview("lift stack 1")
    ship.apply("lift all", location="02")
    assert part.accept(preview).ok
    preview = part.preview("lift stack 2")
    ship.apply("lift all", location="06")
    assert part.accept(preview).status is Status.REFUSED
    assert part.state.placed == {}


def test_an_area_whose_parts_come_to_differ_in_rules_is_refused_and_nothing_is_lost(ship):
    for name in ("06-1", "06-2"):
        ship.apply("relax height", location=name)
    area = ship.open("06")
    assert area.apply("undo").ok
    with pytest.raises(InputError, match="different rules"):
        area.apply("lift all")
    assert area.apply("redo").ok and area.apply("lift all").ok
    assert placed(ship.current())["06-2"] == 0


@pytest.mark.parametrize("ship", [{"empty": True}], indirect=True)
def test_empty_takes_the_plan_only_of_the_locations_that_are_worked_on(ship):
    stored = placed(ship.document)
    ship.set_rotation(PORTS)
    assert ship.open("06-1").state.placed == {}
    assert ship.apply("fill", location="02").ok
    assert ship.apply("undo").ok and ship.apply("undo").ok
    assert (placed(ship.current()), ship.dirty) == (stored | {"02": 0}, False)


def test_unsaved_is_measured_against_the_last_save(ship):
    ship.set_rotation(PORTS)
    assert not ship.dirty, "the file has no rotation of its own"
    ship.apply("lift stack 1", location="02")
    assert ship.dirty and not ship.open("06-1").state.dirty
    ship.save("ship.toml")
    assert not ship.dirty and placed(read_document("ship.toml")) == placed(ship.document)
    assert ship.apply("undo").ok and ship.dirty
    assert ship.apply("redo").ok and not ship.dirty
    assert ship.set_rotation(PORTS[::-1]).ok and ship.dirty


def test_a_bad_rotation_changes_nothing(ship):
    with pytest.raises(InputError, match="names no port"):
        ship.set_rotation([" "])
    assert not ship.can_undo


def test_an_undo_is_recorded_in_the_script_of_the_step_that_it_takes_back(ship):
    ship.apply("lift stack 1", location="02")
    assert ship.record_to(Path("run.stow")) == [Path("run.stow")]
    ship.apply("lift stack 2", location="06-1")
    ship.open("10-1").apply("undo")
    heading = f"# replay with --location {{}} --ports {','.join(rotation_of(ship.document))}\n"
    assert {path.name: path.read_text() for path in Path().glob("*.stow")} == {
        "run.stow": heading.format("02") + "lift stack 1\n",
        "run-06-1.stow": heading.format("06-1") + "lift stack 2\nundo\n",
    }
