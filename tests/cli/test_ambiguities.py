"""What the user could take another way is read one way, and named."""

from pathlib import Path

import pytest

from stowtui import InputError, ReadOptions, Workspace, read_document
from stowtui.vessel.manifest import manifest

CASES = Path(__file__).parent.parent / "cases"
HEADER = "Container,Type,Weight kg,POD,Position,POL\n"


def listed(tmp_path, text, **options):
    (path := tmp_path / "list.csv").write_text(text)
    return read_document(path, ReadOptions(**options))


def ports(document):
    return {entry.container.id: entry.port for entry in manifest(document)}


def test_a_port_by_name_and_by_code_is_one_call(tmp_path):
    rows = "A,42G1,9000,Hamburg,0020102\nB,42G1,9000,DEHAM,0020104\nC,42G1,9000,Hamburg,0020106\n"
    document = listed(tmp_path, HEADER + rows)
    assert document.ports == ("DEHAM",) and not document.locations[0].breaches
    assert "Other names of a port: HAMBURG is DEHAM" in document.warnings


def test_a_rotation_in_codes_orders_a_list_in_names(tmp_path):
    rows = "A,42G1,9000,Rotterdam,0020102,Singapore\nB,42G1,9000,Hamburg,0020104,Colombo\n"
    document = listed(tmp_path, HEADER + rows, ports=("NLRTM", "DEHAM"), at="SGSIN")
    assert document.ports == ("ROTTERDAM", "HAMBURG") and not document.rotation_guessed
    assert [breach.rule for breach in document.locations[0].breaches] == ["overstow"]
    assert list(document.locations[0].problem.locked) == ["B"]


def test_cargo_updates_and_commands_may_name_the_ports_of_a_baplie(tmp_path):
    (cargo := tmp_path / "late.csv").write_text(HEADER + "L,42G1,9000,Hamburg\n")
    (update := tmp_path / "update.csv").write_text("Container,POD\nZZQU1000024,Rotterdam\n")
    options = ReadOptions(vessel=CASES / "ship.staf", ports=("NLRTM", "DEHAM"), cargo=cargo)
    with Workspace(read_document(CASES / "base.edi", options), location="all") as ship:
        assert ship.apply(f'update "{update}"').ok
        assert ports(ship.document) == {"ZZQU1000019": "DEHAM", "ZZQU1000024": "NLRTM", "L": "DEHAM"}
        with pytest.raises(InputError, match="twice"):
            ship.apply("rotation DEHAM,Hamburg")
        assert ship.apply("rotation Hamburg,Rotterdam").ok and ship.document.ports == ("DEHAM", "NLRTM")
        assert ship.apply("divert Hamburg Rotterdam").ok and ship.document.ports == ("NLRTM",)


@pytest.mark.parametrize(
    ("rows", "feet"),
    [
        ("45,GP 45,RH 45,UT 45,HC 45',RT 45,45RH 40,45RH 40,GP", [45, 45, 45, 45, 45, 45, 40, 40]),
        ("22,GP 45,GP 45,RH 45,G1", [20, 40, 40, 40]),
    ],
)
def test_a_size_column_is_in_feet_unless_it_has_iso_codes(tmp_path, rows, feet):
    lines = [f"C{n},{row},9000,DEHAM\n" for n, row in enumerate(rows.split())]
    document = listed(tmp_path, "Container,Size,Type,Weight kg,POD\n" + "".join(lines))
    containers = [entry.container for entry in manifest(document)]
    assert [c.feet for c in containers] == feet and not any(c.unknown for c in containers)


def test_45rh_is_a_forty_and_says_so(cli):
    Path("rh.edi").write_text((CASES / "base.edi").read_text().replace("42G1", "45RH"))
    result = cli(
        "replay", "rh.edi", "-", "--vessel", CASES / "ship.staf", stdin="add N 45RH 9t DEHAM\nfill\n"
    )
    assert result.status == 0 and result.err.count("is read as a 40' high cube") == 2


@pytest.mark.parametrize(("function", "status"), [("3", 2), ("1", 2), ("2", 0)])
def test_cargo_to_delete_is_no_plan_to_check(cli, function, status):
    Path("part.edi").write_text((CASES / "delete.edi").read_text().replace("BGM++1+3", f"BGM++1+{function}"))
    for command in (["check"], ["repair"], ["changes", CASES / "base.edi"]):
        result = cli(*command, "part.edi")
        assert result.status == status and "not a whole ship" in result.err


@pytest.mark.parametrize("location", ["02", "all"])
@pytest.mark.parametrize(
    ("step", "words"), [("unplug 0020102", "has no plug"), ("amend ZZQU1000019 weight=121t", "over its")]
)
def test_a_step_names_the_breach_that_it_makes_among_locked_cargo(cli, location, step, words):
    script = f"reefer ZZQU1000019 -18C\nlock ZZQU1000019\n{step}\nweight ZZQU1000024 9t\n"
    options = ("--vessel", CASES / "ship.staf", "--location", location, "--json")
    lines = cli("replay", CASES / "base.edi", "-", *options, stdin=script).lines
    named = [[text for text in line.get("warnings", ()) if "tolerated" in text] for line in lines]
    assert [len(texts) for texts in named] == [0, 0, 0, 1, 0]
    assert words in named[3][0] and lines[3]["feasible"]


def test_a_reefer_type_that_is_added_dry_says_so(cli):
    script = "add A 40RH 9t DEHAM\nadd B 40RH 9t DEHAM reefer -18C\n"
    lines = cli("replay", CASES / "base.edi", "-", "--json", stdin=script).lines
    assert ["not live" in str(line.get("warnings")) for line in lines] == [False, True, False]


@pytest.mark.parametrize(
    ("words", "bare"),
    [("DO NOT STOW ON TOP", True), ("NEVER LOAD CARGO ABOVE", True), ("DO NOT STOW ABOVE DECK", False)],
)
def test_words_that_forbid_cargo_on_top(tmp_path, words, bare):
    (path := tmp_path / "top.edi").write_text(
        (CASES / "top.edi").read_text().replace("+++NO'", f"+++{words}'")
    )
    assert read_document(path).ship.find("ZZQU1000019")[0].do_not_overstow == bare


def test_a_profile_reports_its_own_format():
    assert [read_document(CASES / name).format for name in ("twin.staf", "twin.ovd.json")] == ["staf", "ovd"]


def test_a_deck_that_the_profile_lacks_does_not_ask_for_a_profile(cli):
    out = cli("check", CASES / "hatch.edi", "--vessel", CASES / "vessel.staf").out
    assert "Not in the vessel profile" in out and "No vessel profile" not in out
