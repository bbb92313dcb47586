"""The slots of the whole ship that a container reaches in one step."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from engines.problem import Container, Slot
from engines.quality.cost import PLUG_PRICE, PORT_PRICE, STACK_PRICE
from engines.ship.arranging import arrange, completion
from engines.ship.guard import Guard, Hop
from engines.ship.location import Location
from engines.ship.openings import Openings, Stowed
from engines.ship.room import STAND_INS
from engines.ship.ship import Ship, Spot, Targets
from engines.solving.budget import Budget


@dataclass(frozen=True)
class Destinations:
    """In the order of the locations. Only a location with a partial plan can leave a slot undecided."""

    free: list[Spot] = field(default_factory=list)
    """Empty slots that it can take with nothing else moving."""
    swap: list[Spot] = field(default_factory=list)
    """Slots whose container can change places with it, with nothing else moving."""
    undecided: list[Spot] = field(default_factory=list)


def where(ship: Ship, name: str, budget: Budget) -> Destinations:
    container, home = ship.find(name)
    found = Destinations()
    if home is None or not (home.closed or name in home.problem.locked):
        search = _Search(ship, container, home, budget)
        for location in ship.locations:
            if not location.closed:
                for spots, verdicts in (
                    (found.free, search.free(location)),
                    (found.swap, search.swaps(location)),
                ):
                    for slot, verdict in verdicts:
                        if verdict is not False:
                            (spots if verdict else found.undecided).append(Spot(location.name, slot))
    return found


def ranked(ship: Ship, name: str, spots: Sequence[Spot]) -> list[Spot]:
    """Free slots and swaps, the best first. A free slot is better than any swap."""
    (container, home), guard = ship.find(name), Guard(ship)
    occupants = {Spot(each.name, slot): n for each in ship.locations for n, slot in each.plan.items()}

    def rank(spot: Spot) -> tuple[int, ...]:
        location = ship.by_name[spot.location]
        hops = [Hop(container, home, location, spot.slot)]
        if home and name in home.plan and spot in occupants:
            hops.append(Hop(location.problem.by_id[occupants[spot]], location, home, home.plan[name]))
        return len(hops), *preference(guard, hops, home.bay if home else None)

    return sorted(spots, key=rank)


def preference(guard: Guard, hops: Sequence[Hop], bay: int | None) -> tuple[int, ...]:
    """Lower is better: the same bay, the least that its arrival adds to the cost, the least shift."""
    container, _, location, slot = hops[0]
    ports = {other.port for other, _ in Openings.of(location).stowed[slot.stack] if other is not container}
    wasted = not container.reefer and location.problem.has_plug(slot)
    return (
        bay is not None and location.bay != bay,
        PORT_PRICE * (container.port not in ports) + STACK_PRICE * (not ports) + PLUG_PRICE * wasted,
        sum(map(abs, guard.shift(hops))),
    )


def warm(ship: Ship, budget: Budget) -> None:
    """Work out in spare time what the first `where` would have to."""
    for location in ship.locations:
        for container in () if budget.spent else STAND_INS:
            Openings.of(location).replaceable(container)
            Openings.of(location).free_slots(container)


class _Search:
    def __init__(self, ship: Ship, container: Container, home: Location | None, budget: Budget) -> None:
        self._ship, self._container, self._home, self._budget = ship, container, home, budget
        self._guard = Guard(ship)
        self._slot = home.plan.get(container.id) if home else None
        self._vacated = home.changed({}, [container.id]) if home else None
        self._witnesses: dict[str, Openings | None] = {}
        self._may_leave = completion(ship, self._vacated, budget)[0] if self._vacated else True

    def free(self, location: Location) -> Iterator[tuple[Slot, bool | None]]:
        container, at_home = self._container, location is self._home
        base = self._vacated if at_home and self._vacated else location
        left = True if at_home else self._may_leave
        if left is False:
            return
        openings = Openings.of(base)
        if base.unplaced:
            slots = [slot for slot in openings.empty_slots() if openings.may_take(container, slot)]
        else:
            slots = openings.free_slots(container)
        for slot in slots:
            if not (at_home and slot == self._slot) and self._guard.allows(
                Hop(container, self._home, location, slot)
            ):
                verdict = self._completable(base, [], [(container, slot)]) if base.unplaced else True
                if verdict is not False and container.hazards and self._awaits_hazards(self._vacated):
                    yield slot, self._arranged({container.id: Spot(location.name, slot)})
                else:
                    yield slot, verdict and left

    def swaps(self, location: Location) -> Iterator[tuple[Slot, bool | None]]:
        container, home, own = self._container, self._home, self._slot
        if home is None or own is None:
            return
        there, here = Openings.of(location), Openings.of(home)
        allowed: dict[object, bool] = {}
        # At home the container's own slot is among the bounds, so they say nothing.
        for other, slot in there.loose() if location is home else there.replaceable(container):
            if other.length != own.length or other is container:
                continue
            kind = self._guard.kind(other, container)
            if kind not in allowed:
                hops = Hop(container, home, location, slot), Hop(other, location, home, own)
                allowed[kind] = self._guard.allows(*hops)
            if not allowed[kind]:
                continue
            if (container.hazards or other.hazards) and self._awaits_hazards(home, location):
                yield (
                    slot,
                    self._arranged({container.id: Spot(location.name, slot), other.id: Spot(home.name, own)}),
                )
            elif location is home and home.unplaced:
                yield (
                    slot,
                    self._completable(home, [other.id, container.id], [(container, slot), (other, own)]),
                )
            elif location is home:
                yield slot, here.swaps((container, own), (other, slot))
            elif location.unplaced or home.unplaced:
                yield slot, self._exchange(location, (other, slot), home, (container, own))
            elif here.takes(other, own, container.id) and there.takes(container, slot, other.id):
                yield slot, True

    def _awaits_hazards(self, *locations: Location | None) -> bool:
        """Whether it can be completed then depends on where other dangerous goods end up."""
        return any(at.problem.by_id[name].hazards for at in locations if at for name in at.unplaced)

    def _arranged(self, targets: Targets) -> bool | None:
        return arrange(self._ship, targets, self._budget, explain=False).feasible

    def _exchange(self, one: Location, first: Stowed, two: Location, second: Stowed) -> bool | None:
        """Between two locations of which one at least has a partial plan."""
        sides = [(one, second[0], first[1], first[0].id), (two, first[0], second[1], second[0].id)]
        for location, container, slot, leaving in sides:
            openings = Openings.of(location)
            if not (openings.may_take if location.unplaced else openings.takes)(container, slot, leaving):
                return False
        verdict: bool | None = True
        for location, container, slot, leaving in sides:
            if location.unplaced and verdict is not False:
                verdict = self._completable(location, [leaving], [(container, slot)]) and verdict
        return verdict

    def _completable(self, location: Location, leaving: list[str], arriving: list[Stowed]) -> bool | None:
        """One complete plan of the location proves most changes, and spares the engine."""
        key = location.name if location is not self._vacated else ""
        if key not in self._witnesses:
            feasible, plan = completion(self._ship, location, self._budget)
            safe = feasible and not self._awaits_hazards(location)
            self._witnesses[key] = Openings.of(replace(location, plan=plan)) if safe else None
        if (witness := self._witnesses[key]) and witness.passes(leaving, arriving):
            return True
        if self._budget.spent:
            return None
        changed = location.changed({c.id: slot for c, slot in arriving}, leaving, [c for c, _ in arriving])
        return completion(self._ship, changed, self._budget)[0]
