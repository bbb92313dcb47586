"""The cheapest choice of one pattern for each stack, by dynamic programming over the counts of the shapes."""

import math
from collections.abc import Sequence

import numpy as np

from engines.quality.patterns import NO_SHAPE, Pattern, PatternMaker, TooManyPatterns
from engines.quality.request import FillRequest, Outline, StackFacts
from engines.quality.tuning import TUNING

_UNREACHED = 2**30
_AXES = 64  # the most that numpy allows
_STRAINS = 4096  # in one unit of price: all the stacks' strains together stay below it


def outline_by_patterns(request: FillRequest, coarse: bool = False) -> Outline | None:
    """None if it would take too long. A `coarse` one has the first of its family for each shape."""
    leaders = request.families() if coarse else range(len(request.supply))
    maker = PatternMaker(request, leaders, TUNING.piles)
    states = math.prod(count + 1 for count in maker.supply)
    if states > TUNING.table_size or len(request.supply) > _AXES:
        return None
    try:
        options = [maker.patterns(stack) for stack in request.stacks]
    except TooManyPatterns:
        return None
    options = _full_enough(options, maker.supply, [shape.length for shape in request.space.shapes])
    if states * sum(map(len, options)) > TUNING.table_steps:
        return None
    strain = _Strain(request)
    values = [
        [pattern.price * _STRAINS + strain.of(stack, pattern) for pattern in patterns]
        for stack, patterns in zip(request.stacks, options, strict=True)
    ]
    chosen = _cheapest(options, values, maker.supply)
    shapes = {
        slot: shape
        for stack, pattern in zip(request.stacks, chosen, strict=True)
        for slot, shape in zip(stack.slots, pattern.shapes, strict=True)
        if shape != NO_SHAPE
    }
    return Outline(request.placed_plugs - maker.rebate + sum(pattern.price for pattern in chosen), shapes)


def _full_enough(options: list[list[Pattern]], supply: list[int], lengths: list[int]) -> list[list[Pattern]]:
    """Without the patterns that leave more than the other stacks can take."""
    feet = [[sum(map(int.__mul__, each.counts, lengths)) for each in patterns] for patterns in options]
    spare = sum(map(max, feet)) - sum(map(int.__mul__, supply, lengths))
    least = [max(sizes) - spare for sizes in feet]
    return [
        [pattern for pattern, size in zip(patterns, sizes, strict=True) if size >= needed]
        for patterns, sizes, needed in zip(options, feet, least, strict=True)
    ]


def _cheapest(options: list[list[Pattern]], values: list[list[int]], supply: Sequence[int]) -> list[Pattern]:
    """Each table has, for any counts, the lowest value at which the stacks so far hold just those."""
    sizes = [count + 1 for count in supply]
    tables = [np.full(sizes, _UNREACHED, np.int32)]
    tables[0].flat[0] = 0
    for patterns, worths in zip(options[:-1], values, strict=False):
        table = np.full_like(tables[0], _UNREACHED)
        for (counts, _, _), value in zip(patterns, worths, strict=True):
            target = table[tuple(slice(count, None) for count in counts)]
            np.minimum(target, tables[-1][tuple(map(slice, target.shape))] + value, out=target)
        tables.append(table)
    left, chosen = np.array(supply), []
    for patterns, worths, table in zip(options[::-1], values[::-1], tables[::-1], strict=True):
        rests = left - np.array([pattern.counts for pattern in patterns])
        totals = np.where((rests >= 0).all(axis=1), table[tuple(np.maximum(rests, 0).T)] + worths, _UNREACHED)
        chosen.append(patterns[best := int(totals.argmin())])
        left = rests[best]
    return chosen[::-1]


class _Strain:
    """Decides between equal prices: how close average containers bring a pattern to its weight limits."""

    def __init__(self, request: FillRequest) -> None:
        self._request, space = request, request.space
        grams = np.array([kind.weight for kind in space.classes]) * space.sizes
        self._means = (np.bincount(space.shape_of, grams) / np.bincount(space.shape_of, space.sizes)).tolist()
        self._most = (_STRAINS - 1) // len(request.stacks)

    def of(self, stack: StackFacts, pattern: Pattern) -> int:
        fullest = 0.0
        for load in stack.loads:
            if load.measure == "weight":
                carried = sum(
                    load.shares[self._request.part(slot)] * self._means[shape]
                    for slot, shape in zip(stack.slots, pattern.shapes, strict=True)
                    if shape != NO_SHAPE
                )
                fullest = max(fullest, carried / max(load.room, 1))
        return int(self._most * min(1.0, fullest / TUNING.hopeless_load) ** 4)
