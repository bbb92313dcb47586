from dataclasses import replace

import pytest

from engines.errors import InputError
from engines.problem import HULL, Address, Cell
from stowtui.formats import read_document
from stowtui.vessel import select_location
from tests.formats.samples import INSTANCES, PROFILE, TONNE, box, breaches, example, message, read

TEXT = PROFILE.read_text()


def with_profile(tmp_path, content):
    path = tmp_path / "ship.staf"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return read(tmp_path, (INSTANCES / "vessel.edi").read_bytes(), vessel=path)


def test_lids_divide_bays_and_the_example_is_valid():
    document = example()
    rows = {place.name: [stack.address.row for stack in place.problem.stacks] for place in document.locations}
    assert rows == {
        "02": [4, 2, 1, 3],
        "06-1": [6, 4, 2],
        "06-2": [1, 3, 5],
        "10-1": [6, 4, 2],
        "10-2": [1, 3, 5],
        "D06": [4, 2, 1, 3],
        "D10": [4, 2, 1, 3],
    }
    assert (breaches(document), document.warnings, document.container_count) == ([], (), 77)


def test_hull_steps_limits_and_plugs():
    outer, inner = select_location(example(), "02").problem.stacks[:2]
    assert outer.cells == (HULL, HULL, Cell(fore=False, forty=False), Cell(), Cell(fore=False, aft=False))
    assert replace(outer.address, centres=None) == Address((1, 3, 2), 4, (2, 4, 6, 8, 10))
    assert (outer.limits_20, outer.limit_40, outer.height_limit) == (
        (60 * TONNE, 60 * TONNE),
        81 * TONNE,
        8700,
    )
    assert (inner.limits_20, inner.limit_40, inner.height_limit) == (
        (96 * TONNE, 96 * TONNE),
        125 * TONNE,
        14200,
    )
    plugs = [cell.aft_plug for cell in select_location(example(), "06-2").problem.stacks[0].cells]
    assert plugs == [True, True, False, False, False]


@pytest.mark.parametrize(
    "content",
    [
        TEXT.replace(".", ","),
        TEXT.lower(),
        TEXT.replace("\t", ";").replace(".", ","),
        TEXT.replace("\t", ","),
        ("Profile of the ship\n\n" + TEXT.replace("\n", "\t\t\r\n\r\n")).encode("utf-16"),
        TEXT.replace("\t0", "\t").replace("\n0", "\n"),
        TEXT.replace("14.20\tA", "14.20\t-"),
    ],
    ids=range(7),
)
def test_other_ways_to_save_it_give_the_same_ship(tmp_path, content):
    assert with_profile(tmp_path, content).locations == example().locations


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("*END\n", "", r"\*END is missing"),
        ("METRIC", "BRITISH", "line 3: .*only METRIC"),
        ("TOP TIER", "TOP", r"\*STACK has no column TOP TIER"),
        ("96.0", "much", "line 6: STACK WT 20 must be a number"),
        ("96.0\t-\t", "96.0\t", "line 6: expected 6 values, found 5"),
    ],
)
def test_a_fault_is_named(tmp_path, old, new, cause):
    with pytest.raises(InputError, match=f"ship.staf: .*{cause}"):
        with_profile(tmp_path, TEXT.replace(old, new, 1))


def test_the_plan_is_trusted_over_the_profile(tmp_path):
    groups = box("0060302", "R", "45R1", extra="TMP+2+5:CEL'"), box("0060504", "LOW"), box("0300102", "FAR")
    document = read(tmp_path, message(*groups), vessel=PROFILE)
    assert breaches(document) == []
    assert [warning.rpartition(": ")[2] for warning in document.warnings] == ["0060302", "0060504", "30"]


def test_a_profile_alone_is_an_empty_ship():
    assert [location.problem.stacks for location in read_document(PROFILE).locations] == [
        location.problem.stacks for location in example().locations if not location.name.startswith("D")
    ]
