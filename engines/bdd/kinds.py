"""Classes, merged wherever no rule in force can tell them apart."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from engines.rules.space import Choices, Space


class Kinds:
    """Where no stack can reach a weight limit, for one, the diagrams never hear of weight."""

    def __init__(self, space: Space) -> None:
        self._space = space
        merged: dict[tuple[Any, ...], list[int]] = defaultdict(list)
        for number in range(space.empty):
            merged[_essence(space, number)].append(number)
        self.classes = [merged[essence] for essence in sorted(merged)]
        self.all = [
            replace(
                space.classes[ns[0]], members=tuple(name for n in ns for name in space.classes[n].members)
            )
            for ns in self.classes
        ]
        self.empty = len(merged)
        self.of_value = np.full(space.empty + 1, self.empty)
        for kind, numbers in enumerate(self.classes):
            self.of_value[numbers] = kind
        self.allowed = space.allowed[:, [*(numbers[0] for numbers in self.classes), space.empty]]

    def unchosen(self, choices: Choices) -> list[list[int]]:
        """For each kind, the class of each container that has no slot yet."""
        left = [len(container_class.members) for container_class in self._space.classes] + [0]
        for value in choices.values():
            left[value] -= 1
        return [[n for n in numbers for _ in range(left[n])] for numbers in self.classes]


def arrangements(unchosen: Sequence[Sequence[int]]) -> int:
    """How many plans of classes one plan of kinds stands for."""
    return math.prod(
        math.factorial(len(classes)) // math.prod(math.factorial(classes.count(n)) for n in set(classes))
        for classes in unchosen
    )


def _essence(space: Space, number: int) -> tuple[Any, ...]:
    """It sorts kinds as they stand in a stack, bottom up: several times as fast as by weight."""
    kind, slots = space.classes[number], space.allowed[:, number]
    ranks = [-rank for order in space.orders for rank in order.ranks[kind.members[0]]]
    binding = {load.measure for load in space.loads}
    height, weight = kind.height * ("height" in binding), kind.weight * ("weight" in binding)
    own = number if any(value == number for homes in space.excuses for _, value in homes) else -1
    return kind.length, *ranks, int(slots.sum()), height, -weight, slots.tobytes(), own
