"""Programs written against the scripting page of release 196e78b keep working."""

import inspect
import json
import runpy
import shlex
from operator import attrgetter
from pathlib import Path

import pytest
import typer

import stowtui
from stowtui.cli.app import make_app

NAMES = json.loads(Path(__file__).with_name("names.json").read_text())
FUNCTIONS = {
    "read_document": "path options",
    "write_document": "document path",
    "select_location": "document name",
    "store_location": "document location",
    "parse_command": "line",
    "check_plan": "problem plan",
    "Budget": "seconds",
    "Configurator": "location settings empty",
    "Configurator.run": "self command budget",
    "Configurator.apply": "self command budget",
    "Configurator.examine": "self budget focus on_update",
    "Configurator.find_forced": "self budget",
    "Configurator.preview": "self command budget",
    "Configurator.accept": "self outcome",
    "Configurator.reach": "self container",
    "Configurator.use_engine": "self options",
}


def test_the_python_example_runs(cli, capsys):
    runpy.run_path("inputs/example.py.txt")
    assert capsys.readouterr().out.strip().endswith("True")
    assert cli("check", "stowed.toml").status == 0


def test_the_shell_examples_run(cli):
    for line in Path("inputs/example.sh.txt").read_text().splitlines():
        echo, _, command = line.rpartition("| ")
        result = cli(*shlex.split(command)[1:], stdin="".join(shlex.split(echo)[1:]))
        assert result.status == 0, (line, result.err)
    assert "XMPU5550123" in Path("changes.csv").read_text()


def test_every_flag_is_still_there():
    commands = typer.main.get_command(make_app([])).commands
    for name, flags in NAMES["flags"].items():
        assert set(flags) <= {flag for p in commands[name].params for flag in (*p.opts, *p.secondary_opts)}


def test_every_public_name_is_still_there():
    assert set(NAMES["all"]) <= set(stowtui.__all__)
    assert all(getattr(stowtui, name) for name in NAMES["all"])
    assert issubclass(stowtui.InputError, stowtui.StowError)
    assert {"HERE", "FREE", "SWAP", "MORE", "UNREACHABLE", "UNDECIDED"} <= set(stowtui.Reach.__members__)
    assert {"ACCEPTED", "REFUSED", "UNDECIDED"} <= set(stowtui.Status.__members__)


@pytest.mark.parametrize("name", [*NAMES["arguments"], *FUNCTIONS])
def test_arguments_keep_their_names_and_order(name):
    old = NAMES["arguments"][name] if name in NAMES["arguments"] else FUNCTIONS[name].split()
    now = list(inspect.signature(attrgetter(name)(stowtui)).parameters.values())
    assert [parameter.name for parameter in now[: len(old)]] == old
    assert all(added.default is not added.empty for added in now[len(old) :])


def test_a_script_line_is_a_command_and_back():
    lines = [
        line
        for name in ("every_command", "searches")
        for line in Path(f"inputs/{name}.stow").read_text().splitlines()
    ]
    commands = [stowtui.parse_command(line) for line in lines]
    assert [str(command) for command in commands] == lines
    classes = {name for name in NAMES["arguments"] if name.startswith("commands.")}
    assert {f"commands.{type(command).__name__}" for command in commands} == classes


def test_the_documented_attributes_and_methods_work():
    document = stowtui.read_document(Path("stored/location.toml"), stowtui.ReadOptions())
    settings = stowtui.Settings(stowtui.EngineOptions("auto", 1))
    configurator = stowtui.Configurator(stowtui.select_location(document, "1"), settings, empty=False)
    assert configurator.find_forced(stowtui.Budget(60)).feasible
    updates = []
    state = configurator.examine(stowtui.Budget(60), "B2", updates.append)
    assert {name: str(slot) for name, slot in state.placed.items()} == {"R1": "1.1", "A1": "2.1A"}
    assert [str(slot) for slot in state.kept_empty] == ["2.4"]
    assert (state.feasible, state.decided, state.complete, state.dirty) == (True, True, False, False)
    assert set(state.forced) <= set(state.valid) == set(state.undecided) == {"A2", "A3", "B 1", "B2"}
    assert state.may_stay_empty and not state.breaches and not state.changes

    outcome = configurator.apply("why R1 3.2")
    assert outcome.explanation is not None and "plug" in outcome.message and not outcome.warning
    preview = configurator.preview(stowtui.commands.Repair())
    assert (preview.ok, preview.status, preview.minimal) == (True, stowtui.Status.ACCEPTED, True)
    assert {move.container for move in preview.moves} == set(state.valid)
    configurator.accept(preview)
    done = configurator.state
    assert done.dirty and len(done.changes) == 4
    assert not stowtui.check_plan(done.location.problem, done.location.plan)
    assert configurator.reach("R1")[done.placed["R1"]] is stowtui.Reach.HERE
    assert "arrange" in configurator.script()

    configurator.use_engine(stowtui.EngineOptions(engine="sat"))
    assert configurator.run("undo").ok
    assert configurator.state.valid == state.valid
    budget = stowtui.Budget(60)
    budget.cancel.set()
    assert budget.spent
    configurator.close()
