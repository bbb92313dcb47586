"""Measures the interface on a pseudo-terminal of 80x24.

    python -m tests.tools.measure_terminal [--json] [--ship]

The location has 10 stacks, 13 tiers and 140 containers. While keys are timed, its weight limits are
tight, and an engine that finds its answer starts again, so that it is always busy.
The ship is full, with 8,096 containers in 23 bays of 16 rows and 22 tiers.
With --ship, only the ship is measured.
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

from tests.ui.locations import write_large, write_ship
from tests.ui.terminal_process import TerminalProcess

ROUND_TRIP = "kkkkllllllhhhhhhjjjj"
QUIET_SECONDS = 0.12
SHIP_QUIET_SECONDS = 0.8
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


def first_screen_time(path, *options):
    started = time.perf_counter()
    with TerminalProcess(path, *options) as terminal:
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


def location_figures(usual, tight):
    results = {
        "ms for --help": spread([help_time() for _ in range(STARTS)]),
        "ms to the first screen": spread([first_screen_time(usual, "--empty") for _ in range(STARTS)]),
        **traffic(usual),
    }
    for engine in ("auto", "sat", "bdd"):
        results[f"ms from key to screen, {engine} busy"] = spread(busy_latency(tight, engine))
    return results


def ship_figures(path):
    options = "--ports", "NLRTM,DEHAM"
    results = {"ms to the ship's picture": spread([first_screen_time(path, *options) for _ in range(STARTS)])}
    with TerminalProcess(path, *options) as terminal:

        def measure(what, keys):
            counts, times = [], []
            for key in keys:
                started = time.perf_counter()
                terminal.type(key)
                first = terminal.read(5)
                times.append(1000 * (time.perf_counter() - started))
                counts.append(len(first + terminal.read_until_quiet(SHIP_QUIET_SECONDS)))
            results[f"bytes for {what}"], results[f"ms for {what}"] = spread(counts), spread(times)

        terminal.expect("valid")
        terminal.read_until_quiet(2)
        measure("a cursor key from the side", "lllljlllkhhhh")
        bytes_for(terminal, "\r")
        measure("a cursor key in a bay", "kklllllhhhhhjjjjkk")
        measure("a cursor key that scrolls a bay", ["\x1b[5~", "\x1b[6~"] * 2)
        measure("a step to the next bay", ">>><<<")
        measure("picking a container up", "\r")
        measure("the next best slot", "nnnnnn")
        measure("a preview", "\r")
        measure("accepting it", "\r")
        measure("undo and redo", "uU")
        results[f"bytes in {IDLE_SECONDS} s idle on the ship"] = spread(
            [len(terminal.read_until_quiet(IDLE_SECONDS))]
        )
    return results


def main():
    with tempfile.TemporaryDirectory() as folder:
        for kind in ("CACHE", "CONFIG", "STATE"):
            os.environ[f"XDG_{kind}_HOME"] = f"{folder}/{kind}"
        usual = write_large(Path(folder, "usual.toml"))
        # An installed copy has its bytecode; a checkout may not, until it has run once.
        os.environ["PYTHONPYCACHEPREFIX"] = f"{folder}/bytecode"
        os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
        first_screen_time(usual, "--empty")
        tight = write_large(Path(folder, "tight.toml"), spare_tonnes=1)
        results = {} if "--ship" in sys.argv else location_figures(usual, tight)
        results |= ship_figures(write_ship(Path(folder, "ship.edi"), bays=23, rows=16, tiers=11))
    if "--json" in sys.argv:
        print(json.dumps(results, indent=2))
        return
    print("| measure | samples | median | p95 | max |\n|---|---|---|---|---|")
    for name, figures in results.items():
        print(f"| {name} | {' | '.join(map(str, figures.values()))} |")


if __name__ == "__main__":
    main()
