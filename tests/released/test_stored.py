"""What release 196e78b wrote opens whole, and gives the answers that it gave there. See `make.py`."""

import csv
import json
import shlex
from pathlib import Path

import pytest

from stowtui.config import load_config
from stowtui.ui.keymap import Keymap

ANSWERS = json.loads(Path(__file__).with_name("answers.json").read_text())
NATIVE = ("location", "ship", "listed")
# Wording, time and the choice among equally good explanations may change; the type may not.
FREE = {"message", "error", "note", "notes", "warnings", "text", "ms", "summary", "details"}
OPEN_TO_A_SEARCH = {"placed", "forced", "moves", "complete"}
IDENTITY = ("name", "location", "rule", "container", "seed", "slots")


def assert_kept(old, new, free, where="answer"):
    """Fields and locations may be added, and so may tolerated breaches of the rules across locations."""
    assert type(new) is type(old), where
    if isinstance(old, dict):
        assert old.keys() <= new.keys(), where
        if where.endswith((".placed", ".forced", ".valid", ".undecided")):
            assert new == old, where
        for key, value in old.items():
            if key in free:
                assert type(new[key]) is type(value), f"{where}.{key}"
            elif key == "why":
                assert_kept(value, new[key], free | {"placed", "kept_empty", "rules"}, f"{where}.why")
            elif key != "plan_count" or None not in (value, new[key]):
                assert_kept(value, new[key], free, f"{where}.{key}")
    elif where.endswith((".locations", ".breaches", ".changes")) and isinstance(old, list):
        for item in old:
            if isinstance(item, dict):
                (same,) = (other for other in new if all(item.get(k) == other.get(k) for k in IDENTITY))
                assert_kept(item, same, free, f"{where}[{old.index(item)}]")
            else:
                assert item in new, where
        if where.endswith(".breaches"):
            new = [b for b in new if not (b["tolerated"] and b["rule"] in ("lid", "segregation"))]
        if where.endswith(".breaches"):
            new = [each for each in new if (each["rule"], each["tolerated"]) != ("lid", True)]
        assert len(new) == len(old) or where.endswith(".locations"), where
    else:
        assert new == old, where


def assert_answers(cli, line):
    old = ANSWERS[line]
    result = cli(*shlex.split(line), "--json")
    assert result.status == old["exit"], result.err
    free = FREE if old["exact"] else FREE | OPEN_TO_A_SEARCH
    for number, (then, now) in enumerate(zip(old["lines"], result.lines, strict=True)):
        assert_kept(then, now, free, f"line {number}")


@pytest.mark.parametrize("line", ANSWERS)
def test_a_command_answers_as_it_did(cli, line):
    """Bench must take its times from the stored results: measured again, they would differ."""
    assert_answers(cli, line)


def test_native_files_lose_nothing_when_saved_again(cli):
    for name in NATIVE:
        assert cli("convert", f"stored/{name}.toml", f"{name}.toml").status == 0
        Path(f"{name}.toml").replace(f"stored/{name}.toml")
    for line in ANSWERS:
        if line.startswith(("locations", "check", "changes")) or "--empty --domains" in line:
            assert_answers(cli, line)


def rows(path):
    with Path(path).open(encoding="utf-8-sig", newline="") as file:
        return {row["Container"]: row for row in csv.DictReader(file)}


@pytest.mark.parametrize("saved_again", [False, True])
@pytest.mark.parametrize("name", NATIVE)
def test_every_container_keeps_its_details(cli, name, saved_again):
    source = f"stored/{name}.toml"
    if saved_again:
        assert cli("convert", source, source := "again.toml").status == 0
    assert cli("convert", source, "now.csv").status == 0
    old, new = rows(f"stored/{name}.csv"), rows("now.csv")
    for row in old.values():
        if int(row["Position"][-2:] or 0) >= 50:  # the deck has locations, in which special cargo is locked
            special = row["Special"] not in ("", "45' long")
            row |= {"Hold": f"D{new[row['Container']]['Hold'][1:]}", "Locked": "NY"[special]}
    assert {name: {column: row[column] for column in old[name]} for name, row in new.items()} == old


def test_the_attached_baplie_comes_back_byte_for_byte(cli):
    assert cli("convert", "stored/ship.toml", "again.toml").status == 0
    for source in ("stored/ship.toml", "again.toml"):
        assert cli("convert", source, "ship.edi").status == 0
        assert Path("ship.edi").read_bytes() == Path("inputs/ship.edi").read_bytes()


def test_the_config_file_keeps_its_settings_and_every_action_its_name(monkeypatch):
    monkeypatch.setattr("stowtui.config.config_path", lambda: Path("stored/config.toml"))
    config = load_config()
    assert (config.engine, config.theme, config.ascii, config.mouse) == ("sat", "light", True, False)
    assert [Keymap(config.keys).action(key) for key in ("z", "f2", "ctrl+s")] == ["undo", "save", "save"]
    for action in json.loads(Path(__file__).with_name("names.json").read_text())["actions"]:
        assert Keymap({action: ("f9",)}).action("f9") == action
