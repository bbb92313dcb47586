"""The ship's screens: from the side, in a bay, carrying, previewing and finding."""

import threading
from dataclasses import replace
from pathlib import Path

import pytest
from textual import events

from engines.ship import ShipStep, moving, repairing
from engines.ship.where import where
from engines.solving.budget import Budget
from stowtui.cli.options import Reading
from stowtui.document import SourceFile
from stowtui.examples import example_path
from stowtui.formats import read_document, write_document
from stowtui.ui.ship import lookout
from tests.ui.driving import typed, using
from tests.ui.locations import write_ship

VESSEL = Reading(vessel=[example_path("vessel.staf")], ports="NLRTM,DEHAM,PLGDN")
FORTY = "EXMU1007523"
"""On top of a stack in bay 02."""


def vessel(**options):
    return using("vessel", reading=VESSEL, **options)


async def paste(user, opening_key, text):
    """Quicker than typing it."""
    user.send(opening_key)
    user.app.post_message(events.Paste(text))
    await user.press("enter")


def places(user):
    ship = user.workspace.ship
    return {name: ship.spot_of(name) for location in ship.locations for name in location.plan}


async def test_the_ship_is_not_called_valid_before_it_is_checked(monkeypatch):
    checked, inspect = threading.Event(), lookout.inspect
    monkeypatch.setattr(lookout, "inspect", lambda *ships: checked.wait() and inspect(*ships))
    async with vessel(answers=False) as user:
        try:
            assert "checking…" in user.screen
            assert "valid" not in user.screen
        finally:
            checked.set()
        await user.settle()
        assert user.screen.splitlines()[0].endswith("valid")


async def test_the_cursor_reaches_every_container_of_a_bay_across_its_locations():
    async with vessel() as user:
        await user.press("end", "enter")
        page, seen = user.ship_page, set()
        bay = page.views.cursor.bay(page.marks)
        for level in range(len(bay.levels)):
            for action in ["page_down"] * 2 + ["up"] * level + ["first"]:
                page.steer(action)
            for _ in range(2 * len(bay.rows)):
                seen.add(page.occupant)
                page.steer("right")
        assert len(bay.locations) > 2
        assert seen - {None} == {name for location in bay.locations for name in location.plan}
        await user.press("<", "z")
        assert user.page.configurator.name.lstrip("D").startswith("06")


async def test_a_carried_container_has_exactly_its_slots_marked_and_goes_to_another_bay():
    async with vessel() as user:
        before = places(user)
        await paste(user, "/", FORTY)
        await user.press("enter")
        page, found = user.ship_page, where(user.workspace.ship, FORTY, Budget())
        for sign, spots in (("+", found.free), ("s", found.swap)):
            slots = ((at.name, slot) for at in page.ship.locations for slot in at.problem.slots)
            assert {spot for spot in slots if page.marks.of(spot[0]).sign(spot[1]) == sign} == set(spots)
        assert f"{len(found.free)} free slots, {len(found.swap)} swaps" in user.words
        far = next(spot for spot in found.free if spot.location != "02")
        await paste(user, "g", page.ship.label(far))
        await user.press("enter")
        assert f"From {page.ship.label(before[FORTY])}" in user.screen
        assert f"To {page.ship.label(far)}" in user.screen
        assert "1 move, the fewest possible; 0 already on board Shift" in user.words
        await user.press("escape")
        assert places(user) == before
        await user.press("enter", "enter")
        assert places(user) == {**before, FORTY: far}
        assert " aft " in user.screen.splitlines()[0]
        await user.press("v")
        assert "edits" in user.screen
        await user.press("u")
        assert places(user) == before
        assert "shift" not in user.screen


async def test_a_slot_beyond_one_step_is_answered_under_the_cursor():
    async with vessel() as user:
        await paste(user, "/", FORTY)
        await user.press("enter")
        page, signs = user.ship_page, set()
        for label in ("0020210", "0020108", "0020104", "0020202"):
            await paste(user, "g", label)
            step = moving.move(page.ship, {FORTY: page.target}, Budget())
            sign = page.marks.of("02").sign(page.target.slot)
            assert sign in ("+sm" if step.feasible else "x")
            assert step.cause[:40] in user.words
            signs.add(sign)
        assert {"m", "x"} <= signs
        await user.press("enter")
        assert "cannot move to 0020202" in user.words


