"""Each command on the whole ship, on the one that `small_ship` draws."""

import re
from dataclasses import replace
from pathlib import Path

import pytest

from engines.problem import Hazard
from engines.rules.space import Space
from engines.ship import Spot, filling
from engines.ship.ship import TONNE_METRE
from stowtui import Budget, InputError, Settings, Status, Workspace
from stowtui.configurator import complete_ship_line
from tests.support.small_ship import small_ship


def run(workspace, *lines):
    for line in lines:
        outcome = workspace.apply(line)
        assert outcome.ok, (line, outcome.message)
    return outcome


def refused(workspace, line):
    before, outcome = workspace.document, workspace.apply(line)
    assert outcome.status is Status.REFUSED and workspace.document is before
    return outcome.message


def at(workspace, name):
    spot = workspace.ship.spot_of(name)
    return spot and workspace.position(spot)


def box(workspace, name):
    return workspace.ship.find(name)[0]


def free(workspace, name):
    return {workspace.position(spot) for spot in run(workspace, f"where {name}").destinations.free}


def test_a_late_container_is_offered_exactly_the_slots_that_place_accepts(small):
    run(small, "add L 40HC 18t DEHAM")
    offered = free(small, "l")
    assert offered == {"0140204", "0140104", "0020184"}
    for location in small.ship.locations:
        for label in (small.position(Spot(location.name, slot)) for slot in location.problem.slots):
            assert small.preview(f"place L {label}").ok == (label in offered)


def test_a_refusal_names_the_lid_with_numbers(small):
    run(small, "add L 40HC 18t DEHAM")
    cause = "1 container on D02-2 (DB) must be lifted at DEHAM, for 1 container under the lid in 02-2"
    assert refused(small, "place L 0020104") == f"L cannot go in 0020104: {cause}"
    why = run(small, "why L 0020104")
    assert why.explanation.holds and cause in why.message
    assert run(small, "relax lid", "why L 0020104").explanation.holds is False
    assert "C1 is there" in refused(small, "place L 0140202")
    assert "20' slot" in refused(small, "place L 0130204")
    assert "use move" in refused(small, "place C1 0140104")


def test_a_move_reports_its_shift_its_bays_and_the_cargo_on_board(small):
    outcome = run(small, "swap A1 C1")
    assert ([each.container for each in outcome.transfers], outcome.minimal) == (["A1", "C1"], True)
    assert (outcome.on_board, outcome.touched, outcome.shift.moments) == (1, ("02-1", "14"), (0, 0, 0))
    shift = run(small, "move A2 0140104").shift
    assert shift.moments == (-360 * TONNE_METRE, 25 * TONNE_METRE, 0)
    assert (shift.bay_weights, shift.bay_counts) == ({2: -(10**7), 14: 10**7}, {2: -1, 14: 1})


def test_a_preview_changes_nothing_and_any_update_of_it_can_be_accepted(small):
    run(small, "block 0020204")
    before, updates = small.document, []
    preview = small.preview("repair", on_update=updates.append)
    assert small.document is before and preview.ok and small.feasible() is False
    assert small.accept(updates[0]).ok and small.feasible()
    assert small.accept(preview).status is Status.REFUSED


def test_a_cancelled_search_is_undecided(small):
    run(small, "block 0020202")
    budget = Budget(60)
    budget.cancel.set()
    assert small.apply("repair", budget).status is Status.UNDECIDED


def test_disruptions_build_no_space_and_share_what_they_leave_alone(small, monkeypatch):
    monkeypatch.delattr(Space, "__init__")
    for line, touched in {
        "unplug 0140282": "D14",
        "block 0020106": "02-2",
        "limit 14/02 5t": "14",
        "limit D14/02 9m": "D14",
        "weight a1 9t": "02-1",
        "port B1 DEHAM": "02-2",
        "lock C1": "14",
        "cancel C2": "14",
        "lift stack 02/02": "02-1",
    }.items():
        assert run(small, line).touched == (touched,), line
    why = run(small, "why").explanation
    assert why.holds and {line.split(": ")[1] for line in why.details[:-1]} == {"reefer", "lid"}


def test_a_repair_names_what_it_cannot_mend_and_can_mend_the_rest(small):
    run(small, "unplug 0140282", "block 0020204")
    outcome = small.apply("repair")
    assert (outcome.status, outcome.unmendable) == (Status.REFUSED, ("D14",))
    assert "repair rest" in outcome.message
    for line in ("repair rest", "repair except d14"):
        assert "D14 left as it is" in run(small, line).message
        assert [each.name for each in small.ship.locations if each.broken] == ["D14"]
        run(small, "undo")


