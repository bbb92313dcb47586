"""`replay`, `repair` and `check` on a whole ship."""

from dataclasses import fields
from pathlib import Path

import pytest

from stowtui import ReadOptions, read_document, write_document
from stowtui.cli.heading import Heading
from stowtui.formats import HEADER_FACTS
from stowtui.vessel.manifest import manifest
from tests.support.shared_data import DATA, needs_data
from tests.support.small_ship import small_ship

CASES = Path(__file__).parents[1] / "cases"
PORTS = ("--ports", "NLRTM,DEHAM,PLGDN")
W = ("--vessel", CASES / "vessel.staf", *PORTS)


@pytest.fixture
def replay(cli):
    write_document(small_ship(), "small.toml")
    return lambda script, *options: cli("replay", "small.toml", "-", *options, stdin=script)


def test_a_ships_fill_reports_its_cost_and_what_is_proven(replay, cli):
    script = "lift all\nfill\nadd L 20DV 9t PLGDN\nfill\n"
    start, lifted, filled, _, late = replay(script, "--json", "-o", "filled.toml").lines
    assert start["cost"] == cli("check", "small.toml", "--json").lines[0]["cost"]
    assert filled["optimal"] and filled["cost"]["total"] <= start["cost"]["total"]
    assert filled["message"].endswith(f"at cost {filled['cost']['total']}, the lowest possible")
    for part, value in filled["cost"].items():
        rise = sum(each["after"][part] - each["before"][part] for each in filled["costs"].values())
        assert value - lifted["cost"][part] == rise
    assert ([each["optimal"] for each in late["costs"].values()], late["optimal"]) == ([True], False)
    assert "the lowest within each location" in late["message"]
    assert late["cost"] == cli("check", "filled.toml", "--json").lines[0]["cost"]
    rise = late["cost"]["total"] - filled["cost"]["total"]
    assert (
        f"cost {late['cost']['total']} (+{rise}): {late['cost']['stack_ports']} ports" in replay(script).out
    )


def test_the_json_of_a_ship(replay):
    result = replay(
        "add L 40HC 18t DEHAM\nwhere L\nwhere C1\nfill\nswap A1 C1\nunplug 0140282\nrepair\n", "--json"
    )
    start, added, late, stowed, filled, swapped, unplugged, repaired = result.lines
    for line in result.lines:
        assert {"ok", "error", "status", "message", "feasible", "ms", "unplaced", "shift"} <= line.keys()
        assert "placed" not in line
    assert (start["feasible"], start["unplaced"], start["shift"]) == (
        True,
        [],
        {"lcg": 0, "tcg": 0, "vcg": 0},
    )
    assert (added["feasible"], added["unplaced"]) == (True, ["L"])
    assert (late["free"], late["swap"]) == (["0140204", "0140104", "0020184"], [])
    assert "0140104" in stowed["free"] and {"0020202", "0140102"} <= set(stowed["swap"])
    (move,) = filled["moves"]
    assert (move["from"], move["to"] in late["free"], filled["unplaced"]) == (None, True, [])
    assert filled["bays"] == {move["to"][1:3]: {"tonnes": 18, "containers": 1}}
    assert swapped["moves"][0] == {"container": "A1", "from": "0020202", "to": "0140202"}
    assert (swapped["minimal"], swapped["on_board"], swapped["shift_estimated"]) == (True, 1, False)
    assert (unplugged["ok"], unplugged["feasible"]) == (True, False)
    assert (repaired["ok"], repaired["moves"], repaired["unmendable"], result.status) == (
        False,
        [],
        ["D14"],
        1,
    )


def test_the_text_of_a_ship(replay):
    result = replay("move A2 0140104\nunplug 0140282\n")
    for words in (
        "A2  0020204 -> 0140104",
        "shift: 360 t·m aft, 25 t·m to starboard, 0 t·m up\n",
        "bay 02 -10.0 t (-1 container), bay 14 +10.0 t (+1 container)",
        "breach: reefer RF in 0140282 has no plug",
        "not a clearance",
        "loading computer",
    ):
        assert words in result.out
    assert result.status == 1 and "D14: reefer" in result.err


