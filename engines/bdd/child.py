"""The parent's end of the process that holds the diagrams.

CUDD holds the GIL and cannot be interrupted, so only a process of its own can be cancelled or capped.
"""

import os
import pickle
import queue
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from enum import Enum, auto
from pathlib import Path
from typing import Any

from engines.errors import EngineGaveUp, EngineOutOfMemory
from engines.solving.budget import Budget
from engines.system import own_group

_POLL_SECONDS = 0.01
OUT_OF_MEMORY_STATUS = 1  # CUDD exits with it when an allocation fails
# Not multiprocessing, which would run the user's script again. `dd` needs networkx only to draw.
_START = """import os, sys
sys.path[:] = sys.argv[1:]
sys.modules["networkx"] = None
try:
    from engines.bdd.worker import main
    main()
except BaseException as error:
    os._exit(1 if isinstance(error, MemoryError) else 2)
"""


class Reply(Enum):
    PROGRESS = auto()
    DONE = auto()
    NO_MEMORY = auto()
    FAILED = auto()
    EXITED = auto()


class OutOfTime(Exception):
    """The budget ended before the answer came."""


_Replies = queue.SimpleQueue[tuple[int | None, Reply, Any]]


class Child:
    def __init__(self) -> None:
        self._replies: _Replies = queue.SimpleQueue()
        self._asked = self._answered = 0
        self._parent = os.getpid()
        started: Future[subprocess.Popen[bytes]] = Future()
        threading.Thread(target=_keep, args=(started, self._replies), name="bdd-child", daemon=True).start()
        try:
            self._process = started.result()
        except OSError as error:
            raise EngineGaveUp(f"the BDD process could not be started: {error}") from error

    @property
    def alive(self) -> bool:
        return self._parent == os.getpid() and self._process.poll() is None

    @property
    def busy(self) -> bool:
        """Whether it may still be at work on a request that was abandoned."""
        return self._answered < self._asked

    def call(
        self, budget: Budget, name: str, *arguments: object, on_progress: Callable[..., None] | None = None
    ) -> Any:
        """Raises `OutOfTime`, and then tells the child to stop; or `EngineGaveUp`, and then it is dead."""
        if budget.spent:
            raise OutOfTime
        self._send(name, arguments)
        try:
            return self.wait(budget, on_progress)
        except OutOfTime:
            self._send("stop", ())
            raise

    def wait(self, budget: Budget, on_progress: Callable[..., None] | None = None) -> Any:
        """The answer to the latest request."""
        while not budget.spent:
            try:
                request, kind, value = self._replies.get(timeout=min(_POLL_SECONDS, budget.remaining))
            except queue.Empty:
                continue
            if kind not in (Reply.PROGRESS, Reply.DONE):
                self.kill()
                raise _failure(kind, value)
            if request == self._asked and kind is Reply.DONE:
                self._answered = self._asked
                return value
            if request == self._asked and on_progress:
                on_progress(*value)
        raise OutOfTime

    def kill(self) -> None:
        if self.alive:
            self._process.kill()
            self._process.wait()

    def _send(self, name: str, arguments: tuple[object, ...]) -> None:
        self._asked += 1
        assert self._process.stdin
        # If the child is dead, the replies say so.
        with suppress(OSError, ValueError):
            self._process.stdin.write(pickle.dumps((self._asked, name, arguments)))
            self._process.stdin.flush()


def _keep(started: "Future[subprocess.Popen[bytes]]", replies: _Replies) -> None:
    """Linux kills the child when the thread that started it ends, so this one lasts as long as it."""
    try:
        process = subprocess.Popen(
            [sys.executable, "-P", "-c", _START, *(str(Path(entry).absolute()) for entry in sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
            cwd=os.sep,
            **own_group(),  # Ctrl-C is for the parent
        )
    except Exception as error:
        started.set_exception(error)
        return
    started.set_result(process)
    assert process.stdout
    try:
        with suppress(EOFError, pickle.UnpicklingError, BrokenPipeError), process:
            while True:
                replies.put(pickle.load(process.stdout))
    finally:
        replies.put((None, Reply.EXITED, process.wait()))


def _failure(kind: Reply, value: Any) -> EngineGaveUp:
    if kind is Reply.NO_MEMORY or (kind, value) == (Reply.EXITED, OUT_OF_MEMORY_STATUS):
        return EngineOutOfMemory("the BDD process ran out of memory")
    if kind is Reply.FAILED:
        return EngineGaveUp(f"the BDD process failed: {value}")
    return EngineGaveUp(f"the BDD process died ({f'signal {-value}' if value < 0 else f'status {value}'})")
