from pathlib import Path

import pytest

from engines.checker import is_valid_plan
from engines.errors import EngineUnavailable
from engines.problem import Part, Slot
from engines.solving.options import EngineOptions
from stowtui.configurator import Configurator, Settings, Verdict
from stowtui.examples import EXAMPLES, example_path
from stowtui.formats import read_document
from tests.support.shared_data import DATA, needs_data
from tests.ui.driving import AMPLE_SECONDS, typed, using
from tests.ui.locations import write_large


def saved(name):
    return read_document(Path(name)).locations[0]


async def test_an_example_is_stowed_from_empty_to_full_with_enter_alone():
    async with using() as user:
        await user.press(*["down"] * [example.name for example in EXAMPLES].index("stow"), "enter")
        for _ in user.state.unplaced:
            assert user.state.verdict(user.page.hand, user.page.target) is Verdict.VALID
            await user.press("enter")
        assert "The plan is complete and valid" in user.screen
        await user.press("s", "enter")
        await user.quit("q")
    location = saved("stow-edited.toml")
    assert is_valid_plan(location.problem, location.plan)


@needs_data
async def test_a_real_location_is_stowed_by_keyboard():
    async with using(
        DATA / "real" / "Instance_1_24_0_5_65_1_13_1.txt", empty=True, output=Path("a.toml")
    ) as user:
        await user.press(*["enter"] * len(user.state.unplaced), "s")
    assert is_valid_plan(saved("a.toml").problem, saved("a.toml").plan)


@pytest.mark.parametrize("engine", ["auto", "sat"])
async def test_typed_ahead_keys_do_what_they_do_one_at_a_time(engine):
    keys = [
        "enter",
        "enter",
        "n",
        "enter",
        "]",
        "enter",
        "u",
        "enter",
        "up",
        "e",
        "n",
        "enter",
        "tab",
        "down",
    ]
    keys += [
        "enter",
        "enter",
        "left",
        "x",
        "n",
        "n",
        "enter",
        ":",
        *typed("lift stack 1"),
        "enter",
        "n",
        "enter",
    ]
    settings, results = Settings(EngineOptions(engine), seconds=AMPLE_SECONDS), []
    for bursts in ([[key] for key in keys], [keys]):
        async with using("stow", settings=settings) as user:
            for burst in bursts:
                await user.press(*burst)
            results.append((user.page.configurator.recording, user.page.hand, user.page.here))
            await user.quit("q", "y")
    assert len(results[0][0]) >= 8
    assert results[0] == results[1]


async def test_a_recording_replays_to_the_same_plan():
    async with using("correct", empty=True, record=Path("run.stow")) as user:
        await user.press("enter", "enter", "n", "enter", "u", "]", "n", "enter", "f", "L", "s", "enter", "f")
        await user.enter("g", "0140102")
        await user.press("d", "p", "R", "enter")
        plan = user.state.plan
        assert user.state.complete
    with Configurator(saved(example_path("correct")), Settings(seconds=AMPLE_SECONDS)) as replay:
        lines = [line for line in Path("run.stow").read_text().splitlines() if not line.startswith("#")]
        assert all(replay.apply(line).ok for line in lines)
        assert replay.state.plan == plan


async def test_recording_can_begin_late():
    async with using("figure4") as user:
        await user.press("enter", "Q", "enter", "u")
    assert Path("figure4.stow").read_text() == "place C1 2.1\nundo\n"


async def test_a_refused_slot_shows_its_cause_and_changes_nothing():
    async with using("figure4") as user:
        await user.press("left")
        assert "plug" in user.screen.splitlines()[-3]
        await user.press("enter")
        assert "C1 cannot go in 1.1" in user.screen
        assert not user.state.placed


async def test_the_list_is_marked_for_the_slot_under_the_cursor():
    async with using("figure4") as user:
        await user.press("left")
        assert ">x 1x 40'*" in user.screen
        await user.press("tab", "down", "enter", "enter")
        assert user.state.placed == {"C3": Slot(0, 0)}


