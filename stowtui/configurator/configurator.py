"""One location being stowed: its history, its engine and its current state."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Self

from engines.correction import Reach, reach
from engines.errors import InputError
from engines.problem import Slot
from engines.solving.budget import Budget
from engines.solving.options import EngineOptions
from engines.solving.protocol import OnProgress
from stowtui.configurator import commands
from stowtui.configurator.commands import Command
from stowtui.configurator.context import Context
from stowtui.configurator.dispatch import work_out
from stowtui.configurator.history import History
from stowtui.configurator.lookup import find_container
from stowtui.configurator.outcome import Outcome, Status
from stowtui.configurator.reasoner import Reasoner
from stowtui.configurator.recording import opening_lines, script_text
from stowtui.configurator.settings import Settings
from stowtui.configurator.state import State
from stowtui.configurator.stowage import Stowage
from stowtui.configurator.syntax import keyword, parse_command
from stowtui.document import Location

Focus = str | Iterable[Slot] | None
"""A container, or some slots, to answer first."""


class Configurator:
    """Used by one thread at a time; `state` may be read, and a budget cancelled, from any other.

    Opening searches nothing. A call without a budget gets `settings.seconds`.
    """

    def __init__(
        self,
        location: Location,
        settings: Settings | None = None,
        *,
        empty: bool = False,
        on_progress: OnProgress | None = None,
    ) -> None:
        self.settings = settings or Settings()
        self.recording: list[str] = []
        """The `recorded` line of every accepted command."""
        self._opened = location
        start = replace(location, plan={}, kept_empty=frozenset()) if empty else location
        self._saved = Stowage.of(start, self.settings.groups)
        self._history = History(self._saved)
        self._reasoner = Reasoner(self.settings.options, on_progress)
        self._opening = opening_lines(location.problem, self.settings, empty)
        self._arrive()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        """Free the engine. It starts again if it is needed."""
        self._reasoner.close()

    def run(self, command: Command | str, budget: Budget | None = None) -> Outcome:
        """Apply a command and examine the result, within one budget."""
        budget = self._budget(budget)
        outcome = self.apply(command, budget)
        self.examine(budget)
        return outcome

    def apply(
        self, command: Command | str, budget: Budget | None = None, *, trusted: bool = False
    ) -> Outcome:
        """Decide this command alone. Raises `InputError` if it cannot be read or names what is not here.

        `trusted` is for restoring a recording on the file that it was made on: nothing is searched.
        """
        command = _command(command)
        if isinstance(command, commands.Undo | commands.Redo):
            return self._retrace(command)
        if isinstance(command, commands.Restricted):
            switch = keyword("switch", command.switch)
            self.settings = replace(self.settings, restricted=switch == "on")
            self._publish()
            return self._record(Outcome(f"restricted mode is {switch}", recorded=str(command)))
        return self.accept(self._work_out(command, budget, trusted))

    def preview(self, command: Command | str, budget: Budget | None = None) -> Outcome:
        """What a command would do. The plan stays as it is until the outcome is given to `accept`."""
        return self._work_out(_command(command), budget, trusted=False)

    def accept(self, outcome: Outcome) -> Outcome:
        """Take exactly the previewed step, as one undo step."""
        step, previous = outcome.step, self._history.current
        if step is None:
            return outcome
        if outcome.basis is not previous:
            return Outcome("the plan has changed since the preview", Status.REFUSED)
        self._history.push(step.stowage, outcome.message)
        self._reasoner.solver.witness = step.witness or self._reasoner.solver.witness
        self._reasoner.answers.recall(step.stowage, previous, step.feasible)
        self._arrive()
        return self._record(outcome)

    def prepare(self, budget: Budget | None = None) -> State:
        """Compile now what would otherwise be compiled on first need. Only cancelling the budget stops it."""
        self._reasoner.solver.prepare(self._history.current.model, self._budget(budget))
        return self._publish(self.state.ms)

    def examine(
        self,
        budget: Budget | None = None,
        focus: Focus = None,
        on_update: Callable[[State], None] | None = None,
    ) -> State:
        """Decide every placement on offer, as far as the budget goes. A further call carries on."""
        started, budget = time.perf_counter(), self._budget(budget)
        stowage, reasoner = self._history.current, self._reasoner
        update = (lambda: on_update(self._publish())) if on_update else None
        if focus is not None and not self.state.decided:
            reasoner.decide(stowage, self.state.focus(focus), budget)
            if update:
                update()
        if not (reasoner.answers.recall(stowage).examined and self.state.decided):
            reasoner.survey(stowage, self.settings.restricted, budget, update)
        return self._conclude(budget, started)

    def find_forced(self, budget: Budget | None = None) -> State:
        """Decide only what `feasible`, `forced` and `complete` need."""
        started, budget = time.perf_counter(), self._budget(budget)
        if not self.state.forced_decided:
            self._reasoner.settle_forced(self._history.current, self.settings.restricted, budget)
        return self._conclude(budget, started)

    def idle(self, budget: Budget) -> State:
        """Use spare time: decide what is left, or else let the engine make later answers quicker."""
        if not self.state.decided:
            return self.examine(budget)
        stowage = self._history.current
        if self.state.feasible:
            self._reasoner.solver.idle(stowage.model, stowage.choices, budget)
        return self._publish(self.state.ms)

    def reach(
        self,
        container: str,
        budget: Budget | None = None,
        on_update: Callable[[dict[Slot, Reach]], None] | None = None,
    ) -> dict[Slot, Reach]:
        """For each slot of its length, what it takes to move a placed container there."""
        stowage = self._history.current
        return reach(
            stowage.model.rounded,
            stowage.plan,
            find_container(stowage.problem, container),
            self._budget(budget),
            on_update=on_update,
            kept_empty=stowage.kept_empty,
            seed=self.settings.options.seed,
        )

    def use_engine(self, options: EngineOptions) -> State:
        """Start an engine afresh, keeping the history. On `EngineUnavailable` the old one stays."""
        reasoner = Reasoner(options, self._reasoner.solver.on_progress)
        reasoner.solver.require(self._history.current.model)
        reasoner.solver.witness = self._reasoner.solver.witness
        self._reasoner.close()
        self._reasoner, self.settings = reasoner, replace(self.settings, options=options)
        return self._publish()

    def mark_saved(self, state: State | None = None) -> State:
        """Note that this state, by default the current one, is on disk."""
        self._saved = (state or self.state).stowage
        return self._publish(self.state.ms)

    def script(self) -> str:
        """The work so far as a script that leads from the opened file to the same plan."""
        return script_text(self._opening, self.recording, self.state)

    def _conclude(self, budget: Budget, started: float) -> State:
        self._reasoner.weigh_rounding(self._history.current, budget)
        return self._publish(1000 * (time.perf_counter() - started))

    def _work_out(self, command: Command, budget: Budget | None, trusted: bool) -> Outcome:
        self._reasoner.solver.notice = ""
        outcome = work_out(Context(self.state, self._reasoner, self._budget(budget), trusted), command)
        state = self._publish(self.state.ms)
        if outcome.status is Status.UNDECIDED and state.notice:
            return replace(outcome, message=f"undecided: {state.notice}")
        return outcome

    def _retrace(self, command: commands.Undo | commands.Redo) -> Outcome:
        history, back = self._history, isinstance(command, commands.Undo)
        if not (history.can_undo if back else history.can_redo):
            return Outcome(f"there is nothing to {command}", Status.REFUSED)
        self._reasoner.solver.notice = ""
        message = f"undone: {history.undo()}" if back else f"redone: {history.redo()}"
        self._arrive()
        return self._record(Outcome(message, recorded=str(command)))

    def _record(self, outcome: Outcome) -> Outcome:
        if outcome.recorded:
            self.recording.append(outcome.recorded)
        return outcome

    def _arrive(self) -> None:
        stowage = self._history.current
        if stowage.all_placed and not stowage.broken:
            self._reasoner.solver.witness = stowage.plan
        self._publish()

    def _publish(self, ms: float | None = None) -> State:
        stowage, solver = self._history.current, self._reasoner.solver
        known = self._reasoner.answers.recall(stowage)
        self.state: State = State(
            stowage,
            known.domains,
            self._opened,
            self.settings.restricted,
            solver.label,
            self._history.can_undo,
            self._history.can_redo,
            not stowage.same_as(self._saved),
            solver.notice,
            known.only_rounding,
            ms,
        )
        return self.state

    def _budget(self, budget: Budget | None) -> Budget:
        return budget or Budget(self.settings.seconds)


def _command(command: Command | str) -> Command:
    parsed = parse_command(command) if isinstance(command, str) else command
    if parsed is None:
        raise InputError("there is no command on this line")
    return parsed
