"""The order of ports that best fits a stowed plan."""

import heapq
import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from operator import itemgetter

from stowtui.document import Location

# Planners put up with cargo on a lid far more readily than with an overstow. 1 is left for a hint.
_COLUMN_WEIGHT, _LID_WEIGHT = 100, 10
# Partial orders kept at each step: every one for up to 12 ports, fewer as the steps get dearer.
_EFFORT = 1000 * 12**3

_Order = tuple[int, tuple[int, ...]]
"""The evidence against some first calls, and their numbers."""
Evidence = Counter[tuple[str, str]]
"""How strongly a plan suggests that the first port is called before the second."""


def plan_evidence(locations: Iterable[Location]) -> Evidence:
    """Each container speaks once against every other port in its columns beneath it, and under its lid."""
    evidence: Evidence = Counter()
    holds: dict[tuple[int, int], set[str]] = defaultdict(set)
    for location in sorted(locations, key=lambda location: location.on_deck):
        problem, on_deck, bay = location.problem, location.on_deck, location.bay
        rows = [stack.address.row if stack.address else -1 for stack in problem.stacks]
        columns: dict[tuple[int, int], set[str]] = defaultdict(set)
        for name, (stack, _, part) in sorted(location.plan.items(), key=itemgetter(1)):
            container = problem.by_id[name]
            if not container.has_real_port(port := problem.ports[container.port]):
                continue
            own = [columns[stack, column] for column in part.columns]
            for lower in own[0] | own[-1]:
                evidence[port, lower] += _COLUMN_WEIGHT
            for column in own:
                column.add(port)
            if on_deck:
                for lower in holds[bay, rows[stack]]:
                    evidence[port, lower] += _LID_WEIGHT
            else:
                holds[bay, rows[stack]].add(port)
    return evidence


def best_order(ports: Iterable[str], evidence: Evidence, fixed: Sequence[str] = ()) -> tuple[str, ...]:
    """All of `fixed` and `ports`, with the least evidence against them. `fixed` keeps its order."""
    names = tuple(dict.fromkeys((*fixed, *ports)))
    # Whichever of two ports comes first, the lesser of their evidence counts against the order.
    against = [[max(0, evidence[later, port] - evidence[port, later]) for later in names] for port in names]
    found = _search(against, len(fixed), 1, math.inf)
    if greedy_cost := found[0][0]:
        found += _search(against, len(fixed), max(1, _EFFORT // len(names) ** 3), greedy_cost)
    return tuple(names[number] for number in min(found)[1])


def _search(against: list[list[int]], fixed: int, width: int, most: float) -> list[_Order]:
    """Extends the `width` best partial orders, port by port. None of them may cost more than `most`."""
    numbers = range(len(against))
    best: list[_Order] = [(0, ())]
    for _ in numbers:
        extended: dict[frozenset[int], _Order] = {}
        for cost, order in best:
            called = frozenset(order)
            left = [number for number in numbers if number not in called]
            for port in left:
                if port >= fixed or port == left[0]:
                    step = (cost + sum(map(against[port].__getitem__, left)), (*order, port))
                    if step[0] <= most:
                        key = called | {port}
                        extended[key] = min(step, extended.get(key, step))
        best = heapq.nsmallest(width, extended.values())
    return best
