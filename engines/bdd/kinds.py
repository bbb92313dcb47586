"""Classes, merged wherever no rule in force can tell them apart."""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from engines.rules.space import Choices, ContainerClass, Space


class Kinds:
    """Where no stack can reach a weight limit, for one, the diagrams never hear of weight."""

    def __init__(self, space: Space) -> None:
        self._space = space
        merged: dict[ContainerClass, list[int]] = defaultdict(list)
        for number, container_class in enumerate(space.classes):
            merged[_essence(space, container_class)].append(number)
        order = sorted(merged, key=_order)
        self.classes = [merged[kind] for kind in order]
        self.all = [
            replace(kind, members=tuple(name for n in merged[kind] for name in space.classes[n].members))
            for kind in order
        ]
        self.empty = len(order)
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


def _essence(space: Space, container_class: ContainerClass) -> ContainerClass:
    rules, binding = space.problem.rules, {load.measure for load in space.loads}
    return ContainerClass(
        container_class.length,
        container_class.height if "height" in binding else 0,
        container_class.port if rules.enforces("overstow") else 0,
        container_class.reefer and rules.enforces("reefer"),
        container_class.weight if "weight" in binding else 0,
        (),
    )


def _order(kind: ContainerClass) -> tuple[int, ...]:
    """As they stand in a stack, bottom up. This measured several times as fast as by weight."""
    return kind.length, -kind.port, not kind.reefer, kind.height, -kind.weight
