"""The interface while an engine is held up, fails or runs out of time."""

import threading

import pytest

from engines.problem import Slot
from engines.solving.domains import Domains
from engines.solving.protocol import Completion
from engines.solving.registry import create_engine
from stowtui.configurator import Verdict
from tests.ui.driving import using


class Gate:
    """Stands between the configurator and each real engine."""

    def __init__(self):
        self.opened = threading.Event()
        self.wanted = []
        self.failures = 0

    def passes(self, budget):
        if self.failures:
            self.failures -= 1
            raise RuntimeError("out of order")
        while not self.opened.wait(0.005):
            if budget.spent:
                return False
        return True


class HeldEngine:
    def __init__(self, engine, gate):
        self._engine, self._gate = engine, gate

    def __getattr__(self, name):
        return getattr(self._engine, name)

    def examine(self, choices, wanted, budget, on_update=None):
        self._gate.wanted.append(wanted)
        if not self._gate.passes(budget):
            return Domains.initial(self.space, choices)
        return self._engine.examine(choices, wanted, budget, on_update)

    def complete(self, choices, budget):
        return self._engine.complete(choices, budget) if self._gate.passes(budget) else Completion(None)


@pytest.fixture
def gate(monkeypatch):
    gate = Gate()
    monkeypatch.setattr(
        "stowtui.configurator.engine_pool.create_engine",
        lambda space, options: HeldEngine(create_engine(space, options), gate),
    )
    return gate


async def test_undecided_shows_the_cursor_moves_and_its_slot_is_asked_first(gate):
    async with using("figure4", answers=False) as user:
        assert "thinking" in user.screen
        assert "?*" in user.screen
        user.send("up")
        await user.until(lambda: user.page.here == Slot(1, 1))
        await user.settle(answers=False)
        gate.wanted.clear()
        user.send("left")
        await user.settle(answers=False)
        gate.opened.set()
        await user.settle()
        asked_alone = [wanted.any(axis=1).nonzero()[0].tolist() for wanted in gate.wanted]
        assert [user.state.space.number[Slot(0, 1)]] in asked_alone
        assert "?*" not in user.screen


async def test_choosing_an_undecided_slot_decides_it_first(gate):
    async with using("figure4", answers=False) as user:
        user.send("enter", "enter")
        await user.until(lambda: user.app.busy)
        assert not user.state.placed
        gate.opened.set()
        await user.settle()
        assert len(user.state.placed) == 2


async def test_a_slow_search_names_the_key_that_cancels_it(gate):
    async with using("figure4", answers=False) as user:
        user.send("f")
        await user.until(lambda: user.app.busy)
        assert "esc cancels" in user.screen
        user.send("up")
        await user.until(lambda: user.page.here == Slot(1, 1))
        user.send("escape")
        await user.settle(answers=False)
        assert "Cancelled while still undecided" in user.screen
        assert not user.state.placed


async def test_an_old_answer_is_not_shown_for_a_new_plan(gate):
    gate.opened.set()
    async with using("figure4") as user:
        assert user.state.verdict("C3", Slot(0, 1)) is Verdict.VALID
        gate.opened.clear()
        user.send("enter")
        await user.settle(answers=False)
        assert user.page.hand == "C3"
        assert user.page.marks.sign(Slot(0, 1)) == "?"


async def test_quitting_does_not_wait_for_a_search(gate):
    async with using("figure4", answers=False) as user:
        await user.quit("f", "q")
        assert not gate.opened.is_set()


async def test_an_engine_that_dies_is_reported_and_restarted(gate):
    gate.opened.set()
    async with using("figure4") as user:
        gate.failures = 1
        await user.press("enter")
        assert "restarted" in user.words
        assert user.state.decided
        assert "C1" in user.state.placed
