"""What must stay readable in any window, and with any names."""

from pathlib import Path

import pytest
from rich.cells import cell_len
from textual import events
from textual.strip import Strip

from engines.correction import Reach
from engines.problem import HULL, Cell, Container, Problem, Slot, Stack
from stowtui.ui.location.cells import CellPainter
from tests.ui.driving import using
from tests.ui.locations import TONNE, write_location


def write_small(names=("C1", "C2"), ports=("NLRTM",), hull=0, plan=None):
    containers = tuple(Container(name, 40, 2591, (10 + n) * TONNE, 0) for n, name in enumerate(names))
    return write_location(
        Path("small.toml"),
        Problem((Stack((HULL,) * hull + (Cell(),) * 2),) * 2, containers, ports),
        plan or {},
    )


async def test_a_low_window_keeps_the_grid_and_the_keys():
    async with using("correct", size=(60, 10)) as user:
        assert ">C" in user.screen
        assert "q quit" in user.screen


async def test_a_grid_that_takes_all_the_room_still_has_a_legend():
    async with using("correct", size=(80, 18)) as user:
        await user.press("m")
        assert "s swap" in user.screen


async def test_tiers_of_bare_hull_take_no_room():
    async with using(write_small(hull=2)) as user:
        assert "▒" not in user.screen
        await user.click(6, 2)
        assert user.page.here == Slot(0, 3)


async def test_odd_names_stay_text_keep_their_ends_and_come_back():
    names = ("[red]" + "箱" * 13 + "1", 'a b#"c\x1b[31m')
    path = write_small(names, ("[/]上海港口",), plan={names[0]: Slot(0, 0), names[1]: Slot(1, 0)})
    async with using(path, size=(132, 40)) as user:
        assert "箱1│" in user.screen
        assert "\x1b" not in user.screen
        assert max(map(cell_len, user.screen.splitlines())) <= 132
        await user.press("x", "right", "x")
    async with using(path) as user:
        await user.press("enter")
        assert not user.state.placed


async def test_pasted_text_is_never_keys_and_loses_its_control_characters():
    async with using("figure4") as user:
        user.app.post_message(events.Paste("f"))
        await user.press("S")
        assert not user.state.placed
        user.app.post_message(events.Paste("a\0b.toml\n"))
        await user.press("enter")
    assert Path("a?b.toml").exists()


async def test_moving_gives_the_direct_cause_at_the_cursor():
    async with using("correct") as user:
        await user.enter("g", "0140102")
        await user.press("m", "pageup")
        assert "Impossible:" in user.words
        assert "plug" in user.screen.splitlines()[-2]


async def test_a_disruption_says_what_was_done_and_what_to_do_next():
    async with using("correct") as user:
        await user.enter(":", "unplug 0140102")
        assert "Press R to repair" in user.screen.splitlines()[-2]


async def test_an_explanation_does_not_hold_up_a_script():
    Path("asks.stow").write_text("unplug 0140102\nwhy\nrepair\n")
    async with using("correct", script=Path("asks.stow")) as user:
        await user.press(".", ".", ".")
        assert "3/3" in user.screen
        assert user.state.complete


async def test_a_list_without_positions_says_how_to_stow_it():
    async with using("cargo.csv") as user:
        assert "open the ship's plan and press M l" in user.words
        assert "valid" not in user.screen


@pytest.mark.parametrize("moved", ["0130202", "0140002"])
async def test_every_slot_in_reach_is_marked_even_under_a_container_of_the_other_length(moved):
    async with using("correct") as user:
        await user.enter("g", moved)
        await user.press("m")
        marks = user.page.marks
        painter = CellPainter(marks, user.app.colours, 9)
        in_reach = [slot for slot, reach in marks.reach.items() if reach is Reach.MORE]
        covered = [slot for slot in in_reach if marks.occupant(slot) and slot not in marks.occupants]
        assert covered
        for slot in covered:
            assert "m" in Strip(painter.cell(slot.stack, slot.tier, 0, None)).text
