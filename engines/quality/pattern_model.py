"""The cheapest choice of one pattern for each stack, by CP-SAT, where a table of counts would be too large."""

from collections import defaultdict
from collections.abc import Collection, Sequence

from engines.quality.patterns import Pattern, outline_of
from engines.quality.request import FillRequest, Outline
from engines.solving.budget import Budget
from engines.solving.program import Program

Options = list[list[Pattern]]
"""For each stack. Alike stacks share one list."""


def outline_by_model(
    request: FillRequest, options: Options, effort: float, seed: int, budget: Budget
) -> tuple[int, Outline | None]:
    """A price that no plan is below, and an outline.

    It first asks only for enough room, so that the fullest patterns of each price are all that it needs.
    Then it takes the surplus off. A reefer more can lower a price, so reefers are always counted exactly.
    """
    shapes = request.space.shapes
    dry = [shape for shape, count in enumerate(request.supply) if count and not shapes[shape].reefer]
    fullest = {id(patterns): _fullest(patterns, dry) for patterns in _distinct(options)}
    roomy, proven = _choose(request, [fullest[id(each)] for each in options], dry, effort, seed, budget)
    if not roomy:
        return 0, None
    bound = outline_of(request, roomy).price if proven else 0
    surplus = [sum(p.counts[shape] for p in roomy) - count for shape, count in enumerate(request.supply)]

    def fits(pattern: Pattern, full: Pattern) -> bool:
        return all(0 <= a - b <= most for a, b, most in zip(full.counts, pattern.counts, surplus, strict=True))

    trimmed = [[p for p in patterns if fits(p, full)] for patterns, full in zip(options, roomy, strict=True)]
    exact, _ = _choose(request, trimmed, (), effort, seed, budget)
    return bound, outline_of(request, exact)._replace(least=False) if exact else None


def _distinct(options: Options) -> Options:
    return list({id(patterns): patterns for patterns in options}.values())


def _fullest(patterns: list[Pattern], dry: Collection[int]) -> list[Pattern]:
    """Without those that have room for one more at no higher price."""
    prices = {pattern.counts: pattern.price for pattern in patterns}

    def has_room(counts: tuple[int, ...], price: int) -> bool:
        fuller = ((*counts[:shape], counts[shape] + 1, *counts[shape + 1 :]) for shape in dry)
        return any(prices.get(each, price + 1) <= price for each in fuller)

    return [pattern for pattern in patterns if not has_room(pattern.counts, pattern.price)]


def _choose(
    request: FillRequest, options: Options, spare: Collection[int], effort: float, seed: int, budget: Budget
) -> tuple[list[Pattern], bool]:
    """One for each stack, or none, and whether that is proven best. Of the `spare` shapes they may hold more."""
    program, patterns_of = Program(), {}
    uses: dict[int, list[int]] = {}
    for patterns in _distinct(options):
        stacks = sum(each is patterns for each in options)
        uses[id(patterns)] = [program.variable(stacks) for _ in patterns]
        patterns_of |= dict(zip(uses[id(patterns)], patterns, strict=True))
        program.require(dict.fromkeys(uses[id(patterns)], 1), stacks, stacks)
    for shape, count in enumerate(request.supply):
        terms = {use: pattern.counts[shape] for use, pattern in patterns_of.items() if pattern.counts[shape]}
        program.require(terms, count, count * len(options) if shape in spare else count)
    # Branching on how many stacks have a port, or any, settles far more than branching on a pattern.
    holders: dict[int | None, dict[int, int]] = defaultdict(dict)
    for use, pattern in patterns_of.items():
        for shape, count in zip(request.space.shapes, pattern.counts, strict=True):
            if count:
                holders[shape.port][use] = holders[None][use] = 1
    for terms in holders.values():
        program.require(terms | {program.variable(len(options)): -1}, 0, 0)
    solutions: list[Sequence[int]] = []
    prices = {use: pattern.price for use, pattern in patterns_of.items()}
    proven = program.minimise(prices, effort, seed, budget, solutions.append, presolve=False)
    if not solutions:
        return [], False
    taken = {key: [patterns_of[v] for v in own for _ in range(solutions[-1][v])] for key, own in uses.items()}
    return [taken[id(patterns)].pop() for patterns in options], proven
