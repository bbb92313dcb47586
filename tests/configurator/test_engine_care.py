"""How the configurator treats its engine: what it asks, what it spares it, and what if it fails."""

import threading
from pathlib import Path

import pytest

from engines.errors import EngineGaveUp, EngineUnavailable
from engines.problem import Slot
from engines.solving.domains import Domains
from engines.solving.options import EngineOptions
from engines.solving.protocol import Completion
from engines.solving.registry import create_engine
from stowtui import Budget, Status
from tests.support.tiny import figure_4

FULL = {"C1": Slot(1, 0), "C2": Slot(0, 0), "C3": Slot(0, 1)}


class Watch:
    """Logs the calls to real engines, and replaces those named in `instead`."""

    def __init__(self):
        self.calls, self.instead = [], {}

    def create(self, space, options):
        self.calls.append(("create", options.engine))
        engine = self.instead.get("create", create_engine)(space, options)
        return Watched(engine, self)

    def count(self, name):
        return sum(call[0] == name for call in self.calls)


class Watched:
    def __init__(self, engine, watch):
        self.engine, self.watch, self.space, self.label = engine, watch, engine.space, engine.label

    def __getattr__(self, name):
        def call(*arguments):
            self.watch.calls.append((name, *arguments))
            return self.watch.instead.get(name, getattr(self.engine, name))(*arguments)

        return call


@pytest.fixture
def watch(monkeypatch):
    watch = Watch()
    monkeypatch.setattr("stowtui.configurator.engine_pool.create_engine", watch.create)
    return watch


def raising(error):
    def fail(*_):
        raise error

    return fail


def test_a_complete_plan_is_answered_without_an_engine_and_hinted_later(opened, watch):
    configurator = opened(figure_4(), FULL)
    assert configurator.examine().complete
    assert configurator.run("limit 1 1t").ok and configurator.state.feasible is False
    assert watch.calls == []
    configurator.run("undo")
    configurator.run("remove C3")
    assert [call[1] for call in watch.calls if call[0] == "hint"] == [
        configurator.state.partial_plan.prepared.filling(FULL)
    ]


def test_a_plan_that_a_disruption_broke_is_not_hinted(opened, watch):
    configurator = opened(figure_4(), FULL)
    configurator.run("unplug 2.1")
    assert configurator.run("lift all").ok and configurator.state.feasible
    assert watch.count("hint") == 0


def test_a_placement_decides_its_own_pair_only(opened, watch):
    assert opened(figure_4()).apply("place C2 2.2").ok
    assert [call[2].sum() for call in watch.calls if call[0] == "examine"] == [1]


def test_the_focus_is_answered_first(opened, watch):
    updates = []
    state = opened("stow", engine="sat").examine(focus="C15", on_update=updates.append)
    first = next(call[2] for call in watch.calls if call[0] == "examine")
    assert first.any(axis=0).nonzero()[0].tolist() == [state.space.class_of["C15"]]
    assert updates[0].valid["C15"] == state.valid["C15"] != ()


def test_undo_and_redo_are_answered_from_memory_and_the_engine_is_kept(opened, watch):
    configurator = opened(figure_4())
    configurator.examine()
    for line in ("place C1 2.1", "limit 1 99t", "limit 1 none"):
        configurator.run(line)
    assert watch.count("create") == 2
    watch.calls.clear()
    for line in ("undo", "undo", "undo", "redo", "redo"):
        assert configurator.run(line).ok and configurator.state.decided
    assert watch.calls == []


def test_a_time_out_is_neither_a_yes_nor_a_no(opened, watch):
    configurator = opened(figure_4())
    watch.instead["examine"] = lambda choices, *_: Domains.initial(configurator.state.space, choices)
    watch.instead["complete"] = lambda *_: Completion(None)
    for line in ("place C2 2.2", "empty 1.2", "fill", "arrange C2=2.2"):
        assert configurator.run(line).status is Status.UNDECIDED
    state = configurator.state
    assert (state.placed, state.feasible, state.valid["C1"], state.forced) == ({}, None, (), {})
    assert state.undecided["C1"] == (Slot(1, 0), Slot(1, 1))
    watch.instead.clear()
    assert configurator.idle(Budget(60)).decided


def test_an_engine_that_dies_is_reported_and_restarted(opened, watch):
    configurator = opened(figure_4())
    configurator.apply("place C1 2.1")
    watch.instead["examine"] = lambda *_: raising(RuntimeError("lost"))(watch.instead.clear())
    state = configurator.examine()
    assert "restarted" in state.notice and "lost" in state.notice
    assert "RuntimeError: lost" in Path(state.notice.rpartition(" is in ")[2]).read_text()
    assert (state.decided, state.placed, watch.count("create")) == (True, {"C1": Slot(1, 0)}, 2)


def test_a_death_in_the_middle_of_a_command_is_reported_until_the_next(opened, watch):
    configurator = opened(figure_4())
    watch.instead["complete"] = lambda *_: raising(EngineGaveUp("killed"))(watch.instead.clear())
    assert configurator.run("fill").ok and "killed" in configurator.state.notice
    assert configurator.run("undo").ok and configurator.state.notice == ""


def test_a_plan_that_fails_the_checker_is_never_taken(opened, watch):
    configurator = opened(figure_4())
    floating = configurator.state.partial_plan.prepared.filling(FULL | {"C1": Slot(1, 1)})
    watch.instead["complete"] = lambda *_: Completion(True, floating)
    outcome = configurator.apply("fill")
    assert (outcome.status, configurator.state.placed) == (Status.UNDECIDED, {})
    assert "checker" in outcome.message


def test_a_compile_that_hit_its_cap_is_not_repeated_but_a_cancelled_one_is(opened, watch):
    configurator, cancel = opened(figure_4()), threading.Event()
    watch.instead["prepare"] = raising(EngineGaveUp("too large: try --groups"))
    cancel.set()
    assert configurator.examine(Budget(60, cancel)).notice == ""
    assert configurator.examine().feasible is None
    assert "try --groups" in configurator.apply("place C2 2.2").message
    assert watch.count("prepare") == 2


def test_switching_engines_keeps_the_history(opened, watch):
    configurator = opened(figure_4())
    configurator.run("place C1 2.1")
    configurator.use_engine(EngineOptions("bdd"))
    assert configurator.examine().plan_count == 4
    watch.instead["create"] = raising(EngineUnavailable("not installed"))
    with pytest.raises(EngineUnavailable):
        configurator.use_engine(EngineOptions("smt"))
    assert configurator.run("undo").ok and configurator.state.plan_count == 6
