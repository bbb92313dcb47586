"""What the options add to a ship: cargo to load, cargo on board, and knowledge of its cells."""

from dataclasses import replace

import pytest

from engines.errors import InputError
from engines.problem.naming import parse_slot, slot_label
from engines.ship import ship_breaches, tolerating
from stowtui.formats import load_vessel, read_document
from stowtui.vessel import select_location
from tests.formats.samples import (
    INSTANCES,
    PROFILE,
    TONNE,
    blocked,
    box,
    breaches,
    cargo,
    edited,
    entries,
    example,
    message,
    read,
    saved,
)

HEADER = "Container,Type,Weight,POD,Position,IMO\n"


def listed(folder, rows):
    (path := folder / "cargo.csv").write_text(HEADER + rows)
    return path


def slots(document):
    return {slot_label(at.problem, slot) for at in document.locations for slot in at.problem.slots}


def test_cargo_for_a_ship_waits_unless_its_position_is_free(tmp_path):
    rows = "A,42G1,9000,NLRTM,0060110,\nB,42G1,9000,DEHAM,0060110,\nC,42G1,9000,DEHAM,0060102,3\n"
    document = read(
        tmp_path,
        message(box("0060102", "X"), box("0060108", "Y")),
        vessel=PROFILE,
        cargo=listed(tmp_path, rows),
    )
    assert [(c.id, document.ports[c.port], c.deck_only) for c in document.waiting] == [
        ("B", "DEHAM", False),
        ("C", "DEHAM", True),
    ]
    assert (cargo(document)["A"][0], document.container_count) == ("0060110", 5)
    assert "so their containers wait: 0060102" in document.warnings[-1]
    assert document.ship.shift.weight == 9 * TONNE


def test_cargo_goes_to_the_only_hold_unless_the_ship_is_asked_for(tmp_path):
    text, late = message(box("0060102", "X"), box("0060182", "Y")), listed(tmp_path, "A,42G1,9000,NLRTM,,\n")
    assert select_location(read(tmp_path, text, cargo=late)).unplaced == ("A",)
    assert [c.id for c in read(tmp_path, text, cargo=late, location="all").waiting] == ["A"]


def test_cargo_that_is_on_board_is_named_with_its_position(tmp_path):
    with pytest.raises(InputError, match=r"already on board: EXMU1123586 \(0060482\)"):
        example(cargo=listed(tmp_path, "EXMU1123586,42G1,9000,NLRTM,,\n"), location="02")


def test_a_port_that_the_rotation_lacks_is_called_last_and_named(tmp_path):
    document = example(ports=("NLRTM", "DEHAM", "PLGDN"), cargo=listed(tmp_path, "A,42G1,9000,SEGOT,,\n"))
    assert {at.problem.ports for at in document.locations} == {("NLRTM", "DEHAM", "PLGDN", "SEGOT")}
    assert document.rotation_guessed
    assert any("leaves out SEGOT" in warning for warning in document.warnings)


def test_cargo_from_other_ports_is_locked_and_closes_the_hold_beneath(tmp_path):
    here, earlier = "LOC+9+ESALG'", "LOC+9+MAPTM'"
    groups = (
        *(box("0060102", "A", extra=here), box("0060182", "B", extra=earlier)),
        *(box("0100102", "C", extra=earlier), box("0100104", "D", extra=here), box("0100182", "E")),
    )
    document = read(tmp_path, message(*groups), at="esalg")
    assert {at.name: (at.closed, list(at.problem.locked)) for at in document.locations} == {
        "06": (True, ["A"]),
        "10": (False, ["C"]),
        "D06": (False, ["B"]),
        "D10": (False, []),
    }
    assert document.warnings == ("Load port unknown, so not taken as already on board: E",)
    assert "Nothing was loaded at ESALX" in read(tmp_path, message(*groups), at="ESALX").warnings[-1]


