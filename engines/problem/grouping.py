"""Rounds weights upwards so that the containers form fewer classes, with the least total overestimate."""

from collections import Counter
from dataclasses import dataclass, replace

import numpy as np

from engines.errors import InputError
from engines.problem import Problem
from engines.rules.classes import by_shape

_NEVER = 2**61  # above any loss, and still inside 64 bits when doubled


@dataclass(frozen=True)
class Grouping:
    problem: Problem
    loss: int
    """Grams by which all containers together are overestimated."""


def group_weights(problem: Problem, groups: int) -> Grouping:
    """Leave at most `groups` classes, each at its heaviest member's weight. The locked keep their weights."""
    first = {c.id: position for position, c in enumerate(problem.containers)}
    shapes = sorted((members for _, members in by_shape(problem)), key=lambda members: first[members[0].id])
    weights = [Counter(c.weight for c in members) for members in shapes]
    least = max(1, len(weights))
    if groups < least:
        raise InputError(
            f"--groups {groups} is too few, since a group never mixes lengths, heights, ports or reefers "
            f"with dry cargo: the least that works here is {least}"
        )
    if groups >= sum(map(len, weights)):
        return Grouping(problem, 0)

    splits = [_Split(counts) for counts in weights]
    # A shape's loss is convex in its number of groups, so taking the best gain each time is optimal.
    for _ in range(groups - len(splits)):
        max(splits, key=lambda split: split.gain).add_group()
    tables = zip(shapes, (split.rounded() for split in splits), strict=True)
    rounded = {c.id: replace(c, weight=table[c.weight]) for members, table in tables for c in members}
    containers = tuple(rounded.get(c.id, c) for c in problem.containers)
    loss = sum(c.weight for c in containers) - sum(c.weight for c in problem.containers)
    return Grouping(replace(problem, containers=containers), loss)


class _Split:
    """The dynamic program for one shape: its sorted weights cut into runs, solved one group ahead."""

    def __init__(self, counts: Counter[int]) -> None:
        self._weights = sorted(counts)
        members = np.cumsum([0, *(counts[weight] for weight in self._weights)])
        total = np.cumsum([0, *(counts[weight] * weight for weight in self._weights)])
        heaviest = np.array([0, *self._weights])
        # The loss of the one group that holds the weights from `start` up to `end`, at [end, start].
        self._run_loss = heaviest[:, None] * (members[:, None] - members) - (total[:, None] - total)
        self._run_loss[np.triu_indices(len(members), 1)] = _NEVER
        self._loss = self._run_loss[:, 0]
        self._starts = [np.zeros(len(members), dtype=np.intp)]
        self.add_group()

    def add_group(self) -> None:
        options = self._run_loss + self._loss
        self._starts.append(options.argmin(axis=1))
        loss = options.min(axis=1)
        self.gain = int(self._loss[-1] - loss[-1])
        """What the next group would save."""
        self._loss = loss

    def rounded(self) -> dict[int, int]:
        """The weight of its group, for each weight."""
        rounded: dict[int, int] = {}
        end = len(self._weights)
        for starts in reversed(self._starts[:-1]):
            start = int(starts[end])
            rounded |= dict.fromkeys(self._weights[start:end], self._weights[end - 1])
            end = start
        return rounded
