import io
import json
import sys
from dataclasses import dataclass
from functools import cache

import pytest
import typer.main

from stowtui.cli import main
from stowtui.cli.app import make_app

# Building a command and its options takes longer than most runs of it.
_app_for = cache(lambda *first: make_app(list(first)))
_command_of = cache(typer.main.get_command)


@dataclass
class Result:
    status: int
    out: str
    err: str

    @property
    def lines(self):
        return [json.loads(line) for line in self.out.splitlines()]


@pytest.fixture
def cli(capsys, monkeypatch, tmp_path):
    """Runs the command line in this process, in an empty folder."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("stowtui.cli.app.make_app", lambda args: _app_for(*args[:1]))
    monkeypatch.setattr(typer.main, "get_command", _command_of)

    def run(*arguments, stdin=""):
        data = stdin.encode(errors="surrogateescape")
        monkeypatch.setattr(sys, "argv", ["stowtui", *map(str, arguments)])
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(io.BytesIO(data))))
        with pytest.raises(SystemExit) as stopped:
            main()
        return Result(stopped.value.code, *capsys.readouterr())

    return run
