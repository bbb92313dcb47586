from pathlib import Path

import pytest

from stowtui import example_path
from stowtui.examples import EXAMPLES
from tests.support.shared_data import DATA, needs_data, real_expected


def replay(cli, script, *options, file="figure4"):
    Path("script").write_text(script)
    return cli("replay", file, "script", *options)


def test_one_line_for_the_start_and_one_for_each_command(cli):
    result = replay(cli, "# a comment\n\nplace C1 2.1\nplace C2 2.2\n", "--json", "--domains")
    start, _, last = result.lines
    assert (result.status, result.err) == (0, "")
    assert list(start)[:6] == ["ok", "error", "feasible", "ms", "placed", "forced"]
    assert start["valid"] == {
        "C1": ["2.1", "2.2"],
        **{name: ["1.1", "1.2", "2.1", "2.2"] for name in ("C2", "C3")},
    }
    assert start["may_stay_empty"] == ["1.2", "2.2"]
    assert last["ms"] > 0
    expected = {
        "ok": True,
        "error": None,
        "feasible": True,
        "placed": {"C1": "2.1", "C2": "2.2"},
        "forced": {"C3": "1.1"},
        "valid": {"C3": ["1.1"]},
        "undecided": {"C3": []},
        "may_stay_empty": ["1.2"],
    }
    assert {key: last[key] for key in expected} == expected


def test_moves_are_listed(cli):
    lines = replay(cli, "arrange C1=2.1 C2=2.2\nswap C1 C2\nrepair\n", "--json").lines
    assert "moves" not in lines[1] and "valid" not in lines[1]
    assert (lines[2]["minimal"], lines[2]["moves"]) == (
        True,
        [{"container": "C1", "from": "2.1", "to": "2.2"}, {"container": "C2", "from": "2.2", "to": "2.1"}],
    )
    assert lines[3]["moves"] == [{"container": "C3", "from": None, "to": "1.1"}]


@pytest.mark.parametrize("as_json", [(), ("--json",)])
@pytest.mark.parametrize(
    "script, status, cause",
    [
        ("fill", 0, ""),
        ("# first\nplace C1 1.1", 1, "script, line 2: C1 cannot go in 1.1: reefer C1 needs a plug"),
        ("undo", 1, "nothing to undo"),
        ("place C1 2.1F", 1, "no such 20' slot"),
        ("unplug 2.1\nunplug 2.2", 1, "infeasible"),
        ("fill\nlimit all 1t", 1, "over its limit"),
        ("unplug 2.1\nunplug 2.2\nundo", 0, ""),
        ("jump", 2, "line 1: there is no command 'jump'"),
        ("place C9 1.1", 2, "no container C9"),
        ("place C1 9.9", 2, "no slot 9.9"),
        ("limit 1 250", 0, ""),
        ("limit 1 heavy", 2, "not a weight"),
    ],
)
def test_exit_status_and_message(cli, script, status, cause, as_json):
    result = replay(cli, script, *as_json)
    assert result.status == status
    assert cause in result.err and bool(cause) == bool(result.err)


def test_a_file_stops_at_a_refusal_and_saves_nothing_while_standard_input_goes_on(cli):
    script = "place C1 1.1\nfill\n"
    stopped = replay(cli, script, "--json", "-o", "out.toml")
    assert [line["ok"] for line in stopped.lines] == [True, False]
    assert not Path("out.toml").exists()
    piped = cli("replay", "figure4", "-", "--json", "-o", "out.toml", stdin=script)
    assert (piped.status, [line["ok"] for line in piped.lines]) == (1, [True, False, True])
    assert cli("check", "out.toml").status == 0


def test_every_garbled_line_is_answered(cli):
    garbled = ["place", "\udcff\udcfe", "\udcff\udcfex", "a\0b\0c", '"', "place C1 2.1 x"]
    result = cli("replay", "figure4", "-", "--json", stdin="\n".join(["fill", *garbled, "undo"]))
    assert [line["ok"] for line in result.lines] == [True, True, *[False] * len(garbled), True]


