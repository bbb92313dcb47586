"""Messages as the command line writes them."""

from pathlib import Path

import pytest

from tests.support.baplie_validator import faults

CASES = Path(__file__).resolve().parents[1] / "cases"
SHIP = ("--vessel", CASES / "ship.staf", "--ports", "NLRTM,DEHAM,PLGDN")


@pytest.mark.parametrize("version", ["1.5", "2.2", "3.1"])
def test_the_header_comes_from_options(cli, version):
    facts = ("--ship", "North Plover", "--this-port", "BEANR", "--baplie-version", version)
    result = cli("convert", CASES / "list.csv", "new.edi", *facts)
    data = Path("new.edi").read_bytes()
    assert (result.status, faults(data)) == (0, [])
    assert all(part in data for part in (b":NORTH PLOVER", b"LOC+5+BEANR"))
    assert ("--voyage" in result.err, "--ship" in result.err) == (True, False)


def test_a_script_leaves_nothing_stale(cli):
    result = cli("replay", CASES / "base.edi", CASES / "edit.stow", *SHIP, "-o", "out.edi")
    data = Path("out.edi").read_bytes()
    assert (result.status, faults(data), "set point" in result.err) == (0, [], True)
    assert not any(stale in data for stale in (b"CTA", b"VGM", b"TMP"))


def test_a_number_that_the_message_cannot_hold_is_refused_when_typed(cli):
    result = cli("replay", CASES / "base.edi", CASES / "name.stow", *SHIP)
    assert (result.status, "line 1" in result.err, "UNOA" in result.err) == (2, True, True)


@pytest.mark.parametrize(
    ("line", "edits"),
    [
        ("divert DEHAM PLGDN", {"11+DEHAM'": "11+PLGDN'", "11+DEHAM:139:6+CTA:ZZZ": "11+PLGDN:139:6"}),
        ("weight ZZQU1000019 21t vgm", {"WT++KGM:20000": "VGM++KGM:21000"}),
        ("reefer ZZQU1000019 -18C", {"WT++KGM:20000'": "WT++KGM:20000'\nTMP+2+-18.0:CEL'", "T+23": "T+24"}),
        ("swap ZZQU1000019 ZZQU1000024", {"0020102": "#", "0020282": "0020102", "#": "0020282"}),
    ],
)
def test_a_step_on_the_ship_changes_only_what_it_edits(cli, line, edits):
    text = (CASES / "base.edi").read_text().replace("0020202", "0020282")
    Path("ship.edi").write_text(text)
    options = ("--location", "all", "--relax", "reefer", "--ports", "NLRTM,DEHAM,PLGDN")
    assert cli("replay", "ship.edi", "-", *options, "-o", "out.edi", stdin=line).status == 0
    for old, new in edits.items():
        text = text.replace(old, new)
    assert Path("out.edi").read_text() == text