def test_repair_works_on_the_ship_and_can_leave_what_is_hopeless(cli, replay):
    replay("block 0020204\n", "-o", "blocked.toml")
    (line,) = cli("repair", "blocked.toml", "--json", "-o", "fixed.toml").lines
    assert ([move["container"] for move in line["moves"]], line["minimal"], line["feasible"]) == (
        ["A2"],
        True,
        True,
    )
    assert cli("check", "fixed.toml").status == 0
    replay("block 0020204\nunplug 0140282\n", "-o", "worse.toml")
    assert "D14 cannot be mended" in cli("repair", "worse.toml", "--location", "all").err
    assert cli("repair", "worse.toml", "--rest", "-o", "rest.toml").status == 1
    breaches = cli("check", "rest.toml", "--json").lines[0]["breaches"]
    assert [breach["positions"] for breach in breaches] == [["0140282"]]


def test_a_file_with_one_location_opens_as_that_unless_all_is_asked_for(cli):
    script = "where C1\ntolerate\n"
    start, found, _ = cli("replay", "figure4", "-", "--json", stdin=script).lines
    assert (
        "placed" in start
        and found["free"] == cli("replay", "figure4", "-", "--domains").lines[0]["valid"]["C1"]
    )
    whole = cli("replay", "figure4", "-", "--json", "--location", "all", stdin=script).lines
    assert "placed" not in whole[0] and whole[1]["free"] == found["free"]


def test_limits_on_the_shift_bind_steps_and_are_checked(cli, replay):
    refused = replay("arrange A2=0140104", "--max-shift", "lcg=300,bay=60")
    assert refused.status == 1 and "the limit is 300.0 t·m" in refused.err
    replay("move A2 0140104", "-o", "moved.toml")
    (report,) = cli("check", "moved.toml", "--json", "--max-shift", "lcg=360,bay=9.9").lines
    assert [(breach["rule"], breach["location"]) for breach in report["breaches"]] == [("shift", None)]
    for limits in ("lcg", "trim=3", "lcg=-1", "lcg=1,lcg=2"):
        assert cli("check", "small.toml", "--max-shift", limits).status == 2


def test_the_other_options_of_a_ship(cli, replay):
    assert "locked" in replay("swap A1 C1", "--at", "ESALG").err
    heavy = "add L 40DV 25t NLRTM\nplace L 0020284"
    assert "cap of 20.0 t" in replay(heavy, "--tier-weights", "20,15").err
    assert replay(heavy, "--tier-weights", "20,15", "--relax", "tier").status == 0
    replay("", "--stack-weights", "shared", "--tier-weights", "20", "--relax", "lid", "-o", "ruled.toml")
    rules = read_document("ruled.toml").locations[-1].problem.rules
    assert (rules.stack_weights, rules.tier_caps, rules.relaxed) == ("shared", (20 * 10**6,), {"lid"})


def test_a_load_list_waits_for_the_whole_ship_and_its_columns_are_listed(cli, replay):
    Path("late.csv").write_text("Container,Type,Weight,POD,Colour\nL1,40HC,9t,NLRTM,red\n")
    (report,) = cli("check", "small.toml", "--cargo", "late.csv", "--json").lines
    assert not report["ok"] and report["breaches"][-1]["containers"] == ["L1"]
    assert (len(report["columns"]["used"]), report["columns"]["ignored"]) == (4, ["Colour"])
    for command in (("locations", "small.toml"), ("convert", "small.toml", "out.toml")):
        assert cli(*command, "--cargo", "late.csv", "--json").lines[0]["columns"] == report["columns"]
    assert replay("fill", "--cargo", "late.csv", "--json").lines[1]["moves"][0]["container"] == "L1"


def test_update_looks_beside_the_script(cli, replay):
    Path("jobs").mkdir()
    Path("jobs/run.stow").write_text("update weights.csv\n")
    Path("jobs/weights.csv").write_text("Container,Weight\nC1,12t\n")
    for location in ("all", "14"):
        assert (
            "updated 1 container" in cli("replay", "small.toml", "jobs/run.stow", "--location", location).out
        )


def test_check_lists_a_conflict_as_a_screening(cli, replay):
    replay("amend RF imdg=3", "-o", "close.toml")
    result = cli("check", "close.toml")
    assert (
        result.status == 1
        and "D14: segregation: RF (class 3)" in result.out
        and "not a clearance" in result.out
    )
    assert cli("check", "close.toml", "--location", "14").status == 0
    assert cli("check", "close.toml", "--relax", "segregation").status == 0


