"""Both profile formats, on one invented ship that is written in each."""

import json
import random
from pathlib import Path

import pytest

from engines.checker import check_plan
from engines.errors import InputError
from engines.problem import Part
from stowtui.formats import ReadOptions, read_document
from stowtui.formats.profiles import read_profile
from stowtui.vessel.profile import RowSlot
from tests.formats.samples import TONNE
from tests.support.shared_data import DATA, needs_data

CASES = Path(__file__).parents[1] / "cases"
STAF = (CASES / "twin.staf").read_text().replace("\t", "|")
OVD = (CASES / "twin.ovd.json").read_text()
BAY = (1, 3, 2)


def changed(text, *changes):
    for old, new in zip(changes[::2], changes[1::2], strict=True):
        assert old in text
        text = text.replace(old, new, 1)
    return read_profile(text)


def deck(profile):
    return profile.sections[BAY, True]


def hold(profile):
    return profile.sections[BAY, False]


def broken(plan, profile):
    document = read_document(CASES / plan, ReadOptions(vessel=CASES / profile))
    found = [breach for place in document.locations for breach in check_plan(place.problem, place.plan)]
    return [breach.rule for breach in found if not breach.tolerated], document.warnings


def test_the_invented_ship_has_its_stated_values_in_both_forms():
    profile, twin = read_profile(STAF), read_profile(OVD)
    assert profile.sections == twin.sections
    assert profile.warnings.summary() == twin.warnings.summary() == ()
    row = deck(profile).rows[2]
    assert (row.forty_fives, row.plugs) == ({84}, {RowSlot(82, Part.AFT)})
    assert row.weight_limits == {Part.FORE: 50 * TONNE, Part.AFT: 50 * TONNE, Part.FORTY: 70 * TONNE}
    assert row.lcg == {Part.FORE: 83_100, Part.AFT: 76_900, Part.FORTY: 80_000}
    assert (row.tcg, row.vcg) == (-1250, {82: 10_295, 84: 12_886})
    assert deck(profile).rows[3].weight_limits == {Part.FORE: 24 * TONNE}
    assert hold(profile).rows[2].height_limits == {Part.FORE: 5300, Part.AFT: 5900}
    assert deck(profile).lids == hold(profile).lids == [(2, 2), (1, 1)]
    assert [section.compartment for section in profile.sections.values() if not section.on_deck] == [0, 1]


def test_either_form_opens_as_an_empty_ship_under_any_name(tmp_path):
    (tmp_path / "ship.txt").write_text(OVD, encoding="utf-16")
    locations = read_document(tmp_path / "ship.txt").locations
    assert [location.name for location in locations] == ["02-1", "02-2", "05", "D02-1", "D02-2", "D02-3"]
    assert locations == read_document(CASES / "twin.staf").locations


def test_each_column_has_its_own_height_limit():
    assert broken("hc3.edi", "halves.staf")[0] == ["height"]


def test_a_slot_above_its_stacks_tiers_exists():
    row = hold(read_profile((CASES / "slotout.staf").read_text())).rows[1]
    assert (RowSlot(6, Part.FORTY) in row.slots, row.plugs) == (True, {RowSlot(6, Part.AFT)})
    assert broken("hc3.edi", "slotout.staf") == ([], ())


def test_a_45_breaks_a_stack_that_accepts_none():
    assert broken("l45.edi", "ship.staf")[0] == ["slot"]


def test_without_the_column_the_cargo_decides_about_45s():
    profile = read_profile(STAF.replace("ACCEPTS 45", "ACCEPTS 48"))
    assert deck(profile).rows[2].forty_fives is None


def test_deck_tiers_go_on_past_98():
    profile = changed(STAF, "01|A|03|82|82", "01|A|03|02|98", "030282|", "0103102|N|N|N|N\n030282|")
    assert deck(profile).rows[3].slots == {RowSlot(98, Part.FORE), RowSlot(100, Part.FORE)}


def test_centres_follow_the_stated_directions_and_flags():
    aft_and_port = STAF.replace("AP|F", "FP|A").replace("STBD|BAY", "PORT|BAY")
    for old, new in (
        ("83.1", "16.9"),
        ("76.9", "23.1"),
        ("80.0", "20.0"),
        ("69.0", "31.0"),
        ("72.5", "27.5"),
    ):
        aft_and_port = aft_and_port.replace(old, new)
    mirrored = aft_and_port.replace("|1.25", "|+").replace("|-1.25", "|1.25").replace("|+", "|-1.25")
    profile = changed(mirrored, "|3.75", "|-3.75")
    assert (deck(profile).rows[2].lcg[Part.FORE], deck(profile).rows[2].tcg) == (-16_900, -1250)
    assert (profile.warnings.summary(), profile.sections[(5, 5, 5), False].compartment) == ((), 1)
    unused = (
        changed(STAF, "Y|AP|F|STACK|Y", "N|AP|F|N|N"),
        read_profile(OVD.replace('"values": 2', '"values": 1')),
    )
    assert [(row.lcg, row.tcg, row.vcg) for row in (deck(p).rows[2] for p in unused)] == [({}, None, {})] * 2


