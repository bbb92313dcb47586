"""Caps, cancelling, and the life and death of the child process."""

import os
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import psutil
import pytest

from engines.bdd import create
from engines.errors import EngineGaveUp, EngineOutOfMemory, EngineUnavailable
from engines.problem import Rules, Slot
from engines.rules.space import Space
from engines.solving.budget import Budget
from engines.solving.options import EngineOptions
from tests.support.bdd import ends, examined, hopeless, prepared, workers
from tests.support.tiny import figure_4

SPACE = Space(figure_4())
REEFER_LOW = {SPACE.number[Slot(1, 0)]: SPACE.class_of["C1"]}
REEFER_HIGH = {SPACE.number[Slot(1, 1)]: SPACE.class_of["C1"]}

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux")

# No main guard, as people write scripts.
SCRIPT = """
import sys
from engines.rules.space import Space
from tests.support.bdd import examined, prepared
from tests.support.tiny import figure_4
engine = prepared(Space(figure_4())).thing
print(engine.label, examined(engine, {}).plan_count, flush=True)
sys.stdin.read()
"""


def start_script(folder, *search_path):
    (folder / "script.py").write_text(SCRIPT)
    path = os.pathsep.join(map(str, (*search_path, Path(__file__).parents[2])))
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    environment = os.environ | {"PYTHONPATH": path}
    return subprocess.Popen([sys.executable, "script.py"], cwd=folder, env=environment, text=True, **pipes)


def test_an_overstow_allowance_is_refused():
    with pytest.raises(EngineUnavailable, match="--engine auto"):
        create(Space(replace(figure_4(), rules=Rules(max_overstows=1))), EngineOptions("bdd"))


def test_progress_rises_and_stays_within_bounds():
    shares = []
    with closing(create(SPACE, EngineOptions("bdd"))) as engine:
        engine.prepare(Budget.unlimited(), lambda doing, share: shares.append(share))
    assert len(set(shares)) > 3
    assert shares == sorted(shares) and shares[0] == 0 and shares[-1] <= 1


def test_the_time_cap_names_what_to_try_and_leaves_no_process():
    with pytest.raises(EngineGaveUp, match=r"cap of 0\.1 s: try --engine auto.*--groups.*--compile-seconds"):
        prepared(hopeless(), compile_seconds=0.1)
    assert not workers()


@on_linux
def test_the_memory_cap_names_what_to_try():
    with pytest.raises(EngineOutOfMemory, match=r"cap of 20 MB: try --engine auto.*--compile-megabytes"):
        prepared(hopeless(), compile_megabytes=20)
    assert not workers()


def test_a_compile_is_cancelled_from_another_thread():
    budget = Budget.unlimited()
    threading.Timer(0.2, budget.cancel.set).start()
    with pytest.raises(EngineGaveUp, match="cancelled"):
        create(hopeless(), EngineOptions("bdd")).prepare(budget)
    assert not workers()


def test_a_child_that_dies_is_reported_and_restarted_without_a_compile():
    with prepared(SPACE) as engine:
        for worker in workers():
            worker.kill()
        with pytest.raises(EngineGaveUp, match="died"):
            examined(engine, REEFER_LOW)
        doings = []
        engine.prepare(Budget.unlimited(), lambda doing, share: doings.append(doing))
        assert doings == ["loading the diagrams"]
        assert examined(engine, REEFER_LOW).plan_count == 4


def test_a_stuck_child_costs_one_step_its_budget_and_is_then_replaced():
    with prepared(SPACE) as engine:
        stuck = workers()
        for worker in stuck:
            worker.suspend()
        domains = engine.examine(REEFER_LOW, SPACE.allowed, Budget(0.1))
        assert domains.feasible is None and domains.undecided.any() and domains.plan_count is None
        assert examined(engine, REEFER_HIGH).plan_count == 2
        assert examined(engine, REEFER_LOW).plan_count == 4
        assert not all(worker.is_running() for worker in stuck)


def test_a_late_answer_is_not_taken_for_the_next_one():
    with prepared(SPACE) as engine:
        (worker,) = workers()
        worker.suspend()
        assert engine.complete(REEFER_LOW, Budget(0.05)).feasible is None
        worker.resume()
        assert examined(engine, REEFER_HIGH).plan_count == 2


def test_the_child_outlives_the_thread_that_prepared_it_but_not_the_engine():
    with ThreadPoolExecutor(1) as pool:
        preparing = pool.submit(prepared, SPACE)
    with preparing.result() as engine:
        assert examined(engine, REEFER_LOW).plan_count == 4
        (worker,) = workers()
    assert ends(worker)


@on_linux
def test_a_child_that_cannot_react_still_dies_with_a_killed_parent(tmp_path):
    with start_script(tmp_path) as parent:
        assert parent.stdout.readline().endswith(" 6\n")
        (worker,) = workers(parent.pid)
        worker.suspend()
        parent.kill()
    try:
        assert ends(worker)
    finally:
        if worker.is_running() and worker.status() != psutil.STATUS_ZOMBIE:
            worker.kill()


def test_without_cudd_a_script_works_says_so_and_leaves_nothing(tmp_path, tmp_path_factory):
    site = tmp_path_factory.mktemp("site")
    (site / "sitecustomize.py").write_text("import sys\nsys.modules['dd.cudd'] = None\n")
    with start_script(tmp_path, site) as parent:
        assert parent.stdout.readline() == "bdd (pure Python) 6\n"
        (worker,) = workers(parent.pid)
        assert parent.communicate("") == ("", "")
    assert parent.returncode == 0
    assert ends(worker)
    assert [path.name for path in tmp_path.iterdir()] == ["script.py"]