def test_check_sums_up_the_tolerated_hatch_overstows(cli):
    result = cli("check", CASES / "hatch.edi", *W)
    assert result.status == 0 and "lid: to reach the hold, lift 1 container at NLRTM" in result.out
    (report,) = cli("check", CASES / "hatch.edi", *W, "--json").lines
    assert [ports["NLRTM"] for ports in report["hatch_overstows"].values()] == [1]
    assert {(breach["rule"], breach["tolerated"]) for breach in report["breaches"]} == {("lid", True)}


def test_without_a_profile_a_late_container_is_told_why_it_has_no_slot(cli):
    script = "add ZZQU1000030 40HC 9t NLRTM\nwhere ZZQU1000030\nfill\nrepair\nplace ZZQU1000030 0500182"
    for line in cli("replay", CASES / "before.edi", "-", *PORTS, "--json", stdin=script).lines[2:]:
        assert "only occupied cells are known" in line["message"] and "--vessel" in line["message"]


def test_what_is_typed_is_checked_against_the_whole_message(cli):
    def replay(line, location):
        return cli("replay", CASES / "before.edi", "-", *W, "--location", location, stdin=line)

    twin = replay("add EXMU1005222 40HC 10t NLRTM", "06-1")
    assert twin.status == 1 and "already a container EXMU1005222, in 002" in twin.err
    assert "no container weighs over" in replay("weight EXMU1087679 117t", "06").err
    for line in (
        "add MY_BOX@1_WITH_A_LONG_NAME 40DV 10t DEHAM",
        "divert DEHAM Antwerp",
        "rotation NLRTM,Antwerp",
    ):
        assert replay(line, "all").status == replay(line, "06").status == 2


def test_limits_that_are_typed_round_down(cli):
    assert cli("check", CASES / "limit.toml", "--stack-height", "5.1795").status == 1
    assert cli("replay", CASES / "limit.toml", "-", stdin="limit 1 5.1795m").status == 1


def test_every_fact_of_a_header_has_its_flag(cli):
    assert [each.name for each in fields(Heading)] == [fact.name for fact in HEADER_FACTS]
    assert cli("convert", CASES / "before.edi", "out.edi", "--voyage", "77W").status == 0
    assert "+77W+" in Path("out.edi").read_text()
    assert cli("replay", CASES / "before.edi", "-", "--next-port", "?").status == 2


@needs_data
def test_a_day_of_corrections_on_a_real_ship_changes_only_what_was_asked(cli):
    source, profile = DATA / "baplie/v20_lbct_oocl_beijing.edi", next(DATA.glob("vessels/oocl_beijing*"))

    def cargo(path):
        entries = manifest(read_document(path, ReadOptions(vessel=profile)))
        return {
            each.container.id: (each.position, each.port, each.container.renumbered(0)) for each in entries
        }

    before = cargo(source)
    weights = {name: box.weight // 1000 - 50 for name, (_, _, box) in list(before.items())[::90][:30]}
    Path("vgm.csv").write_text(
        "Container,VGM (kg)\n" + "".join(f"{name},{kg}\n" for name, kg in weights.items())
    )
    Path("day.stow").write_text(
        "tolerate\nunplug 0340882\nrepair\nmove OOLU9669843 0300218\n"
        "add ZZQU1000030 40HC 18.4t HKHKG vgm\nfill\nupdate vgm.csv\n"
    )
    result = cli(
        "replay", source, "day.stow", "--vessel", profile, "--json", "--budget", "120", "-o", "out.edi"
    )
    assert result.status == 0 and result.lines[2]["feasible"] is False
    moved = {move["container"]: move["to"] for line in result.lines for move in line.get("moves", ())}
    after = cargo("out.edi")
    assert {"OOLU6491167", "OOLU9669843"} < moved.keys() and len(moved) <= 6 and len(weights) == 30
    assert after.pop("ZZQU1000030")[:2] == (moved["ZZQU1000030"], "HKHKG")
    assert after == {
        name: (
            moved.get(name, position),
            port,
            box.with_weight(1000 * weights[name]) if name in weights else box,
        )
        for name, (position, port, box) in before.items()
    }
    groups = [set(path.read_text("latin-1").split("LOC+147+")[1:-1]) for path in (source, Path("out.edi"))]
    assert len(groups[1] - groups[0]) <= len({*moved, *weights})
