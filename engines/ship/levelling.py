"""Brings a plan back within its limits on the shift, by moving containers from the tops of stacks."""

from collections import Counter
from collections.abc import Iterator

from engines.ship.guard import Guard, Hop
from engines.ship.location import Location, Moments
from engines.ship.openings import Openings
from engines.ship.ship import Ship, Spot
from engines.solving.budget import Budget

_TRIED = 8  # containers for each move, of those that pull hardest the wrong way
_BAY_PULL = 10**6  # in millimetres, longer than any ship: a bay that is too heavy comes first


def levelled(ship: Ship, budget: Budget) -> Ship:
    """As far as single moves that each lessen the excess get. Nothing about the result is proven."""
    while not budget.spent and (excess := (guard := Guard(ship)).excess(())):
        hops = [(guard.excess([hop]), hop) for hop in _candidates(ship)]
        better = sorted((entry for entry in hops if entry[0] < excess), key=lambda entry: entry[0])
        hop = next((hop for _, hop in better if guard.allows(hop, whatever_the_shift=True)), None)
        if hop is None:
            break
        ship = ship.after({hop.container.id: Spot(hop.target.name, hop.slot)})
    return ship


def _candidates(ship: Ship) -> Iterator[Hop]:
    usable = [each for each in ship.locations if not (each.closed or each.broken or each.unplaced)]
    pulls: Counter[tuple[str, str]] = Counter()
    for location in usable:
        for stowed in Openings.of(location).stowed.values():
            for container, slot in stowed:
                on_top = slot.tier == max(at.tier for _, at in stowed)
                if on_top and container.id not in location.problem.locked:
                    pull = _wrong_way(ship, location, location.centre(slot))
                    pulls[location.name, container.id] = round(container.weight * pull)
    for (name, identity), _ in pulls.most_common(_TRIED):
        home = ship.by_name[name]
        if Openings.of(home).passes([identity]):
            container = home.problem.by_id[identity]
            for target in usable:
                openings = Openings.of(home.changed({}, [identity]) if target is home else target)
                yield from (Hop(container, home, target, slot) for slot in openings.free_slots(container))


def _wrong_way(ship: Ship, location: Location, centre: Moments) -> float:
    """How much weight at a point adds to the limits that are exceeded."""
    limits, shift = ship.rules.max_shift, ship.shift
    axes = zip(Moments._fields, centre, ship.rules.opened.centre, shift.moments, strict=True)
    pull = sum(
        (at - middle) * (1 if moment > 0 else -1)
        for name, at, middle, moment in axes
        if abs(moment) > limits.get(name, abs(moment))
    )
    heavy = "bay" in limits and shift.bay_weights.get(location.bay, 0) > limits["bay"]
    return pull + _BAY_PULL * heavy
