"""Tests a step in a location or an area against what its engines cannot see of the ship."""

from engines.ship import Ship, ship_breaches
from stowtui.configurator import commands
from stowtui.configurator.outcome import Outcome, Status
from stowtui.configurator.ship.stowing import hazard_warnings

_EXACT = commands.Place | commands.Arrange
_SEARCHES = commands.Fill | commands.Move | commands.Swap | commands.Repair


def concerns_ship(command: commands.Command, ship: Ship, parts: tuple[str, ...]) -> bool:
    if isinstance(command, _EXACT | _SEARCHES | commands.Remove | commands.Lift):
        locations = [ship.by_name[name] for name in parts]
        dangerous = any(
            c.hazards and c.id not in at.problem.locked for at in locations for c in at.problem.containers
        )
        return bool(ship.rules.max_shift) or dangerous or any(location.closed for location in locations)
    return isinstance(command, commands.Add | commands.Port)


def vetted(outcome: Outcome, command: commands.Command, before: Ship, after: Ship) -> Outcome:
    """A disruption is warned of the breaches that it makes, and a choice is refused for them."""
    changed = before.changed_in(after)
    names = [location.name for location in changed]
    found = [finding.breach for finding in ship_breaches(after, names) if not finding.breach.tolerated]
    if isinstance(command, commands.Add | commands.Port):
        if outcome.step and isinstance(command, commands.Add):
            shut = outcome.step.partial_plan.prepared.confinement.shut
            if any(name == command.name for name, _, _ in shut):  # another part of the area admits it
                return outcome
        old = {finding.breach.message for finding in ship_breaches(before, names)}
        return outcome.warned(*(f"{each.rule}: {each.message}" for each in found if each.message not in old))
    moves = before.step_to(after, minimal=False).moves
    for new in changed:
        if new.closed and new.problem.ports == after.ports and new.plan != before.by_name[new.name].plan:
            return Outcome(
                f"{new.name} is closed: cargo that is already on board stands on its lid", Status.REFUSED
            )
    shift = next((breach.message for breach in found if breach.rule == "shift"), "")
    if shift and moves and not any(location.unplaced for location in changed):
        if isinstance(command, _EXACT):
            return Outcome(f"that would break a limit of the ship: {shift}", Status.REFUSED)
        # Another plan of this location might keep the limit.
        advice = f"`{command.verb()}` on the whole ship looks for one that keeps it"
        return Outcome(f"undecided: in the plan found here, {shift}; {advice}", Status.UNDECIDED)
    return outcome.warned(*hazard_warnings(after, moves))
