"""A space laid out on a full grid of positions, which is how the kernel addresses slots."""

import numpy as np
from numpy.typing import NDArray

from engines.problem import Slot
from engines.rules.accepts import accepting_slots
from engines.rules.space import Filling, Integers, Space
from engines.rules.standing import NEUTRAL

Values = NDArray[np.intc]
"""One value for each position."""


class Layout:
    """Position `3 * (stack * tiers + tier) + part` exists for every part of every cell, hull included.

    A position's value is a class, `empty`, or after that one for each rank of the locked containers.
    """

    def __init__(self, space: Space) -> None:
        problem = space.problem
        self.space = space
        self.stacks = len(problem.stacks)
        self.tiers = max([1, *(len(stack.cells) for stack in problem.stacks)])
        self.span = 3 * self.tiers
        self.empty = space.empty
        self.positions: Integers = np.array([self.position(slot) for slot in space.slots], dtype=np.int64)
        self.footings: list[list[tuple[int, int]]] = [[] for _ in range(self.stacks * self.span)]
        """For each position: a column, and the carriers as bits."""
        for position, footings in zip(self.positions.tolist(), space.footings, strict=True):
            self.footings[position] = [(f.column, sum([1 << part for part in f.carriers])) for f in footings]

        # What a locked container means for an order without an allowance is already in `space.allowed`.
        locked = {
            self.position(slot): tuple(o.ranks[c.id] if o.allowance else NEUTRAL for o in space.orders)
            for slot, c in space.locked_at.items()
        }
        distinct = sorted(set(locked.values()))
        self.locked = {position: self.empty + 1 + distinct.index(ranks) for position, ranks in locked.items()}
        self.ranks = [tuple(order.ranks[kind.members[0]] for order in space.orders) for kind in space.classes]
        """For each value, its rank in each order."""
        self.ranks += [(NEUTRAL,) * len(space.orders), *distinct]
        self.width = len(self.ranks)

        self.allowed = np.zeros((self.stacks * self.span, self.width), dtype=np.bool_)
        self.allowed[:, self.empty] = True
        self.allowed[self.positions, : self.empty + 1] = space.allowed
        for position, value in self.locked.items():
            self.allowed[position] = False
            self.allowed[position, value] = True

    def depths(self) -> list[int]:
        """For each class, how low it tends to stand. Like the next two, it only guides the search."""
        keys = [tuple((rank.bears, rank.needs) for rank in ranks) for ranks in self.ranks[: self.empty]]
        distinct = sorted(set(keys))
        return [distinct.index(key) for key in keys]

    def ease(self) -> list[int]:
        """For each class, how many slots accept it."""
        problem, shapes = self.space.problem, self.space.shapes
        counts = [sum(s) for s in accepting_slots(problem, [problem.by_id[k.members[0]] for k in shapes])]
        return [counts[shape] for shape in self.space.shape_of]

    def sorting(self) -> tuple[list[int], list[int], bool]:
        """Each class's rank in the first order, if sorting by depth keeps that; the orders that sorting does
        not see to; and whether a plan may need a column that is not sorted."""
        ranks, counted, loose = [0] * self.empty, [], False
        for number, order in enumerate(self.space.orders):
            needs, bears = self.space.ranks(order)
            if order.allowance or needs.max(initial=NEUTRAL.needs) > bears.min(initial=NEUTRAL.bears):
                loose |= bool(order.allowance or (bears > needs).any())
                kept = number == 0 and not loose and (needs == bears).all()
                if kept:
                    ranks = np.searchsorted(sorted(set(bears.tolist())), bears).tolist()
                if order.across or not kept:
                    counted.append(number)
        return ranks, list(range(len(self.space.orders))) if loose else counted, loose

    def levels(self) -> Integers:
        """For each position, its tier above the stack's lowest."""
        bottoms = np.repeat([self.used_tiers(stack).start for stack in range(self.stacks)], self.span)
        levels: Integers = np.maximum(np.arange(len(self.allowed)) % self.span // 3 - bottoms, 0)
        return levels

    def zones_across(self) -> dict[str, Integers]:
        """Ways to part the positions into zones that reach across all stacks."""
        part, level = np.arange(len(self.allowed)) % 3, self.levels()
        return {"part": part, "level and part": 3 * level + part, "level and length": 2 * level + part // 2}

    def position(self, slot: Slot) -> int:
        return 3 * (slot.stack * self.tiers + slot.tier) + slot.part

    def values(self, filling: Filling) -> Values:
        values = np.full(self.stacks * self.span, self.empty, dtype=np.intc)
        values[self.positions] = filling
        values[list(self.locked)] = list(self.locked.values())
        return values

    def filling(self, values: Values) -> Filling:
        return tuple(np.minimum(values[self.positions], self.empty).tolist())

    def used_tiers(self, stack: int) -> range:
        """From the lower floor up to the highest cell that has a slot."""
        cells = self.space.problem.stacks[stack].cells
        used = [tier for tier, cell in enumerate(cells) if cell.fore or cell.aft or cell.forty]
        return range(used[0], used[-1] + 1) if used else range(0)
