"""A recording and a journal bring back any mix of steps on the ship and in its locations."""

import random
from contextlib import suppress
from pathlib import Path

import pytest

from engines.ship import Spot
from stowtui import InputError, Settings, Workspace, parse_command, read_document, write_document
from stowtui.configurator.ship.lookup import cargo_names
from stowtui.journal.migration import Migration
from tests.support.small_ship import PORTS, small_ship


def random_line(rng, workspace, number):
    ship = workspace.ship
    name, other = rng.sample(cargo_names(ship), 2)
    location = rng.choice(ship.locations)
    slot = workspace.position(Spot(location.name, rng.choice(location.problem.slots[2::3])))
    Path("in.csv").write_text(f"Container,VGM (kg),Position\n{name},{9000 + number},\n{other},,{slot}\n")
    usual = [
        f"move {name} {slot}",
        f"swap {name} {other}",
        "repair",
        "repair rest",
        "fill",
        "undo",
        "update in.csv",
    ]
    rare = [
        *(f"{verb} {name}" for verb in ("remove", "cancel", "lock", "unlock")),
        *(f"{verb} {slot}" for verb in ("block", "unplug", "empty", f"place {name}")),
        f"add N{number} 40HC 9t {rng.choice(PORTS)}{rng.choice(('', ' imdg 3'))}",
        f"rotation {','.join(rng.sample(PORTS, 3))}",
        *(f"in {location.name} {line}" for line in ("lift all", "fill", "tolerate", "undo")),
        *("redo", "tolerate", "divert DEHAM NLRTM", "relax lid", "in 02 lift stack 1", "in 02 repair"),
    ]
    return rng.choice([*usual * 2, *rare])


def opened():
    return Workspace(read_document("small.toml"), Settings(seconds=120))


def summary(workspace):
    ship = workspace.current().ship
    located = [
        (at.plan, at.kept_empty, at.problem.by_id, at.problem.stacks, at.problem.locked)
        for at in ship.locations
    ]
    return located, set(ship.waiting), ship.ports, ship.rules


@pytest.mark.parametrize("seed", range(8))
def test_they_lead_to_the_same_ship_with_the_same_history(seed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_document(small_ship(), "small.toml")
    rng = random.Random(seed)
    with opened() as first:
        start = summary(first)
        first.start_journal({})
        first.record_to(Path("run.stow"))
        first.apply("add L 40DV 9t NLRTM")
        for number in range(25):
            with suppress(InputError):
                first.apply(random_line(rng, first, number))
    Path("in.csv").unlink()
    with opened() as replayed, opened() as restored:
        for command in filter(None, map(parse_command, Path("run.stow").read_text().splitlines())):
            assert replayed.apply(command).ok, str(command)
        (recovery,) = restored.start_journal({}).recoveries()
        restored.recover(recovery, read_document)
        assert summary(replayed) == summary(restored) == summary(first)
        while restored.apply("undo").ok:
            pass
        assert summary(restored) == start


def test_the_first_step_on_the_ship_makes_the_scripts_one(small):
    small.record_to(Path("run.stow"))
    small.apply("lock C1", location="14")
    small.apply("lock B1", location="02-2")
    small.apply("move A2 0140104")
    assert {path.name: path.read_text().splitlines()[1:] for path in Path().glob("*.stow")} == {
        "run.stow": ["in 14 lock C1", "in 02-2 lock B1", "arrange A2=0140104  # move A2 0140104"]
    }


@pytest.mark.parametrize(
    "old, new",
    [
        ("weight C1 950", "weight C1 950t"),
        ('add "A 1" 40HC 117.5 DEHAM', 'add "A 1" 40HC 117.5t DEHAM'),
        ("weight C1 9500", "weight C1 9500"),
        ("weight C1 950kg", "weight C1 950kg"),
    ],
)
def test_a_version_1_journal_keeps_its_reading_of_a_bare_weight(old, new):
    assert Migration().rewrite("1", old) == [("1", new)]


def test_a_profile_that_is_loaded_midway_keeps_the_edits_and_comes_back_from_the_journal():
    cases = Path(__file__).parents[1] / "cases"
    with Workspace(read_document(cases / "before.edi")) as first:
        first.start_journal({})
        for line in ("weight EXMU1087679 9t", "add ZZQU1000030 40HC 9t NLRTM"):
            first.apply(line)
        assert not first.apply("fill").ok
        first.load_vessel(cases / "vessel.staf")
        assert first.dirty and not first.can_undo and first.apply("fill").ok
        assert {change.container for change in first.changes()} == {"EXMU1087679", "ZZQU1000030"}
    with Workspace(read_document(cases / "before.edi")) as restored:
        (recovery,) = restored.start_journal({}).recoveries()
        restored.recover(recovery, read_document)
        assert summary(restored) == summary(first)