def test_earlier_voyages_prove_cells_plugs_and_45_cells(tmp_path):
    earlier = tmp_path / "earlier.edi"
    earlier.write_text(message(box("0060104", "P", "L5G1", extra="TMP+2+05:CEL'"), box("0100182", "Q")))
    document = read(tmp_path, message(box("0060102", "A")), vessel=[earlier])
    assert (slots(document), list(cargo(document))) == ({"0060102", "0060104", "0100182"}, ["A"])
    cell = select_location(document).problem.stacks[0].cells[1]
    assert (cell.forty_five, cell.aft_plug or cell.fore_plug) == (True, True)
    both = read(tmp_path, message(box("0060102", "A")), vessel=[earlier, PROFILE])
    assert slots(both) == slots(read_document(PROFILE)) | {"0100182"}


@pytest.mark.parametrize(("position", "profile"), [("0080102", []), ("0061102", [PROFILE])])
def test_a_voyage_that_does_not_fit_is_named(tmp_path, position, profile):
    (earlier := tmp_path / "earlier.edi").write_text(message(box(position, "P")))
    (warning,) = read(tmp_path, message(box("0060102", "A")), vessel=[earlier, *profile]).warnings
    assert warning.endswith(f"(are they its own?): {position}")


def test_a_voyage_of_another_ship_and_a_second_profile_are_named(tmp_path):
    other = tmp_path / "other.edi"
    other.write_text(message("TDT+20+1++++++X:103::NORTH PLOVER'", box("0060102", "P")))
    assert (
        "another ship" in read(tmp_path, (INSTANCES / "vessel.edi").read_bytes(), vessel=other).warnings[-1]
    )
    with pytest.raises(InputError, match="one profile"):
        read(tmp_path, message(box("0060102", "A")), vessel=[PROFILE, PROFILE])


def test_a_profile_loaded_later_gives_the_same_ship():
    late = load_vessel(read_document(INSTANCES / "vessel.edi"), PROFILE)
    assert (late.locations, late.ship_rules) == (example().locations, example().ship_rules)


def test_a_profile_loaded_later_keeps_the_edits(tmp_path):
    document = read_document(INSTANCES / "vessel.edi")
    at = {entry.position: name for name, entry in entries(document).items()}
    problem = select_location(document, "06").problem
    lost, dead = parse_slot(problem, "0060210"), parse_slot(problem, "0060102")
    stacks = list(problem.stacks)
    cells = tuple(replace(cell, fore_plug=False, aft_plug=False) for cell in stacks[dead.stack].cells)
    stacks[dead.stack] = replace(stacks[dead.stack], cells=cells)
    document = edited(
        document, "06", moves={at["0060210"]: None}, stacks=tuple(stacks), blocked=problem.blocked | {lost}
    )
    document = document.with_ship(tolerating(document.ship))
    late = load_vessel(document, PROFILE)
    assert (cargo(late), late.container_count) == (cargo(document), document.container_count)
    assert [c.id for c in late.waiting] == [at["0060210"]]
    assert "0060210" in blocked(late)
    assert [(breach.rule, breach.tolerated) for breach in breaches(late)] == [("reefer", True)]
    assert late.ship.shift.weight == -late.waiting[0].weight
    assert all(finding.breach.tolerated for finding in ship_breaches(late.ship))


def test_a_voyage_loaded_later_adds_to_the_profile(tmp_path):
    earlier = tmp_path / "earlier.edi"
    earlier.write_text(message(box("0140102", "P")))
    document = example(stack_weight=90 * TONNE)
    late = load_vessel(document, earlier)
    assert slots(late) == slots(document) | {"0140102"}
    for old in document.locations:
        new = select_location(late, old.name)
        assert (new.plan, new.problem.stacks) == (old.plan, old.problem.stacks)
    assert saved(tmp_path, late) == (document.path.read_bytes(), "")


def test_a_plan_without_positions_takes_no_profile():
    with pytest.raises(InputError, match="bay, row and tier"):
        load_vessel(read_document(INSTANCES / "figure4.toml"), PROFILE)
