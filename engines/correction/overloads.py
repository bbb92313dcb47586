"""Counting arguments about weight and height. Like the shortages, each one proves that no plan is left."""

from collections import Counter
from collections.abc import Iterator
from itertools import accumulate

import numpy as np

from engines.correction.free_room import FreeRoom
from engines.problem.naming import counted, metres, stack_label, tonnes


def half_weights(room: FreeRoom) -> list[int]:
    """What each waiting half cell of cargo weighs, lightest first; doubled, so that a 40' divides exactly."""
    return sorted(c.weight * 40 // c.length for c in room.waiting for _ in range(c.length // 20))


def overweights(room: FreeRoom) -> Iterator[str]:
    shares = half_weights(room)
    gaps, halves = Counter(gap.stack for gap in room.gaps), Counter(half.stack for half in room.takers)
    lefts = {stack: room.weight_left(stack) for stack in halves}
    known = [left for left in lefts.values() if left is not None]
    capacity = places = 0
    for stack, left in lefts.items():
        most = (sum(shares[-halves[stack] :]) + 1) // 2
        left = most if left is None else left
        capacity += min(left, most)
        places += sum(total <= 2 * left for total in accumulate(shares[: halves[stack]]))
        if (excess := sum(shares[: gaps[stack]]) // 2 - left) > 0:
            yield (
                f"with even the lightest containers in its gaps, {stack_label(room.problem, stack)} "
                f"is {tonnes(excess)} over its weight limit"
            )
    heaviest = max(room.waiting, key=lambda container: container.weight, default=None)
    if heaviest and known and len(known) == len(lefts) and max(known) < heaviest.weight:
        yield (
            f"{heaviest.id} weighs {tonnes(heaviest.weight)}, "
            f"and no stack with room has more than {tonnes(max(known))} left"
        )
    total = sum(container.weight for container in room.waiting)
    if total > capacity:
        cargo, limit, over = _adding_up(total, capacity)
        yield f"the cargo left weighs {cargo}, and the stacks can take at most {limit}: {over} too much"
    if places < len(shares):
        yield f"{len(shares)} TEU are left, and the weight limits allow only {places}, even of the lightest"


def _adding_up(more: int, less: int) -> list[str]:
    """Two weights and their difference; in kilograms where rounded tonnes would not add up."""
    amounts = more, less, more - less
    first, second, difference = (round(amount / 100_000) for amount in amounts)
    if difference and first - second == difference:
        return [tonnes(amount) for amount in amounts]
    return [f"{amount / 1000:,.10g} kg" for amount in amounts]


def overheights(room: FreeRoom) -> Iterator[str]:
    """Tall containers can cost a column its top tier."""
    teu = sum(container.length // 20 for container in room.waiting)
    lowest, *taller = sorted({container.height for container in room.waiting}) or [0]
    for height in taller:
        tall = [container for container in room.waiting if container.height >= height]
        places = _most_places(room, lowest, height, sum(container.length // 20 for container in tall))
        cargo = f"{counted(len(tall), 'container')} of {metres(height)}{' or more' * (height < taller[-1])}"
        if places < 0:
            yield f"the height limits leave no room for {cargo}"
        elif places < teu:
            yield f"{teu} TEU are left, and with {cargo} among them the height limits allow only {places}"


def _most_places(room: FreeRoom, low: int, tall: int, tall_halves: int) -> int:
    """The most half cells that can be filled if so many are tall; negative if those do not fit."""
    gaps = Counter((gap.stack, gap.part) for gap in room.gaps)
    impossible = -2 * len(room.takers) - 1
    most = np.array([0] + [impossible] * tall_halves)  # by the number of tall halves so far
    for column, count in Counter((half.stack, half.part) for half in room.takers).items():
        left = room.height_left(*column)
        left = count * tall if left is None else left
        before, most = most, np.full_like(most, impossible)
        for talls in range(min(count, left // tall, tall_halves) + 1):
            filled = min(count, talls + (left - talls * tall) // low)
            if filled >= gaps[column]:
                np.maximum(most[talls:], before[: len(most) - talls] + filled, out=most[talls:])
    return int(most[-1])
