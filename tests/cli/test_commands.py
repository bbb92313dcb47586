import re
import shutil
from pathlib import Path

import pytest

from stowtui import example_path
from tests.formats.samples import box, message

VESSEL = ("vessel.edi", "--vessel", "vessel.staf", "--ports", "NLRTM,DEHAM,PLGDN")


def test_check_names_each_breach(cli):
    assert cli("check", "correct").status == 0
    assert cli("check", "stow").status == 1
    text, (report,) = cli("check", "breach"), cli("check", "breach", "--json").lines
    assert text.status == 1 and "reefer: reefer XMPU7198699 in 0220214 has no plug" in text.out
    assert [breach["rule"] for breach in report["breaches"]] == ["reefer", "overstow", "overstow"]
    assert (report["ok"], report["breaches"][0]["slots"]) == (False, ["2.7"])


def test_a_list_without_positions_does_not_pass_check(cli):
    result = cli("check", str(example_path("vessel").with_name("cargo.csv")))
    assert result.status == 2 and "no plan to check" in result.err


def test_check_takes_the_rule_options(cli):
    assert cli("check", "breach", "--relax", "reefer", "--relax", "overstow").status == 0
    allowed = cli("check", "breach", "--relax", "reefer", "--max-overstows", "2")
    assert (allowed.status, allowed.out.count("(tolerated)")) == (0, 2)


def test_repair_saves_a_plan_that_passes_and_its_change_list(cli):
    result = cli(
        "repair", "breach", "--json", "--budget", "120", "-o", "out.toml", "--changes", "changes.csv"
    )
    (answer,) = result.lines
    assert (result.status, answer["feasible"], answer["minimal"], len(answer["moves"])) == (0, True, True, 3)
    assert cli("check", "out.toml").status == 0
    listed = cli("changes", "breach", "out.toml", "--json").lines[0]["changes"]
    assert {row["container"] for row in listed} == {move["container"] for move in answer["moves"]}
    written = Path("changes.csv").read_text(encoding="utf-8-sig")
    assert cli("changes", "breach", "out.toml", "--csv").out == written


def test_repair_says_why_it_cannot(cli):
    result = cli("repair", "figure4", "--stack-weight", "25", "--json", "-o", "out.toml")
    assert (result.status, result.lines[0]["ok"], result.lines[0]["feasible"]) == (1, False, False)
    assert "cannot be repaired" in result.err and not Path("out.toml").exists()


def test_a_vessel_is_checked_whole_and_edited_by_location(cli):
    (listing,) = cli("locations", *VESSEL, "--json").lines
    names = [location["name"] for location in listing["locations"]]
    assert listing["containers"] == sum(location["containers"] for location in listing["locations"])
    assert cli("check", *VESSEL, "--json").lines[0]["locations"] == names
    assert cli("check", *VESSEL, "--json", "--location", names[1]).lines[0]["locations"] == [names[1]]
    misnamed = cli("replay", *VESSEL, "-", "--location", "99")
    assert misnamed.status == 2 and names[0] in misnamed.err
    start = cli("replay", *VESSEL, "-", "--location", names[0], "--json").lines[0]
    gone = next(iter(start["placed"]))
    cli("replay", *VESSEL, "-", "--location", names[0], "-o", "out.edi", stdin=f"cancel {gone}\nrepair\n")
    assert cli("locations", "out.edi", "--json").lines[0]["containers"] == listing["containers"] - 1


def test_check_says_what_it_left_out(cli):
    Path("list.csv").write_text(
        "Container,Position,Type,Weight,POD\nA,0020102,42G1,9t,NLRTM\nB,,42G1,9t,NLRTM\n"
    )
    assert re.search(
        "not checked: 1 container without a position|no slot is given to B", cli("check", "list.csv").out
    )


def test_a_guessed_rotation_is_labelled(cli):
    assert "guessed" in cli("check", "vessel.edi").err
    assert "guessed" not in cli("check", *VESSEL).err


def test_the_vessel_example_brings_its_profile_and_rotation(cli):
    assert cli("locations", "vessel") == cli("locations", *VESSEL)


def test_convert(cli):
    assert cli("convert", "vessel.edi", "same.edi").status == 0
    assert Path("same.edi").read_bytes() == example_path("vessel").read_bytes()
    name = cli("locations", *VESSEL, "--json").lines[0]["locations"][1]["name"]
    assert cli("convert", *VESSEL, "one.toml", "--location", name).status == 0
    assert cli("check", "one.toml", "--json").lines[0]["locations"] == [name, "D06"]


