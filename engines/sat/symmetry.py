"""Slots that the choices so far leave interchangeable: in alike stacks, or fore and aft of one stack."""

from collections.abc import Hashable

import numpy as np

from engines.problem import Part, Slot
from engines.rules.space import Choices, Integers, Mask, Space

_AS_IS = (Part.FORE, Part.AFT, Part.FORTY)
_MIRRORED = (Part.AFT, Part.FORE, Part.FORTY)


class Symmetry:
    def __init__(self, space: Space) -> None:
        self._space = space
        self._views: list[list[tuple[int, list[int]]]] = []
        """For each stack, as it is and mirrored: a number for its build, and its slots in that order."""
        builds: dict[Hashable, int] = {}
        for stack in range(len(space.problem.stacks)):
            views = (self._view(stack, parts) for parts in (_AS_IS, _MIRRORED))
            self._views.append([(builds.setdefault(build, len(builds)), slots) for build, slots in views])

    def leaders(self, choices: Choices) -> Integers:
        """For each slot, the first of those that must have the same domain."""
        leaders = np.arange(len(self._space.slots))
        first: dict[Hashable, list[int]] = {}
        for views in self._views:
            for build, slots in views:
                model = first.setdefault((build, *map(choices.get, slots)), slots)
                leaders[slots] = np.minimum(leaders[slots], leaders[model])
        return leaders

    def _view(self, stack: int, parts: tuple[Part, ...]) -> tuple[Hashable, list[int]]:
        space = self._space
        floors = space.problem.stacks[stack].floors
        bottom = min(floors)
        slots, described = [], []
        for tier in range(bottom, len(space.problem.stacks[stack].cells)):
            for position, part in enumerate(parts):
                slot = Slot(stack, tier, part)
                if slot in space.number:
                    locked = space.locked_at.get(slot)
                    slots.append(space.number[slot])
                    allowed = space.allowed[slots[-1]].tobytes()
                    described.append((tier - bottom, position, allowed, locked.port if locked else None))
        loads = frozenset(
            (load.measure, load.room, *(load.shares[part] for part in parts))
            for load in space.loads
            if load.stack == stack
        )
        return (tuple(described), loads, *(floors[part] - bottom for part in parts[:2])), slots


def shared(mask: Mask, leaders: Integers) -> Mask:
    """A mask in which each slot has all that any slot with its leader has."""
    merged = np.zeros_like(mask)
    slots, values = mask.nonzero()
    merged[leaders[slots], values] = True
    return merged[leaders]
