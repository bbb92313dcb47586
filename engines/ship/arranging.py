"""Exactly these moves, with nothing else moving: whether they are valid, and if not why."""

from engines.correction import explain_infeasible
from engines.correction.feasibility import Feasibility, choices_of
from engines.problem import Plan
from engines.problem.words import some
from engines.ship.checks import obstacles
from engines.ship.location import Location
from engines.ship.segregation import confined
from engines.ship.ship import Ship, ShipStep, Targets
from engines.solving.budget import REASON_SECONDS, Budget


def arrange(ship: Ship, targets: Targets, budget: Budget, *, explain: bool = True) -> ShipStep:
    """Each location that changes must end valid, or completable where its plan is partial."""
    if cause := prohibition(ship, targets):
        return ShipStep(False, ship, cause=cause)
    after = ship.after(targets)
    if found := obstacles(ship, after):
        # What concerns the moved containers themselves is the cause that people expect.
        found.sort(key=lambda finding: targets.keys().isdisjoint(finding.breach.containers))
        messages = [finding.breach.message for finding in found]
        return ShipStep(False, ship, cause=some(messages, 1), details=tuple(messages[1:]))
    for location in ship.changed_in(after):
        feasible = completion(after, location, budget)[0]
        if feasible is None:
            return ShipStep(None, ship, cause=f"whether {location.name} could still be completed")
        if not feasible:
            return ShipStep(False, ship, cause=why_incompletable(after, location, budget) if explain else "")
    return ship.step_to(after, minimal=True, first=targets)


def prohibition(ship: Ship, targets: Targets) -> str:
    """What forbids these moves whatever else is moved."""
    for name, target in targets.items():
        home = ship.find(name)[1]
        if home and name in home.problem.locked:
            return f"{name} is locked"
        for location in (home, ship.by_name[target.location]):
            if location and location.closed:
                return f"{location.name} is closed: cargo that is already on board stands on its lid"
        if target.slot in ship.by_name[target.location].kept_empty:
            return f"{ship.label(target)} is being kept empty"
    return ""


def completion(ship: Ship, location: Location, budget: Budget, seed: int = 0) -> tuple[bool | None, Plan]:
    """Whether a location is valid or can be completed, and a complete plan that shows it."""
    if location.broken or not location.unplaced:
        return not location.broken, location.plan
    problem = confined(ship.locations, location, ship.rules.conflicts)
    with Feasibility(problem, seed) as solver:
        found = solver.complete(choices_of(problem, location.plan, location.kept_empty), budget)
        return found.feasible, {} if found.filling is None else solver.space.plan(
            found.filling, location.plan
        )


def why_incompletable(ship: Ship, location: Location, budget: Budget) -> str:
    problem = confined(ship.locations, location, ship.rules.conflicts)
    why = explain_infeasible(
        problem, location.plan, budget.slice(REASON_SECONDS), kept_empty=location.kept_empty
    )
    return f"{location.name} cannot be completed{f': {why.summary}' if why.holds else ''}"
