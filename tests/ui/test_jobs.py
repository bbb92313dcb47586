"""The day's jobs, on the bundled ship. Each test presses every key that its job takes."""

from dataclasses import replace
from pathlib import Path

from textual.events import Paste

from engines.problem import SetPoint
from stowtui.cli.options import Reading
from stowtui.configurator.ship.asking import faults
from stowtui.examples import example_named, example_path
from stowtui.formats import read_document
from stowtui.formats.baplie.header_segments import stated_header
from stowtui.formats.baplie.message import parse_message
from tests.ui.driving import using

SHIP = Reading().for_example(example_named(Path("ship")))
ARRIVED_BROKEN = {"06-1", "22-2"}
REEFER, LATE = "QXAU3108581", "QXBU5958832"


def ship(reading=SHIP):
    return using("ship", reading=reading)


def answer(text):
    """Pasted, which takes one round of drawing."""
    return [Paste(text), "enter"]


def broken(user):
    return {name for finding in faults(user.workspace.ship) for name in finding.locations}


def position(user, name):
    return user.workspace.position(user.workspace.ship.spot_of(name))


def container(user, name):
    return user.workspace.ship.find(name)[0]


async def test_two_containers_swap_by_parts_of_their_numbers():
    async with ship() as user:
        names = "QXAU3963426", "QXAU1806644"
        before = [position(user, name) for name in names]
        await user.press("M", "s", *answer("3963426x"))
        assert "nothing matches" in user.screen
        await user.press("backspace", "enter", *answer("1806644"))
        assert not user.workspace.dirty
        await user.press("enter")
        assert [position(user, name) for name in names] == before[::-1]
        assert user.ship_page.occupant == names[0]


async def test_a_late_container_is_checked_as_it_is_typed_and_gets_the_best_slot():
    async with ship() as user:
        await user.press("M", "a")
        for text, fault in (
            (REEFER.lower(), "already a container QXAU3108581, in 0180682"),
            ("QXBU5958833", "check digit would be 2"),
            ("qxbu 595883 2", "Type, weight, port"),
            ("40HC 18t", "like 40HC 18.4t ESALG"),
            ("41ZZ 18t NL", "'41ZZ' is not a 20', 40' or 45' type"),
            ("40HC 950 NL", "could be kilograms or tonnes"),
            ("40HC 184t NL", "is the weight right?"),
            ("40HC 18t USNYC", "M r adds a call"),
            ("40HC 18t NL cold", "'cold' is not understood"),
        ):
            await user.press("ctrl+u", *answer(text))
            assert fault in user.words
            assert not user.workspace.dirty
        await user.press("ctrl+u", *answer("40HC 18.4 t nl vgm"))
        best = user.ship_page.lookout.carry.best[0]
        await user.press("enter")
        assert user.workspace.ship.spot_of(LATE) == best
        assert (container(user, LATE).weight, container(user, LATE).vgm) == (18_400_000, True)
        assert broken(user) == ARRIVED_BROKEN


async def test_a_late_reefer_makes_others_move_and_dangerous_goods_stay_in_hand_after_esc():
    async with ship() as user:
        await user.press("M", "a", *answer("R1"), *answer("40RH 19t DEHAM -18C"))
        assert "R1 has no free slot: others must move." in user.words
        await user.press("enter", "M", "a", *answer("D1"), *answer("40HC 9t NLRTM class 9 below"))
        assert "not a clearance" in user.words
        await user.press("enter", "escape")
        assert (container(user, "R1").reefer, container(user, "R1").set_point) == (True, SetPoint(-18))
        assert (container(user, "D1").hazards[0].imdg_class, container(user, "D1").deck_only) == ("9", False)
        assert user.workspace.ship.unplaced == [user.ship_page.lookout.carry.name] == ["D1"]