@pytest.mark.parametrize(
    "command", ["convert in.toml", "show in.toml --format text -o", "repair in.toml --changes"]
)
def test_the_input_is_not_overwritten_unasked(cli, command):
    shutil.copy(example_path("figure4"), "in.toml")
    Path("link.toml").symlink_to("in.toml")
    for target in ("./in.toml", "link.toml"):
        result = cli(*command.split(), target)
        assert result.status == 2 and "--force" in result.err
    assert Path("in.toml").read_bytes() == example_path("figure4").read_bytes()
    assert cli(*command.split(), "in.toml", "--force").status == 0


@pytest.mark.parametrize(
    "command, cause",
    [
        ("check missing.toml", "missing.toml"),
        ("missing.toml", "missing.toml"),
        ("check garbage", "garbage"),
        ("check .", "cannot read"),
        ("chek figure4", "check"),
        ("replay figure4 missing.stow", "missing.stow"),
        ("replay figure4 - --engine quick", "auto, bdd, sat, smt"),
        ("replay figure4 - --solver quick", "quick"),
        ("replay figure4 - --budget nan", "budget"),
        ("replay figure4 - -o out.what", "out.what"),
        ("check figure4 --relax support", "even, weight"),
        ("check figure4 --stack-weight heavy", "heavy"),
        ("convert figure4 nowhere/out.toml", "no folder"),
        ("figure4 --engine sat", "needs a terminal"),
        ("", "needs a terminal"),
    ],
)
def test_bad_input_or_usage(cli, command, cause):
    Path("garbage").write_text("not a plan\n")
    result = cli(*command.split())
    assert (result.status, result.out) == (2, "")
    assert cause in result.err


@pytest.mark.parametrize("command", ["repair in.toml", "replay in.toml fill.stow"])
def test_a_plan_is_saved_in_place_if_asked_but_never_over_its_script(cli, command):
    shutil.copy(example_path("figure4"), "in.toml")
    Path("fill.stow").write_text("fill")
    assert cli(*command.split(), "-o", "in.toml").status == 0
    assert cli("check", "in.toml").status == 0
    assert "--force" in cli("replay", "in.toml", "fill.stow", "-o", "fill.stow").err


def test_options_may_come_before_the_command(cli):
    usual = cli("check", "breach", "--relax", "reefer", "--json")
    assert cli("--json", "--relax", "reefer", "check", "breach") == usual
    assert cli("--relax=reefer", "check", "breach", "--json") == usual
    assert "needs a terminal" in cli("--record", "check", "figure4").err


@pytest.mark.parametrize(
    "command", ["check correct", "locations vessel", "convert correct out.toml", "repair correct"]
)
def test_a_script_may_give_the_same_options_to_every_command(cli, command):
    options = ["--engine", "sat", "--encoding", "log", "--budget", "60", "--restricted", "--json"]
    result = cli(*command.split(), *options)
    assert (result.status, len(result.lines)) == (0, 1)
    assert ("does without --engine, --encoding" in result.err) == (command != "repair correct")
    assert cli(*command.split(), "--engine", "quick").status == 2


@pytest.mark.parametrize("command", ["show figure4", "generate"])
def test_a_printed_text_can_come_as_json(cli, command):
    assert cli(*command.split(), "--json").lines[0]["text"].strip() == cli(*command.split()).out.strip()


@pytest.mark.parametrize("command", ["check breach", "locations vessel --json"])
def test_a_report_can_be_written_to_a_file(cli, command):
    assert cli(*command.split(), "-o", "report").out == Path("report").read_text()


def test_empty_keeps_only_the_locked(cli):
    assert cli("check", "breach", "--empty").status == 0
    assert cli("convert", "breach", "out.toml", "--empty").status == 0
    (location,) = cli("locations", "out.toml", "--json").lines[0]["locations"]
    assert location["placed"] == location["locked"] < location["containers"]


def test_a_supplied_port_and_weight_are_saved(cli):
    Path("in.edi").write_text(message(box("0020102", "A"), box("0020104", "B", kg=0, port="*****")))
    port = cli("locations", "in.edi", "--json").lines[0]["locations"][0]["ports"][0]
    assert cli("replay", "in.edi", "-", "-o", "out.edi", stdin=f"port B {port}\nweight B 20t").status == 0
    assert Path("out.edi").read_text() == message(box("0020102", "A"), box("0020104", "B"))


def test_a_file_at_hand_comes_before_an_example_of_that_name(cli):
    shutil.copy(example_path("breach"), "correct")
    assert cli("check", "correct").status == 1


def test_version(cli):
    assert cli("--version").out.startswith("stowtui 0.")
