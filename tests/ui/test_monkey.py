from pathlib import Path

import pytest

from stowtui.cli.options import Reading
from stowtui.configurator import Configurator
from stowtui.examples import example_named
from tests.ui.driving import using
from tests.ui.monkey import play


def work_in(user):
    return [(at.problem, at.plan, at.kept_empty) for at in user.workspace.current().locations]


@pytest.mark.parametrize(("name", "seed"), [("figure4", 1), ("breach", 2), ("vessel", 3), ("stow", 4)])
async def test_random_keys_leave_true_answers_and_work_that_comes_back(name, seed):
    reading = Reading().for_example(example_named(Path(name)))
    async with using(name, reading=reading, every_frame=True) as user:
        await play(user, seed, 40, without=() if name == "figure4" else ("engine",))
        await user.press("ctrl+l")
        assert user.screen.splitlines()[-1].endswith("q quit"), user.screen
        if user.ship_page:
            await user.press("z")
        await user.enter(":", "limit 1 777t")  # in case the last keys saved
        shown, work = user.state, work_in(user)
    if shown.decided and not shown.complete:
        with Configurator(shown.location, user.workspace.settings) as fresh:
            fresh.apply(f"restricted {'on' if shown.restricted else 'off'}")
            assert fresh.examine().valid == shown.valid
    async with using(name, reading=reading) as user:
        await user.press("enter")
        assert work_in(user) == work
