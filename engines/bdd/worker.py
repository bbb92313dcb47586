"""The child process that holds the diagrams. It reads requests and writes replies on its standard streams."""

import os
import pickle
import queue
import sys
import threading
from typing import Any, BinaryIO

from engines.bdd.child import OUT_OF_MEMORY_STATUS, Reply
from engines.bdd.diagrams import LocationDiagrams
from engines.bdd.manager import Manager
from engines.rules.space import Space
from engines.system import MemoryCap, die_with_parent

_DEEPEST_RECURSION = 50_000


class _Superseded(Exception):
    """The parent no longer waits for the answer."""


class _Worker:
    def __init__(self, replies: BinaryIO) -> None:
        self._replies = replies
        self._requests: queue.SimpleQueue[tuple[int, str, tuple[Any, ...]]] = queue.SimpleQueue()
        self._serving = 0
        self._diagrams: LocationDiagrams | None = None
        threading.Thread(target=self._listen, daemon=True).start()
        self._cap_memory = MemoryCap(OUT_OF_MEMORY_STATUS).set

    def serve(self) -> None:
        while True:
            self._serving, name, arguments = self._requests.get()
            try:
                self._reply(Reply.DONE, self._method(name)(*arguments))
            except _Superseded:
                self._reply(Reply.DONE, None)
            except Exception as error:
                self._cap_memory(None)
                self._reply(Reply.NO_MEMORY if _is_out_of_memory(error) else Reply.FAILED, repr(error))

    def open(self, space: Space, megabytes: int, pure: bool) -> bool:
        """Whether the back end is the pure one."""
        self._diagrams = None
        self._cap_memory(megabytes)
        manager = Manager(self._checkpoint, pure)
        self._diagrams = LocationDiagrams(
            manager, space, lambda *progress: self._reply(Reply.PROGRESS, progress)
        )
        return manager.pure

    def stop(self) -> None:
        """Arriving is all that it has to do."""

    def _method(self, name: str) -> Any:
        return getattr(self if name in ("open", "stop") else self._diagrams, name)

    def _listen(self) -> None:
        try:
            while True:
                self._requests.put(pickle.load(sys.stdin.buffer))
        except MemoryError:
            os._exit(OUT_OF_MEMORY_STATUS)
        finally:
            os._exit(0)

    def _checkpoint(self) -> None:
        if not self._requests.empty():
            raise _Superseded

    def _reply(self, kind: Reply, value: object) -> None:
        self._replies.write(pickle.dumps((self._serving, kind, value)))
        self._replies.flush()


def _is_out_of_memory(error: Exception) -> bool:
    # Python 3.11 raises SystemError when it has no room for a call's frame.
    if isinstance(error, MemoryError | SystemError):
        return True
    # CUDD returns no node when it cannot get memory, which `dd` reports in these words.
    return "NULL" in str(error) or "cofactor failed" in str(error)


def main() -> None:
    die_with_parent()  # the end of the input would go unseen for as long as CUDD holds the GIL
    sys.setrecursionlimit(_DEEPEST_RECURSION)
    replies = os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)
    _Worker(replies).serve()