def test_tolerate_accepts_what_is_there_and_nothing_more(small):
    run(small, "unplug 0140282", "port DA PLGDN")
    assert small.feasible() is False
    assert run(small, "tolerate").message.startswith("tolerating 3 breaches") and small.feasible()
    run(small, "add R 40RH 9t NLRTM reefer")
    assert (free(small, "R"), small.feasible()) == (set(), False)


@pytest.mark.parametrize("location", [None, "D02-1"])
def test_a_cancelled_container_does_not_come_back_with_its_tolerated_lifts(small, location):
    run(small, "port DA PLGDN", "tolerate")
    assert small.apply("cancel DA", location=location).ok
    run(small, "add DA 40DV 10t PLGDN")
    assert "must be lifted" in refused(small, "place DA 0020282")
    run(small, "undo", "undo")
    assert small.feasible()


def test_divert_and_rotation_are_steps(small):
    assert run(small, "divert deham NLRTM").message.startswith("diverted 3 containers from DEHAM to NLRTM")
    assert small.ship.ports == ("NLRTM", "PLGDN") and small.ship.ports[box(small, "A1").port] == "NLRTM"
    assert {change.container for change in small.changes()} == {"A1", "C1", "C2"}
    run(small, "undo", "rotation DEHAM, NLRTM, PLGDN")
    assert small.feasible() is False
    run(small, "undo")
    assert small.feasible() and not small.dirty
    with pytest.raises(InputError, match="named twice"):
        small.apply("rotation NLRTM,DEHAM,nlrtm")


def test_cargo_on_board_stays_and_closes_the_hold_beneath(small):
    assert run(small, "at ESALG").message == "at ESALG: locked 3 containers, and closed 1 hold"
    assert "locked" in refused(small, "move A1 0140204")
    run(small, "add L 40DV 9t NLRTM")
    assert "closed" in refused(small, "place L 0020206")
    assert small.apply("add M 40DV 9t NLRTM", location="02-1").ok
    assert "closed" in small.apply("place M 1.3", location="02-1").message


def test_waiting_cargo_and_the_rules_of_the_ship_count_as_unsaved(small):
    run(small, "add L 40DV 9t NLRTM")
    assert small.dirty and small.document.container_count == 10
    run(small, "weight L 12t vgm", "cancel L")
    assert not small.dirty
    run(small, "port DA PLGDN")
    small.save("small.toml")
    run(small, "tolerate")
    assert small.dirty


def test_update_applies_a_list_as_one_step_and_records_what_it_did(small):
    Path("lists").mkdir()
    Path("lists/late.csv").write_text(
        "Container,VGM (kg),POD,Type,Temperature,Position,Status\n"
        "a1,21500.5,,,,,\nB1,,DEHAM,40HC,,,\nRF,,,,-18,,\nC2,,,,,0140204,\nC1,,,,,,cancelled\nX9,9000,,,,,\n"
    )
    small.settings = replace(small.settings, script_folder=Path("lists"))
    outcome = run(small, "update late.csv")
    assert outcome.message == "updated 4 containers, cancelled 1 container" and "X9" in outcome.warning
    assert (box(small, "A1").weight, box(small, "A1").vgm) == (21_500_500, True)
    assert (box(small, "B1").port, box(small, "B1").height) == (1, 2896)
    assert (str(box(small, "RF").set_point), at(small, "C2")) == ("-18C", "0140204")
    assert ("POD", "port") in small.document.columns
    updated = small.ship
    assert run(small, "undo") and not small.can_undo
    assert "late" not in outcome.recorded
    assert run(small, outcome.recorded).ship == updated


@pytest.mark.parametrize(
    "rows, cause",
    [
        ("Container,POD\nA1,USNYC", "row 2, A1: port USNYC is not in the rotation"),
        ("Container,Position\nA1,0500102", "no slot 0500102"),
        ("Container,Position\nA1,0130204", "no slot for a 40'"),
        ("Container,Weight\nX1,9t", "none of its containers: X1"),
        ("Container\nA1", "update in.csv cancel"),
    ],
)
def test_a_list_that_cannot_be_applied_changes_nothing(small, rows, cause):
    Path("in.csv").write_text(rows)
    with pytest.raises(InputError, match=cause):
        small.apply("update in.csv")
    assert not small.can_undo


def test_positions_may_change_places_but_never_share_a_slot_or_shift_the_locked(small):
    assert not run(small, "amend C1 position=0140102 C2 position=0140202").warning
    assert "cannot both" in refused(small, "amend C1 position=0140204 C2 position=0140204")
    assert "locked" in refused(small, "amend OX position=0140284")
    assert "locked" in refused(small, "amend C1 position=0140182")
    assert "C1" in run(small, "amend B1 position=0140102").warning
    assert "C2" in run(small, "amend C2 type=22G1").warning
    assert (small.ship.unplaced, small.feasible()) == (["C1", "C2"], True)