async def test_without_a_profile_a_late_container_points_to_that_job():
    async with ship(replace(SHIP, vessel=None)) as user:
        await user.press("M", "a", *answer(LATE), *answer("40HC 18.4t NLRTM"))
        assert "M v loads the ship's profile" in user.words
        await user.press("escape", "M", "v", *answer("nowhere.staf"))
        assert "There is no file nowhere.staf" in user.words
        Path("Own profile.staf").write_bytes(example_path("ship.staf").read_bytes())
        await user.press("ctrl+u", "o", "tab", "enter")
        assert "2 breaches in 06-1, 22-2: b lists, R repairs, M t tolerates" in user.words
        await user.press("f", "enter")
        assert not user.workspace.ship.unplaced


async def test_a_dead_plug_is_repaired_and_the_breaches_of_arrival_are_left():
    async with ship() as user:
        await user.press("M", "p", *answer("0180682"), "escape")
        assert "Not repaired; u takes it back" in user.words
        assert broken(user) == ARRIVED_BROKEN | {"D18-1"}
        await user.press("u", "M", "p", *answer("8581"))
        assert "It leaves 1 breach in D18-1: enter accepts this repair." in user.words
        await user.press("enter")
        assert position(user, REEFER) != "0180682"
        assert broken(user) == ARRIVED_BROKEN


async def test_files_of_weights_and_of_cancellations():
    Path("vgm.csv").write_text(f"Container,VGM (kg),Shipper\n{REEFER},19000,Someone\nNOBODY,9000,Else\n")
    Path("gone.txt").write_text("QXAU1458256\n")
    async with ship() as user:
        count = user.workspace.document.container_count
        await user.press("M", "u", "v", "tab", "enter")
        assert "not on the ship, and skipped: NOBODY" in user.words
        await user.press("enter")
        assert (container(user, REEFER).weight, container(user, REEFER).vgm) == (19_000_000, True)
        await user.press("i")
        assert "Ignored: Shipper" in user.words
        await user.press("escape", "M", "u", *answer("gone.txt"), "escape")
        assert user.workspace.document.container_count == count
        await user.press("enter", "y")
        assert user.workspace.document.container_count == count - 1


async def test_one_container_gets_a_vgm_a_set_point_a_class_and_leave_to_go_below():
    async with ship() as user:
        await user.press("M", "e", *answer(REEFER), "w", *answer("19200 kg vgm"))
        await user.press("M", "e", "enter", "r", *answer("warm"))
        assert "Set point of" in user.screen
        await user.press("ctrl+u", *answer("4C"), "M", "e", "enter", "g", *answer("9"), "escape")
        await user.press("M", "e", *answer(REEFER), "h")
        edited = container(user, REEFER)
        assert (edited.weight, edited.vgm, edited.set_point) == (19_200_000, True, SetPoint(4))
        assert (edited.hazards[0].imdg_class, edited.deck_only) == ("9", False)
        assert "document of compliance" in user.words


async def test_a_skipped_port_goes_to_the_next_call():
    async with ship() as user:
        await user.press("M", "k", *answer("fr"), "enter")
        assert user.workspace.ship.ports == ("ESALG", "NLRTM", "DEHAM", "PLGDN")
        assert "from FRLEH to NLRTM" in user.words


async def test_a_load_list_is_given_slots():
    async with ship() as user:
        count = user.workspace.document.container_count
        await user.press("M", "l", *answer("ship-late.csv"))
        assert user.workspace.ship.unplaced
        await user.press("enter")
        assert user.workspace.document.container_count > count
        assert not user.workspace.ship.unplaced


async def test_the_breaches_of_arrival_are_tolerated_and_the_cargo_on_board_is_locked():
    async with ship() as user:
        await user.press("M", "t")
        assert "Tolerate 2 breaches?" in user.screen
        await user.press("enter", "M", "o", "enter")
        assert not broken(user)
        problems = [location.problem for location in user.workspace.ship.locations]
        assert all(c.id in p.locked for p in problems for c in p.containers if c.load_port != "LKCMB")
        name = next(
            name
            for name, c in user.workspace.ship.by_name["D10-1"].problem.by_id.items()
            if c.load_port == "SGSIN" and not c.special
        )
        await user.press("M", "s", *answer(name), *answer("QXAU1958098"))
        assert f"{name} is locked." in user.words


