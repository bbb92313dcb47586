"""The second form of rule: what may stand on what."""

from collections.abc import Iterator, Mapping
from typing import NamedTuple

from engines.problem import COLUMNS, Part, Problem, Slot


class Footing(NamedTuple):
    """A filled slot needs one of the `carriers` filled: slots of the cell below, under one `column`."""

    rule: str
    column: Part
    carriers: tuple[Part, ...]


def footings(problem: Problem, slot: Slot) -> Iterator[Footing]:
    for column, floor in zip(COLUMNS, problem.stacks[slot.stack].floors, strict=True):
        if slot.tier <= floor:
            continue
        if slot.part is column:
            yield Footing("support", column, (column,))
        elif slot.part is Part.FORTY:
            yield Footing("support", column, (column, Part.FORTY))
        elif problem.rules.enforces("even"):
            yield Footing("even", column, (column, Part.FORTY))


class Rank(NamedTuple):
    needs: int
    bears: int


class Order(NamedTuple):
    """No container is above one that bears less than it needs, at any distance, unless both are locked."""

    rule: str
    ranks: Mapping[str, Rank]
    """By container id."""
    across: bool = False
    """Whether it also compares the two columns of a stack."""
    allowance: int = 0
    """How many containers of the location may be above such a one all the same."""

    def compares(self, upper: Slot, lower: Slot) -> bool:
        if upper.stack != lower.stack or upper.tier <= lower.tier:
            return False
        return self.across or upper.part == lower.part or Part.FORTY in (upper.part, lower.part)


def _overstow(problem: Problem) -> Order:
    ranks = {c.id: Rank(c.port, c.port) for c in problem.containers}
    return Order("overstow", ranks, problem.rules.overstow == "cell", problem.rules.max_overstows)


ORDERS = [_overstow]


def binding_orders(problem: Problem) -> tuple[Order, ...]:
    """Those in force that some pair of the containers could break, or that have an allowance."""
    orders = (state(problem) for state in ORDERS)
    return tuple(o for o in orders if problem.rules.enforces(o.rule) and (o.allowance or _can_clash(o)))


def _can_clash(order: Order) -> bool:
    ranks = order.ranks.values()
    return bool(ranks) and max(rank.needs for rank in ranks) > min(rank.bears for rank in ranks)