async def test_forced_containers_are_bracketed_explained_and_saved():
    async with using("figure4", output=Path("a.toml")) as user:
        await user.enter(":", "place C1 2.1")
        await user.enter(":", "place C2 1.2")
        assert "[A 30.0" in user.screen
        await user.enter("g", "1.1")
        await user.press("x")
        assert "C3 is forced, not placed" in user.screen
        await user.press("s")
    assert saved("a.toml").plan["C3"] == Slot(0, 0)


async def test_keep_empty_restricted_mode_and_the_engine_have_keys():
    async with using("figure4") as user:
        await user.press("up", "e")
        assert user.state.kept_empty == {Slot(1, 1)}
        await user.press("e", "r")
        assert user.page.marks.sign(Slot(1, 1)) == "-"
        await user.press("r", "E", "b")
        assert "bdd" in user.screen.splitlines()[0]
        assert "plans left" in user.screen


async def test_rounded_weights_are_announced():
    async with using("stow", settings=Settings(groups=12, seconds=AMPLE_SECONDS)) as user:
        assert "rounded +" in user.screen.splitlines()[0]


async def test_find_filter_sort_and_the_palette():
    async with using("stow") as user:
        await user.enter("/", "c15")
        assert user.page.hand == "C15"
        await user.enter("F", "20 deham")
        listed = [user.state.problem.by_id[row.members[0]] for row in user.page.cargo.rows]
        assert {(container.length, container.port) for container in listed} == {(20, 1)}
        await user.press("escape", "o")
        assert user.page.hand == max(
            user.state.unplaced, key=lambda name: user.state.problem.by_id[name].weight
        )
        await user.enter("ctrl+p", "fill")
        assert user.state.complete
        await user.press("ctrl+p", *typed("fill"))
        assert "nothing matches" in user.screen


async def test_the_command_line_completes_and_keeps_a_bad_line():
    async with using("figure4") as user:
        await user.press(":", *typed("plca"), "enter")
        assert "There is no command 'plca'" in user.screen
        await user.press("backspace", "backspace", "a", "tab", *typed("C1 "), "tab", "tab", "enter")
        assert user.state.placed == {"C1": Slot(1, 0)}
        await user.enter(":", "remove C9")
        assert "no container C9" in user.screen


async def test_a_script_is_stepped_forwards_and_back():
    Path("a.stow").write_text("place C1 2.1\nundo\n# a comment\nplace C1 2.2\nrestricted on\nplace C1 1.1\n")
    async with using("figure4", script=Path("a.stow")) as user:
        seen = []
        for _ in range(4):
            seen.append((dict(user.state.placed), user.state.restricted))
            await user.press(".")
        await user.press(".")
        assert "Line 6" in user.screen
        for expected in reversed(seen):
            await user.press(",")
            assert (user.state.placed, user.state.restricted) == expected


async def test_the_mouse_places():
    async with using("figure4") as user:
        await user.click(35, 2)
        assert (user.page.here, user.state.placed) == (Slot(1, 1), {})
        await user.click(35, 2)
        assert user.state.placed == {"C1": Slot(1, 1)}


async def test_a_small_window_scrolls_with_its_headers_and_any_size_draws(tmp_path):
    async with using(write_large(tmp_path / "large.toml"), size=(60, 16)) as user:
        await user.press("end", "pageup")
        assert user.page.here == Slot(9, 12, Part.FORTY)
        assert "◄" in user.screen.splitlines()[1]
        assert " 10" in user.screen.splitlines()[1]
        assert user.screen.splitlines()[2].startswith(" 13")
        for keys in (["?"], ["escape", "/"], ["escape", ":"], ["escape", "P"], ["escape"]):
            for size in ((1, 1), (12, 4), (200, 60)):
                await user.resize(*size)
            await user.press(*keys)
        assert "TEST0000140" in user.screen


async def test_an_engine_that_is_not_installed_says_so_and_the_old_one_stays(monkeypatch):
    def refuse(space, options):
        raise EngineUnavailable("install the smt extra")

    async with using("figure4") as user:
        await user.press("enter")
        monkeypatch.setattr("stowtui.configurator.engine_pool.create_engine", refuse)
        await user.press("E", "m")
        assert "Install the smt extra" in user.screen
        await user.press("f")
        assert user.state.complete