async def test_the_differences_of_a_final_plan_are_listed_and_stepped_through():
    async with ship() as user:
        await user.press("M", "c", *answer("ship.edi"))
        assert "ship.edi agrees with this plan" in user.words
        await user.press("M", "c", *answer("ship-final.edi"))
        assert "8 differences in ship-final.edi" in user.words
        await user.press("enter")
        notes, seen = user.ship_page.highlight.notes, set()
        for _ in notes:
            await user.press("n")
            seen.add(name := user.ship_page.occupant)
            assert notes[name][1:] in user.words
        assert seen == notes.keys()
        assert not user.workspace.dirty


async def test_the_work_order_is_written_and_saving_names_where_the_breaches_are():
    async with ship() as user:
        await user.press("M", "p", *answer("0180682"), "enter", "M", "w", "t", "enter")
        assert REEFER in Path("ship-changes.txt").read_text("utf-8")
        await user.press("z", "S", *answer("saved.toml"))
        assert "Saved saved.toml. It has 2 breaches in 06-1 and 22-2 (overstow, weight)." in user.words
        assert "complete and valid" not in user.words


async def test_a_new_baplie_asks_for_its_header_once():
    Path("plan.csv").write_text(
        "Container,Type,Weight (kg),POD,Position\nABCU1234560,45G1,9000,NLRTM,0140102\n"
    )
    async with using("plan.csv") as user:
        await user.press("escape", "S", *answer("out.edi"), "escape")
        assert "Not saved." in user.screen
        await user.press("S", *answer("out.edi"), *answer("Own Ship"), *answer("far too long a sign"))
        assert "a BAPLIE holds 9" in user.words
        await user.press("ctrl+u", *answer("9V1234"), *["enter"] * 8)
        assert "until you give them: voyage, carrier's code" in user.words
        await user.press("escape", "s")
        assert "Saved out.edi." in user.words
    header = stated_header(parse_message(Path("out.edi").read_bytes()))
    assert (header.ship, header.call_sign, header.next_port) == ("OWN SHIP", "9V1234", "NLRTM")
    assert read_document("out.edi").container_count == 1


async def test_the_rotation_is_asked_for_below_the_picture():
    async with ship(replace(SHIP, ports=None)) as user:
        assert "Port rotation (guessed)" in user.screen
        covered = user.screen.splitlines()
        await user.press("escape")
        assert covered[:-4] == user.screen.splitlines()[:-4]


async def test_a_job_from_a_single_location_comes_back_to_it():
    async with using("correct") as user:
        await user.press("M", "escape")
        assert user.ship_page is None
        await user.press("M", "p", *answer("0140102"), "enter")
        assert user.ship_page is None
        assert "Repaired the plan with 2 moves" in user.words
        assert user.state.complete


async def test_a_failed_repair_is_not_advised_again():
    async with using("figure4") as user:
        await user.press("W", "W", *answer("1"))
        assert "Press R to repair" in user.words
        await user.press("R")
        assert "The plan cannot be repaired: whatever is moved, " in user.words
        await user.press("escape", "left")
        assert "No repair exists" in user.words
        assert "R repair" not in user.words
        assert "R to repair" not in user.words


async def test_a_change_that_cannot_be_repaired_stays_and_says_how_to_take_it_back():
    async with ship() as user:
        await user.press("M", "e", *answer(REEFER), "w", *answer("99t"), "escape", "escape")
        assert container(user, REEFER).weight == 99_000_000
        await user.press("left")
        assert "M t tolerates them" in user.words
        assert "looks for a repair" not in user.words
