"""Where the cargo needs nearly every gram of the limits: a small stack cannot be loaded to the gram."""

import math

import numpy as np

from engines.auto.layout import Layout
from engines.rules.space import Mask


def cannot_carry(layout: Layout, possible: Mask, work: int) -> tuple[bool, int]:
    """Whether the most that each stack can carry falls short of the cargo, and the work that this took."""
    classes = layout.space.classes
    unit = math.gcd(*(kind.weight for kind in classes)) or 1
    stacks = []
    for stack, takes in enumerate(possible[:, : layout.empty].reshape(layout.stacks, -1, 3, layout.empty)):
        cargo = [
            (classes[value].length // 20, classes[value].weight // unit)
            for value in np.flatnonzero(takes.any(axis=(0, 1))).tolist()
            for _ in classes[value].members
        ]
        used: Mask = np.any(takes, axis=2, keepdims=True)[..., 0]
        halves = int(np.maximum(used[:, :2].sum(axis=1), 2 * used[:, 2]).sum())
        most = sum(weight for _, weight in cargo)
        for load in layout.space.loads:
            share = min(np.array(load.shares)[used.any(axis=0)].tolist(), default=0)
            if load.stack == stack and load.measure == "weight" and share:
                most = min(most, load.room // share // unit)
        stacks.append((len(cargo) * halves * most // 16, cargo, halves, most))
    spare = sum(most for *_, most in stacks) - sum(k.weight // unit * len(k.members) for k in classes)
    spent = 0
    for cost, cargo, halves, most in sorted(stacks):
        if spare < 0 or spent + cost > work:
            break
        spent += cost
        spare -= most - _heaviest(cargo, halves, most)
    return spare < 0, spent


def _heaviest(cargo: list[tuple[int, int]], halves: int, most: int) -> int:
    """The largest sum up to `most`, of containers that take up to so many half cells."""
    sums, within = [1] * (halves + 1), (2 << most) - 1  # a bit for each sum, by the half cells allowed
    for size, weight in cargo:
        for count in range(halves, size - 1, -1) if weight <= most else ():
            sums[count] |= sums[count - size] << weight & within
    return sums[-1].bit_length() - 1
