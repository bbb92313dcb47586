"""The thread on which all engine work runs, one job at a time."""

import asyncio
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from queue import SimpleQueue
from typing import TypeVar
from weakref import WeakSet

T = TypeVar("T")


def post(loop: asyncio.AbstractEventLoop, callback: Callable[[], object]) -> None:
    """Has the interface's thread call back, unless the interface has closed."""
    with suppress(RuntimeError):
        loop.call_soon_threadsafe(callback)


class EngineThread:
    """A daemon, unlike Textual's thread workers, so that a solver can never hold up quitting."""

    def __init__(self) -> None:
        self._jobs: SimpleQueue[Callable[[], object] | None] = SimpleQueue()
        self._tokens: WeakSet[threading.Event] = WeakSet()
        self._stopping = False
        self._thread = threading.Thread(target=self._serve, name="engine", daemon=True)
        self._thread.start()

    def token(self) -> threading.Event:
        """For a job to poll in order to be cancelled. Stopping sets them all."""
        self._tokens.add(token := threading.Event())
        return token

    def submit(self, work: Callable[[], T]) -> asyncio.Future[T]:
        result: asyncio.Future[T] = asyncio.get_running_loop().create_future()
        self._jobs.put(partial(self._run, work, result))
        return result

    def stop(self, last_work: Callable[[], object], seconds: float) -> bool:
        """Cancels every job and runs a last one. False if the thread is still busy after `seconds`."""
        self._stopping = True
        for token in list(self._tokens):
            token.set()
        self._jobs.put(last_work)
        self._jobs.put(None)
        self._thread.join(seconds)
        return not self._thread.is_alive()

    def _serve(self) -> None:
        while job := self._jobs.get():
            job()

    def _run(self, work: Callable[[], T], result: asyncio.Future[T]) -> None:
        if self._stopping:
            return
        deliver: Callable[[], None]
        try:
            deliver = partial(result.set_result, work())
        except Exception as error:  # raised again in whoever awaits the job
            deliver = partial(result.set_exception, error)
        post(result.get_loop(), deliver)
