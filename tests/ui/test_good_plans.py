import pytest

from engines.quality import cheapest
from stowtui.configurator import Settings
from tests.ui.driving import using


@pytest.mark.parametrize("restricted", [False, True])
async def test_enter_alone_stows_as_well_as_fill(restricted):
    async with using("stow", settings=Settings(restricted=restricted, seconds=120)) as user:
        await user.press("f")
        assert "the lowest possible" in user.words
        filled = user.state.cost
        await user.press("u")
        for _ in user.state.unplaced:
            if not user.state.complete:
                await user.press("enter")
        assert user.state.complete
        assert user.state.cost.total == filled.total
        await user.press("left")
        assert f"Cost {filled.total}: {filled.stack_ports} ports in" in user.words


async def test_a_long_fill_is_watched_and_escape_keeps_its_plan(monkeypatch):
    def held_up(_, budget):
        budget.cancel.wait(120)

    async with using("stow") as user:
        monkeypatch.setattr(cheapest._CheapestSearch, "_follow_patterns", held_up)
        user.send("f")
        await user.until(lambda: "keeps this plan" in user.app.busy)
        draft = user.page.search.draft
        assert f"So far, {draft.cost}" in user.words
        assert user.page.marks.plan == draft.plan
        await user.press("escape")
        assert user.state.complete
        assert user.state.cost.total <= draft.cost.total
        assert "not proven the lowest" in user.words
