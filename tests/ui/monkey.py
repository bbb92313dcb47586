"""Presses seeded random keys, and checks after each burst that the screen tells the truth."""

import random

from engines.checker import is_valid_plan
from engines.ship.where import where
from engines.solving.budget import Budget
from stowtui.configurator.ship.asking import faults
from stowtui.ui.keymap import ACTIONS
from tests.ui.driving import typed

# The key for find is a slash, with which a file name typed at a prompt could leave the folder.
_NEVER = ("quit", "find")
_USUAL = ["enter", "enter", "enter", "escape", "up", "down", "left", "right", "n", "m", "u", "v", ">"]
_TEXTS = ("20", "0", "1.1", "none", "9" * 30, "-1", "[b]箱", "40HC", "lift all", "redo", "fill", "out.csv")
_SIZES = ((80, 24), (80, 24), (140, 45), (40, 12), (20, 6), (1, 1), (200, 3), (5, 60))


async def play(user, seed, bursts, without=()):
    keys = [action.keys[0] for action in ACTIONS if action.name not in (*_NEVER, *without)]
    rng = random.Random(seed)
    for _ in range(bursts):
        chance = rng.random()
        if chance < 0.04:
            await user.resize(*rng.choice(_SIZES), answers=False)
        elif chance < 0.1:
            await user.click(*map(rng.randrange, user.app.size), answers=False)
        elif chance < 0.2:
            user.send(*rng.choice([[], [":"]]), *typed(rng.choice(_TEXTS)), "enter")
        else:
            user.send(*(rng.choice(rng.choice([keys, _USUAL])) for _ in range(rng.choice([1, 1, 2, 6]))))
        await user.settle(answers=False)
        _check(user)
    await user.resize(80, 24, answers=False)
    user.send(*["escape"] * 4)
    await user.settle(answers=False)


def _check_ship(page):
    ship, lookout = page.ship, page.lookout
    assert ship is page.workspace.ship
    assert not lookout.trouble
    if lookout.inspection:
        assert lookout.inspection.ship is ship
        assert lookout.inspection.faults == len(faults(ship))
    if carry := lookout.carry:
        found = where(ship, carry.name, Budget())
        assert set(carry.best) == {*found.free, *found.swap}


def _check(user):
    assert user.screen.replace("\n", "").isprintable()
    assert "the search failed" not in user.words
    if user.ship_page:
        _check_ship(user.ship_page)
    if user.page not in user.app.screen_stack:
        return
    page, state = user.page, user.state
    assert not page.search.trouble
    assert state.partial_plan is page.configurator.state.partial_plan
    assert page.hand is None or page.hand in state.unplaced
    assert page.search.moving is None or page.search.moving in state.placed
    if state.complete:
        assert is_valid_plan(state.problem, {**state.placed, **state.forced})
