"""Which containers count as alike."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import compress
from typing import Any

from engines.problem import Container, Problem
from engines.rules.accepts import accepting_slots
from engines.rules.loads import Measure
from engines.rules.standing import binding_orders


@dataclass(frozen=True)
class ContainerClass:
    """Unlocked containers that the rules cannot tell apart."""

    length: int
    height: int
    """With the over-height."""
    port: int
    reefer: bool
    weight: int
    members: tuple[str, ...]

    @classmethod
    def of(cls, members: list[Container], weight: int) -> "ContainerClass":
        c = members[0]
        return cls(c.length, c.full_height, c.port, c.reefer, weight, tuple(member.id for member in members))

    def amount(self, measure: Measure) -> int:
        return self.weight if measure == "weight" else self.height


def by_shape(problem: Problem) -> list[tuple[bytes, list[Container]]]:
    """The unlocked containers of each shape, with the slots that accept them. A class adds equal weight.

    Those of a shape look alike to a planner, and to every rule but the weight limits of the stacks.
    A container that an excuse names is a shape of its own.
    """
    unlocked = [c for c in problem.containers if c.id not in problem.locked]
    orders = binding_orders(problem)
    shapes: dict[tuple[Any, ...], list[Container]] = defaultdict(list)
    for c, slots in zip(unlocked, accepting_slots(problem, unlocked), strict=True):
        ranks = tuple(order.ranks[c.id] for order in orders)
        tied = tuple(tie.amount(c, s) for tie in problem.ties for s in compress(problem.slots, slots))
        own = c.id in problem.excused and c.id
        shapes[c.length, c.full_height, c.port, c.reefer, slots, ranks, tied, own].append(c)
    return [(key[4], shapes[key]) for key in sorted(shapes, key=lambda key: key[:4])]