async def test_a_preview_can_be_accepted_while_it_still_improves(monkeypatch):
    move = moving.move

    def never_proven(ship, pinned, budget, seed=0, on_update=None):
        on_update(step := replace(move(ship, pinned, budget), minimal=False))
        budget.cancel.wait()
        return step

    monkeypatch.setattr(moving, "move", never_proven)
    monkeypatch.setattr("stowtui.ui.ship.page.PATIENCE", -1)
    async with vessel() as user:
        user.send(":", *typed(f"move {FORTY} 0020310"), "enter")
        await user.until(lambda: user.ship_page.proposal and user.ship_page.proposal.outcome)
        assert "looking for fewer" in user.screen
        await user.press("enter")
        assert user.workspace.position(places(user)[FORTY]) == "0020310"


async def test_a_late_dangerous_container_is_offered_the_deck_with_a_caution():
    async with vessel() as user:
        await paste(user, ":", "cancel EXMU1288061")
        await paste(user, ":", "add EXMU9999990 40HC 5t NLRTM imdg 9")
        await user.press("escape", "]")
        assert {spot.location[0] for spot in user.ship_page.lookout.carry.best} == {"D"}
        await user.press("enter")
        assert "a screening by class, not a clearance" in user.words
        await user.press("enter")
        assert not user.workspace.ship.unplaced
        assert user.ship_page.occupant == "EXMU9999990"
        assert "◆" in user.screen


async def test_a_breach_is_marked_listed_gone_to_and_repaired():
    async with vessel() as user:
        await paste(user, ":", "port EXMU1037390 PLGDN")
        await user.press("escape", "end")
        assert "1 breach" in user.screen.splitlines()[0]
        await user.press("b", *"nosuch", "escape")
        await paste(user, "b", "overstow")
        assert user.ship_page.occupant == "EXMU1037390"
        await user.press("R", "enter")
        assert user.screen.splitlines()[0].endswith("valid")


async def test_repair_offers_to_mend_the_rest():
    async with vessel() as user:
        for line in ("weight EXMU1238250 900t", "port EXMU1037390 PLGDN"):
            await paste(user, ":", line)
            await user.press("escape")
        await user.press("R")
        assert "Mend the rest?" in user.screen
        await user.press("y", "enter")
        assert [at.name for at in user.workspace.ship.locations if at.broken] == ["10-1"]


async def test_find_and_carry_lead_out_of_a_location():
    async with vessel() as user:
        on_deck = next(name for name, spot in places(user).items() if spot.location.startswith("D"))
        await paste(user, "/", FORTY)
        await user.press("z")
        assert user.page.occupant == FORTY
        await user.press("C")
        assert user.ship_page.lookout.carry.name == FORTY
        await user.press("escape", "z")
        await paste(user, "/", on_deck)
        assert user.ship_page.occupant == on_deck


@pytest.mark.parametrize(
    ("keys", "wanted"),
    [
        (["r"], lambda c: c.reefer),
        (["p", *"DEHAM", "enter"], lambda c: c.port == 1),
        (["w", *"10-12", "enter"], lambda c: 10e6 <= c.weight <= 12e6),
        (["o", "enter"], lambda c: c.operator == "EXM"),
        (["d"], lambda c: c.hazards),
    ],
)
async def test_a_highlight_is_stepped_through(keys, wanted):
    async with vessel(ascii=True) as user:
        names = {c.id for at in user.workspace.ship.locations for c in at.problem.containers if wanted(c)}
        await user.press("H", *keys)
        assert f": {len(names)} on board" in user.words
        seen = set()
        for _ in names:
            await user.ship_page.action_next_slot()
            seen.add(user.ship_page.occupant)
        assert seen == names != set()


