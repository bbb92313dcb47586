"""Locations and checks for the tests of the BDD engine."""

import random
import time
from contextlib import closing

import psutil

from engines.bdd import create
from engines.problem import Cell, Container, Problem, Stack
from engines.rules.space import Space
from engines.solving.budget import Budget
from engines.solving.options import EngineOptions
from tests.support.tiny import TONNE


def prepared(space, **options):
    engine = create(space, EngineOptions("bdd", **options))
    engine.prepare(Budget.unlimited())
    return closing(engine)


def examined(engine, choices):
    return engine.examine(choices, engine.space.allowed, Budget.unlimited())


def hopeless():
    """Eighty weights, exact to the gram, under limits that bind: no compile of it ends."""
    rng = random.Random(0)
    containers = tuple(
        Container(f"C{n}", 40, 2590, rng.randrange(5 * TONNE, 30 * TONNE), 0) for n in range(80)
    )
    return Space(Problem((Stack((Cell(),) * 11, 190 * TONNE),) * 8, containers, ("A",)))


def workers(parent=None):
    """The BDD processes of a process."""
    found = []
    for child in psutil.Process(parent).children():
        try:
            if any("engines.bdd.worker" in word for word in child.cmdline()):
                found.append(child)
        except psutil.NoSuchProcess:
            continue
    return found


def ends(process, seconds=60):
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        try:
            if process.status() == psutil.STATUS_ZOMBIE:
                return True
        except psutil.NoSuchProcess:
            return True
        time.sleep(0.01)
    return False
