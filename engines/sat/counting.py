"""Every container is stowed: once for each class, and again for the families that the rules sort."""

import os
from collections import defaultdict
from collections.abc import Callable, Hashable
from itertools import pairwise

from engines.problem import COLUMNS, Slot
from engines.sat.encodings import Encoding
from engines.sat.formula import FALSE
from engines.sat.unary import Count, singles, total
from engines.space import ContainerClass

Family = frozenset[int]
X = os.environ.get("SATX", "layers,twenty,shape,lenport").split(",")


class Counting:
    """Counts stack by stack and then across stacks, so that a solver can learn how much a stack takes."""

    def __init__(self, encoding: Encoding) -> None:
        self._encoding = encoding
        self._space = encoding.space
        self._formula = encoding.formula
        self._counted: dict[Family, list[Count]] = {}
        self._layers: set[Family] = set()
        self._stacks: list[list[int]] = [[] for _ in self._space.problem.stacks]
        for number, slot in enumerate(self._space.slots):
            self._stacks[slot.stack].append(number)

    def classes(self) -> None:
        for number in range(self._space.empty):
            self._count(frozenset({number}))

    def redundant(self) -> None:
        """Sums of the class counts. A solver cannot add counts, and without these meets pigeonholes."""
        kinds, rules = self._space.classes, self._space.problem.rules
        sorted_by_port = rules.enforces("overstow") and not rules.max_overstows
        ports = sorted({kind.port for kind in kinds})
        for port in ports if sorted_by_port else ports[:1]:
            later = frozenset(n for n, kind in enumerate(kinds) if kind.port >= port)
            if "layers" in X:
                self._count_bottom_layer(later)
            if "twenty" in X:
                self._count_bottom_layer(frozenset(n for n in later if kinds[n].length == 20))
            if "early" in X:
                self._count(frozenset(n for n, k in enumerate(kinds) if k.port <= port and k.length == 40))
        if "lenport" in X:
            self._count_alike(lambda kind: (kind.length, kind.port))
        if "shape" in X:
            self._count_alike(lambda kind: (kind.length, kind.port, kind.reefer, kind.height))
        if "len" in X:
            self._count_alike(lambda kind: kind.length)
        if "height" in X:
            self._count_alike(lambda kind: (kind.length, kind.height))
        if "reefer" in X:
            self._count_alike(lambda kind: (kind.length, kind.reefer))

    def _count_alike(self, key: Callable[[ContainerClass], Hashable]) -> None:
        families = defaultdict(set)
        for number, kind in enumerate(self._space.classes):
            families[key(kind)].add(number)
        for family in families.values():
            self._count(frozenset(family))

    def _count(self, family: Family) -> None:
        if family in self._counted:
            return
        size = sum(len(self._space.classes[number].members) for number in family)
        stacks = [
            total(self._formula, singles([self._encoding.among(slot, family) for slot in slots]), 0, size)
            for slots in self._stacks
        ]
        self._counted[family] = stacks
        total(self._formula, stacks, size, size)

    def _count_bottom_layer(self, family: Family) -> None:
        """Counts in half cells a family that lies below all other cargo, so a column is a count already."""
        if not family or family in self._layers:
            return
        self._layers.add(family)
        kinds = self._space.classes
        size = sum(len(kinds[number].members) * kinds[number].length // 20 for number in family)
        stacks = [
            total(self._formula, [self._column(stack, column, family) for column in COLUMNS], 0, size)
            for stack in range(len(self._stacks))
        ]
        total(self._formula, stacks, size, size)

    def _column(self, stack: int, column: int, family: Family) -> Count:
        tiers = defaultdict(list)
        for number in self._stacks[stack]:
            slot = self._space.slots[number]
            if column in slot.part.columns:
                tiers[slot.tier].append(self._encoding.among(number, family))
        rungs = [rung for rung in map(self._formula.any_of, tiers.values()) if rung != FALSE]
        for lower, upper in pairwise(rungs):
            self._formula.add(-upper, lower)
        return Count(rungs)
