"""Finds slots for waiting cargo: quickly, and with no proof that the result is the best."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from itertools import islice

from engines.problem import Container
from engines.ship.checks import obstacles, ship_breaches
from engines.ship.guard import Guard, Hop
from engines.ship.job import EXIT, Job, Outside
from engines.ship.location import Location
from engines.ship.openings import Openings
from engines.ship.room import accepts, room
from engines.ship.ship import Ship, Spot
from engines.ship.where import preference
from engines.solving.budget import Budget

_DISPLACEMENTS = 40  # tried for one container; each takes a few milliseconds
_SQUEEZED_AT_ONCE = 40  # waiting containers offered to one location's program
_PROOF_EFFORT = 0.5  # in CP-SAT's deterministic seconds
_SQUEEZE_EFFORT = 0.1  # likewise, for each location


class Housing:
    """`ship` is the plan so far. `bays` has the bay that a waiting container came from."""

    def __init__(
        self,
        ship: Ship,
        budget: Budget,
        bays: Mapping[str, int] | None = None,
        within: Collection[str] | None = None,
    ) -> None:
        self.ship = ship
        self._budget = budget
        self._bays = bays or {}
        self._within = within
        self._guard = Guard(ship)

    def in_free_slots(self) -> None:
        """What must lie low, or is hard to place, chooses first. A newcomer may give another its footing."""
        before = None
        while self.ship is not before:
            before = self.ship
            for container in sorted(before.waiting, key=_urgency):
                if not self._budget.spent and (spot := self._best_free(container)):
                    self._go(self.ship.after({container.id: spot}))

    def by_displacing(self) -> None:
        """A container takes the slot of another, which goes to a free one: if it can, in its own location."""
        for container in sorted(self.ship.waiting, key=_urgency):
            if spot := self._best_free(container):
                self._go(self.ship.after({container.id: spot}))
                continue
            for stays in (True, False):
                tries = zip(range(_DISPLACEMENTS), self._displacements(container, stays), strict=False)
                if done := next((ship for _, ship in tries if ship), None):
                    self._go(done)
                    break

    def by_restowing(self, fixed: Collection[str] = (), only: Collection[str] | None = None) -> None:
        """Lets the solver make room in one location after another, for all that waits or `only` for some.

        The others may then serve as their footing.
        """
        for name in [location.name for location in sorted(self._open(), key=room, reverse=True)]:
            ship, location = self.ship, self.ship.by_name[name]
            wanted = [c for c in ship.waiting if only is None or c.id in only]
            if not wanted or self._budget.spent:
                return
            wanted = [c for c in wanted if room(location) and self._may_go(c, location, bool(fixed))]
            if not (wanted := wanted[:_SQUEEZED_AT_ONCE]):
                continue
            others = (c for c in ship.waiting if only is not None and c.id not in only)
            spare = list(
                islice((c for c in others if self._may_go(c, location, bool(fixed))), _SQUEEZED_AT_ONCE)
            )
            outside = Outside(2 * EXIT, {container.id for container in spare})
            job = Job(
                [location],
                [*wanted, *spare],
                fixed=fixed,
                outside=outside,
                keep_shift=bool(ship.rules.max_shift),
            )
            found, _ = job.solve(ship, self._budget, outside.price * len(wanted), effort=_SQUEEZE_EFFORT)
            if found and not obstacles(ship, after := ship.after(found.targets, found.sent)):
                self._go(after)
                if only is None:
                    self.in_free_slots()

    def cannot_all_fit(self, containers: Collection[Container], fixed: Collection[str]) -> bool:
        """Proven, if no placed container moves. Any of the other waiting cargo may be their footing."""
        scope = [each for each in self._open() if any(self._may_go(c, each, True) for c in containers)]
        names = {container.id for container in containers}
        findings = ship_breaches(self.ship, [each.name for each in scope])
        if any(each.broken for each in scope) or not all(found.breach.tolerated for found in findings):
            return False  # the program could not leave those as they are
        incoming = [
            c for c in self.ship.waiting if c.id in names or any(self._may_go(c, at, True) for at in scope)
        ]
        job = Job(scope, incoming, fixed=fixed, outside=Outside(2 * EXIT, {c.id for c in incoming} - names))
        return job.is_small and job.solve(self.ship, self._budget, 2 * EXIT, effort=_PROOF_EFFORT) == (
            None,
            True,
        )

    def has_no_slot(self, container: Container) -> bool:
        """Proven, if no placed container moves."""
        return not any(self._may_go(container, location, True) for location in self._open())

    def _go(self, ship: Ship) -> None:
        self.ship = ship
        self._guard.follow(ship)

    def _open(self) -> list[Location]:
        within = self._within
        return [
            each
            for each in self.ship.locations
            if not each.closed and (within is None or each.name in within)
        ]

    def _may_go(self, container: Container, location: Location, as_it_stands: bool) -> bool:
        if not self._guard.lid_admits(container, location):
            return False
        if as_it_stands:
            openings = Openings.of(location)
            return any(openings.may_take(container, slot) for slot in openings.empty_slots())
        return accepts(location, container)

    def _nearest_first(self, container: Container) -> Iterator[Location]:
        """Those that could take it: from the bay that it left, or else from where it would level the ship."""
        ship, bay = self.ship, self._bays.get(container.id)
        level = ship.rules.opened.centre.lcg - ship.shift.moments.lcg / max(1, container.weight)
        for location in sorted(
            self._open(), key=lambda at: (at.bay != bay, abs(at.derived(_middle) - level))
        ):
            if not (self._budget.spent or location.unplaced) and self._may_go(container, location, False):
                yield location

    def _best_free(self, container: Container) -> Spot | None:
        bay, best = self._bays.get(container.id), None
        for location in self._nearest_first(container):
            if best and best[1].target.bay != location.bay and (best[1].target.bay == bay or not best[0][1]):
                break  # further bays can only be worse
            for slot in Openings.of(location).free_slots(container):
                hop = Hop(container, None, location, slot)
                rank = preference(self._guard, [hop], bay)
                if (best is None or rank < best[0]) and self._guard.allows(hop):
                    best = rank, hop
        return Spot(best[1].target.name, best[1].slot) if best else None

    def _displacements(self, container: Container, stays: bool) -> Iterator[Ship | None]:
        for location in self._nearest_first(container):
            openings = Openings.of(location)
            if stays and not openings.footed_slots(container.length):
                continue
            for other, slot in sorted(openings.replaceable(container), key=lambda entry: -entry[1].tier):
                name = other.id
                if self._budget.spent or not openings.takes(container, slot, name):
                    continue
                above = slot._replace(tier=slot.tier + 1) in openings.footed_slots(slot.length)
                # Its slot stays filled, so it asks under the newcomer's name.
                if stays and not (above or openings.free_slots(replace(other, id=container.id))):
                    continue
                ship = self.ship.after({container.id: Spot(location.name, slot)}, [name])
                trial = Housing(
                    ship, self._budget, {name: location.bay}, [location.name] if stays else self._within
                )
                spot = trial._best_free(other)
                done = ship.after({name: spot}) if spot else None
                yield done if done and not obstacles(self.ship, done) else None


def _middle(location: Location) -> int:
    return location.centre(location.problem.slots[0]).lcg if location.problem.slots else 0


def _urgency(container: Container) -> tuple[object, ...]:
    ordinary = not (container.reefer or container.special)
    return -container.port, ordinary, container.length, -container.weight
