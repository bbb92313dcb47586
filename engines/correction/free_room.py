"""The room that a partial plan leaves, by plain inspection: it may be overstated, never understated."""

from collections import defaultdict
from collections.abc import Iterable
from itertools import chain
from typing import NamedTuple

from engines.problem import COLUMNS, PARTS, Container, Part, Plan, Problem, Slot
from engines.rules import loads
from engines.rules.accepts import accepting_slots
from engines.rules.standing import NEUTRAL, Rank, binding_orders, least_footings


class CargoKind(NamedTuple):
    """Waiting containers that suit the same slots. The first three fields serve to name them."""

    length: int
    port: int
    needs_plug: bool
    accepted: bytes
    ranks: tuple[Rank, ...]


class FreeRoom:
    """A half cell is named by its 20' slot, whether or not the cell has one."""

    def __init__(self, problem: Problem, plan: Plan, kept_empty: Iterable[Slot]) -> None:
        self.problem, self.plan, self.kept_empty = problem, plan, frozenset(kept_empty)
        self.standing: list[dict[str, Slot]] = [{} for _ in problem.stacks]
        for name, slot in plan.items():
            self.standing[slot.stack][name] = slot
        self.waiting = [container for container in problem.containers if container.id not in plan]
        self.lowest = min((container.full_height for container in self.waiting), default=0)
        self.half_weights = sorted(
            c.weight * 40 // c.length for c in self.waiting for _ in range(c.length // 20)
        )
        """What each waiting half cell of cargo weighs, lightest first; doubled, so that a 40' divides."""
        self._orders = [order for order in binding_orders(problem) if not order.allowance]
        self._lefts: dict[tuple[str, int, Part | None], int] = {}
        self._number = {slot: number for number, slot in enumerate(problem.slots)}
        self.kinds: dict[CargoKind, list[Container]] = defaultdict(list)
        for c, accepted in zip(self.waiting, accepting_slots(problem, self.waiting), strict=True):
            plug = c.reefer and problem.rules.enforces("reefer")
            ranks = (NEUTRAL if c.id in problem.excused else order.ranks[c.id] for order in self._orders)
            self.kinds[CargoKind(c.length, c.port, plug, accepted, tuple(ranks))].append(c)
        self._kind_of = {c.id: kind for kind, members in self.kinds.items() for c in members}
        self._parts = [p for p in PARTS if any(kind.length == Slot(0, 0, p).length for kind in self.kinds)]
        self.takers: dict[Slot, set[CargoKind]] = {}
        """For each free half, the waiting kinds that could cover it."""
        self.gaps: dict[Slot, set[Part]] = {}
        """Free halves that must be filled, each with the parts that could carry what is higher up."""
        for number, stowed in enumerate(self.standing):
            filled = {(at.tier, column): at.part for at in stowed.values() for column in at.part.columns}
            self._find_lefts(number)
            self._find_gaps(number, filled)
            self._find_takers(number, filled)

    def halves_for(self, containers: Iterable[Container]) -> int:
        kinds = {self._kind_of[container.id] for container in containers}
        return sum(not kinds.isdisjoint(takers) for takers in self.takers.values())

    def left(self, measure: loads.Measure, stack: int, column: Part | None = None) -> int | None:
        """What a stack or a column can still take, by the limits that count all of its containers in full."""
        return self._lefts.get((measure, stack, column))

    def _find_lefts(self, stack: int) -> None:
        stowed = [(self.problem.by_id[name], slot.part) for name, slot in self.standing[stack].items()]
        for limit in loads.limits(self.problem, self.problem.stacks[stack]):
            if limit.most is not None and self.problem.rules.enforces(limit.measure):
                left = max(0, int(limit.most - limit.used(stowed)))
                covered = [c for c in COLUMNS if min(limit.halves[c], limit.halves[Part.FORTY]) >= 2]
                for column in (*covered, None) if len(covered) == len(COLUMNS) else covered:
                    key = limit.measure, stack, column
                    self._lefts[key] = min(left, self._lefts.get(key, left))

    def _find_gaps(self, stack: int, filled: dict[tuple[int, Part], Part]) -> None:
        """Top down: a half must be filled if every way to fill one above it has a footing there."""
        ways = {half: {part} for half, part in filled.items()}
        for tier in range(max(filled, default=(0,))[0], 0, -1):
            free = [column for column in COLUMNS if (tier - 1, column) not in filled]
            for parts in filter(None, (ways.get((tier, column)) for column in COLUMNS)) if free else ():
                needs = [f for part in parts for f in least_footings(self.problem, Slot(stack, tier, part))]
                for column in free:
                    if len(carriers := [f.carriers for f in needs if f.column == column]) == len(parts):
                        ways.setdefault((tier - 1, column), set(PARTS)).intersection_update(chain(*carriers))
        self.gaps |= {Slot(stack, *h): ways[h] for h in sorted(ways.keys() - filled, key=lambda h: h[::-1])}

    def _find_takers(self, stack: int, filled: dict[tuple[int, Part], Part]) -> None:
        """Bottom up: a slot can be filled if one that would carry it can, and the height allows."""
        cells, lefts = self.problem.stacks[stack].cells, (self.left("height", stack, c) for c in COLUMNS)
        spare = [len(cells) if left is None else left // max(1, self.lowest) for left in lefts]
        below: set[Part | None] = set()
        for tier, cell in enumerate(cells):
            here = {filled.get((tier, column)) for column in COLUMNS}
            free = {c: Slot(stack, tier, c) for c in COLUMNS if (tier, c) not in filled and spare[c]}
            for part in filter(cell.takes, self._parts) if free else ():
                slot, columns = Slot(stack, tier, part), part.columns
                needs = (f.carriers for f in least_footings(self.problem, slot) if f.column in columns)
                fits = (c in free and part in self.gaps.get(free[c], PARTS) for c in columns)
                if not any(map(below.isdisjoint, needs)) and all(fits) and (kinds := self._suitable(slot)):
                    here.add(part)
                    for column in columns:
                        self.takers.setdefault(free[column], set()).update(kinds)
            below = here
            # Under an excused container there may be a gap, which takes no height.
            for column, half in () if self.problem.stacks[stack].excuses else free.items():
                spare[column] -= half in self.takers

    def _suitable(self, slot: Slot) -> list[CargoKind]:
        number, standing = self._number[slot], self.standing[slot.stack].items()
        kinds = [] if slot in self.kept_empty else [kind for kind in self.kinds if kind.accepted[number]]
        for n, order in enumerate(self._orders if kinds else ()):
            if below := [order.ranks[name].bears for name, at in standing if order.compares(slot, at)]:
                kinds = [kind for kind in kinds if kind.ranks[n].needs <= min(below)]
            if above := [order.ranks[name].needs for name, at in standing if order.compares(at, slot)]:
                kinds = [kind for kind in kinds if kind.ranks[n].bears >= max(above)]
        return kinds
