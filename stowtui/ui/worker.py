"""The thread on which all engine work runs, one job at a time."""

from __future__ import annotations

import asyncio
import threading
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass, field
from queue import SimpleQueue
from typing import Any, TypeVar

T = TypeVar("T")


@dataclass(frozen=True)
class _Job:
    work: Callable[[], object]
    tokens: tuple[threading.Event, ...] = ()
    result: Future[Any] = field(default_factory=Future)


class EngineThread:
    """A daemon, unlike Textual's thread workers, so that a solver can never hold up quitting."""

    def __init__(self) -> None:
        self._jobs: SimpleQueue[_Job | None] = SimpleQueue()
        self._unfinished: list[_Job] = []
        self._thread = threading.Thread(target=self._serve, name="engine", daemon=True)
        self._thread.start()

    def submit(self, work: Callable[[], T], *tokens: threading.Event) -> asyncio.Future[T]:
        """`tokens` are those that the work polls in order to be cancelled."""
        job = _Job(work, tokens)
        self._unfinished = [other for other in self._unfinished if not other.result.done()] + [job]
        self._jobs.put(job)
        return asyncio.wrap_future(job.result)

    def stop(self, last_work: Callable[[], object], seconds: float) -> bool:
        """Cancels every job and runs a last one. False if the thread is still busy after `seconds`."""
        for job in self._unfinished:
            job.result.cancel()
            for token in job.tokens:
                token.set()
        self._jobs.put(_Job(last_work))
        self._jobs.put(None)
        self._thread.join(seconds)
        return not self._thread.is_alive()

    def _serve(self) -> None:
        while job := self._jobs.get():
            if job.result.set_running_or_notify_cancel():
                try:
                    job.result.set_result(job.work())
                except Exception as error:  # raised again in whoever awaits the job
                    job.result.set_exception(error)
