"""Applies script lines one by one and reports on each."""

import time
from collections.abc import Iterable

from engines.budget import Budget
from engines.errors import InputError
from stowtui.cli.output import Exit, say, warn
from stowtui.cli.step_json import step_json
from stowtui.cli.step_text import infeasible_text, outcome_text, state_text
from stowtui.configurator import Command, Configurator, Outcome, Status, parse_command

EXITS = {Status.ACCEPTED: Exit.FINE, Status.REFUSED: Exit.REFUSED, Status.UNDECIDED: Exit.UNDECIDED}

_GRAVEST_FIRST = (Exit.BAD_INPUT, Exit.REFUSED, Exit.UNDECIDED)


class Replayer:
    def __init__(self, configurator: Configurator, as_json: bool, domains: bool) -> None:
        self._configurator = configurator
        self._json = as_json
        self._domains = domains
        self._failures: set[Exit] = set()
        self._notice = ""

    def begin(self, started: float) -> None:
        self._report(Outcome("opened"), None, self._budget(), started)

    def play(self, lines: Iterable[str], name: str, stop: bool) -> bool:
        """Returns whether it got to the end."""
        for number, line in enumerate(lines, 1):
            started, budget, command = time.perf_counter(), self._budget(), None
            try:
                if (command := parse_command(line)) is None:
                    continue
                outcome = self._configurator.apply(command, budget)
                status = EXITS[outcome.status]
            except InputError as error:
                outcome, status = Outcome(str(error), Status.REFUSED), Exit.BAD_INPUT
            self._report(outcome, command, budget, started)
            remark = outcome.warning if outcome.ok else outcome_text(self._configurator.state, outcome)
            # A program that drives us has it in the JSON, and may never empty standard error.
            if remark and (stop or not self._json):
                warn(f"{name}, line {number}: {remark}")
            if not outcome.ok:
                self._failures.add(status)
                if stop:
                    return False
        return True

    def finish(self) -> Exit:
        """The exit status: by the steps that failed, or else by the final state."""
        state = self._configurator.state
        if not self._json:
            if not self._failures:
                state = self._configurator.examine()
            say(state_text(state))
        if self._failures:
            return next(status for status in _GRAVEST_FIRST if status in self._failures)
        if state.feasible is False:
            warn(infeasible_text(self._configurator))
            return Exit.REFUSED
        if state.feasible is None:
            warn("undecided: it is not known whether the plan can be completed; try a larger --budget")
            return Exit.UNDECIDED
        return Exit.FINE

    def _report(self, outcome: Outcome, command: Command | None, budget: Budget, started: float) -> None:
        configurator = self._configurator
        if self._json:
            print(
                step_json(configurator.examine(budget), outcome, command, started, self._domains), flush=True
            )
        elif outcome.ok and command is not None:
            say(outcome_text(configurator.state, outcome))
        if configurator.state.notice not in ("", self._notice):
            self._notice = configurator.state.notice
            warn(self._notice)

    def _budget(self) -> Budget:
        return Budget(self._configurator.settings.seconds)