def test_centres_against_the_numbering_are_turned_and_named():
    profile = changed(STAF, "AP|F", "AP|A", "STBD|BAY", "PORT|BAY", "Y|72.5", "Y|-")
    assert profile.sections == read_profile(STAF).sections
    assert len(profile.warnings.summary()) == 2


@pytest.mark.parametrize("tiers", ["03|A|82|-|10.2\n03|A|84|-|12.8", "03|A|84|82|10.2\n03|A|86|84|12.8"])
def test_heights_by_tier(tiers):
    profile = changed(STAF, "F|STACK|", "F|TIER|", "TIER VCG", f"TIER VCG\n{tiers}")
    assert deck(profile).rows[1].vcg == {82: 10_200, 84: 12_800}


def test_a_bulkhead_is_on_the_side_of_its_lcg():
    moved = changed(STAF, "Y|72.5", "N|-", "F|N|N|-", "F|N|Y|72.5")
    assert moved.sections == read_profile(STAF).sections
    assert hold(changed(STAF, "Y|72.5", "N|-")).compartment is None


def test_lids_differ_above_and_below_and_a_slip_in_one_half_is_passed_over():
    profile = changed(STAF, "S|01|A|01|01|-|-", "S|01|A|01|03|-|-\nS|03|A|02|01|-|-\nS|03|A|01|03|-|-")
    assert (deck(profile).lids, hold(profile).lids) == ([(2, 2), (1, 3)], [(2, 2), (1, 1)])


@pytest.mark.parametrize(
    ("text", "old", "new", "named"),
    [
        (STAF, "|MAX HT", "|MAX HGT", "'MAX HGT' in *STACK is not known, and is not read: is it MAX HT?"),
        (STAF, "|STACK WT 40", "|STAK WT 40", "'STAK WT 40' in *SECTION"),
        (STAF, "|REEFER TYPE", "|REEFER", "'REEFER' in *SLOT"),
        (STAF, "*SLOT", "*SLOTS", "block '*SLOTS'"),
        (STAF, "N|I\n", "N|Q\n", "REEFER TYPE 'Q'"),
        (STAF, "8.80|A|N", "8.80|X|N", "PAIRED BAY 'X'"),
        (STAF, "8.80|F|N", "8.80|A|N", "in two ways"),
        (STAF, "8.80|A|N", "8.80|A|Y", "athwartships"),
        (STAF, "|AP|", "|XX|", "LCG REF PT 'XX'"),
        (STAF, "|3.75|", "|3.75S|", "TCG is not a number"),
        (STAF, "70.0|70.0", "70.0|60.0", "STACK WT 45"),
        (STAF, "030282|Y|Y|N", "030282|Y|N|Y", "a 45' but no 40'"),
        (STAF, "|24.0|", "|24000|", "no stack has such a weight limit"),
        (STAF, "|5.30", "|5300", "no stack has such a height limit"),
        (STAF, "|24.0|", "|0|", "a limit of 0"),
        (STAF, "05|B|69.0", "07|B|69.0", "*SECTION line that is missing"),
        (STAF, "01|A|03|82", "01|A|01|82", "contradicts an earlier one, and is not read: line 15"),
        (STAF, "030282|", "030582|", "no *STACK line"),
        (STAF, "05|B|01|02", "05|T|01|02", "tween deck"),
        (STAF, "F|N|N|-", "F|N|Y|-", "middle of a 40' bay"),
        (STAF, "P|01|A|02|02|-|-", "P|01|A|02|02|-|S", "lids that overlap"),
        (STAF, "P|01|A|02|02|-|-", "P|01|A|02|02|Q|-\nQ|05|A|02|02|-|-", "more than one 40' bay"),
        (STAF, "*END", "*END\n050104|Y|N|N|N", "after *END"),
        (
            OVD,
            '"maxHeight": 5300',
            '"maxHight": 5300',
            "'maxHight' is not known, and is not read: baysData[2]",
        ),
        (OVD, '"rowWeight"', '"stackWeight"', "'stackWeight'"),
        (OVD, '"45": 1', '"46": 1', "'46'"),
        (OVD, '"lidData"', '"lids"', "'lids'"),
        (OVD, '"reefer": 1', '"hazardousProhibited": true', "hazardousProhibited is not checked: 0030282"),
        (OVD, '"size": 40', '"bottomWeight": 5', "bottomWeight"),
        (OVD, "24000000", "24000", "no stack has such a weight limit"),
        (OVD, '"1.0.0"', '"2.0.0"', "version '2.0.0'"),
    ],
    ids=lambda value: "" if len(value) > 200 else value[:20],
)
def test_what_is_not_read_is_named_to_the_user(tmp_path, text, old, new, named):
    assert old in text
    (tmp_path / "ship").write_text(text.replace(old, new, 1))
    assert named in "\n".join(
        read_document(CASES / "hc3.edi", ReadOptions(vessel=tmp_path / "ship")).warnings
    )


