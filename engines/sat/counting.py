"""Every container is stowed: stated for each class, and again for families of classes."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Sequence
from itertools import accumulate, groupby, pairwise

from engines.problem import COLUMNS, Part
from engines.rules.loads import StackLoad
from engines.sat.encodings import Encoding
from engines.sat.formula import FALSE
from engines.sat.unary import Count, singles, total

Family = frozenset[int]


class Counting:
    """Counts stack by stack and then across stacks, so that a solver can learn how much a stack takes."""

    def __init__(self, encoding: Encoding) -> None:
        self._encoding = encoding
        self._space = encoding.space
        self._kinds = encoding.space.classes
        self._formula = encoding.formula
        self._counted: dict[Family, list[Count]] = {}
        self._stacks: list[list[int]] = [[] for _ in self._space.problem.stacks]
        for number, slot in enumerate(self._space.slots):
            self._stacks[slot.stack].append(number)

    def classes(self) -> None:
        for number in range(len(self._kinds)):
            self._count(frozenset({number}))

    def redundant(self) -> None:
        """Sums of the class counts. A solver cannot add counts, and without these meets pigeonholes."""
        self._layers()
        for _, family in groupby(range(len(self._kinds)), self._space.shape_of.__getitem__):
            self._count(frozenset(family))
        for load in self._space.loads:
            self._capacity(load)

    def _layers(self) -> None:
        """Families that lie below all the rest in their columns: all cargo or the 20's, from each rank on."""
        families: list[Sequence[int]] = [range(len(self._kinds))]
        for order in self._space.orders:
            needs, bears = self._space.ranks(order)
            if not order.allowance and (bears <= needs).all():
                families += [(needs >= rank).nonzero()[0].tolist() for rank in sorted(set(needs))]
        layers = (
            frozenset(n for n in f if self._kinds[n].length <= feet) for f in families for feet in (40, 20)
        )
        for layer in dict.fromkeys(layers):
            halves = sum(len(self._kinds[n].members) * self._kinds[n].length // 20 for n in layer)
            stacks = [
                total(self._formula, [self._column(slots, column, layer) for column in COLUMNS], 0, halves)
                for slots in self._stacks
            ]
            total(self._formula, stacks, halves, halves)

    def _column(self, slots: list[int], column: Part, layer: Family) -> Count:
        """A layer has no gaps, so its half cells, bottom up, are a count in unary already."""
        tiers = defaultdict(list)
        for number in slots:
            slot = self._space.slots[number]
            if column in slot.part.columns:
                tiers[slot.tier].append(self._encoding.among(number, layer))
        rungs = [rung for rung in map(self._formula.any_of, tiers.values()) if rung != FALSE]
        if slots and self._space.problem.stacks[self._space.slots[slots[0]].stack].excuses:
            return total(self._formula, singles(rungs), 0, len(rungs))  # an excuse may leave a gap
        for lower, upper in pairwise(rungs):
            self._formula.add(-upper, lower)
        return Count(rungs)

    def _capacity(self, load: StackLoad) -> None:
        """A stack takes no more 20's and 40's together than the smallest ones that keep its limit."""
        twenties, least_20 = self._smallest_first(load, 20, min(load.shares[column] for column in COLUMNS))
        forties, least_40 = self._smallest_first(load, 40, load.shares[Part.FORTY])
        for number, used in enumerate(least_20[: twenties.most + 1]):
            too_many = bisect_right(least_40, load.room - used)
            self._formula.add(-twenties.at_least(number), -forties.at_least(too_many))

    def _smallest_first(self, load: StackLoad, feet: int, share: int) -> tuple[Count, list[int]]:
        """How many of one length the load's stack holds, and the least that each number adds to the load."""
        family = {number: kind for number, kind in enumerate(self._kinds) if kind.length == feet}
        amounts = sorted(share * kind.amount(load.measure) for kind in family.values() for _ in kind.members)
        return self._count(frozenset(family))[load.stack], [0, *accumulate(amounts)]

    def _count(self, family: Family) -> list[Count]:
        """How many of a family each stack holds."""
        if family not in self._counted:
            size = sum(len(self._kinds[number].members) for number in family)
            self._counted[family] = [
                total(self._formula, singles([self._encoding.among(s, family) for s in slots]), 0, size)
                for slots in self._stacks
            ]
            total(self._formula, self._counted[family], size, size)
        return self._counted[family]
