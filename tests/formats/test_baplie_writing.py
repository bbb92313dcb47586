from dataclasses import replace

import pytest

from engines.errors import InputError
from engines.problem import Container, Slot
from stowtui.formats import read_document
from stowtui.vessel import extract_location, select_location, set_rotation, with_port, with_weight
from tests.formats.samples import (
    INSTANCES,
    PROFILE,
    TONNE,
    blocked,
    box,
    cargo,
    edited,
    entries,
    example,
    message,
    message_details,
    parsed_independently,
    read,
    saved,
)

each_version = pytest.mark.parametrize("version", [1, 2, 3])


def pair(version=2):
    return message(
        box("0020102", "A", version=version),
        box("0020104", "B", port="DEHAM", version=version),
        version=version,
    )


def swapped(document):
    return edited(document, moves={"A": "0020104", "B": "0020102"})


@each_version
def test_a_move_changes_only_the_positions(tmp_path, version):
    expected = pair(version).replace("0020102", "#").replace("0020104", "0020102").replace("#", "0020104")
    assert saved(tmp_path, swapped(read(tmp_path, pair(version)))) == (expected.encode(), "")


@pytest.mark.parametrize("width", [5, 9, 80])
def test_a_wrapped_file_keeps_its_line_breaks(tmp_path, width):
    text = "\n".join(pair()[start : start + width] for start in range(0, len(pair()), width))
    data, _ = saved(tmp_path, swapped(read(tmp_path, text)))
    assert sum(old != new for old, new in zip(text.encode(), data, strict=True)) == 2
    assert entries(read(tmp_path, data))["A"].position == "0020104"


@each_version
def test_corrected_weights_and_ports_are_written(tmp_path, version):
    document = read(tmp_path, pair(version))
    by_id = select_location(document).problem.by_id
    corrected = replace(by_id["A"], weight=12_345_500, port=by_id["B"].port)
    data, warnings = saved(tmp_path, edited(document, containers={"A": corrected}))
    assert (data.decode(), warnings) == (
        pair(version).replace("20000", "12346", 1).replace("NLRTM", "DEHAM"),
        "Weights rounded up to whole kilograms: A",
    )


@each_version
def test_a_missing_weight_and_port_are_inserted(tmp_path, version):
    text = pair(version).replace("VGM", "AET").replace("NLRTM", "DEHAM")
    segments = text.split("'")
    for start in ("MEA", "LOC+12" if version == 1 else "LOC+11"):
        segments.remove(next(segment for segment in segments if segment.startswith(start)))
    document = read(tmp_path, "'".join(segments), ports=("DEHAM", "PLGDN"))
    known = replace(entries(document)["A"].container, weight=7 * TONNE, port=0)
    data, _ = saved(tmp_path, edited(document, containers={"A": known}))
    assert [s.tag for s in parsed_independently(data)] == [s.tag for s in parsed_independently(text.encode())]
    assert cargo(read(tmp_path, data))["A"] == ("0020102", "DEHAM", 40, 2591, 7 * TONNE, False)


def test_a_port_that_only_stands_in_is_never_written(tmp_path):
    text = message(box("0020102", "A"), box("0020104", "B", port="UNOPT"), box("0020202", "C", port="DEHAM"))
    assert saved(tmp_path, set_rotation(read(tmp_path, text), ["NLRTM", "DEHAM"])) == (text.encode(), "")


@each_version
@pytest.mark.parametrize("line_end", ["", "\r\n"])
def test_adding_and_cancelling_keep_the_counts_right(tmp_path, version, line_end):
    document = read(tmp_path, pair(version).replace("'", f"'{line_end}"))
    name = "N'+:?W"
    new = Container(name, 40, 2896, 9 * TONNE, 0, reefer=True, size_type="40RH")
    document = edited(document, containers={"B": None, name: new}, moves={name: "0020104"})
    data, warnings = saved(tmp_path, document)
    numbers = [s.elements[1] for s in parsed_independently(data) if s.tag == "EQD"]
    assert numbers == [["A", "6346", "5"] if version == 3 else "A", name]
    assert cargo(read(tmp_path, data)) == cargo(document)
    assert data.count(b"\r\n") == (len(parsed_independently(data)) + 2) * bool(line_end)
    assert b"45R1" in data
    assert "without a temperature" in warnings


def test_a_control_total_follows_a_cancellation(tmp_path):
    document = edited(
        read(tmp_path, message(box("0020102", "A"), box("0020104", "B"), "CNT+16:2'")), containers={"B": None}
    )
    assert document.container_count == 1
    assert saved(tmp_path, document)[0].decode() == message(box("0020102", "A"), "CNT+16:1'")


def test_a_bundle_moves_together(tmp_path):
    document = read(tmp_path, message(box("0020102", "A"), box("0020104", "B"), box("0020102", "A2")))
    data, _ = saved(tmp_path, swapped(edited(document, locked={})))
    assert data.decode() == message(box("0020104", "A"), box("0020102", "B"), box("0020104", "A2"))


def test_odd_ways_to_write_a_position_are_left_alone(tmp_path):
    text = message(
        box("0010102", "A"), box("0020103", "B", "48P0"), box("0020202", "C"), box("0020204", "D", "22G1")
    )
    assert saved(tmp_path, read(tmp_path, text)) == (text.encode(), "")


def test_a_lost_slot_that_is_taken_is_no_longer_listed(tmp_path):
    lost = "LOC+147+0020104:9711:5'FTX+AGW++LOST'CNT+8:0'"
    document = read(
        tmp_path, message(box("0020102", "A", version=3), lost, box("0020202", "B", version=3), version=3)
    )
    data, _ = saved(tmp_path, edited(document, moves={"B": "0020104"}, blocked=frozenset()))
    assert data.decode() == message(box("0020102", "A", version=3), box("0020104", "B", version=3), version=3)


