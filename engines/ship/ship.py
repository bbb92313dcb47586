"""A ship with its cargo, and what a step on it answers."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

from engines.errors import InputError
from engines.problem import Container, Slot
from engines.problem.naming import slot_label
from engines.quality.cost import Cost, total_cost
from engines.ship.location import Location, Moments

TONNE_METRE = 10**9
"""In gram-millimetres."""


class Spot(NamedTuple):
    """A slot of the ship."""

    location: str
    slot: Slot


Targets = Mapping[str, Spot]
"""Container id to where it goes."""


class Transfer(NamedTuple):
    container: str
    origin: Spot | None
    """None for a container that had no slot."""
    target: Spot


@dataclass(frozen=True)
class Balance:
    """The cargo that has a slot, or the difference between two plans."""

    weight: int = 0
    moments: Moments = Moments()  # noqa: RUF009
    bay_weights: Mapping[int, int] = field(default_factory=dict)
    bay_counts: Mapping[int, int] = field(default_factory=dict)

    @property
    def centre(self) -> Moments:
        return Moments(*(moment // max(1, self.weight) for moment in self.moments))

    def since(self, opened: Balance) -> Balance:
        """The moments are about the centre of `opened`. Bays without a change are left out."""
        added = self.weight - opened.weight
        axes = zip(self.moments, opened.moments, opened.centre, strict=True)
        return Balance(
            added,
            Moments(*(now - then - added * centre for now, then, centre in axes)),
            _difference(self.bay_weights, opened.bay_weights),
            _difference(self.bay_counts, opened.bay_counts),
        )


@dataclass(frozen=True)
class ShipRules:
    """What the rules across locations compare a plan with. `as_opened` fills it in."""

    lifts: frozenset[tuple[str, str]] = frozenset()
    """Tolerated by `lid`: a deck container, and the name of an earlier port at which it is lifted."""
    conflicts: frozenset[frozenset[str]] = frozenset()
    """Tolerated by `segregation`: pairs of containers."""
    opened: Balance = field(default_factory=Balance)
    max_shift: Mapping[str, int] = field(default_factory=dict)
    """Either way: `lcg`, `tcg` and `vcg` in gram-millimetres, and `bay` in grams."""


@dataclass(frozen=True)
class Ship:
    locations: tuple[Location, ...]
    ports: tuple[str, ...]
    """The rotation, which every location shares."""
    waiting: tuple[Container, ...] = ()
    """Cargo that has no location yet."""
    rules: ShipRules = field(default_factory=ShipRules)

    @cached_property
    def by_name(self) -> Mapping[str, Location]:
        return {location.name: location for location in self.locations}

    @property
    def unplaced(self) -> list[str]:
        return [*(n for location in self.locations for n in location.unplaced), *(c.id for c in self.waiting)]

    @cached_property
    def balance(self) -> Balance:
        weights: Counter[int] = Counter()
        counts: Counter[int] = Counter()
        for location in self.locations:
            weights[location.bay] += location.weight
            counts[location.bay] += len(location.plan)
        moments = (sum(location.moments[axis] for location in self.locations) for axis in range(3))
        return Balance(weights.total(), Moments(*moments), dict(weights), dict(counts))

    @cached_property
    def shift(self) -> Balance:
        """Since the plan was opened."""
        return self.balance.since(self.rules.opened)

    @cached_property
    def cost(self) -> Cost:
        return total_cost([location.cost for location in self.locations])

    def find(self, name: str) -> tuple[Container, Location | None]:
        """A container, and its location unless it is waiting."""
        for location in self.locations:
            if name in location.problem.by_id:
                return location.problem.by_id[name], location
        for container in self.waiting:
            if container.id == name:
                return container, None
        raise InputError(f"there is no container {name}")

    def spot_of(self, name: str) -> Spot | None:
        location = self.find(name)[1]
        return Spot(location.name, location.plan[name]) if location and name in location.plan else None

    def label(self, spot: Spot) -> str:
        return slot_label(self.by_name[spot.location].problem, spot.slot)

    def across_lid(self, location: Location) -> list[Location]:
        """The holds beneath a deck location, or the deck locations over a hold: those that share a row."""
        rows = location.derived(_rows)
        return [
            other
            for other in self._by_bay[location.bay]
            if other.on_deck != location.on_deck and not rows.isdisjoint(other.derived(_rows))
        ]

    def with_locations(self, changed: Iterable[Location]) -> Ship:
        new = {location.name: location for location in changed}
        return replace(self, locations=tuple(new.get(old.name, old) for old in self.locations))

    def after(self, targets: Targets, lifted: Sequence[str] = ()) -> Ship:
        """With these containers in these slots, and the `lifted` ones waiting. Nothing is checked."""
        slots: dict[str, dict[str, Slot]] = defaultdict(dict)
        leaving: dict[str, set[str]] = defaultdict(set)
        arriving: dict[str | None, list[Container]] = defaultdict(list)
        for name in (*targets, *lifted):
            container, home = self.find(name)
            origin, target = home.name if home else None, targets.get(name)
            if target:
                slots[target.location][name] = target.slot
            if origin != (destination := target.location if target else None):
                arriving[destination].append(container)
                if origin:
                    leaving[origin].add(name)
        changed = (self.by_name[n].changed(slots[n], leaving[n], arriving[n]) for n in {*slots, *leaving})
        waiting = (*(c for c in self.waiting if c.id not in targets), *arriving[None])
        return replace(self.with_locations(changed), waiting=waiting)

    def changed_in(self, after: Ship) -> list[Location]:
        """The locations of `after` that are not this ship's."""
        return [new for old, new in zip(self.locations, after.locations, strict=True) if old is not new]

    def rank(self, step: ShipStep) -> tuple[int, int, int]:
        """Lower is better: the fewest moves, and then the cost. It reads only the changed locations."""
        changed = self.changed_in(step.ship)
        new, old = (total_cost([each.by_name[at.name].cost for at in changed]) for each in (step.ship, self))
        return len(step.moves), new.total - old.total, new.heavy_over_light - old.heavy_over_light

    def step_to(self, after: Ship, minimal: bool, first: Collection[str] = ()) -> ShipStep:
        """Lists the containers that have another slot in `after`, or have one only there."""
        changed = self.changed_in(after)
        origins = {
            n: Spot(new.name, slot) for new in changed for n, slot in self.by_name[new.name].plan.items()
        }
        spots = ((name, Spot(new.name, slot)) for new in changed for name, slot in new.plan.items())
        moves = [Transfer(name, origins.get(name), spot) for name, spot in spots if origins.get(name) != spot]
        moves.sort(key=lambda transfer: transfer.container not in first)
        return ShipStep(True, after, tuple(moves), minimal)

    @cached_property
    def _by_bay(self) -> Mapping[int, list[Location]]:
        bays = defaultdict(list)
        for location in self.locations:
            bays[location.bay].append(location)
        return bays


@dataclass(frozen=True)
class ShipStep:
    """Where a step leads. Unless `feasible` is true, `ship` is the ship as it was."""

    feasible: bool | None
    """None is undecided: the budget ended first."""
    ship: Ship
    moves: tuple[Transfer, ...] = ()
    """The containers that were named come first."""
    minimal: bool = False
    cause: str = ""
    """Why it is refused, or what is still open: one line, without a capital or a full stop."""
    details: tuple[str, ...] = ()
    """Further causes."""
    unmendable: tuple[str, ...] = ()
    """The locations that a repair cannot mend, or did not mend in time."""
    proven: frozenset[str] = frozenset()
    """After a fill, the changed locations in which the cargo that they have cannot be filled in for less."""
    optimal: bool = False
    """Proven: no fill has a lower total, wherever it puts the waiting cargo."""


OnStep = Callable[[ShipStep], None]


def _rows(location: Location) -> frozenset[int]:
    return frozenset(stack.address.row for stack in location.problem.stacks if stack.address)


def _difference(now: Mapping[int, int], then: Mapping[int, int]) -> dict[int, int]:
    changes = {bay: now.get(bay, 0) - then.get(bay, 0) for bay in sorted({*now, *then})}
    return {bay: change for bay, change in changes.items() if change}
