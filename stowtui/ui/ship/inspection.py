"""What is wrong with a ship, and what was edited: too slow to work out between two keys."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from engines.quality.cost import Cost
from engines.ship import Balance, Finding, Ship, ship_breaches
from stowtui.configurator import list_changes


@dataclass(frozen=True)
class Inspection:
    ship: Ship
    shift: Balance
    cost: Cost
    findings: list[Finding]
    """Those that are not tolerated come first."""
    faults: int
    """How many those are."""
    by_container: Mapping[str, list[Finding]]
    edits: Mapping[str, set[str]]
    """For a location, the containers that have come, gone or changed."""


def inspect(ship: Ship, opened: Ship) -> Inspection:
    own = (Finding((location.name,), breach) for location in ship.locations for breach in location.breaches)
    # The shift counts once all the cargo has a slot.
    findings = [each for each in (*own, *ship_breaches(ship)) if each.locations or not ship.unplaced]
    findings.sort(key=lambda finding: finding.breach.tolerated)
    by_container = defaultdict(list)
    for finding in findings:
        for name in finding.breach.containers:
            by_container[name].append(finding)
    faults = sum(not finding.breach.tolerated for finding in findings)
    return Inspection(ship, ship.shift, ship.cost, findings, faults, dict(by_container), _edits(ship, opened))


def differences(before: Ship, after: Ship) -> list[str]:
    """The containers that have come, gone or changed."""
    old = [each for each in before.locations if each is not after.by_name.get(each.name)]
    new = [each for each in after.locations if each is not before.by_name.get(each.name)]
    return [change.container for change in list_changes(old, new)]


def _edits(ship: Ship, opened: Ship) -> dict[str, set[str]]:
    names = set(differences(opened, ship))
    edits: dict[str, set[str]] = defaultdict(set)
    for location in (*opened.locations, *ship.locations) if names else ():
        edits[location.name] |= names.intersection(location.problem.by_id)
    return dict(edits)
