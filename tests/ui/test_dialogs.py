from engines.problem import Slot
from tests.ui.driving import typed, using
from tests.ui.locations import write_large


async def click_on(user, text):
    y, row = next((y, row) for y, row in enumerate(user.screen.splitlines()) if text in row)
    await user.click(row.index(text), y)


async def test_the_mouse_works_tables_lists_menus_and_answers():
    async with using() as user:
        await click_on(user, "figure4")
        await click_on(user, "figure4")
        await click_on(user, "30.0t")
        assert user.page.in_list
        await user.press("escape", "d")
        await click_on(user, "is blocked")
        assert any(map(user.state.problem.is_blocked, (Slot(0, 0), Slot(1, 0))))
        await user.press("?")
        await user.resize(140, 24)
        await user.click(0, 0)
        assert "Legend" not in user.screen
        await user.press("q")
        await click_on(user, "esc stay")
        assert "Quit?" not in user.screen


async def test_a_prompt_recalls_and_replaces_its_proposal():
    async with using("figure4") as user:
        await user.press(":", *typed("place C1 2.1"), "enter", "u", ":", "up", "backspace", "2", "enter")
        assert user.state.placed == {"C1": Slot(1, 1)}
        await user.press("S", "a", "home", "b")
        assert user.screen.splitlines()[-1] == " Save as ba"


async def test_long_texts_and_lists_scroll_and_stay_in_ascii_without_colour(monkeypatch, tmp_path):
    monkeypatch.setenv("TERM", "vt100")
    async with using(write_large(tmp_path / "large.toml"), ascii=True) as user:
        for keys, shown in ((["?", "end"], "Quit"), (["escape", "/", *["pagedown"] * 3], "> TEST0000040")):
            await user.press(*keys)
            assert shown in user.screen
            assert user.screen.isascii()
            styles = [segment.style for strip in user.strips for segment in strip if segment.style]
            assert not any(style.color or style.bgcolor for style in styles)
        assert any(
            segment.style.reverse for strip in user.strips for segment in strip if "0000040" in segment.text
        )
        await user.press("escape", "tab", "end")
        assert "Placed 140" in user.screen.splitlines()[1]
        assert f">  {user.page.cargo.rows[-1].members[0]}" in user.screen
