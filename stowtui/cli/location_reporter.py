"""What `replay` and `repair` report of the steps in one location or area."""

from engines.problem.naming import tonnes
from engines.ship import Spot
from engines.solving.budget import REASON_SECONDS, Budget
from stowtui.cli.step_json import step_json
from stowtui.cli.step_lists import list_fields, list_lines
from stowtui.configurator import Command, Outcome, State, commands
from stowtui.configurator.ship.lookup import parts_of, slot_in
from stowtui.configurator.step_builder import only_rounding
from stowtui.workspace import Workspace


class LocationReporter:
    def __init__(self, workspace: Workspace, domains: bool) -> None:
        self._workspace, self._view, self._domains = workspace, workspace.open(), domains

    @property
    def feasible(self) -> bool | None:
        return self._view.state.feasible

    @property
    def notice(self) -> str:
        return self._view.state.notice

    def json(self, outcome: Outcome, command: Command | None, budget: Budget | None, started: float) -> str:
        """Without a budget, nothing more is decided."""
        decide = self._view.examine if self._domains else self._view.find_forced
        state = decide(budget) if budget else self._view.state
        corrects = isinstance(command, commands.Move | commands.Swap | commands.Repair)
        lists = list_fields(self._workspace.ship, outcome, self._grid_name, corrects)
        return step_json(state, outcome, lists, started, self._domains)

    def text(self, outcome: Outcome) -> str:
        state = self._view.state
        lines = list_lines(self._workspace.ship, outcome)
        if (outcome.step or outcome.revision) and state.feasible is False:
            lines += [f"breach: {message}" for message in _breaches(state)]
        details = outcome.explanation.details if outcome.explanation else ()
        return "\n  ".join((outcome.message, *lines, *details))

    def summary(self) -> str:
        state = self._view.find_forced()
        parts = [f"{len(state.placed)} of {len(state.problem.containers)} placed"]
        if state.forced:
            parts.append(f"{len(state.forced)} forced")
        if state.complete:
            parts.append("the plan is complete and valid")
        else:
            verdicts = {True: "it can be completed", False: "infeasible", None: "undecided"}
            parts.append(verdicts[state.feasible])
        if state.groups is not None:
            parts.append(f"weights rounded up into {state.groups} groups, adding {tonnes(state.loss)}")
        return ", ".join(parts)

    def infeasible_text(self) -> str:
        """The cause, found quickly."""
        view = self._view
        if view.state.only_rounding:
            return f"infeasible: {only_rounding(view.state.loss)}"
        if breaches := _breaches(view.state):
            advice = "infeasible: the plan breaks the rules; `repair` finds the nearest that does not"
            return "\n  ".join([advice, *breaches])
        outcome = view.preview(commands.Why(), Budget(min(view.settings.seconds, 3 * REASON_SECONDS)))
        return "infeasible: " + (self.text(outcome) if outcome.ok else "`why` looks for the cause")

    def _grid_name(self, spot: Spot) -> str:
        workspace, name = self._workspace, self._view.name
        if spot.location in parts_of(workspace.ship, name):
            return str(slot_in(workspace.ship, name, spot))
        return workspace.position(spot)


def _breaches(state: State) -> list[str]:
    return [breach.message for breach in state.breaches if not breach.tolerated]
