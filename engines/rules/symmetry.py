"""Slots that must have the same domain: in alike stacks, or fore and aft of one stack."""

from collections import defaultdict
from collections.abc import Hashable

import numpy as np

from engines.problem import Part
from engines.rules.space import Choices, Integers, Space

_VIEWS = ((Part.FORE, Part.AFT, Part.FORTY), (Part.AFT, Part.FORE, Part.FORTY))  # as it is, and mirrored


class Symmetry:
    """A slot that can take nothing is like hull: it tells no stacks apart, and has no equivalent."""

    def __init__(self, space: Space) -> None:
        self._space = space
        usable: dict[int, list[int]] = defaultdict(list)
        takers = np.flatnonzero(space.allowed[:, :-1].any(axis=1)).tolist()
        for number in sorted([*takers, *map(space.number.__getitem__, space.locked_at)]):
            usable[space.slots[number].stack].append(number)
        builds: dict[Hashable, list[list[int]]] = defaultdict(list)
        for numbers in usable.values():
            for view in _VIEWS:
                build, slots = self._seen(numbers, view)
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

    def _seen(self, numbers: list[int], view: tuple[Part, ...]) -> tuple[Hashable, list[int]]:
        """All that the rules know of a stack from one side, and its slots in that order."""
        space = self._space
        stack, bottom, _ = space.slots[numbers[0]]
        places = sorted((space.slots[n].tier - bottom, view[space.slots[n].part], n) for n in numbers)
        build: list[Hashable] = [
            frozenset(
                (x.measure, x.room, *(x.shares[p] for p in view)) for x in space.loads if x.stack == stack
            )
        ]
        for tier, part, number in places:
            locked = space.locked_at.get(space.slots[number])
            build += tier, part, space.allowed[number].tobytes()
            build.append(frozenset([sum([1 << view[p] for p in f.carriers]) for f in space.footings[number]]))
            # Without an allowance, all that a locked container's rank does is in `allowed`.
            build.append(locked and tuple(o.ranks[locked.id] for o in space.orders if o.allowance))
            build += [row.amounts[number].tobytes() for row in space.ties]
        return tuple(build), [number for _, _, number in places]
