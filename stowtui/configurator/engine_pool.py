"""Keeps an engine ready for the current problem, and restarts one that dies."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeVar

from engines.errors import EngineGaveUp, InputError
from engines.problem import Plan
from engines.rules.space import Choices
from engines.solving.budget import Budget
from engines.solving.options import EngineOptions
from engines.solving.protocol import Engine, OnProgress
from engines.solving.registry import create_engine
from stowtui.configurator.failures import log_failure
from stowtui.configurator.prepared_problem import PreparedProblem

_KEPT_ENGINES = 2  # so that undoing a disruption finds its engine still compiled

Answer = TypeVar("Answer")


@dataclass
class _Running:
    prepared: PreparedProblem
    engine: Engine
    compiled: bool = False
    gave_up: str = ""
    """Why it cannot be compiled. A cap that was hit once would be hit again."""
    hinted: Plan | None = None


class EnginePool:
    def __init__(self, options: EngineOptions, on_progress: OnProgress | None = None) -> None:
        self.options = options
        self.on_progress = on_progress
        self.label = options.engine
        self.notice = ""
        self.witness: Plan | None = None
        """The latest complete plan seen. An engine is offered it if the checker passes it for its problem."""
        self._running: list[_Running] = []

    def require(self, prepared: PreparedProblem) -> None:
        """Raises `EngineUnavailable` if the engine cannot take this problem. Nothing is compiled."""
        self._start(prepared)

    def prepare(self, prepared: PreparedProblem, budget: Budget) -> None:
        self.ask(prepared, budget, lambda engine, time: None)

    def ask(
        self, prepared: PreparedProblem, budget: Budget, question: Callable[[Engine, Budget], Answer]
    ) -> Answer | None:
        """None if the engine cannot answer; `notice` then says why. Compiling does not use up the budget."""
        for last_try in (False, True):
            running = self._start(prepared)
            try:
                if not running.compiled:
                    seconds = budget.remaining
                    if not self._compile(running, budget):
                        return None
                    budget = Budget(seconds, budget.cancel)
                self._hint(running)
                return question(running.engine, budget)
            except InputError:
                raise
            except Exception as error:  # whatever a solver library raises, the plan must stay
                self._stop(running)
                cause = str(error) if isinstance(error, EngineGaveUp) else f"{type(error).__name__}: {error}"
                result = "failed again" if last_try else "failed and was restarted"
                self.notice = f"the {self.options.engine} engine {result} ({cause}); the plan is unchanged"
                self.notice += log_failure(error)
        return None

    def idle(self, prepared: PreparedProblem, choices: Choices, budget: Budget) -> None:
        """Spare time never starts a compile."""
        if any(running.prepared is prepared and running.compiled for running in self._running):
            self.ask(prepared, budget, lambda engine, time: engine.idle(choices, time))

    def close(self) -> None:
        while self._running:
            self._stop(self._running[0])

    def _start(self, prepared: PreparedProblem) -> _Running:
        running = next(
            (r for r in self._running if r.prepared is prepared or r.prepared.rounded == prepared.rounded),
            None,
        )
        if running is None:
            running = _Running(prepared, create_engine(prepared.space, self.options))
        running.prepared = prepared
        self._running = [running, *(other for other in self._running if other is not running)]
        if len(self._running) > _KEPT_ENGINES:
            self._stop(self._running[-1])
        self.label = running.engine.label
        return running

    def _compile(self, running: _Running, budget: Budget) -> bool:
        """It ends at the engine's own caps, or when the budget is cancelled."""
        if not running.gave_up:
            try:
                running.engine.prepare(Budget(math.inf, budget.cancel), self.on_progress)
                running.compiled, self.label = True, running.engine.label
            except EngineGaveUp as error:
                if budget.cancel.is_set():
                    self._stop(running)
                else:
                    running.gave_up = str(error)
        self.notice = running.gave_up or self.notice
        return running.compiled

    def _stop(self, running: _Running) -> None:
        self._running = [other for other in self._running if other is not running]
        running.engine.close()

    def _hint(self, running: _Running) -> None:
        if self.witness is not None and running.hinted is not self.witness:
            running.hinted = self.witness
            if running.prepared.passes(self.witness):
                running.engine.hint(running.prepared.filling(self.witness))
