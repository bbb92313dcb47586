"""Runs cases side by side, leaving out those that the results file already has."""

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import replace
from multiprocessing.connection import wait

from stowtui.bench.cases import Case
from stowtui.bench.record import Record
from stowtui.bench.store import Store
from stowtui.bench.worker import Worker

_POLL_SECONDS = 0.5

OnProgress = Callable[[int, int, str], None]
"""Takes the number finished, the number in all, and the name of one under way."""


def run_cases(cases: Sequence[Case], jobs: int, store: Store, on_progress: OnProgress) -> list[Record]:
    """A record for each case, in order."""
    keys = [case.key for case in cases]
    known = store.records
    records = {n: replace(known[key], name=cases[n].name) for n, key in enumerate(keys) if key in known}
    waiting = deque(number for number in range(len(cases)) if number not in records)
    running: dict[int, Worker] = {}
    try:
        while waiting or running:
            while waiting and len(running) < jobs:
                number = waiting.popleft()
                running[number] = Worker(cases[number])
            on_progress(len(records), len(cases), cases[min(running)].name)
            wait([worker.connection for worker in running.values()], _POLL_SECONDS)
            for number, worker in list(running.items()):
                if worker.poll():
                    running.pop(number).close()
                    records[number] = worker.record
                    store.add(keys[number], worker.record)
    finally:
        for worker in running.values():
            worker.close()
    return [records[number] for number in range(len(cases))]
