"""The cheapest choice of one pattern for each stack, by CP-SAT, where a table would be too large."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from engines.quality.patterns import Pattern, outline_of
from engines.quality.request import FillRequest, Outline
from engines.quality.tuning import TUNING
from engines.solving.budget import Budget
from engines.solving.program import Program


class _Range(NamedTuple):
    """Patterns of one price, taken to hold any counts between their least and their most."""

    price: int
    least: tuple[int, ...]
    most: tuple[int, ...]
    members: list[Pattern]

    @classmethod
    def of(cls, members: list[Pattern]) -> "_Range":
        if len(members) == 1:
            return cls(members[0].price, members[0].counts, members[0].counts, members)
        counts = [pattern.counts for pattern in members]
        return cls(members[0].price, tuple(map(min, *counts)), tuple(map(max, *counts)), members)


def outline_by_model(
    request: FillRequest, options: list[list[Pattern]], seed: int, budget: Budget
) -> tuple[int, Outline | None]:
    """A price that no plan is below, and an outline.

    It chooses among ranges, which are several times fewer than patterns, and then within the chosen ones.
    If those do not add up, it tries again with narrower ranges, and last with single patterns.
    """
    dry = [n for n, shape in enumerate(request.space.shapes) if request.supply[n] and not shape.reefer]
    bound, distinct = 0, {id(patterns): patterns for patterns in options}
    for axes in dict.fromkeys(
        (tuple(dry), tuple(n for n in dry if request.space.shapes[n].length == 40), ())
    ):
        grouped = {key: _ranges(patterns, axes) for key, patterns in distinct.items()}
        if sum(map(len, grouped.values())) > TUNING.ranges:
            break
        chosen, proven = _choose(request, [grouped[id(each)] for each in options], bound, seed, budget)
        price = sum(each.price for each in chosen)
        bound = price if chosen and proven else bound
        within = [[_Range.of([pattern]) for pattern in each.members] for each in chosen]
        if chosen and (exact := _choose(request, within, price, seed, budget)[0]):
            outline = outline_of(request, [each.members[0] for each in exact])
            return request.placed_plugs + bound, outline._replace(least=False)
        if not proven:
            break
    return request.placed_plugs + bound, None


def _ranges(patterns: list[Pattern], axes: Sequence[int]) -> list[_Range]:
    """A pattern joins one that has a container more of one of these shapes, at the same price."""
    groups = {(pattern.counts, pattern.price): [pattern] for pattern in patterns}
    for counts, price in sorted(groups):
        for shape in axes:
            fuller = (*counts[:shape], counts[shape] + 1, *counts[shape + 1 :]), price
            if fuller in groups:
                groups[fuller] += groups.pop((counts, price))
                break
    return [_Range.of(members) for members in groups.values()]


def _choose(
    request: FillRequest, options: list[list[_Range]], bound: int, seed: int, budget: Budget
) -> tuple[list[_Range], bool]:
    """One for each stack, or nothing, and whether that is proven best. Alike stacks share one list."""
    program = Program()
    ranges: dict[int, _Range] = {}
    uses: dict[int, list[int]] = {}
    for key, own in {id(own): own for own in options}.items():
        stacks = sum(each is own for each in options)
        uses[key] = [program.variable(stacks) for _ in own]
        ranges |= dict(zip(uses[key], own, strict=True))
        program.require(dict.fromkeys(uses[key], 1), stacks, stacks)
    holders: dict[int | None, dict[int, int]] = defaultdict(dict)
    for shape, count in enumerate(request.supply):
        least = {use: each.least[shape] for use, each in ranges.items() if each.least[shape]}
        most = {use: each.most[shape] for use, each in ranges.items() if each.most[shape]}
        if least == most:
            program.require(most, count, count)
        else:
            program.require(least, most=count)
            program.require(most, least=count)
        for group in (request.space.shapes[shape].port, None):
            holders[group] |= dict.fromkeys(most, 1)
    # Branching on how many stacks have a port, or any, settles far more than branching on a pattern.
    for terms in holders.values():
        program.require(terms | {program.variable(len(options)): -1}, 0, 0)
    solutions: list[Sequence[int]] = []
    prices = {use: each.price for use, each in ranges.items()}
    if bound:
        program.require(prices, least=bound)
    effort, attempts = TUNING.pattern_effort, (2 * seed, 2 * seed + 1)
    proven = any(program.minimise(prices, effort, n, budget, solutions.append, dense=True) for n in attempts)
    if not solutions:
        return [], False
    best = min(solutions, key=lambda solution: sum(price * solution[use] for use, price in prices.items()))
    taken = {key: [ranges[use] for use in own for _ in range(best[use])] for key, own in uses.items()}
    return [taken[id(own)].pop() for own in options], proven
