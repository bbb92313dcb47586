"""Wrote `stored/` and `answers.json`. It runs only on release 196e78b, with that release's Python.

All data is invented: `inputs/` and the release's bundled examples. The config file, which users write, is
the one of the release's manual.
"""

import dataclasses
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import typer
from stowtui.ui.files.workspace import Workspace

import stowtui
from stowtui.cli.app import make_app
from stowtui.ui.keymap import ACTIONS
from stowtui.ui.launch import Launch

HERE = Path(__file__).resolve().parent
PORTS = "--ports NLRTM,DEHAM,PLGDN"
HOLDS = ("02", "06-1", "06-2", "10-1", "10-2")
# Position, kilograms, port, equipment and further segments
ODD_CARGO = (
    ("0060410", 9000, "NLRTM", "ODDU0000011+L5G1", ""),
    ("0060110", None, "NLRTM", "ODDU0000027+42G1", ""),
    ("0100410", 8000, "UNOPT", "ODDU0000032+42G1", ""),
    ("0100508", 4000, "DEHAM", "ODDU0000048+42P3", "EQA+CN+ODDU0000053'\n"),
    ("0020182", 15000, "NLRTM", "ODDU0000069+L5G1", ""),
    ("0020282", 24000, "DEHAM", "ODDU0000074+45R1", "TMP+2+39:FAH'\n"),
    ("0010382", 17000, "DEHAM", "ODDU0000080+22T6", "DGS+IMD+8+1760'\nDGS+IMD+3+1993'\n"),
    ("0020482", 11000, "NLRTM", "ODDU0000095+42P1", "DIM+7+CMT::25'\nDIM+9+CMT:::80'\n"),
)
STEPS = (
    ("06-1", "weight EXMU1117393 15.5t"),
    ("02", "swap EXMU1037390 EXMU1072128"),
    ("06-1", "cancel EXMU1096201"),
    ("02", "weight EXMU1004150 13t"),
    ("06-1", "undo"),
    ("02", "undo"),
    ("06-1", "undo"),
    ("02", "redo"),
    ("06-1", "redo"),
    ("save", "saved.toml"),
    ("06-2", "weight EXMU1157288 16t"),
    ("06-1+06-2", "move EXMU1209421 0060308"),
    ("06-1+06-2", "cancel EXMU1087679"),
    ("02", "cancel EXMU1080416"),
    ("06-1+06-2", "undo"),
    ("ports", ("NLRTM", "PLGDN", "DEHAM")),
    ("10-2", "port EXMU1284908 PLGDN"),
    ("06-2", "weight EXMU1165257 13t"),
    ("10-2", "cancel EXMU1330789"),
    ("06-2", "undo"),
)
WRITING = (
    "convert inputs/location.toml stored/location.toml",
    f"convert inputs/ship.edi stored/ship.toml --vessel inputs/ship.staf {PORTS}",
    "convert inputs/list.csv stored/listed.toml",
    *(f"convert stored/{name}.toml stored/{name}.csv" for name in ("location", "ship", "listed")),
    "bench stored/location.toml --walks 2 --baseline --results stored/results.jsonl",
    "bench stored/ship.toml --location 10-2 --mode first --results stored/results.jsonl",
    "bench stored/ship.toml --location 10-1 --mode correction --moves 1 --results stored/results.jsonl",
    "bench stored/ship.toml --location 06-1 --engine sat --max-steps 1 --results stored/results.jsonl",
    "bench stored/ship.toml --location 06-2 --mode first --groups 9 --results stored/results.jsonl",
)
# What a search picks among equals is left open, so such runs are compared by their fields alone.
SEARCHING = (
    "repair stored/location.toml",
    "replay stored/location.toml inputs/searches.stow",
    "generate --cells 6 --containers 4 --groups 2",
    "show stored/location.toml",
)
EXACT = (
    *(
        f"{verb} stored/{name}.toml"
        for name in ("location", "ship", "listed")
        for verb in ("locations", "check")
    ),
    *(f"replay stored/ship.toml - --location {name} --empty --domains" for name in HOLDS),
    "check stored/ship.toml --location 06-1+06-2",
    "check stored/listed.toml --location 18 --stack-weight 9 --stack-height 2.8",
    "replay stored/location.toml inputs/every_command.stow --domains",
    "replay stored/listed.toml - --location 14 --domains --engine bdd --restricted --empty",
    "replay stored/location.toml - --groups 5",
    "replay stored/location.toml stored/recording.stow",
    "changes stored/ship.toml stored/recovered.toml",
    "convert stored/listed.toml out.toml",
    *(line for line in WRITING if line.startswith("bench")),
)


