"""The room that a partial plan leaves, by plain inspection: it may be overstated, never understated."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

from engines.problem import COLUMNS, Container, Part, Plan, Problem, Slot
from engines.rules.accepts import accepting_slots
from engines.rules.loads import Measure, stack_sums
from engines.rules.standing import Rank, binding_orders, footings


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
        self.lowest = min((container.height for container in self.waiting), default=0)
        self.half_weights = sorted(
            c.weight * 40 // c.length for c in self.waiting for _ in range(c.length // 20)
        )
        """What each waiting half cell of cargo weighs, lightest first; doubled, so that a 40' divides."""
        self._sums = [stack_sums(problem, stowed, number) for number, stowed in enumerate(self.standing)]
        self._orders = [order for order in binding_orders(problem) if not order.allowance]
        self._number = {slot: number for number, slot in enumerate(problem.slots)}
        self.kinds: dict[CargoKind, list[Container]] = defaultdict(list)
        for c, accepted in zip(self.waiting, accepting_slots(problem, self.waiting), strict=True):
            plug, ranks = c.reefer and problem.rules.enforces("reefer"), (o.ranks[c.id] for o in self._orders)
            self.kinds[CargoKind(c.length, c.port, plug, accepted, tuple(ranks))].append(c)
        self._kind_of = {c.id: kind for kind, members in self.kinds.items() for c in members}
        self.takers: dict[Slot, set[CargoKind]] = {}
        """For each free half, the waiting kinds that could cover it."""
        self.gaps: dict[Slot, set[Part]] = {}
        """Free halves that must be filled, each with the parts that could carry what is higher up."""
        for number, stowed in enumerate(self.standing):
            filled = {
                (slot.tier, column): slot.part for slot in stowed.values() for column in slot.part.columns
            }
            self._find_gaps(number, filled)
            self._find_takers(number, filled)

    def halves_for(self, containers: Iterable[Container]) -> int:
        kinds = {self._kind_of[container.id] for container in containers}
        return sum(not kinds.isdisjoint(takers) for takers in self.takers.values())

    def left(self, measure: Measure, stack: int, column: Part | None = None) -> int | None:
        """What a stack or a column can still take, by the limits that count all of its containers in full."""
        parts = Part if column is None else (column, Part.FORTY)
        lefts = [
            max(0, int(limit.most - used))
            for limit, used in (self._sums[stack] if self.problem.rules.enforces(measure) else ())
            if limit.measure == measure
            and limit.most is not None
            and all(limit.halves[p] >= 2 for p in parts)
        ]
        return min(lefts, default=None)

    def _find_gaps(self, stack: int, filled: dict[tuple[int, Part], Part]) -> None:
        """Top down: a half must be filled if every way to fill one above it has a footing there."""
        gaps: dict[tuple[int, Part], set[Part]] = {}
        for tier in range(max(filled, default=(0,))[0], 0, -1):
            for above, below in ((a, b) for a in COLUMNS for b in COLUMNS if (tier - 1, b) not in filled):
                parts = {filled[tier, above]} if (tier, above) in filled else gaps.get((tier, above), set())
                needs = [
                    f
                    for p in parts
                    for f in footings(self.problem, Slot(stack, tier, p))
                    if f.column == below
                ]
                if parts and len(needs) == len(parts):
                    carriers = {part for footing in needs for part in footing.carriers}
                    gaps[tier - 1, below] = gaps.get((tier - 1, below), carriers) & carriers
        self.gaps |= {Slot(stack, *half): gaps[half] for half in sorted(gaps, key=lambda half: half[::-1])}

    def _find_takers(self, stack: int, filled: dict[tuple[int, Part], Part]) -> None:
        """Bottom up: a slot can be filled if one that would carry it can, and the height allows."""
        cells, lefts = self.problem.stacks[stack].cells, (self.left("height", stack, c) for c in COLUMNS)
        spare = [len(cells) if left is None else left // max(1, self.lowest) for left in lefts]
        carrying = {(tier, part) for (tier, _), part in filled.items()}
        for tier, cell in enumerate(cells):
            free = {c: Slot(stack, tier, c) for c in COLUMNS if (tier, c) not in filled and spare[c]}
            for part in Part if free else ():
                slot = Slot(stack, tier, part)
                fits = all(c in free and part in self.gaps.get(free[c], (part,)) for c in part.columns)
                needs = (f.carriers for f in footings(self.problem, slot) if f.column in part.columns)
                if (
                    cell.takes(part)
                    and fits
                    and all(any((tier - 1, p) in carrying for p in n) for n in needs)
                ):
                    for column in part.columns if (kinds := self._suitable(slot)) else ():
                        self.takers.setdefault(free[column], set()).update(kinds)
                        carrying.add((tier, part))
            for column, half in free.items():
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
