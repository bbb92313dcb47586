"""Gets a location's diagrams into a child process, from memory, the cache or a compile."""

import sys
import weakref
from typing import Any

from engines.bdd.cache import CacheEntry, Compiled
from engines.bdd.child import Child, OutOfTime
from engines.bdd.spare import release_child, take_child
from engines.errors import EngineGaveUp, EngineOutOfMemory
from engines.rules.space import Choices, Space
from engines.solving.budget import Budget
from engines.solving.options import EngineOptions
from engines.solving.protocol import OnProgress

_GRACE_SECONDS = 0.5
_FEWER_CLASSES = "try --engine auto, or fewer classes with --groups"


class Session:
    def __init__(self, space: Space, options: EngineOptions) -> None:
        self._space = space
        self._options = options
        self.entry = CacheEntry(options.cache_folder, space) if options.cache_folder else None
        self.compiled: Compiled | None = None
        self.from_cache = False
        self.cache_error: OSError | None = None
        """Why the diagrams are not in the cache. They work all the same."""
        self.pure = False
        self._child: Child | None = None
        self._loaded = False
        self._last_choices: Choices = {}

    def start(self, budget: Budget, on_progress: OnProgress | None) -> Compiled:
        """Raises `EngineGaveUp`."""
        if self.compiled and self._loaded and self._child and self._child.alive:
            return self.compiled
        self.close()
        try:
            return self._start(budget, on_progress)
        except BaseException as error:
            self._kill()
            if isinstance(error, OutOfTime):
                raise self._out_of_time(budget) from None
            if isinstance(error, EngineOutOfMemory):
                raise self._out_of_memory() from None
            raise

    def ask(self, budget: Budget, question: str, choices: Choices, *arguments: object) -> Any:
        """Raises `OutOfTime` or `EngineGaveUp`."""
        if self._child is None or self.compiled is None:
            raise EngineGaveUp("the BDD engine is not prepared")
        try:
            if self._child.busy and self._loaded and choices != self._last_choices:
                self._replace_if_stuck(self._child, budget)
            if not self._loaded:
                self._load(self.compiled, budget)
            self._last_choices = dict(choices)
            return self._child.call(budget, question, self._last_choices, *arguments)
        except EngineGaveUp as error:
            self._kill()
            if isinstance(error, EngineOutOfMemory):
                raise self._out_of_memory() from None
            raise

    def close(self) -> None:
        if self._child:
            self._when_forgotten.detach()
            release_child(self._child)
        self._child, self._loaded = None, False

    def _start(self, budget: Budget, on_progress: OnProgress | None) -> Compiled:
        known = self.compiled or (self.entry.read() if self.entry else None)
        if on_progress:
            on_progress("loading the diagrams" if known else "compiling the stacks", 0.0)
        child = self._new_child()
        if known and self._load(known, budget):
            self.from_cache |= self.compiled is None
            self.compiled = known
            return known
        self._open(budget)
        compiled: Compiled = child.call(
            budget.slice(self._options.compile_seconds), "compile", on_progress=on_progress
        )
        self.compiled, self._loaded = compiled, True
        if self.entry:
            try:
                self.entry.write(compiled)
            except OSError as error:
                self.cache_error = error
        return compiled

    def _new_child(self) -> Child:
        self._child = take_child()
        self._when_forgotten = weakref.finalize(self, self._child.kill)
        return self._child

    def _open(self, budget: Budget) -> Child:
        assert self._child
        cudd_barred = sys.modules.get("dd.cudd", True) is None
        self.pure = self._child.call(
            budget, "open", self._space, self._options.compile_megabytes, cudd_barred
        )
        return self._child

    def _load(self, compiled: Compiled, budget: Budget) -> bool:
        self._loaded = bool(self._open(budget).call(budget, "load", compiled))
        return self._loaded

    def _replace_if_stuck(self, child: Child, budget: Budget) -> None:
        """One operation can run for minutes, and loading the diagrams again is quick."""
        try:
            child.wait(budget.slice(_GRACE_SECONDS))
        except OutOfTime:
            if budget.spent:
                raise
            self._kill()
            self._new_child()

    def _kill(self) -> None:
        if self._child:
            self._child.kill()
        self.close()

    def _out_of_time(self, budget: Budget) -> EngineGaveUp:
        if budget.cancel.is_set():
            return EngineGaveUp("the BDD compile was cancelled")
        if budget.spent:
            return EngineGaveUp(
                f"the BDD compile ran out of time: {_FEWER_CLASSES}, or `stowtui compile` beforehand"
            )
        return EngineGaveUp(
            f"the BDD compile reached its cap of {self._options.compile_seconds:g} s: "
            f"{_FEWER_CLASSES}, or raise --compile-seconds"
        )

    def _out_of_memory(self) -> EngineOutOfMemory:
        return EngineOutOfMemory(
            f"the BDDs reached their cap of {self._options.compile_megabytes} MB: "
            f"{_FEWER_CLASSES}, or raise --compile-megabytes"
        )