def test_what_is_typed_is_checked_at_once(small):
    assert refused(small, "add c1 40HC 9t DEHAM").endswith("C1, in 0140202 (14)")
    assert "no container weighs over 100 t" in run(small, "weight A1 117t").warning
    assert "check digit" in run(small, "add ZZQU1000010 40HC 9t DEHAM").warning
    for line, cause in {
        "weight A1 950": "kilograms or tonnes",
        "weight A1 0": "nothing",
        "add L 40XX 9t DEHAM": "type",
        "add L 40HC 9t DEHAM -18C": "needs `reefer`",
        "add L 40HC 9t DEHAM imdg 2": "division",
        "add L 40HC 9t DEHAM imdg 12": "not an IMDG class",
        "reefer RF -300C": "not a set point",
        "underdeck A1 on": "not dangerous",
        "limit 3 9t": "like 14/06",
        "block 1.1": "like 0140206",
        "amend A1 wieght=9t": "no fact",
    }.items():
        with pytest.raises(InputError, match=cause):
            small.apply(line)


def test_add_takes_a_45_a_set_point_and_a_verified_weight(small):
    run(small, "add L L5R1 20 t NLRTM vgm reefer -18 C")
    new = box(small, "L")
    assert (new.feet, new.length, new.vgm, str(new.set_point)) == (45, 40, True, "-18C")
    run(small, "weight L 21t", "reefer L off")
    assert (box(small, "L").vgm, box(small, "L").set_point) == (False, None)
    assert free(small, "L") == {"0020284", "0020184", "0140284", "0140184"}


def test_new_dangerous_goods_stay_on_deck_and_apart_unless_the_user_says_otherwise(small):
    assert "not a clearance" in run(small, "add G 40DV 9t NLRTM imdg 9(3)").warning
    assert box(small, "G").hazards == (Hazard("9", "", ("3",)),)
    assert free(small, "G") == {"0020284", "0020184"}
    assert re.search(r"OX \(class 5.1\)|from OX", refused(small, "place G 0140284"))
    run(small, "underdeck G on")
    assert "document of compliance" in run(small, "place G 0140204").warning
    assert "document of compliance" not in run(small, "move G 0140104").warning


def test_unlock_says_what_is_screened_and_an_unknown_class_stays_locked(small):
    warning = run(small, "unlock OX").warning
    assert "not a clearance" in warning and "are not screened" in warning
    assert "not screened" in run(small, "amend C1 imdg=?").warning
    assert "stays locked" in refused(small, "unlock C1")
    run(small, "amend C1 imdg=9", "unlock C1")


def test_a_failure_in_a_search_is_undecided_and_leaves_its_traceback_in_the_log_that_it_names(
    small, monkeypatch
):
    monkeypatch.setattr(filling, "fill", lambda *_: 1 / 0)
    outcome = small.apply("fill")
    assert outcome.status is Status.UNDECIDED and "\n" not in outcome.message
    log = Path(outcome.message.rpartition(" is in ")[2]).read_text()
    assert "Traceback" in log and "ZeroDivisionError" in log


def test_a_ship_that_starts_empty_is_filled():
    with Workspace(small_ship(), Settings(seconds=120), location="all", empty=True) as ship:
        assert len(ship.ship.unplaced) == 8 and ship.feasible() and not ship.dirty
        run(ship, "empty 0140202", "place A1 0020202", "fill")
        assert (
            not ship.ship.unplaced and ship.feasible() and "0140202" not in (at(ship, "C1"), at(ship, "C2"))
        )


def test_completion_on_a_ship(small):
    assert complete_ship_line("swap A1 c", small.ship) == ["swap A1 C1", "swap A1 C2"]
    assert complete_ship_line("divert DEHAM N", small.ship) == ["divert DEHAM NLRTM"]


def test_the_rest_is_mended_when_late_cargo_has_no_room(small):
    run(small, "block 0020204", "add R 40RH 9t NLRTM reefer", "amend R imdg=3")
    assert "repair rest" in refused(small, "repair")
    assert "R left without a slot" in run(small, "repair rest").message
    assert small.ship.unplaced == ["R"] and not any(each.broken for each in small.ship.locations)


def test_a_load_list_is_one_step_and_its_record_notices_a_changed_file(small):
    Path("late.csv").write_text("Container,Type,Weight,POD\nL1,40HC,9t,NLRTM\nL2,40HC,9t,SEGOT\n")
    outcome = run(small, "load late.csv")
    assert (outcome.message, small.ship.unplaced) == ("added 2 containers", ["L1", "L2"])
    assert "SEGOT" in outcome.warning and small.dirty
    assert run(small, "undo", outcome.recorded).ship == outcome.ship
    Path("late.csv").write_text("Container,Type,Weight,POD\nL3,40HC,9t,NLRTM\n")
    with pytest.raises(InputError, match="has changed"):
        small.apply(outcome.recorded)
