"""Measures the interface on a pseudo-terminal of 80x24: python -m tests.tools.measure_terminal [--json]

The location has 10 stacks, 13 tiers and 140 containers. While keys are timed, its weight limits are
tight, and an engine that finds its answer starts again, so that it is always busy.
"""

import json
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from tests.ui.locations import write_large
from tests.ui.terminal_process import TerminalProcess

ROUND_TRIP = "kkkkllllllhhhhhhjjjj"
QUIET_SECONDS = 0.12
IDLE_SECONDS = 3
STARTS = 5


def spread(values):
    ordered = sorted(values)
    figures = statistics.median(ordered), ordered[int(0.95 * (len(ordered) - 1))], ordered[-1]
    return {"count": len(ordered), **dict(zip(("median", "p95", "max"), map(round, figures), strict=True))}


def help_time():
    started = time.perf_counter()
    subprocess.run([sys.executable, "-m", "stowtui", "--help"], check=True, capture_output=True)
    return 1000 * (time.perf_counter() - started)


def first_screen_time(path):
    started = time.perf_counter()
    with TerminalProcess(path, "--empty") as terminal:
        while b"quit" not in terminal.output:
            assert terminal.read(30), terminal.text
        return 1000 * (time.perf_counter() - started)


def bytes_for(terminal, keys):
    counts = []
    for key in keys:
        terminal.type(key)
        counts.append(len(terminal.read(1) + terminal.read_until_quiet(QUIET_SECONDS)))
    return counts


def traffic(path):
    with TerminalProcess(path, "--empty") as terminal:
        terminal.expect(" ms")
        terminal.type("\r" * 60)
        terminal.expect("60/140")
        terminal.read_until_quiet(1)
        results = {"bytes for a placement": spread(bytes_for(terminal, "\r" * 10))}
        results["bytes for a cursor key in the grid"] = spread(bytes_for(terminal, ROUND_TRIP * 2))
        bytes_for(terminal, "\t")
        results["bytes for a cursor key in the list"] = spread(bytes_for(terminal, "j" * 12 + "k" * 12))
        results[f"bytes in {IDLE_SECONDS} s idle"] = spread([len(terminal.read_until_quiet(IDLE_SECONDS))])
        return results


def busy_latency(path, engine):
    """From a cursor key to the redrawn cursor."""
    rng, times = random.Random(0), []
    options = "--empty", "--engine", engine, "--budget", "600", "--no-cache"
    with TerminalProcess(path, *options, module="tests.ui.endless") as terminal:
        terminal.expect("quit")
        terminal.type("k")
        terminal.expect("\n 1.2")
        for key in "lh" * 25:
            time.sleep(rng.uniform(0.03, 0.08))
            terminal.read_until_quiet(0)
            before, started = cursor_name(terminal), time.perf_counter()
            terminal.type(key)
            while True:
                assert terminal.read(30), terminal.text
                arrived = time.perf_counter()
                if cursor_name(terminal) != before:
                    break
            assert "thinking" in terminal.text, terminal.text
            times.append(1000 * (arrived - started))
    return times


def cursor_name(terminal):
    return terminal.text.split("\n")[-4].split()[:1]


def main():
    with tempfile.TemporaryDirectory() as folder:
        for kind in ("CACHE", "CONFIG", "STATE"):
            os.environ[f"XDG_{kind}_HOME"] = f"{folder}/{kind}"
        usual = write_large(Path(folder, "usual.toml"))
        # An installed copy has its bytecode; a checkout may not, until it has run once.
        os.environ["PYTHONPYCACHEPREFIX"] = f"{folder}/bytecode"
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        first_screen_time(usual)
        tight = write_large(Path(folder, "tight.toml"), spare_tonnes=1)
        results = {
            "ms for --help": spread([help_time() for _ in range(STARTS)]),
            "ms to the first screen": spread([first_screen_time(usual) for _ in range(STARTS)]),
            **traffic(usual),
        }
        for engine in ("auto", "sat", "bdd"):
            results[f"ms from key to screen, {engine} busy"] = spread(busy_latency(tight, engine))
    if "--json" in sys.argv:
        print(json.dumps(results, indent=2))
        return
    print("| measure | samples | median | p95 | max |\n|---|---|---|---|---|")
    for name, figures in results.items():
        print(f"| {name} | {' | '.join(map(str, figures.values()))} |")


if __name__ == "__main__":
    main()
