"""Quick tests of one or two moves against the rules that span locations."""

from collections import Counter
from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from functools import lru_cache, reduce
from operator import or_
from typing import NamedTuple

from engines.problem import Container, Slot
from engines.ship.location import Location, Moments
from engines.ship.segregation import Site, conflicts, too_close
from engines.ship.ship import Ship


class Hop(NamedTuple):
    """One container's move."""

    container: Container
    origin: Location | None
    target: Location
    slot: Slot

    @property
    def sites(self) -> Iterator[tuple[int, Location, Slot]]:
        """Where its weight is added, and where it is taken away."""
        yield 1, self.target, self.slot
        if self.origin and self.container.id in self.origin.plan:
            yield -1, self.origin, self.origin.plan[self.container.id]


class _Claims:
    """For `lid`, a container has a claim, with one bit for each port of the rotation.

    In a hold it claims its own port. On deck it claims each earlier one at which it may not be lifted.
    The rule holds where no claim above a lid shares a bit with one below.
    """

    def __init__(self, lifts: frozenset[tuple[str, str]], ports: tuple[str, ...]) -> None:
        self.lifts: Counter[str] = Counter()
        for name, port in lifts:
            self.lifts[name] |= 1 << ports.index(port) if port in ports else 0

    def of(self, container: Container, location: Location) -> int:
        if location.on_deck:
            return ((1 << container.port) - 1) & ~self.lifts.get(container.id, 0)
        return 1 << container.port

    def __call__(self, location: Location) -> Counter[int]:
        return Counter(self.of(container, location) for container in location.problem.containers)


# The same object for the same rules, so that a location keeps what it has derived from them.
_claims_under = lru_cache(maxsize=4)(_Claims)


class Guard:
    def __init__(self, ship: Ship) -> None:
        self._ship = ship
        self._claims = _claims_under(ship.rules.lifts, ship.ports)
        self.claim = self._claims.of
        self._across: dict[str, list[str]] = {}
        self._standing: list[tuple[Collection[str], Collection[str]]] | None = None

    def follow(self, ship: Ship) -> None:
        """Go on with the same ship after some moves."""
        self._ship, self._standing = ship, None

    def claims(self, location: Location) -> Counter[int]:
        return location.derived(self._claims)

    def across(self, location: Location) -> list[Location]:
        """The locations that `lid` binds to this one."""
        ship = self._ship
        if location.name not in self._across:
            others = ship.across_lid(location) if location.problem.rules.enforces("lid") else []
            self._across[location.name] = [each.name for each in others if each.problem.rules.enforces("lid")]
        return [ship.by_name[name] for name in self._across[location.name]]

    def lid_admits(self, container: Container, location: Location, ignoring: Collection[str] = ()) -> bool:
        """Whether a newcomer clashes with nothing across the lid, if nothing else changes."""
        claim = self.claim(container, location)
        others = (other for other in self.across(location) if other.name not in ignoring)
        return not any(claim & theirs for other in others for theirs in self.claims(other))

    def kind(self, container: Container, partner: Container) -> Hashable:
        """Containers of one kind, in one location, get the same answer for a swap with the partner."""
        if container.hazards or partner.hazards or self._ship.rules.max_shift:
            return container.id
        return container.port, self._claims.lifts.get(container.id)

    def lid_fault(self, container: Container, location: Location) -> str:
        """Why the lid does not admit a newcomer, to follow the name of a slot."""
        across, port = " and ".join(at.name for at in self.across(location)), self._ship.ports[container.port]
        if location.on_deck:
            return f"is on a lid that opens before {port}, for cargo in {across}"
        return f"is under cargo on {across} that would have to be lifted at {port}"

    def allows(self, *hops: Hop, whatever_the_shift: bool = False) -> bool:
        """Whether no breach of a rule across locations involves a location that these moves change."""
        return (
            self._lid_holds(hops) and self._stay_apart(hops) and (whatever_the_shift or not self.excess(hops))
        )

    def shift(self, hops: Iterable[Hop]) -> Moments:
        """Of the moments since the plan was opened, after these moves."""
        lcg, tcg, vcg = self._ship.shift.moments
        middle = self._ship.rules.opened.centre
        for hop in hops:
            for sign, location, slot in hop.sites:
                weight, centre = sign * hop.container.weight, location.centre(slot)
                lcg += weight * (centre.lcg - middle.lcg)
                tcg += weight * (centre.tcg - middle.tcg)
                vcg += weight * (centre.vcg - middle.vcg)
        return Moments(lcg, tcg, vcg)

    def _lid_holds(self, hops: Sequence[Hop]) -> bool:
        changes = [(hop.target.name, self.claim(hop.container, hop.target), 1) for hop in hops]
        changes += [(h.origin.name, self.claim(h.container, h.origin), -1) for h in hops if h.origin]
        changed = {name: dict(self.claims(self._ship.by_name[name])) for name, _, _ in changes}
        for name, claim, count in changes:
            changed[name][claim] = changed[name].get(claim, 0) + count
        unions = {name: _union(c for c, n in counts.items() if n) for name, counts in changed.items()}
        return not any(
            union & (unions[other.name] if other.name in unions else _union(self.claims(other)))
            for name, union in unions.items()
            for other in self.across(self._ship.by_name[name])
        )

    def _stay_apart(self, hops: Sequence[Hop]) -> bool:
        ship = self._ship
        if self._standing is None:
            self._standing = [
                (conflict.containers, conflict.locations)
                for conflict in conflicts(ship.locations)
                if self.screens(conflict.containers, [ship.by_name[name] for name in conflict.locations])
            ]
        dangerous = [Site(hop.container, hop.target, hop.slot) for hop in hops if hop.container.hazards]
        if not (dangerous or self._standing):
            return True
        moved = {hop.container.id for hop in hops}
        changed = {each.name for hop in hops for each in (hop.origin, hop.target) if each}
        if any(moved.isdisjoint(pair) and not changed.isdisjoint(homes) for pair, homes in self._standing):
            return False
        others = [
            Site(c, each, slot) for each in ship.locations for c, slot in each.dangerous if c.id not in moved
        ]
        return not any(self.clash(a, b) for n, a in enumerate(dangerous) for b in (*dangerous[:n], *others))

    def clash(self, a: Site, b: Site) -> bool:
        """Whether two containers in these slots would be a new conflict."""
        return bool(too_close(a, b)) and self.screens(
            (a.container.id, b.container.id), (a.location, b.location)
        )

    def screens(self, pair: Collection[str], locations: Iterable[Location]) -> bool:
        enforced = all(location.problem.rules.enforces("segregation") for location in locations)
        return enforced and frozenset(pair) not in self._ship.rules.conflicts

    def excess(self, hops: Sequence[Hop]) -> float:
        """By how much the shift after these moves is beyond its limits, each as a share of that limit."""
        limits = self._ship.rules.max_shift
        if not limits:
            return 0
        bays = Counter(self._ship.shift.bay_weights)
        for hop in hops:
            for sign, location, _ in hop.sites:
                bays[location.bay] += sign * hop.container.weight
        shifts = [*self.shift(hops)._asdict().items(), *(("bay", weight) for weight in bays.values())]
        return sum(max(0, abs(shift) - limits[n]) / max(1, limits[n]) for n, shift in shifts if n in limits)


def _union(claims: Iterable[int]) -> int:
    return reduce(or_, claims, 0)
