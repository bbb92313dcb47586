import csv
from pathlib import Path

from engines.problem import Slot
from tests.ui.driving import typed, using


async def test_a_broken_plan_opens_as_it_is_and_is_repaired_on_request():
    async with using("breach") as user:
        opened = dict(user.state.placed)
        assert opened == user.state.opened.plan
        assert "Breaches 3" in user.screen
        await user.press("b", "enter")
        assert user.page.here == user.state.breaches[0].slots[0]
        await user.press("R", "escape")
        assert user.state.placed == opened
        await user.press("R")
        previewed = dict(user.page.marks.plan)
        await user.press("enter")
        assert user.state.complete
        assert user.state.placed == previewed
        await user.press("u")
        assert user.state.placed == opened


async def test_a_slot_marked_as_a_swap_is_swapped_and_exported():
    async with using("correct") as user:
        await user.enter("g", "0140204")
        await user.press("m", "up")
        before, first, second = dict(user.state.placed), user.page.search.moving, user.page.occupant
        assert user.page.marks.sign(user.page.here) == "s"
        await user.press("enter", "enter", "c", "c", "enter")
        assert user.state.placed == before | {first: before[second], second: before[first]}
    rows = list(csv.reader(Path("correct-changes.csv").read_text("utf-8-sig").splitlines()))
    assert {tuple(row[:3]) for row in rows[1:]} == {
        (first, "0140204", "0140206"),
        (second, "0140206", "0140204"),
    }


async def test_an_impossible_move_gives_its_cause():
    async with using("correct") as user:
        await user.enter("g", "0140102")
        await user.press("m", "pageup")
        assert user.page.marks.sign(user.page.here) == "x"
        await user.press("enter")
        assert user.page.preview is None
        assert "plug" in user.page.message


async def test_every_disruption_is_in_the_menu_and_can_be_undone():
    async with using("figure4") as user:
        opened = user.state.problem
        await user.press("d", "p", "d", "b", "d", "l", "w", *typed("heavy"), "enter")
        assert "'heavy' is not a weight" in user.screen
        await user.press("ctrl+u", *typed("45,5"), "enter", "d", "w", *typed("12500 kg"), "enter")
        await user.press("d", "a", *typed("NEW 1"), "enter", *typed("40HC 7 a reefer"), "enter")
        await user.press("W", "H", "9", "enter", "a", "2", "enter")
        problem = user.state.problem
        assert problem.is_blocked(Slot(1, 0))
        assert not problem.has_plug(Slot(1, 0))
        assert 45_500_000 in [stack.weight_limit for stack in problem.stacks]
        assert {stack.height_limit for stack in problem.stacks} == {9000}
        assert problem.by_id["C1"].weight == 12_500_000
        assert (problem.by_id["NEW 1"].weight, problem.by_id["NEW 1"].reefer) == (7_000_000, True)
        assert problem.rules.max_overstows == 2
        await user.press("d", "c")
        assert "NEW 1" not in user.state.problem.by_id
        await user.press(*"u" * 8)
        assert user.state.problem == opened
        assert "unsaved" not in user.screen


async def test_lifting_a_port_leaves_the_others():
    async with using("correct") as user:
        await user.press("L", "B")
        problem = user.state.problem
        assert set(user.state.unplaced) == {c.id for c in problem.containers if c.port == 1}
        assert user.page.hand in user.state.unplaced


async def test_a_locked_container_stays():
    async with using("correct") as user:
        await user.press("p", "m")
        assert "is locked" in user.screen
        assert user.page.search.moving is None
        await user.press("p", "m")
        assert user.page.search.moving == user.page.occupant
