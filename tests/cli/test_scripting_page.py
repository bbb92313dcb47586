"""The scripting page stays true."""

import re
import shlex
from pathlib import Path

import stowtui
from stowtui.configurator import COMMANDS

PAGE = (Path(__file__).resolve().parents[2] / "docs" / "scripting.md").read_text()


def blocks(language):
    found = re.findall(rf"```{language}\n(.*?)```", PAGE, re.DOTALL)
    assert found
    return found


def test_its_commands_run(cli):
    for line in "".join(blocks("sh")).splitlines():
        echo, _, command = line.rpartition("|")
        assert cli(*shlex.split(command)[1:], stdin=" ".join(shlex.split(echo)[1:])).status == 0, line


def test_its_python_runs(cli):
    for code in blocks("python"):
        exec(code, {})
    assert cli("check", "stowed.toml").status == 0


def test_it_shows_every_script_command_in_a_form_that_parses():
    section = PAGE[PAGE.index("## Scripts") : PAGE.index("### Updates")]
    section += PAGE[PAGE.index("### A ship") : PAGE.index("### Recordings")]
    lines = [
        line for cell in re.findall(r"^\| (`.*?) \|", section, re.MULTILINE) for line in cell.split("`")[1::2]
    ]
    assert {type(stowtui.parse_command(line)) for line in lines} == set(COMMANDS.values())


def test_it_names_the_whole_public_api():
    for name in stowtui.__all__:
        assert getattr(stowtui, name) and name in PAGE
