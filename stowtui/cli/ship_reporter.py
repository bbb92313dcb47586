"""What `replay` and `repair` report of the steps on a whole ship."""

import json
import time

from engines.problem.words import counted, some
from engines.quality.cost import cost_change
from engines.ship import Ship
from engines.ship.segregation import DISCLAIMER
from engines.ship.ship import TONNE_METRE
from engines.solving.budget import Budget
from stowtui.cli.step_json import explanation_json
from stowtui.cli.step_lists import list_fields, list_lines
from stowtui.configurator import Command, Outcome, commands
from stowtui.configurator.balance_words import (
    LOADING_COMPUTER,
    bay_changes,
    bays_text,
    is_estimate,
    shift_text,
)
from stowtui.configurator.ship.asking import faults
from stowtui.workspace import Workspace

_NEW_BREACHES_SHOWN = 10


class ShipReporter:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._estimate = is_estimate(workspace.ship)
        self._reported = workspace.ship
        """Breaches that it has are not named again after each step."""

    @property
    def feasible(self) -> bool | None:
        return self._workspace.feasible()

    @property
    def notice(self) -> str:
        return self._workspace.notice

    def json(self, outcome: Outcome, command: Command | None, budget: Budget | None, started: float) -> str:
        workspace, ship = self._workspace, self._workspace.ship
        searches = isinstance(command, commands.Move | commands.Swap | commands.Fill | commands.Repair)
        fields: dict[str, object] = {
            "ok": outcome.ok,
            "error": None if outcome.ok else outcome.message,
            "status": outcome.status.value,
            "message": outcome.message,
            "feasible": workspace.feasible(budget),
            "unplaced": ship.unplaced,
            **list_fields(ship, outcome, workspace.position, searches),
            **_balance_fields(ship, self._estimate),
            "cost": ship.cost.as_dict(),
        }
        if "moves" in fields:
            fields["on_board"] = outcome.on_board
            fields["costs"] = _cost_fields(outcome)
        if outcome.cost:
            fields["optimal"] = outcome.optimal
        if outcome.unmendable:
            fields["unmendable"] = outcome.unmendable
        if outcome.explanation:
            fields["why"] = explanation_json(outcome.explanation)
        if outcome.warning:
            fields["warnings"] = outcome.warning.splitlines()
        return json.dumps(fields | {"ms": round(1000 * (time.perf_counter() - started), 3)})

    def text(self, outcome: Outcome) -> str:
        ship, before = self._workspace.ship, self._reported
        lines = list_lines(ship, outcome)
        if outcome.on_board:
            lines.append(f"{outcome.on_board} of them loaded before {self._workspace.document.this_port}")
        if ship is not before:
            old = {finding.breach.message for finding in faults(before)}
            new = [finding.breach.message for finding in faults(ship) if finding.breach.message not in old]
            lines += [f"breach: {message}" for message in new[:_NEW_BREACHES_SHOWN]]
            lines += [f"and {len(new) - _NEW_BREACHES_SHOWN} more"] * (len(new) > _NEW_BREACHES_SHOWN)
            if ship.shift != before.shift:
                lines += filter(None, (f"shift: {shift_text(ship)}", bays_text(ship)))
            if outcome.transfers and ship.cost != before.cost:
                lines.append(f"cost {cost_change(before.cost, ship.cost)}")
        self._reported = ship
        details = outcome.explanation.details if outcome.explanation else ()
        return "\n  ".join((outcome.message, *lines, *details))

    def summary(self) -> str:
        ship, feasible = self._workspace.ship, self.feasible
        placed, unplaced = sum(len(location.plan) for location in ship.locations), ship.unplaced
        verdict = {True: "it can be completed", False: "infeasible", None: "undecided"}[feasible]
        verdict = "the plan is complete and valid" if feasible and not unplaced else verdict
        locations = counted(len(ship.locations), "location")
        lines = [f"{placed} of {placed + len(unplaced)} placed in {locations}, {verdict}"]
        lines += [f"without a slot: {some(unplaced, 6)}"] * bool(unplaced)
        if any(location.dangerous for location in ship.locations):
            lines.append(f"Segregation is {DISCLAIMER}.")
        return "\n".join((*lines, LOADING_COMPUTER))

    def infeasible_text(self) -> str:
        return f"infeasible: {self.text(self._workspace.preview(commands.Why()))}"


def _cost_fields(outcome: Outcome) -> dict[str, object]:
    return {
        name: {"before": before.as_dict(), "after": after.as_dict()}
        | ({"optimal": name in outcome.proven} if outcome.cost else {})
        for name, (before, after) in outcome.costs.items()
    }


def _balance_fields(ship: Ship, estimate: bool) -> dict[str, object]:
    moments = ship.shift.moments._asdict()
    return {
        "shift": {axis: round(moment / TONNE_METRE, 3) + 0.0 for axis, moment in moments.items()},
        "shift_estimated": estimate,
        "bays": {
            f"{bay:02d}": {"tonnes": weight, "containers": count}
            for bay, (weight, count) in bay_changes(ship).items()
        },
    }
