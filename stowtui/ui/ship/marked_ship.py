"""What the ship's screens show: its plan, marked for a container in hand, a highlight or a preview."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

from engines.problem import Container, Plan, Problem, Slot, overlapping
from engines.rules.accepts import failed_test
from engines.ship import Finding, Location, Ship, Spot
from engines.ship.guard import Guard
from stowtui.signs import Sign
from stowtui.ui.location.marks import Marks
from stowtui.ui.ship.bays import Bay, ShipTier, bays_of, layers, place_of
from stowtui.ui.ship.carry import Carry
from stowtui.ui.ship.highlight import Highlight
from stowtui.ui.ship.inspection import Inspection


@dataclass(frozen=True, eq=False)
class MarkedShip:
    ship: Ship
    inspection: Inspection | None = None
    """None until the ship has been checked."""
    carry: Carry | None = None
    highlight: Highlight | None = None
    by_weight: bool = False
    moved: Collection[str] | None = None
    """Set in a preview, whose ship this is."""

    @cached_property
    def bays(self) -> Sequence[Bay]:
        return bays_of(self.ship)

    @cached_property
    def bay_numbers(self) -> Mapping[str, int]:
        """For a location, its index in `bays`."""
        return {each.name: number for number, bay in enumerate(self.bays) for each in bay.locations}

    @cached_property
    def levels(self) -> list[ShipTier]:
        """Of the whole ship, from the keel up."""
        return sorted({level for location in self.ship.locations for level in location.derived(layers)})

    @cached_property
    def faults(self) -> list[Finding]:
        return self.inspection.findings[: self.inspection.faults] if self.inspection else []

    @cached_property
    def breaches(self) -> Mapping[str, list[str]]:
        messages: dict[str, list[str]] = {}
        for _, breach in self.faults:
            for name in breach.containers:
                messages.setdefault(name, []).append(breach.message)
        return messages

    @cached_property
    def fault_counts(self) -> Counter[str]:
        """Each breach counts in the first of its locations."""
        return Counter(finding.locations[0] for finding in self.faults if finding.locations)

    @cached_property
    def edited(self) -> Collection[str]:
        return set().union(*self.inspection.edits.values()) if self.inspection else ()

    @cached_property
    def weight_range(self) -> tuple[int, int]:
        weights = [c.weight for location in self.ship.locations for c in location.problem.containers] or [0]
        return min(weights), max(weights)

    @cached_property
    def highlighted(self) -> list[Spot]:
        """Bay by bay, from the top down."""
        spots = (
            Spot(location.name, slot)
            for location in self.ship.locations
            for name, slot in location.plan.items()
            if self.highlight and self.highlight.test(location.problem.by_id[name], self.ship.ports)
        )
        return sorted(spots, key=self.reading_order)

    def reading_order(self, spot: Spot) -> tuple[int, ...]:
        across, level = place_of(self.ship.by_name[spot.location], spot.slot)
        return self.bay_numbers[spot.location], -level.on_deck, -level.number, across, spot.slot.part

    def hides(self, container: Container) -> bool:
        return self.highlight is not None and not self.highlight.test(container, self.ship.ports)

    def edits_in(self, location: str) -> Collection[str]:
        return self.inspection.edits.get(location, ()) if self.inspection else ()

    def of(self, location: str) -> LocationMarks:
        if location not in self._locations:
            self._locations[location] = LocationMarks(self, self.ship.by_name[location])
        return self._locations[location]

    @cached_property
    def _locations(self) -> dict[str, LocationMarks]:
        return {}


class LocationMarks(Marks):
    def __init__(self, whole: MarkedShip, location: Location) -> None:
        self._whole, self._location, self._carry = whole, location, whole.carry
        self.by_weight = whole.by_weight

    @property
    def problem(self) -> Problem:
        return self._location.problem

    @property
    def plan(self) -> Plan:
        return self._location.plan

    @property
    def kept_empty(self) -> frozenset[Slot]:
        return self._location.kept_empty

    @property
    def moved(self) -> Collection[str]:
        return self._whole.moved or ()

    @property
    def edited(self) -> Collection[str]:
        return self._whole.edited

    @property
    def breaches(self) -> Mapping[str, list[str]]:
        return self._whole.breaches

    @property
    def weight_range(self) -> tuple[int, int]:
        return self._whole.weight_range

    @property
    def hand_length(self) -> int | None:
        return self._carry.container.length if self._carry else None

    @property
    def is_moving(self) -> bool:
        return self._carry is not None

    @property
    def is_preview(self) -> bool:
        return self._whole.moved is not None

    def hides(self, container: Container) -> bool:
        return not self._carry and self._whole.hides(container)

    def sign(self, slot: Slot) -> str:
        """Empty too where it takes more than one step, and nobody has looked whether it can be done."""
        carry, spot = self._carry, Spot(self._location.name, slot)
        if carry is None or slot.length != carry.container.length:
            return ""
        if spot == carry.origin:
            return Sign.MOVED
        return carry.signs.get(spot) or Sign.INVALID * self._refuses(carry.container, slot)

    def free_sign(self, slot: Slot) -> str:
        if self.problem.is_blocked(slot):
            return Sign.BLOCKED
        if slot in self.kept_empty:
            return Sign.KEPT_EMPTY
        if self._carry and slot.length != self.hand_length:
            slot = self.best_overlap(slot) or slot
        return self.sign(slot) or Sign.OPEN

    def _refuses(self, container: Container, slot: Slot) -> bool:
        """Whatever else moves."""
        problem = self.problem
        return (
            self._is_barred
            or not problem.has_slot(slot)
            or any(self.occupants.get(other) in problem.locked for other in overlapping(slot))
            or (container.id not in problem.excused and failed_test(problem, container, slot) is not None)
        )

    @cached_property
    def _is_barred(self) -> bool:
        assert self._carry is not None
        ship, location = self._whole.ship, self._location
        container, home = ship.find(self._carry.name)
        scope = [location.name, *([home.name] if home else ())]
        return location.closed or not Guard(ship).lid_admits(container, location, ignoring=scope)
