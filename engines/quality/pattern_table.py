"""The cheapest choice of one pattern for each stack, by dynamic programming over the counts of the shapes."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from engines.quality.patterns import Pattern, outline_of
from engines.quality.request import FillRequest, Outline
from engines.quality.tuning import TUNING
from engines.rules.space import Integers

_UNREACHED = 2**30
_AXES = 64  # the most that numpy allows
_STEEPNESS = 4  # so that one overloaded stack counts for more than several that are nearly full
_STRAINS = 4096  # in one unit of price: all the stacks' strains together stay below it


def outline_by_table(request: FillRequest, options: list[list[Pattern]]) -> Outline | None:
    """None if it would take too long."""
    states = math.prod(count + 1 for count in request.supply)
    if states > TUNING.table_size or len(request.supply) > _AXES:
        return None
    counts = [np.array([pattern.counts for pattern in patterns]) for patterns in options]
    kept = _full_enough(counts, request.supply, [shape.length for shape in request.space.shapes])
    weighed = any(load.measure == "weight" for load in request.space.loads)
    if states * sum(map(len, kept)) > TUNING.table_steps * (TUNING.weighed_steps if weighed else 1):
        return None
    counts = [each[numbers] for each, numbers in zip(counts, kept, strict=True)]
    options = [[patterns[n] for n in numbers] for patterns, numbers in zip(options, kept, strict=True)]
    values = [
        np.array([pattern.price for pattern in patterns]) * _STRAINS + strains
        for patterns, strains in zip(options, _strains(request, counts), strict=True)
    ]
    chosen = [each[n] for each, n in zip(options, _cheapest(counts, values, request.supply), strict=True)]
    return outline_of(request, chosen)


def _full_enough(counts: list[Integers], supply: list[int], lengths: list[int]) -> list[list[int]]:
    """For each stack, the patterns that leave no more than the other stacks can take."""
    feet = [each @ lengths for each in counts]
    spare = sum(sizes.max() for sizes in feet) - np.dot(supply, lengths)
    return [np.flatnonzero(sizes >= sizes.max() - spare).tolist() for sizes in feet]


def _cheapest(counts: list[Integers], values: list[Integers], supply: Sequence[int]) -> list[int]:
    """Each table has, for any counts, the lowest value at which the stacks so far hold just those."""
    tables = [np.full([count + 1 for count in supply], _UNREACHED, np.int32)]
    tables[0].flat[0] = 0
    reached = [0] * len(supply)
    for mixes, worths in zip(counts[:-1], values, strict=False):
        before, table = tables[-1], np.full_like(tables[0], _UNREACHED)
        for mix, value in zip(mixes.tolist(), worths.tolist(), strict=True):
            target = table[tuple([slice(n, n + most + 1) for n, most in zip(mix, reached, strict=True)])]
            np.minimum(target, before[tuple(map(slice, target.shape))] + value, out=target)
        reached = (mixes.max(axis=0) + reached).tolist()
        tables.append(table)
    left, chosen = np.array(supply), []
    for mixes, worths, table in zip(counts[::-1], values[::-1], tables[::-1], strict=True):
        rests = left - mixes
        totals = np.where((rests >= 0).all(axis=1), table[tuple(np.maximum(rests, 0).T)] + worths, _UNREACHED)
        chosen.append(int(totals.argmin()))
        left = rests[chosen[-1]]
    return chosen[::-1]


def _strains(request: FillRequest, counts: list[Integers]) -> Iterator[Integers]:
    """To decide between equal prices: how close average containers bring a pattern to its weight limits."""
    space, most = request.space, (_STRAINS - 1) // len(request.stacks)
    grams = space.sizes * [kind.weight for kind in space.classes]
    means = np.bincount(space.shape_of, grams) / np.bincount(space.shape_of, space.sizes)
    for stack, mixes in zip(request.stacks, counts, strict=True):
        fullest = np.zeros(len(mixes))
        for measure, _, (fore, aft, forty), room in stack.loads:
            if measure == "weight":
                shares = [forty if shape.length == 40 else (fore + aft) / 2 for shape in space.shapes]
                fullest = np.maximum(fullest, mixes @ (means * shares) / max(room, 1))
        yield (most * np.minimum(1.0, fullest / TUNING.hopeless_load) ** _STEEPNESS).astype(np.int64)
