from pathlib import Path

import pytest

from engines.quality import cheapest
from stowtui.cli.options import Reading
from stowtui.configurator import Settings
from stowtui.examples import example_named
from tests.ui.driving import using


def held_up(_, budget):
    budget.cancel.wait(120)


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


@pytest.mark.parametrize("keys", [("escape", "enter"), ("enter",)])
async def test_a_ships_fill_is_previewed_with_its_cost_while_it_improves(keys, monkeypatch):
    monkeypatch.setattr("stowtui.ui.ship.page.PATIENCE", -1)
    async with using("vessel", reading=Reading().for_example(example_named(Path("vessel")))) as user:
        stored = user.workspace.ship.cost
        assert f"cost {stored.total} " in user.screen.splitlines()[0]
        await user.press("T")
        assert stored.parts in user.words
        await user.enter(":", "lift all")
        monkeypatch.setattr(cheapest._CheapestSearch, "_follow_patterns", held_up)
        user.send("f")
        await user.until(lambda: user.ship_page.proposal and user.ship_page.proposal.outcome)
        assert "looking for a cheaper plan" in user.words
        assert f"Cost {stored.total} (+" in user.words
        for key in keys:
            assert user.workspace.ship.unplaced
            await user.press(key)
        assert not user.workspace.ship.unplaced
        assert user.workspace.ship.cost.total == stored.total
        assert "not proven the lowest" in user.words
