"""Applies script lines one by one and reports on each."""

import time
from collections.abc import Iterable
from pathlib import Path

from engines.errors import InputError
from engines.solving.budget import Budget
from stowtui.cli.location_reporter import LocationReporter
from stowtui.cli.output import Exit, say, warn
from stowtui.cli.ship_reporter import ShipReporter
from stowtui.configurator import Command, Outcome, Status, parse_command
from stowtui.workspace import Workspace

EXITS = {Status.ACCEPTED: Exit.FINE, Status.REFUSED: Exit.REFUSED, Status.UNDECIDED: Exit.UNDECIDED}

_GRAVEST_FIRST = (Exit.BAD_INPUT, Exit.REFUSED, Exit.UNDECIDED)


def reporter_for(workspace: Workspace, domains: bool = False) -> LocationReporter | ShipReporter:
    return LocationReporter(workspace, domains) if workspace.first_location else ShipReporter(workspace)


class Replayer:
    """A script file stops at a line that fails. Standard input, which has no `path`, goes on."""

    def __init__(self, workspace: Workspace, path: Path | None, as_json: bool, domains: bool) -> None:
        self._workspace = workspace
        self._reporter = reporter_for(workspace, domains)
        self._path = path
        self._json = as_json
        self._failures: set[Exit] = set()
        self._notice = ""

    @property
    def stopped(self) -> bool:
        return self._path is not None and bool(self._failures)

    def play(self, lines: Iterable[str], started: float) -> Exit:
        """The exit status goes by the steps that failed, or else by the final state."""
        if self._json:
            self._answer(Outcome("opened"), None, self._budget(), started)
        for number, line in enumerate(lines, 1):
            self._step(line, f"{self._path or 'standard input'}, line {number}")
            if self.stopped:
                break
        if not self._json and not self.stopped:
            say(self._reporter.summary())
            self._pass_on_notice()
        return (
            next((status for status in _GRAVEST_FIRST if status in self._failures), None) or self._verdict()
        )

    def _step(self, line: str, place: str) -> None:
        started, budget, command = time.perf_counter(), self._budget(), None
        try:
            if (command := parse_command(line)) is None:
                return
            outcome = self._workspace.apply(command, budget)
            status = EXITS[outcome.status]
        except InputError as error:
            outcome, status = Outcome(str(error), Status.REFUSED), Exit.BAD_INPUT
        if not outcome.ok:
            self._failures.add(status)
        self._answer(outcome, command, budget, started)
        # A program that drives us has it in the JSON, and may never empty standard error.
        if (outcome.warning or not outcome.ok) and (self._path or not self._json):
            for text in outcome.warning.splitlines() if outcome.ok else [self._reporter.text(outcome)]:
                warn(f"{place}: {text}")

    def _answer(self, outcome: Outcome, command: Command | None, budget: Budget, started: float) -> None:
        if self._json:
            print(self._reporter.json(outcome, command, budget, started), flush=True)
        elif outcome.ok:
            say(self._reporter.text(outcome))
        elif not self._path:
            say(outcome.status.value)
        self._pass_on_notice()

    def _verdict(self) -> Exit:
        feasible = self._reporter.feasible
        if feasible is None:
            warn("undecided: it is not known whether the plan can be completed; try a larger --budget")
            return Exit.UNDECIDED
        if not feasible:
            warn(self._reporter.infeasible_text())
            return Exit.REFUSED
        return Exit.FINE

    def _pass_on_notice(self) -> None:
        if self._reporter.notice not in ("", self._notice):
            self._notice = self._reporter.notice
            warn(self._notice)

    def _budget(self) -> Budget:
        return Budget(self._workspace.settings.seconds)
