"""The real program in processes that lack the calls which only Unix has."""

import ast
import json
import os
import re
import subprocess
import sys
import termios
from pathlib import Path

import pytest

from tests.ui.terminal_process import PATIENCE, TerminalProcess

ROOT = Path(__file__).parents[2]
CASES = ROOT / "tests" / "cases"
ENVIRON = {"PYTHONPATH": os.pathsep.join(map(str, (Path(__file__).with_name("without_unix"), ROOT)))}


@pytest.fixture(autouse=True)
def empty_folder(monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)


def python(*arguments, **environ):
    return subprocess.run(
        [sys.executable, *map(str, arguments)],
        env=os.environ | ENVIRON | environ,
        capture_output=True,
        encoding="latin-1",
        timeout=PATIENCE,
        check=False,
    )


def journals():
    return list(Path(os.environ["XDG_STATE_HOME"]).glob("stowtui/journal/*"))


def test_the_interface_journals_recovers_and_restores_the_terminal():
    with TerminalProcess("figure4", **ENVIRON) as first:
        first.expect("0/3 placed")
        first.type("\r")
        first.expect("1/3 placed")
        with TerminalProcess("figure4", **ENVIRON) as second:
            second.expect("still open")
        first.hang_up()
        assert first.exit_status() != 0
    with TerminalProcess("figure4", **ENVIRON) as terminal:
        terminal.expect("1 unsaved command")
        assert "still open" not in terminal.text
        terminal.type("\r")
        terminal.expect("1/3 placed")
        assert not termios.tcgetattr(terminal.master)[3] & termios.ECHO
        terminal.type("qy")
        assert terminal.exit_status() == 0
        assert termios.tcgetattr(terminal.master)[3] & termios.ECHO
        assert b"\x1b[?1049l" in terminal.output
    assert journals() == []


def test_saving_over_a_file_on_a_console_with_a_legacy_code_page():
    for _ in range(2):
        done = python("-m", "stowtui", "convert", CASES / "base.edi", "Ōsaka.edi", PYTHONIOENCODING="cp437")
        assert done.returncode == 0, done.stderr
    assert Path("Ōsaka.edi").read_bytes() == (CASES / "base.edi").read_bytes()


def test_a_file_that_is_open_elsewhere_is_kept_and_named():
    Path("plan.csv").write_text("old")
    script = "import pathlib, stowtui.formats.files as f; p = pathlib.Path('plan.csv'); held = p.open()\n"
    done = python("-c", script + "f.write_atomically(p, b'new')")
    assert "cannot write plan.csv: it is open in another program" in done.stderr
    assert [(path.name, path.read_text()) for path in Path().iterdir()] == [("plan.csv", "old")]


@pytest.mark.parametrize("platform", ["linux", "win32"])
def test_a_log_has_one_owner_at_a_time(platform):
    Path("log.999999999-0.lock").touch()  # left by a process that has died
    script = f"""if True:
        import contextlib, pathlib, sys
        from stowtui.journal.log import Log, in_use
        sys.platform, path = {platform!r}, pathlib.Path("log")
        log = Log(path, create=True)
        with contextlib.suppress(BlockingIOError):
            print(Log(path))
        print(in_use(path))
        log.close()
        print(in_use(path))
    """
    assert python("-c", script).stdout.split() == ["True", "False"]


@pytest.mark.parametrize("engine", ["bdd", "sat"])
def test_the_engines_that_the_interface_test_leaves_out(engine):
    Path("script").write_text("fill\n")
    done = python("-m", "stowtui", "replay", "figure4", "script", "--json", "--engine", engine)
    last = json.loads(done.stdout.splitlines()[-1])
    assert (done.returncode, last["feasible"], len(last["placed"])) == (0, True, 3)


def test_the_memory_cap_ends_the_process():
    script = "import time, engines.system as s; s.MemoryCap(7).set(20); x = b'x' * 2**26; time.sleep(60)"
    assert python("-c", script).returncode == 7


def test_a_race_ends_on_time_without_a_timer():
    holes = range(1, 13)
    clauses = [[pigeon * 12 + hole for hole in holes] for pigeon in range(13)]
    clauses += [[-a * 12 - hole, -b * 12 - hole] for hole in holes for a in range(13) for b in range(a)]
    Path("hard.cnf").write_text(
        f"p cnf 156 {len(clauses)}\n" + "".join(f"{' '.join(map(str, c))} 0\n" for c in clauses)
    )
    script = (
        "import pathlib, stowtui.bench.race as r; print(r.race(pathlib.Path('hard.cnf'), 'minisat22', 0.05))"
    )
    assert python("-c", script).stdout == "None\n"


def test_a_benchmark_runs():
    done = python("-m", "stowtui", "bench", "figure4", "--json", WITH_PSUTIL="1")
    assert done.returncode == 0, done.stderr
    assert "failed" not in done.stderr


def test_only_one_module_has_calls_that_a_system_may_lack():
    unix = re.compile(
        r"(import|from) (fcntl|termios|tty|pty|resource|pwd|grp)\b|/proc/|\"fork|process_group|preexec_fn"
        r"|os\.(get\w*[ug]id|getgroups|f?chown|fchmod|setsid|killpg|fork|nice|sched_\w+|uname|sysconf|getloadavg)"
        r"|signal\.(SIG(?!INT|TERM|_)|alarm|setitimer|pthread)"
    )
    found = set()
    for path in (*(ROOT / "stowtui").rglob("*.py"), *(ROOT / "engines").rglob("*.py")):
        if unix.search(text := path.read_text("utf-8")):
            found.add(path.relative_to(ROOT).as_posix())
        for call in ast.walk(ast.parse(text)) if "_text(" in text else ():
            name = isinstance(call, ast.Call) and getattr(call.func, "attr", "")
            if name in ("read_text", "write_text"):  # Windows would use a legacy code page
                assert len(call.args) + len(call.keywords) > (name == "write_text"), path
    assert found == {"engines/system.py"}