@pytest.mark.parametrize("engine", ["auto", "bdd", "sat"])
def test_restricted_mode_lists_a_kept_empty_slot_that_has_lost_its_footing(cli, engine):
    script = "cancel C3\ncancel C2\nplace C1 2.1\nempty 2.2\nremove C1\nrelax reefer"
    last = replay(cli, script, "--domains", "--restricted", "--engine", engine).lines[-1]
    assert "2.2" in last["may_stay_empty"]


def test_why_names_a_missing_footing_in_restricted_mode(cli):
    last = replay(cli, "why C1 1.2", "--json", "--restricted", "--relax", "reefer").lines[-1]
    assert last["message"].startswith("restricted mode does not offer 1.2")


def test_no_time_means_undecided(cli):
    result = replay(cli, "place C10 3.1", "--domains", "--budget", "0", "--engine", "sat", file="stow")
    start, step = result.lines
    assert (result.status, start["feasible"], start["valid"]["C10"]) == (3, None, [])
    assert "3.1" in start["undecided"]["C10"]
    assert (step["ok"], step["status"], step["placed"]) == (False, "undecided", start["placed"])
    assert replay(cli, "", "--budget", "0", "--engine", "sat", file="stow").status == 3


def test_empty_relax_and_restricted(cli):
    assert replay(cli, "", "--json", "--empty", file="correct").lines[0]["placed"] == {}
    start = replay(cli, "", "--domains", "--relax", "reefer", "--restricted").lines[0]
    assert start["valid"]["C1"] == ["1.1", "2.1"]


def test_groups_are_reported_and_not_saved(cli):
    assert "least that works here is 2" in replay(cli, "", "--groups", "1").err
    assert "adding 10.0 t" in replay(cli, "fill", "--groups", "2", "-o", "out.toml").out
    assert "weight" not in cli("changes", "figure4", "out.toml").out
    result = replay(cli, "limit 1 20t\nlimit 2 40t\nblock 1.2", "--groups", "2", "--json")
    assert (result.status, result.lines[-1]["rounding_loss_kg"], result.lines[-1]["only_rounding"]) == (
        1,
        10000,
        True,
    )
    assert "only because rounding" in result.err


def test_names_cannot_steer_the_terminal(cli):
    Path("odd.toml").write_text(example_path("figure4").read_text().replace('"C1"', '"[b]C1"'))
    result = replay(cli, "place [b]C1 2.1\nremove \x1b[2J", file="odd.toml")
    assert "placed [b]C1" in result.out and "\x1b" not in result.err


@pytest.mark.parametrize("example", [e for e in EXAMPLES if e.script], ids=lambda example: example.name)
def test_the_script_of_an_example_ends_in_a_valid_plan(cli, example):
    assert cli("replay", example.name, example.script.name, "--budget", "120", "-o", "out.toml").status == 0
    assert cli("check", "out.toml").status == 0


@needs_data
def test_valid_pairs_of_real_locations(cli):
    rows = [row for row in real_expected() if row["valid_pairs_from_empty"]]
    assert rows
    for row in rows:
        result = cli("replay", DATA / "real" / row["file"], "-", "--empty", "--domains", "--budget", "300")
        assert sum(map(len, result.lines[0]["valid"].values())) == int(row["valid_pairs_from_empty"]), row[
            "file"
        ]
        assert result.status == (row["feasible_from_empty"] == "no")


@pytest.mark.parametrize("compiled", [False, True])
@pytest.mark.parametrize("arguments", [("replay", "figure4", "-"), ("repair", "breach")])
def test_a_kernel_that_is_not_compiled_is_mentioned_once(cli, monkeypatch, arguments, compiled):
    monkeypatch.setattr("engines.auto.kernel.is_compiled", lambda: compiled)
    result = cli(*arguments, "--json", stdin="fill\nundo")
    assert (result.status, result.err.count("not compiled")) == (0, 0 if compiled else 1)
    assert result.lines[-1]["ok"]
