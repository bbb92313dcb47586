"""What each slot of a location would take with nothing else moving. It needs no solver."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from engines.checker import Breach, check_plan
from engines.problem import Container, Part, Slot, overlapping
from engines.rules.accepts import failed_test
from engines.rules.loads import limits
from engines.rules.standing import footings, orders_in_force
from engines.ship.location import Location

Stowed = tuple[Container, Slot]


class _Bounds(NamedTuple):
    """What the rest of a stack asks of the container in one slot."""

    weight: float
    height: float
    ranks: list[tuple[float, float]]
    """For each order: the most that it may need, and the least that it must bear."""
    footed: bool


class Openings:
    """Of a partial plan, only `may_take` and `empty_slots` mean anything. Get one with `of`."""

    def __init__(self, location: Location) -> None:
        problem = self._problem = location.problem
        self._kept_empty = location.kept_empty
        self._allowance = problem.rules.max_overstows
        self._strict = replace(problem.rules, max_overstows=0)
        self._orders = [order for order in orders_in_force(problem) if not order.allowance]
        self.stowed: dict[int, list[Stowed]] = defaultdict(list)
        for name, slot in location.plan.items():
            self.stowed[slot.stack].append((problem.by_id[name], slot))
        self._faults: Counter[int] = Counter()
        strict = (
            replace(location, problem=replace(problem, rules=self._strict)) if self._allowance else location
        )
        for breach in strict.breaches:
            if not breach.tolerated:
                self._faults[breach.slots[0].stack] += self._gravity(breach)
        self._bounds: dict[tuple[Slot, str | None], _Bounds] = {}
        self._cures: dict[tuple[Slot, str | None], bool] = {}
        self._occupants: dict[int, list[tuple[Stowed, _Bounds]]] = {}
        self._footed: list[Slot] | None = None

    @classmethod
    def of(cls, location: Location) -> Openings:
        return location.derived(cls)

    def loose(self) -> list[Stowed]:
        return [e for stowed in self.stowed.values() for e in stowed if e[0].id not in self._problem.locked]

    def empty_slots(self) -> Iterator[Slot]:
        filled = (slot for stowed in self.stowed.values() for _, slot in stowed)
        taken = self._kept_empty.union(*map(overlapping, filled))
        return (slot for slot in self._problem.slots if slot not in taken)

    def footed_slots(self, length: int) -> list[Slot]:
        """The empty slots of a length that have something to stand on."""
        if self._footed is None:
            filled = {slot for stowed in self.stowed.values() for _, slot in stowed}
            self._footed = [slot for slot in self.empty_slots() if self._has_footing(slot, filled)]
        return [slot for slot in self._footed if slot.length == length]

    def free_slots(self, container: Container) -> list[Slot]:
        """The empty slots in which a newcomer leaves the location valid."""
        slots = (
            self.empty_slots()
            if container.id in self._problem.excused
            else self.footed_slots(container.length)
        )
        return [slot for slot in slots if self.takes(container, slot)]

    def may_take(self, container: Container, slot: Slot, leaving: str | None = None) -> bool:
        """False if the slot, or the others in its stack, refuse a newcomer whatever else is added."""
        if container.id in self._problem.excused:
            return True
        weight, height, ranks, _ = self._measure(slot, leaving)
        if container.weight > weight or container.full_height > height:
            return False
        for order, (most, least) in zip(self._orders, ranks, strict=True):
            needs, bears = order.rank(container)
            if needs > most or bears < least:
                return False
        return failed_test(self._problem, container, slot) is None

    def replaceable(self, container: Container) -> list[Stowed]:
        """The unlocked containers, less most of those that a newcomer could not replace. It is quick."""
        if container.length not in self._occupants:
            alike = (entry for entry in self.loose() if entry[1].length == container.length)
            self._occupants[container.length] = [
                (entry, self._measure(entry[1], entry[0].id)) for entry in alike
            ]
        occupants = self._occupants[container.length]
        if container.id not in self._problem.excused:
            for number, (needs, bears) in enumerate(order.rank(container) for order in self._orders):
                occupants = [
                    e for e in occupants if needs <= e[1].ranks[number][0] and bears >= e[1].ranks[number][1]
                ]
        return [entry for entry, _ in occupants]

    def takes(self, container: Container, slot: Slot, leaving: str | None = None) -> bool:
        """Whether the location is valid with a newcomer in an empty slot, or in that of `leaving`."""
        if self._faults and not self._allowance and self._faults.keys() != {slot.stack}:
            return False
        return self._stack_takes(container, slot, leaving, alone=True)

    def swaps(self, first: Stowed, second: Stowed) -> bool:
        """Whether the location is valid once two of its containers have changed places."""
        (a, here), (b, there) = first, second
        if here.stack == there.stack or self._allowance or not self._problem.excused.isdisjoint((a.id, b.id)):
            return self.passes((a.id, b.id), [(a, there), (b, here)])
        return (
            self._faults.keys() <= {here.stack, there.stack}
            and self._stack_takes(a, there, b.id)
            and self._stack_takes(b, here, a.id)
        )

    def passes(self, leaving: Collection[str], arriving: Sequence[Stowed] = ()) -> bool:
        """Whether the location is valid after any change. The checker sees only the stacks touched."""
        touched = {n for n, stowed in self.stowed.items() if any(c.id in leaving for c, _ in stowed)}
        touched |= {slot.stack for _, slot in arriving}
        faults = sum(count for stack, count in self._faults.items() if stack not in touched)
        for stack in touched:
            if faults <= self._allowance:
                faults += self._check(
                    stack, leaving, [entry for entry in arriving if entry[1].stack == stack]
                )
        return faults <= self._allowance

    def _stack_takes(
        self, container: Container, slot: Slot, leaving: str | None, alone: bool = False
    ) -> bool:
        if not self.may_take(container, slot, leaving):
            return False
        gone = () if leaving is None else (leaving,)
        if alone and (self._allowance or container.id in self._problem.excused):
            return self.passes(gone, [(container, slot)])
        if slot.stack not in self._faults:
            return self._bounds[slot, leaving].footed
        # Within the bounds it makes no difference who comes, so the first to ask answers for all.
        if (slot, leaving) not in self._cures:
            self._cures[slot, leaving] = not self._check(slot.stack, gone, [(container, slot)])
        return self._cures[slot, leaving]

    def _measure(self, slot: Slot, leaving: str | None) -> _Bounds:
        if (slot, leaving) in self._bounds:
            return self._bounds[slot, leaving]
        problem = self._problem
        others = [entry for entry in self.stowed[slot.stack] if entry[0].id != leaving]
        rooms = {"weight": math.inf, "height": math.inf}
        stack = problem.stacks[slot.stack] if problem.has_slot(slot) else None
        parts = [(container, at.part) for container, at in others]
        for limit in limits(problem, stack) if stack else ():
            if limit.most is not None and limit.halves[slot.part] and problem.rules.enforces(limit.measure):
                room = 2 * (limit.most - limit.used(parts)) / limit.halves[slot.part]
                rooms[limit.measure] = min(rooms[limit.measure], room)
        ranks = [
            (
                min((order.rank(c).bears for c, at in others if order.compares(slot, at)), default=math.inf),
                max((order.rank(c).needs for c, at in others if order.compares(at, slot)), default=-math.inf),
            )
            for order in self._orders
        ]
        footed = stack is not None and self._has_footing(slot, {at for _, at in others})
        bounds = _Bounds(rooms["weight"] if stack else -1, rooms["height"], ranks, footed)
        self._bounds[slot, leaving] = bounds
        return bounds

    def _has_footing(self, slot: Slot, filled: Collection[Slot]) -> bool:
        stack, below = slot.stack, slot.tier - 1
        return all(
            any(Slot(stack, below, Part(part)) in filled for part in footing.carriers)
            for footing in footings(self._problem, slot)
        )

    def _check(self, stack: int, leaving: Collection[str], arriving: Sequence[Stowed]) -> int:
        stowed = [*(entry for entry in self.stowed[stack] if entry[0].id not in leaving), *arriving]
        plan = {container.id: slot for container, slot in stowed}
        problem = replace(
            self._problem,
            containers=tuple(container for container, _ in stowed),
            locked={name: slot for name, slot in self._problem.locked.items() if name in plan},
            rules=self._strict,
        )
        return sum(self._gravity(breach) for breach in check_plan(problem, plan) if not breach.tolerated)

    def _gravity(self, breach: Breach) -> int:
        """Only an overstow fits within the allowance."""
        return 1 if breach.rule == "overstow" else self._allowance + 1
