"""Stops a solver call that has released the GIL once its budget is spent or cancelled."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from engines.solving.budget import Budget

_POLL_SECONDS = 0.01


@contextmanager
def interrupting(budget: Budget, interrupt: Callable[[], object]) -> Iterator[None]:
    finished = threading.Event()

    def watch() -> None:
        # It keeps calling, because a solver that has not started yet forgets an interrupt.
        while not finished.wait(_POLL_SECONDS):
            if budget.spent:
                interrupt()

    watcher = threading.Thread(target=watch, name="solver-watchdog", daemon=True)
    watcher.start()
    try:
        yield
    finally:
        finished.set()
        watcher.join()
