"""Real processes: killed, out of disk, without rights, and two on one file."""

import os
import signal
import subprocess
import sys
from contextlib import closing, contextmanager
from pathlib import Path

import pytest

from engines.problem.generator import generate
from stowtui.configurator import Configurator
from stowtui.document import Document, Location
from stowtui.formats import read_document, write_document
from stowtui.journal import Journal

# Runs each line that it is sent, and answers with the journal's warning.
WRITER = """
import os, resource, sys
from pathlib import Path
from stowtui.journal import Journal
path, journal = Path(sys.argv[1]), None
for line in sys.stdin:
    exec(line)
    print(journal and journal.warning, flush=True)
"""
OPEN = "journal = Journal(path)"


@pytest.fixture
def plan(tmp_path):
    problem, plan = generate(cells=8, containers=6, groups=4, seed=0)
    path = tmp_path / "bay.toml"
    write_document(Document(path, "native", (Location("1", problem, plan),), 6), path)
    return path


@contextmanager
def writer(path, death=signal.SIGKILL):
    command = [sys.executable, "-c", WRITER, path]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:

        def run(*lines):
            for line in lines:
                print(line, file=process.stdin, flush=True)
                answer = process.stdout.readline().strip()
            return answer

        try:
            yield run
        finally:
            process.send_signal(death)


def offered(path):
    with closing(Journal(path)) as journal:
        return [[entry.command for entry in recovery.entries] for recovery in journal.recoveries()]


def history(configurator):
    """Every state that redo and undo reach, and where among them it stands."""
    states = [dict(configurator.state.placed)]
    for command in ("redo", "undo"):
        while configurator.apply(command).ok:
            states.append(dict(configurator.state.placed))
    return states


@pytest.mark.parametrize("death", [signal.SIGKILL, signal.SIGTERM])
def test_the_state_and_its_undo_history_come_back_after_a_kill(plan, death):
    script = [
        "remove C1",
        "lift all",
        "fill",
        "weight C2 9t",
        "lock C3",
        "undo",
        "remove C4",
        "repair",
        "undo",
    ]
    with closing(Configurator(read_document(plan).locations[0])) as original:
        with writer(plan, death) as run:
            run(OPEN)
            for line in script:
                outcome = original.apply(line)
                assert outcome.ok, outcome.message
                assert run(f"journal.record('1', {outcome.recorded!r})") == "None"
        plan.write_text("replaced meanwhile")
        with closing(Journal(plan)) as journal:
            (recovery,) = journal.recoveries()
        with closing(Configurator(read_document(recovery.source).locations[0])) as restored:
            assert all(restored.apply(entry.command, trusted=True).ok for entry in recovery.entries)
            assert restored.state.problem == original.state.problem
            assert history(restored) == history(original)


def test_a_kill_in_mid_write_leaves_an_unbroken_run_of_commands(plan):
    flood = "[journal.record('1', str(n)) or n != 50 or print(flush=True) for n in range(10**6)]"
    with writer(plan) as run:
        run(OPEN, flood)
    (commands,) = offered(plan)
    assert len(commands) > 50
    assert commands == [str(n) for n in range(len(commands))]


@pytest.mark.parametrize("room", [0, 5000])
def test_a_full_disk_warns_and_the_journal_catches_up(plan, room):
    limit = "resource.setrlimit(resource.RLIMIT_FSIZE, ({}, resource.getrlimit(resource.RLIMIT_FSIZE)[1]))"
    with writer(plan) as run:
        assert "not journalled" in run(limit.format(room), OPEN, "journal.record('1', 'x' * 6000)")
        assert run(limit.format(10**6), "journal.record('1', 'next')") == "None"
    assert offered(plan) == [["x" * 6000, "next"]]


def test_a_read_only_state_folder_warns_and_the_work_goes_on(plan):
    Path(os.environ["XDG_STATE_HOME"]).mkdir(mode=0o500)
    with writer(plan) as run:
        # Root may write anywhere, so the writer becomes an ordinary user, keeping the input that it has read.
        run("data = path.read_bytes(); Journal._read_input = lambda _: data; os.getuid() or os.setuid(65534)")
        assert "Permission denied" in run(OPEN, "journal.record('1', 'one')")
        assert "Permission denied" in run("assert not journal.recoveries(); journal.close()")


def test_two_runs_on_one_file_keep_their_work_apart(plan):
    with writer(plan) as first, writer(plan) as second:
        first(OPEN, "journal.record('1', 'first')")
        second(OPEN, "journal.record('1', 'second')")
        with closing(Journal(plan)) as third:
            assert third.open_elsewhere()
            assert [recovery.running for recovery in third.recoveries()] == [True, True]
            first("path.write_text('saved'); journal.saved(path); journal.record('1', 'more')")
            assert third.input_changed()
    assert sorted(offered(plan)) == [["first", "more"], ["second"]]
    with closing(Journal(plan)) as later:
        assert not later.open_elsewhere()
