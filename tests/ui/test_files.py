import shutil
from dataclasses import replace
from pathlib import Path

from engines.problem import Slot
from stowtui.cli.options import Reading
from stowtui.configurator import list_changes
from stowtui.examples import example_path
from stowtui.formats import read_document
from stowtui.vessel import rotation_of
from tests.support.tiny import figure_4
from tests.ui.driving import typed, using
from tests.ui.locations import write_location

PROFILE = Reading(vessel=[example_path("vessel.staf")])
VESSEL = replace(PROFILE, ports="NLRTM,DEHAM,PLGDN")


def own_copy(name):
    return Path(shutil.copy(example_path(name), "own" + example_path(name).suffix))


async def move_one(user):
    """Moves some unlocked container to the first other slot that it can reach."""
    for name in sorted(user.state.placed.keys() - user.state.problem.locked.keys()):
        await user.enter("/", name)
        await user.press("m", "n")
        if user.page.here != user.state.placed[name]:
            await user.press("enter", "enter")
            return
        await user.press("escape")
    raise AssertionError("nothing can move")


async def test_edits_in_two_locations_are_kept_saved_and_nothing_else_changes():
    path = own_copy("vessel")
    async with using(path, reading=VESSEL) as user:
        await user.press("T", "enter")
        await move_one(user)
        await user.press("v", "end", "enter")
        await move_one(user)
        await user.press("v", "home", "enter")
        assert user.state.can_undo
        changes = user.workspace.changes()
        await user.press("s", "enter")
    before, after = VESSEL.read(path), VESSEL.read(Path("own-edited.edi"))
    assert set(list_changes(before.locations, after.locations)) == set(changes)
    assert len({int(change.origin[:3]) // 4 for change in changes}) > 1
    assert path.read_bytes() == example_path("vessel").read_bytes()


async def test_an_area_a_rotation_and_their_edits_come_back_after_a_crash():
    path = own_copy("vessel")
    async with using(path, reading=PROFILE) as user:
        assert "Port rotation (guessed)" in user.screen
        await user.press("enter", "T", "end", "up", "up", "enter")
        await move_one(user)
        await user.press("v", "up", "space", "space", "enter")
        assert "stability" in user.screen
        assert user.state.changes == user.workspace.changes() != ()
        await user.press("L", "s", "P", "t", *typed("NLRTM,DEHAM,PLGDN,FIHEL"), "enter", "f")
        expected, name = user.workspace.current(), user.page.configurator.name
    async with using(path, reading=PROFILE) as user:
        await user.press("enter")
        assert user.page.configurator.name == name
        assert user.workspace.current().locations == expected.locations
        assert user.state.can_undo


async def test_a_guessed_rotation_is_labelled_until_it_is_set():
    async with using(own_copy("vessel"), reading=PROFILE) as user:
        first, second, *rest = rotation_of(user.workspace.document)
        await user.press("escape")
        assert "guessed order" in user.screen
        await user.press("P", "]", "enter")
        assert "guessed" not in user.screen
        assert rotation_of(user.workspace.document) == (second, first, *rest)
        await user.quit("q")


async def test_special_cargo_is_found_marked_and_unlocked_only_after_a_warning():
    path = own_copy("vessel")
    containers = (c for location in VESSEL.read(path).locations for c in location.problem.containers)
    special = next(container for container in containers if container.special)
    async with using(path, reading=VESSEL) as user:
        await user.enter("/", special.id)
        await user.press("z")
        assert ("◆" if special.hazards else "@") in user.page.marks.flags(user.page.occupant)
        await user.press("p")
        assert f"special cargo: {special.special}" in user.words
        await user.press("escape")
        assert special.id in user.state.problem.locked
        await user.press("p", "y")
        assert special.id not in user.state.problem.locked


async def test_the_input_is_overwritten_only_when_asked_and_again_if_it_changed():
    path = own_copy("figure4")
    original = path.read_bytes()
    async with using(path) as user:
        await user.press("enter")
        await user.enter("s", "./own.toml")
        assert "the file that you opened" in user.words
        await user.press("enter", "escape")
        assert path.read_bytes() == original
        await user.enter("s", "own.toml")
        await user.press("y", "u", "s")
        assert read_document(path).locations[0].plan == {}
        path.write_bytes(original + b"# someone else\n")
        await user.press("U", "s")
        assert "Someone else has changed it" in user.words


async def test_quitting_asks_and_a_failed_save_loses_nothing():
    async with using("figure4") as user:
        await user.press("enter", "q", "escape", "q", "s", *typed("missing/a.toml"), "enter")
        assert "Not saved" in user.screen
        await user.quit("s", *typed("a.toml"), "enter")
    assert read_document(Path("a.toml")).locations[0].plan == {"C1": Slot(1, 0)}
    async with using("figure4") as user:
        assert "Restore" not in user.screen


async def test_work_is_offered_until_it_is_restored_or_discarded():
    async with using("figure4") as user:
        await user.press("enter")
    for answer, offered in (("escape", True), ("d", True), ("escape", False)):
        async with using("figure4") as user:
            assert ("Restore unsaved work?" in user.screen) == offered
            await user.press(answer)
            assert not user.state.placed


async def test_work_that_no_longer_applies_is_kept():
    path = own_copy("vessel")
    async with using(path, reading=VESSEL) as user:
        await user.press("T", "end", "up", "up", "enter", "L", "e")
    async with using(path, reading=replace(VESSEL, vessel=[])) as user:
        await user.press("enter")
        assert "The journal is kept" in user.words
    async with using(path, reading=VESSEL) as user:
        await user.press("enter")
        assert user.state.unplaced


async def test_an_unwritable_journal_is_shown_and_the_work_goes_on(monkeypatch):
    Path("file").touch()
    monkeypatch.setenv("XDG_STATE_HOME", str(Path("file").resolve()))
    async with using("figure4") as user:
        await user.press("enter")
        assert "not journalled" in user.screen
        assert "C1" in user.state.placed


async def test_names_stay_text(tmp_path):
    problem = figure_4()
    containers = (replace(problem.containers[0], id="[bold]箱[/x]"), *problem.containers[1:])
    path = write_location(tmp_path / "a\x1b[2J.toml", replace(problem, containers=containers), {})
    async with using(path) as user:
        await user.press("enter")
        assert "Placed [bold]箱[/x]" in user.screen
        await user.press("q")
        assert "a?[2J.toml" in user.screen


async def test_restored_work_has_its_forced_containers_in_every_location():
    async with using("vessel", reading=VESSEL) as user:
        await user.press("T", "enter", "x")
        while not user.state.complete:  # until the one taken out has no other slot
            await user.enter(":", f"empty {user.state.valid[user.page.hand][-1]}")
        assert user.state.forced
        await user.press("v", "down", "enter", "p")
    async with using("vessel", reading=VESSEL) as user:
        await user.press("enter")
        await user.press("s", "enter")
        assert "Saved vessel-edited.edi." in user.words


async def test_undo_and_redo_go_to_the_location_of_the_step_and_say_so():
    async with using("vessel", reading=VESSEL) as user:
        await user.press("T", "enter")
        before = dict(user.state.placed)
        await move_one(user)
        after = dict(user.state.placed)
        for key, word, plan in (("u", "undone", before), ("U", "redone", after)):
            await user.press("v", "end", "enter", key)
            assert (user.page.configurator.name, user.state.placed) == ("02", plan)
            assert before[user.page.occupant] != after[user.page.occupant]
            assert f"In 02: {word}" in user.words


async def test_a_new_rotation_keeps_the_history_and_can_be_undone():
    async with using("vessel", reading=VESSEL) as user:
        await user.press("T", "enter", "p", "P", "]", "enter")
        assert user.state.problem.ports[:2] == ("DEHAM", "NLRTM")
        await user.press("u")
        assert "Ports A NLRTM > B DEHAM" in user.screen
        await user.press("u")
        assert not user.workspace.dirty