def run(line):
    command = [sys.executable, "-m", "stowtui", *shlex.split(line), "--json"]
    done = subprocess.run(command, input="", capture_output=True, text=True, check=False)
    assert done.returncode < 2, (line, done.stderr)
    lines = [json.loads(text) for text in done.stdout.splitlines()]
    for answer in lines:
        answer.pop("machine", None)
    return {"exit": done.returncode, "lines": lines}


def write_ship():
    text = stowtui.example_path("vessel.edi").read_text()
    groups = ""
    for position, kilograms, port, equipment, more in ODD_CARGO:
        before, after = (more, "") if more.startswith(("TMP", "DIM")) else ("", more)
        groups += f"LOC+147+{position}::5'\n" + f"MEA+VGM++KGM:{kilograms}'\n" * bool(kilograms) + before
        groups += f"LOC+9+MAPTM:139:6'\nLOC+11+{port}:139:6'\nRFF+BM:1'\nEQD+CN+{equipment}+++5'\n{after}"
    text = re.sub(r"UNT\+(\d+)", lambda end: f"{groups}UNT+{int(end[1]) + len(groups.splitlines())}", text)
    Path("inputs/ship.edi").write_text(text)
    shutil.copy(stowtui.example_path("vessel.staf"), "inputs/ship.staf")


def work(path, steps, **options):
    workspace = Workspace(Launch(path, stowtui.read_document, stowtui.Settings(), **options), path)
    for name, step in steps:
        if name == "ports":
            workspace.set_rotation(step)
        elif name == "save":
            stowtui.write_document(workspace.current(), path.with_name(step))
            workspace.mark_saved(path.with_name(step))
        else:
            name = name or workspace.first_location
            workspace.open(name)
            outcome = workspace.apply(name, step)
            assert outcome.ok, (step, outcome.message)
    return workspace


def write_journal(folder):
    """Only the header's path is changed, from that of the temporary folder."""
    path = Path(shutil.copy("stored/ship.toml", folder))
    work(path, STEPS).close()
    (log,) = folder.rglob("log.jsonl")
    Path("stored/log.jsonl").write_text(log.read_text().replace(str(folder), "/plans"))
    again = work(path, ())
    again.recover(*again.journal.recoveries())
    stowtui.write_document(again.current(), "stored/recovered.toml")


def write_recording():
    steps = ("fill", "undo", "place B2 1.2", "weight A2 11t", "add C9 20DV 2t NLRTM", "fill", "lock A3")
    steps = [("", step) for step in steps]
    work(Path("stored/location.toml"), steps, record=Path("stored/recording.stow"), empty=True).close()


def names():
    commands = typer.main.get_command(make_app([])).commands
    classes = {name: getattr(stowtui, name) for name in ("ReadOptions", "Settings", "EngineOptions")}
    classes |= {f"commands.{kind.__name__}": kind for kind in stowtui.commands.COMMANDS.values()}
    return {
        "all": stowtui.__all__,
        "arguments": {
            name: [f.name for f in dataclasses.fields(kind) if f.init] for name, kind in classes.items()
        },
        "flags": {
            name: [flag for p in command.params for flag in (*p.opts, *p.secondary_opts) if flag[0] == "-"]
            for name, command in commands.items()
        },
        "actions": [action.name for action in ACTIONS],
    }


if __name__ == "__main__":
    os.chdir(HERE)
    for old in Path("stored").iterdir():
        if old.name != "config.toml":
            old.unlink()
    with tempfile.TemporaryDirectory() as scratch:
        os.environ.update(XDG_STATE_HOME=scratch, XDG_CACHE_HOME=scratch)
        write_ship()
        for line in WRITING:
            run(line)
        write_journal(Path(scratch))
        write_recording()
        runs = {line: run(line) | {"exact": line in EXACT} for line in (*EXACT, *SEARCHING)}
    Path("out.toml").unlink()
    for name, table in (("answers", runs), ("names", names())):
        rows = (f"{json.dumps(key)}: {json.dumps(value)}" for key, value in table.items())
        Path(f"{name}.json").write_text("{\n" + ",\n".join(rows) + "\n}\n")