async def test_a_ship_script_is_stepped_through_and_its_work_comes_back():
    Path("ship.stow").write_text(f"move {FORTY} 0020310\nundo\nadd X1 40HC 5t NLRTM\nfill\n", "utf-8")
    async with vessel(script=Path("ship.stow")) as user:
        before = places(user)
        await user.press(".")
        moved = places(user)
        assert moved != before
        await user.press(".", ".", ".")
        assert "X1" in places(user)
        await user.press(",", ",", ",")
        assert places(user) == moved
        await user.press(".", ".", ".")
        done = places(user)
    async with vessel() as user:
        await user.press("enter")
        assert places(user) == done
        assert "unsaved" in user.screen


async def test_a_large_ship_scrolls_to_its_last_bay_and_cell(tmp_path):
    async with using(
        write_ship(tmp_path / "wide.edi", bays=27, rows=26, tiers=2), reading=Reading(ports="NLRTM,DEHAM")
    ) as user:
        assert "►" in user.screen
        await user.press("end", "enter", "end", "pagedown", "pagedown")
        assert "◄" in user.screen
        assert "1062502" in user.screen
        assert "<" in user.screen.split("Ports")[0]


async def test_a_location_tells_of_a_breach_that_it_shares_with_another():
    async with vessel() as user:
        await paste(user, ":", "port EXMU1288061 PLGDN")
        await user.press("escape")
        await paste(user, "/", "EXMU1288061")
        await user.press("z")
        assert "complete and valid" not in user.words
        await user.press("b")
        assert "must be lifted at NLRTM" in user.words


async def test_dangerous_goods_too_close_are_marked_and_listed_with_a_caution():
    async with vessel() as user:
        for line in ("relax segregation", "cancel EXMU1288061", "cancel EXMU1320564"):
            await paste(user, ":", line)
        for name, label, slot in (("A1", "3", "0100182"), ("B1", "5.1", "0100382")):
            await paste(user, ":", f"add {name} 40HC 5t NLRTM imdg {label}")
            await user.press("escape")
            await paste(user, ":", f"place {name} {slot}")
            await user.press("escape")
        await paste(user, ":", "enforce segregation")
        await user.press("escape")
        await paste(user, "b", "segregation")
        assert user.ship_page.occupant in ("A1", "B1")
        assert user.ship_page.marks.of("D10").flags("A1").startswith("!◆")
        assert "A screening by class, not a clearance: " in user.words


async def test_a_long_repair_leaves_the_cursor_free_and_can_be_cancelled(monkeypatch):
    def endless(ship, budget, *_):
        budget.cancel.wait()
        return ShipStep(None, ship)

    monkeypatch.setattr(repairing, "repair", endless)
    async with vessel() as user:
        page = user.ship_page
        user.send("R", "right")
        await user.until(lambda: page.views.cursor.bay_number(page.marks) == 1)
        assert "esc cancels" in user.screen
        await user.press("escape")
        assert "Cancelled" in user.screen
        assert not user.workspace.dirty


async def test_locations_without_bay_numbers_open_on_the_table_and_can_be_drawn(tmp_path):
    one = read_document(example_path("figure4"))
    (location,) = one.locations
    others = tuple(replace(c, id=f"{c.id}b") for c in location.problem.containers)
    second = replace(location, name="second", problem=replace(location.problem, containers=others))
    write_document(replace(one, locations=(location, second), source=SourceFile()), tmp_path / "two.toml")
    async with using(tmp_path / "two.toml") as user:
        assert "3 to place" in user.screen
        await user.press("v", "]", "enter", "enter")
        assert len(user.workspace.ship.unplaced) == 5
        await user.press("f", "enter")
        assert user.screen.splitlines()[0].endswith("valid")


async def test_clicks_choose_a_bay_and_then_a_container():
    def where_is(text):
        return next((row.index(text), y) for y, row in enumerate(user.screen.splitlines()) if text in row)

    async with vessel() as user:
        for _ in range(2):
            await user.click(*where_is("BBBBBBCCCCCC"))
        assert user.screen.startswith(" Bay 06")
        name = next(name for name, spot in places(user).items() if spot.location == "D06")
        await user.click(*where_is(name))
        assert user.ship_page.occupant == name