@pytest.mark.parametrize(
    ("text", "old", "new", "cause"),
    [
        (STAF, "|MAX HT", "|STACK WT 40", "line 12: *STACK has the column STACK WT 40 twice"),
        (STAF, "|MAX HT", "|", "line 13: a value stands in a column that has no name"),
        (STAF, "01|A|03|82|82", "01|A|03|04|02", "line 15: no deck has bay 1, row 3, tier 2"),
        (STAF, "01|A|03|82|82", "01|A|03|82|84", "line 15: TOP TIER 82 is below"),
        (OVD, '"version": ', '"version" ', "line 4, column 13: bad JSON"),
        (OVD, OVD[900:], "", "is the file cut short?"),
        (OVD, '"1.0.0"', "[" * 100_000, "nested too deeply"),
        (OVD, '"baysData"', '"bays"', "baysData must be a list, and is missing"),
        (OVD, "5300", '"5.3 m"', "baysData[2].perRowInfo.each.02.maxHeight must be a number"),
        (OVD, "5300", "NaN", "maxHeight must be a number"),
        (OVD, '"reefer": 1', '"reefer": "no"', "baysData[1].perSlotInfo.0282.reefer must be 0 or 1"),
        (OVD, '"level": 1', '"level": 2', "baysData[0].perSlotInfo.0282: no hold has"),
        (OVD, '"isoBay": "003"', '"isoBay": "001"', "baysData[1]: bay 01 has level 1 twice"),
        (OVD, '"0284": {', '"0282": {', "'0282' is given twice"),
    ],
    ids=lambda value: "" if len(value) > 200 else value[:20],
)
def test_a_fault_is_named_with_its_place(text, old, new, cause):
    with pytest.raises(InputError) as error:
        changed(text, old, new)
    assert cause in str(error.value)


def test_any_wrong_value_is_read_or_refused():
    rng, outcomes = random.Random(1), set()
    for _ in range(300):
        parent = tree = json.loads(OVD)
        while True:
            key = rng.choice(list(parent) if isinstance(parent, dict) else range(len(parent)))
            if not parent[key] or not isinstance(parent[key], dict | list) or rng.random() < 0.15:
                break
            parent = parent[key]
        parent[key] = rng.choice(
            [None, True, -1, 0, 2, 1e400, 10**30, "", "002", "999", [], [1], {}, {"x": 1}]
        )
        lines = [line.split("|") for line in STAF.splitlines()]
        line = rng.choice(lines)
        line[rng.randrange(len(line))] = rng.choice(["", "-", "%", "0", "02", "99999", "1e99", "Y", "T", "²"])
        for text in (json.dumps(tree), "\n".join(map("|".join, lines))):
            try:
                outcomes.add(bool(read_profile(text)))
            except InputError:
                outcomes.add("refused")
    assert outcomes == {True, "refused"}


@needs_data
def test_adams_is_the_same_ship_in_both_forms():
    staf, ovd = (
        read_profile((DATA / "vessels" / name).read_text()) for name in ("adams.staf.txt", "adams.ovd.json")
    )
    assert (staf.sections, len(staf.sections)) == (ovd.sections, 33)
    assert staf.warnings.summary() == ovd.warnings.summary() == ()


@needs_data
@pytest.mark.parametrize(
    ("name", "locations"),
    [
        ("ships/VS.staf", 108),
        ("ships/VM.staf", 126),
        ("ships/VL.staf", 172),
        ("vessels/oocl_asia.staf.txt", 147),
        ("vessels/oocl_beijing.staf.txt", 153),
    ],
)
def test_real_profiles_open_without_a_warning_and_with_every_centre(name, locations):
    document = read_document(DATA / name)
    assert (len(document.locations), document.warnings) == (locations, ())
    assert not any(
        stack.address.centres.estimated for at in document.locations for stack in at.problem.stacks
    )
