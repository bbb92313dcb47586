"""What only a real process shows."""

import json
import os
import signal
import subprocess
import sys
from subprocess import PIPE

STOWTUI = [sys.executable, "-m", "stowtui"]


def driven():
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"}
    return subprocess.Popen(
        [*STOWTUI, "replay", "figure4", "-", "--json"],
        stdin=PIPE,
        stdout=PIPE,
        stderr=PIPE,
        text=True,
        bufsize=1,
        env=environment,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


def modules_after(*arguments):
    code = "import atexit, sys, stowtui.cli; atexit.register(lambda: print(*sys.modules)); stowtui.cli.main()"
    result = subprocess.run(
        [sys.executable, "-c", code, *arguments], capture_output=True, text=True, check=True
    )
    return set(result.stdout.splitlines()[-1].split())


def test_standard_input_is_answered_line_by_line():
    with driven() as process:
        assert json.loads(process.stdout.readline())["placed"] == {}
        for line, ok in (("place C1 1.1", False), ("nonsense", False), ("place C1 2.1", True)):
            print(line, file=process.stdin)
            assert json.loads(process.stdout.readline())["ok"] is ok
        process.stdin.close()
        assert process.wait() == 2


def test_ctrl_c_gives_no_traceback():
    with driven() as process:
        process.stdout.readline()
        process.send_signal(signal.SIGINT)
        assert (process.wait(), process.stderr.read().strip()) == (130, "")


def test_a_closed_pipe_gives_no_traceback():
    with driven() as process:
        process.stdout.close()
        process.stdin.close()
        assert process.stderr.read() == ""


def test_a_closed_standard_input_is_an_empty_script():
    result = subprocess.run(
        [*STOWTUI, "replay", "correct", "-"], capture_output=True, preexec_fn=lambda: os.close(0)
    )
    assert (result.returncode, result.stderr) == (0, b"")


def test_the_core_imports_no_textual():
    modules = modules_after("replay", "figure4", "figure4.stow")
    assert "stowtui.configurator" in modules and "textual" not in modules


def test_help_imports_nothing_heavy():
    assert not modules_after("--help") & {"numpy", "rich", "textual", "ortools", "dd", "pysat", "openpyxl"}


def test_the_shell_completes_commands_and_choices():
    def completions(line):
        words = {
            "COMP_WORDS": line,
            "COMP_CWORD": str(len(line.split()) - 1),
            "_STOWTUI_COMPLETE": "complete_bash",
        }
        return subprocess.run(STOWTUI, env=os.environ | words, capture_output=True, text=True).stdout.split()

    assert completions("stowtui rep") == ["replay", "repair"]
    assert completions("stowtui figure4 --engine s") == ["sat", "smt"]