def test_unplaced_work_is_refused_but_survives_as_toml(tmp_path):
    lifted = edited(read(tmp_path, pair()), moves={"A": None})
    with pytest.raises(InputError, match=r"without a slot \(A\).*\.toml"):
        saved(tmp_path, lifted)
    assert not (tmp_path / "output.edi").exists()
    resumed = read(tmp_path, saved(tmp_path, lifted, "work.toml")[0])
    assert saved(tmp_path, swapped(resumed))[0] == saved(tmp_path, swapped(read(tmp_path, pair())))[0]


def test_edits_to_the_ship_are_reported_as_not_held(tmp_path):
    document = example()
    location = select_location(document, "06-2")
    first, *others = location.problem.stacks
    weak = replace(first, weight_limit=TONNE, cells=tuple(replace(c, aft_plug=False) for c in first.cells))
    document = edited(
        document, "06-2", stacks=(weak, *others), blocked=frozenset({Slot(1, 4)}), locked=location.plan
    )
    data, warnings = saved(tmp_path, document)
    assert data == (INSTANCES / "vessel.edi").read_bytes()
    assert all(
        f"does not hold {what}" in warnings
        for what in ("changed plugs", "changed limits", "changes to blocked", "locks")
    )


def test_showing_part_of_a_ship_cancels_nothing(tmp_path):
    document = example()
    assert (
        saved(tmp_path, replace(document, locations=document.locations[:1]))[0] == document.path.read_bytes()
    )


def test_a_list_becomes_a_new_message(tmp_path):
    listed = read(tmp_path, saved(tmp_path, example(), "list.csv")[0])
    data, warnings = saved(tmp_path, listed)
    assert sum(segment.tag == "EQD" for segment in parsed_independently(data)) == 77
    assert cargo(read(tmp_path, data)) == cargo(example())
    assert message_details(data) == message_details((INSTANCES / "vessel.edi").read_bytes())
    assert blocked(read(tmp_path, data, vessel=PROFILE)) == blocked(example()) != []
    assert warnings.startswith("The header marks these as unknown until you give them: ship's name (--ship)")
    assert "\n" not in warnings


def test_a_plan_without_bay_numbers_is_refused(tmp_path):
    document = edited(
        read_document(INSTANCES / "figure4.toml"), moves={"C1": "2.1", "C2": "2.2", "C3": "1.1"}
    )
    with pytest.raises(InputError, match="needs bay, row and tier numbers"):
        saved(tmp_path, document)


def test_a_message_named_txt_stays_a_message(tmp_path):
    assert saved(tmp_path, read(tmp_path, pair(), "ship.txt"), "copy.txt")[0].decode() == pair()


def test_an_added_name_is_written_in_the_declared_character_set(tmp_path):
    def renamed(level):
        document = read(tmp_path, pair().replace("UNOA", level))
        new = replace(entries(document)["B"].container, id="SØ")
        return saved(tmp_path, edited(document, containers={"B": None, "SØ": new}, moves={"SØ": "0020104"}))[
            0
        ]

    assert b"+S\xd8+" in renamed("UNOC")
    assert b"+S\xc3\x98+" in renamed("UNOY")
    with pytest.raises(InputError, match="character set"):
        renamed("UNOA")


@each_version
def test_a_corrected_type_or_reefer_keeps_the_rest_of_its_group(tmp_path, version):
    def ship(code, first, second):
        groups = box("0020102", "A", code, extra=first, version=version)
        return message(groups, box("0020104", "B", extra=second, version=version), version=version)

    document = read(tmp_path, ship("42G1", "", "TMP+2+5:CEL'"))
    old = select_location(document).problem.by_id
    new = {
        "A": replace(old["A"], size_type="40RH", height=2896, reefer=True, set_point=old["B"].set_point),
        "B": replace(old["B"], reefer=False),
    }
    assert saved(tmp_path, edited(document, containers=new))[0].decode() == ship(
        "45R1", "TMP+2+05.0:CEL'", ""
    )


def test_a_supplied_port_is_saved_even_if_it_stood_in(tmp_path):
    document = read(tmp_path, message(box("0020102", "A"), box("0020104", "B", kg=0, port="*****")))
    known = with_weight(with_port(entries(document)["B"].container, 0), 20 * TONNE)
    assert known.special == ""
    data, _ = saved(tmp_path, edited(document, containers={"B": known}))
    assert data.decode() == message(box("0020102", "A"), box("0020104", "B"))


def test_a_cancellation_says_that_unnumbered_containers_are_renamed(tmp_path):
    document = read(tmp_path, message(*(box(f"002010{tier}", "") for tier in (2, 4, 6))))
    assert saved(tmp_path, edited(document, containers={"C2": None}))[1].endswith("are gone: C3")
    assert saved(tmp_path, edited(document, containers={"C3": None}))[1] == ""


def test_one_location_keeps_all_that_the_message_says_of_it(tmp_path):
    def lost(position):
        return f"LOC+147+{position}:9711:5'FTX+AGW++LOST'CNT+8:0'"

    own = box("0020102", "A", extra="TMP+2+-18:CEL'DGS+IMD+3+1263'", version=3), lost("0020104")
    deck = box("0020182", "D", version=3)
    others = box("0060102", "B", version=3), lost("0060104"), box("0100182", "C", version=3)
    part = extract_location(read(tmp_path, message(*own, *others, deck, version=3)), "02")
    expected = message(*own, deck, version=3).encode()
    assert saved(tmp_path, part) == (expected, "")
    assert saved(tmp_path, read(tmp_path, saved(tmp_path, part, "part.toml")[0]))[0] == expected
