"""Runs each case in a process of its own: it starts cold, has its own peak memory and may crash or hang."""

import multiprocessing
import os
import threading
import time
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from importlib import import_module
from multiprocessing.connection import Connection, wait

import psutil

from engines.errors import InputError
from engines.system import kill_family, lead_family, process_context
from stowtui.bench.cases import Case
from stowtui.bench.record import FIRST, STEP, Ending, Record
from stowtui.bench.settings import MODES
from stowtui.bench.stopwatch import Sample, peak_megabytes, running_peak_megabytes
from stowtui.bench.store import Store

_POLL_SECONDS = 0.5  # how often progress is shown and hung processes are looked for
_GRACE_SECONDS = 60.0  # of silence beyond all budgets, after which a process counts as hung

OnProgress = Callable[[int, int, str], None]
"""Takes the number finished, the number in all, and the name of one under way."""


def run_cases(cases: Sequence[Case], jobs: int, store: Store, on_progress: OnProgress) -> list[Record]:
    """A record for each case, in order. Those that the store has are not measured again."""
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


class Worker:
    """The parent's side. `record` is the latest that the process has sent."""

    def __init__(self, case: Case) -> None:
        self.case = case
        self.record = case.new_record()
        context = process_context(["__main__", __name__, "stowtui.bench.walk"])
        self.connection, theirs = context.Pipe(duplex=False)
        self._process = context.Process(target=_work, args=(case, theirs))
        self._process.start()
        assert self._process.pid is not None
        self._pid = self._process.pid
        theirs.close()
        self._heard = time.monotonic()

    def poll(self) -> bool:
        """Take what has arrived, and say whether the case is over."""
        while self.connection.poll():
            try:
                self.record, finished = self.connection.recv()
            except (EOFError, OSError):
                self._process.join(_GRACE_SECONDS)
                return self._lose(Ending.FAILED, f"its process died with status {self._process.exitcode}")
            self._heard = time.monotonic()
            if finished:
                return True
        settings = self.case.settings
        if time.monotonic() - self._heard > settings.prepare_seconds + 2 * settings.budget + _GRACE_SECONDS:
            self.record.megabytes = self.record.megabytes or running_peak_megabytes(self._family())
            return self._lose(Ending.TIME, "it overran its budget and was killed")
        return False

    def close(self) -> None:
        kill_family(self._pid)
        self._process.kill()  # it may not have come to lead one
        self._process.join()
        self.connection.close()

    def _family(self) -> list[psutil.Process]:
        with suppress(psutil.NoSuchProcess):
            process = psutil.Process(self._pid)
            return [process, *process.children(recursive=True)]
        return []

    def _lose(self, status: Ending, note: str) -> bool:
        record, settings = self.record, self.case.settings
        if record.status is Ending.RUNNING and settings.walks:
            lost = max(time.monotonic() - self._heard, settings.budget)
            record.add(STEP if record.answers else FIRST, Sample(lost, lost, settled=False))
        record.end(status, note)
        return True


def measure_case(case: Case, on_sample: Callable[[Record], None]) -> Record:
    record = case.new_record()
    mode = import_module(f"stowtui.bench.{MODES[case.settings.mode].module}")
    try:
        mode.run(case, record, lambda: on_sample(record))
    except InputError as error:
        record.end(Ending.FAILED, str(error))
    record.megabytes = record.megabytes or peak_megabytes()
    return record


def _work(case: Case, connection: Connection) -> None:
    # Ctrl-C is the parent's to handle, and an engine's children can be killed with it as one group.
    lead_family()
    threading.Thread(target=_die_with_parent, daemon=True).start()
    connection.send((measure_case(case, lambda record: connection.send((record, False))), True))


def _die_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent is not None
    wait([parent.sentinel])
    kill_family(os.getpid())
