"""The room that a partial plan leaves, by plain inspection: it may be overstated, never understated."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Set
from dataclasses import replace
from typing import NamedTuple

from engines.problem import COLUMNS, Container, Part, Plan, Problem, Slot


class Kind(NamedTuple):
    """What decides whether a container suits a slot."""

    length: int
    port: int
    needs_plug: bool


class FreeRoom:
    """A half cell is named by its 20' slot, whether or not the cell has one."""

    def __init__(self, problem: Problem, plan: Plan, kept_empty: Iterable[Slot]) -> None:
        self.problem = problem
        self._plan = plan
        self.standing: dict[int, list[tuple[Container, Slot]]] = defaultdict(list)
        for name, slot in plan.items():
            self.standing[slot.stack].append((problem.by_id[name], slot))
        self.waiting = [container for container in problem.containers if container.id not in plan]
        self.kinds: dict[Kind, list[Container]] = defaultdict(list)
        for c in self.waiting:
            self.kinds[Kind(c.length, c.port, c.reefer and problem.rules.enforces("reefer"))].append(c)
        self.takers: dict[Slot, set[Kind]] = {}
        """For each free half, the waiting kinds that could cover it."""
        self.gaps: list[Slot] = []
        """Free halves that must be filled, because of a container higher up."""
        self.kept_empty = frozenset(kept_empty)
        self.lowest = min((container.height for container in self.waiting), default=0)
        for number in range(len(problem.stacks)):
            self._inspect(number)

    def ignoring_ports(self) -> FreeRoom:
        rules = replace(self.problem.rules, relaxed=self.problem.rules.relaxed | {"overstow"})
        return FreeRoom(replace(self.problem, rules=rules), self._plan, self.kept_empty)

    def halves_for(self, kinds: Set[Kind]) -> int:
        return sum(not kinds.isdisjoint(takers) for takers in self.takers.values())

    def weight_left(self, stack: int) -> int | None:
        limit = self.problem.stacks[stack].weight_limit
        if limit is None or not self.problem.rules.enforces("weight"):
            return None
        return max(0, limit - sum(container.weight for container, _ in self.standing[stack]))

    def height_left(self, stack: int, column: Part) -> int | None:
        limit = self.problem.stacks[stack].height_limit
        if limit is None or not self.problem.rules.enforces("height"):
            return None
        return max(
            0, limit - sum(c.height for c, slot in self.standing[stack] if column in slot.part.columns)
        )

    def _inspect(self, number: int) -> None:
        stack, standing = self.problem.stacks[number], self.standing[number]
        filled = {(slot.tier, column) for _, slot in standing for column in slot.part.columns}
        even = self.problem.rules.enforces("even")
        spare = {}
        for column in COLUMNS:
            top = max((slot.tier for _, slot in standing if even or column in slot.part.columns), default=0)
            below = range(stack.floors[column], top)
            self.gaps += [Slot(number, tier, column) for tier in below if (tier, column) not in filled]
            left = self.height_left(number, column)
            spare[column] = len(stack.cells) if left is None else left // max(1, self.lowest)
        carrying = filled | {(stack.floors[column] - 1, column) for column in COLUMNS}
        for tier, cell in enumerate(stack.cells):
            free = {c for c in COLUMNS if (tier, c) not in filled and (tier - 1, c) in carrying and spare[c]}
            for part in Part if free else ():
                if cell.takes(part) and free.issuperset(part.columns):
                    kinds = self._suitable(Slot(number, tier, part))
                    for column in part.columns if kinds else ():
                        self.takers.setdefault(Slot(number, tier, column), set()).update(kinds)
                        carrying.add((tier, column))
            for column in free:
                spare[column] -= 1

    def _suitable(self, slot: Slot) -> list[Kind]:
        problem, rules = self.problem, self.problem.rules
        if slot in self.kept_empty or problem.is_blocked(slot):
            return []
        earliest, latest = 0, len(problem.ports)
        ordered = rules.enforces("overstow") and not rules.max_overstows
        for container, other in self.standing[slot.stack]:
            if other.tier == slot.tier:
                continue
            upper, lower = (slot, other) if slot.tier > other.tier else (other, slot)
            if lower.part is Part.FORTY and upper.part is not Part.FORTY:
                return []
            if ordered and (rules.overstow == "cell" or lower.part == upper.part or upper.part is Part.FORTY):
                if other is lower:
                    latest = min(latest, container.port)
                else:
                    earliest = max(earliest, container.port)
        length, plug = slot.length, problem.has_plug(slot)
        return [
            kind
            for kind in self.kinds
            if kind.length == length and earliest <= kind.port <= latest and (plug or not kind.needs_plug)
        ]
