"""The real program on a pseudo-terminal."""

import os
import re
import signal
import time
from pathlib import Path

import psutil
import pytest

import stowtui
from tests.ui.locations import write_large
from tests.ui.terminal_process import PATIENCE, TerminalProcess

ENDLESS = "tests.ui.endless"
ENDINGS = {
    "hang-up": lambda terminal: terminal.hang_up(),
    "kill -9": lambda terminal: terminal.process.kill(),
    "kill": lambda terminal: terminal.process.terminate(),
    "quit": lambda terminal: terminal.type("q"),
}


@pytest.mark.parametrize("ending", ["hang-up", "kill -9", "kill"])
def test_work_and_its_undo_history_come_back(ending):
    with TerminalProcess("figure4") as terminal:
        terminal.type("\r\ru")
        terminal.expect("Undone")
        ENDINGS[ending](terminal)
        assert terminal.exit_status() != 0
    with TerminalProcess("figure4") as terminal:
        terminal.expect("3 unsaved commands")
        terminal.type("\r")
        terminal.expect("1/3 placed")
        terminal.type("U")
        terminal.expect("2/3 placed")
        terminal.type("uu")
        terminal.expect("0/3 placed")
        terminal.type("qy")
        assert terminal.exit_status() == 0


def test_work_comes_back_while_the_old_run_still_waits_behind_a_dead_link():
    with TerminalProcess("figure4") as stranded:
        stranded.type("\r")
        stranded.expect("1/3 placed")
        with TerminalProcess("figure4") as terminal:
            terminal.expect("still open")
            terminal.type("\r")
            terminal.expect("1/3 placed")
            terminal.type("u")
            terminal.expect("0/3 placed")


@pytest.mark.parametrize("ending", ["quit", "hang-up", "kill -9"])
def test_no_child_outlives_an_end_in_mid_compile(ending):
    path = write_large(Path("tight.toml"), spare_tonnes=1)
    options = "--empty", "--engine", "bdd", "--compile-megabytes", "1000"
    with TerminalProcess(path, *options, module=ENDLESS) as terminal:
        terminal.expect("thinking")
        deadline = time.monotonic() + PATIENCE
        while not (children := terminal.children()):
            assert time.monotonic() < deadline, terminal.text
            terminal.read(0.05)
        ENDINGS[ending](terminal)
        assert (terminal.exit_status() == 0) == (ending == "quit")
        while any(map(is_running, children)):
            assert time.monotonic() < deadline
            psutil.wait_procs(children, 0.1)


def is_running(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def test_quitting_in_mid_solve_restores_the_terminal():
    with TerminalProcess("stow", "--engine", "sat", "--budget", "600", module=ENDLESS) as terminal:
        terminal.type("f")
        terminal.expect("Filling")
        terminal.type("q")
        assert terminal.exit_status() == 0
        assert b"\x1b[?1049l" in terminal.output
        assert b"Traceback" not in terminal.output


def test_a_slow_link_gets_little_output_and_a_true_screen():
    with TerminalProcess(write_large(Path("large.toml"))) as terminal:
        terminal.expect(" ms")
        terminal.read_until_idle()
        for key, slot in (("k", "1.2F"), ("l", "1.2A"), ("k", "1.3 "), ("\x1b[C", "2.3 ")):
            start = len(terminal.output)
            terminal.type(key)
            terminal.expect(f"\n {slot}")
            assert len(terminal.output) - start < 2048
        terminal.read_until_idle()
        assert terminal.read_until_quiet(1) == b""
        patched = terminal.text
        terminal.screen.reset()
        terminal.type("\x0c")
        terminal.expect("quit")
        terminal.read_until_idle()  # A long frame is not painted from the top down.
        assert terminal.text == patched
        terminal.resize(140, 40)
        terminal.process.send_signal(signal.SIGWINCH)
        terminal.expect("FIHEL 2")


def test_an_old_terminal_gets_ascii_and_sixteen_colours_and_may_send_anything():
    with TerminalProcess("correct", TERM="xterm", LANG="C") as terminal:
        terminal.expect("quit")
        os.write(terminal.master, b"\xe9?\x1b:lift all\r")  # Latin-1, then escape run into the next key
        terminal.expect("Lifted")
        assert terminal.output.isascii()
        assert not re.search(rb"[34]8;[25];", terminal.output)


def test_a_menu_sends_little_for_a_cursor_key_and_nothing_at_rest():
    with TerminalProcess(write_large(Path("large.toml")), "--empty") as terminal:
        terminal.expect(" ms")
        terminal.read_until_idle()
        for key, shown, most in (("/", "> TEST0000001", 4096), ("\x1b[B", "> TEST0000002", 2048)):
            start = len(terminal.output)
            terminal.type(key)
            terminal.expect(shown)
            terminal.read_until_idle()
            assert len(terminal.output) - start < most
        assert terminal.read_until_quiet(0.8) == b""


def test_it_runs_on_the_stock_driver_without_textuals_private_parts():
    with TerminalProcess("figure4", "--ascii", module="tests.ui.stock_driver") as terminal:
        terminal.expect("quit")
        terminal.type(":place C1 2.1\r?")
        terminal.expect("+- Help")
        assert b"\x1b[0m" in terminal.output  # Our driver would have shortened it.
        assert terminal.output.isascii()
        terminal.type("qqy")
        assert terminal.exit_status() == 0


def test_only_the_driver_imports_private_parts_of_textual():
    sources = Path(stowtui.__file__).parent.rglob("*.py")
    private = re.compile(r"(from|import) textual[\w.]*\.(_|drivers)")
    assert [path.name for path in sources if private.search(path.read_text("utf-8"))] == ["driver.py"]
