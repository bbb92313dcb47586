import os
import shutil
from dataclasses import replace
from pathlib import Path

from stowtui.document import Document, Location
from stowtui.examples import resolve_path
from stowtui.formats import write_document
from tests.support.bdd import hopeless
from tests.support.tiny import figure_4


def save(name, problem):
    path = Path(name)
    write_document(Document(path, "native", (Location("1", problem),), len(problem.containers)), path)


def test_opening_skips_the_compile_afterwards(cli):
    opening = ("replay", "figure4", "-", "--engine", "bdd", "--empty", "--json", "--compile-seconds", 0)
    assert cli(*opening).status == 3
    first = cli("compile", "figure4")
    assert first.status == 0 and "location 1: compiled" in first.out
    assert "location 1: cached" in cli("compile", "figure4").out
    assert cli(*opening).lines[0]["plan_count"] == 6
    assert cli(*opening, "--relax", "reefer").status == 3


def test_every_location_of_a_vessel_or_just_one(cli):
    vessel = ("compile", "vessel.edi", "--vessel", "vessel.staf", "--groups", 9, "--json")
    (one,) = cli(*vessel, "--location", "02").lines
    every = cli(*vessel).lines
    assert one["status"] == "compiled" and Path(one["entry"]).is_file()
    assert {line["location"]: line["status"] for line in every} == {
        "02": "cached",
        **dict.fromkeys(("06-1", "06-2", "10-1", "10-2", "D06", "D10"), "compiled"),
    }


def test_a_bad_file_in_a_folder_does_not_stop_the_rest(cli):
    Path("bays").mkdir()
    Path("bays/a.toml").write_text("nonsense")
    shutil.copy(resolve_path(Path("figure4")), "bays/b.toml")
    result = cli("compile", "bays", "--json")
    assert result.status == 2 and "a.toml" in result.err
    assert [line["status"] for line in result.lines] == ["error", "compiled"]


def test_a_cap_is_undecided_and_names_what_to_try(cli):
    save("hard.toml", hopeless().problem)
    result = cli("compile", "hard.toml", "--compile-seconds", 0.1)
    assert result.status == 3 and "--engine auto" in result.err and not result.out


def test_an_infeasible_location_is_reported(cli):
    problem = figure_4()
    save("full.toml", replace(problem, stacks=problem.stacks[:1]))
    result = cli("compile", "full.toml")
    assert result.status == 1 and "no valid plan" in result.out


def test_a_cache_that_cannot_be_written_is_an_error(cli):
    Path(os.environ["XDG_CACHE_HOME"]).touch()
    result = cli("compile", "figure4")
    assert result.status == 2 and "cannot write to" in result.err
