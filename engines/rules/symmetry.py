"""Slots that must have the same domain: in alike stacks, or fore and aft of one stack."""

from collections import defaultdict
from collections.abc import Hashable, Iterator
from functools import cache

import numpy as np

from engines.problem import Part
from engines.rules.space import Choices, Integers, Space
from engines.rules.standing import Footing

_VIEWS = ((Part.FORE, Part.AFT, Part.FORTY), (Part.AFT, Part.FORE, Part.FORTY))  # as it is, and mirrored


class Symmetry:
    """A slot that can take nothing is like hull: it tells no stacks apart, and has no equivalent."""

    def __init__(self, space: Space) -> None:
        self._space = space
        self._tables = space.allowed, *(tie.amounts for tie in space.ties)
        usable: dict[int, list[int]] = defaultdict(list)
        takers = np.flatnonzero(space.allowed[:, :-1].any(axis=1)).tolist()
        for number in sorted([*takers, *map(space.number.__getitem__, space.locked_at)]):
            usable[space.slots[number].stack].append(number)
        builds: dict[Hashable, list[list[int]]] = defaultdict(list)
        excused = {space.slots[homes[0][0]].stack for homes in space.excuses}
        for numbers in (numbers for stack, numbers in usable.items() if stack not in excused):
            for build, slots in self._views(numbers):
                builds[build].append(slots)
        self._alike = [views for views in builds.values() if len(views) > 1]

    def leaders(self, choices: Choices) -> Integers:
        """For each slot, the first of those that are equivalent under these choices."""
        leaders = list(range(len(self._space.slots)))
        for views in self._alike:
            groups: dict[Hashable, list[list[int]]] = defaultdict(list)
            for slots in views:
                groups[tuple(map(choices.get, slots))].append(slots)
            for group in groups.values():
                for equivalents in zip(*group, strict=True) if len(group) > 1 else ():
                    first = min(equivalents)
                    for slot in equivalents:
                        leaders[slot] = first
        return np.array(leaders, dtype=np.int64)

    def _views(self, numbers: list[int]) -> Iterator[tuple[Hashable, list[int]]]:
        """From either side: all that the rules know of a stack, and its slots in that order."""
        space, slots = self._space, [self._space.slots[number] for number in numbers]
        stack, bottom, _ = slots[0]
        loads = [load for load in space.loads if load.stack == stack]
        # Without an allowance, all that a locked container's rank does is in `allowed`.
        counted = [order.ranks for order in space.orders if order.allowance]
        used = {slot.part for slot in slots}
        for view in _VIEWS[: 1 if used == {Part.FORTY} else 2]:
            places = sorted([(s.tier - bottom, view[s.part], n) for s, n in zip(slots, numbers, strict=True)])
            tiers, parts, seen = zip(*places, strict=True)
            values = [table.take(seen, axis=0).tobytes() for table in self._tables]
            carriers = [_carriers(space.footings[number], view) for number in seen]
            locked = (space.locked_at.get(space.slots[number]) for number in seen)
            ranks = [c and tuple(ranks[c.id] for ranks in counted) for c in locked] if counted else []
            sums = frozenset((x.measure, x.room, *(x.shares[p] * (p in used) for p in view)) for x in loads)
            yield (tiers, parts, sums, *values, *carriers, *ranks), list(seen)


@cache
def _carriers(footings: tuple[Footing, ...], view: tuple[Part, ...]) -> Hashable:
    return frozenset(frozenset(view[part] for part in footing.carriers) for footing in footings)
