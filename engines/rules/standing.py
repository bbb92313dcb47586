"""The second form of rule: what may stand on what."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import NamedTuple

from engines.problem import COLUMNS, Container, Part, Problem, Slot


class Footing(NamedTuple):
    """A filled slot needs one of the `carriers` filled: slots of the cell below, under one `column`."""

    rule: str
    column: Part
    carriers: tuple[Part, ...]


def footings(problem: Problem, slot: Slot, name: str | None = None) -> Iterator[Footing]:
    """What any container needs there, or the one that is named, less what it is excused."""
    needs = _usual_footings(problem, slot)
    return _excused_footings(problem, (name, slot), needs) if name in problem.excused else needs


def least_footings(problem: Problem, slot: Slot) -> Iterable[Footing]:
    """Those that no container is excused there."""
    if not problem.stacks[slot.stack].excuses:
        return _usual_footings(problem, slot)
    excused = (set(footings(problem, slot, name)) for name, at in problem.excused_slots.items() if slot in at)
    return sorted(set(_usual_footings(problem, slot)).intersection(*excused))


def _excused_footings(
    problem: Problem, placed: tuple[str, Slot], needs: Iterator[Footing]
) -> Iterator[Footing]:
    for rule, column, carriers in needs:
        if not problem.excuse("even" if rule == "even" else f"{column.name.lower()} support", placed):
            yield Footing(
                rule, column, (column, Part.FORTY) if problem.excuse("on 40'", placed) else carriers
            )


def _usual_footings(problem: Problem, slot: Slot) -> Iterator[Footing]:
    stack = problem.stacks[slot.stack]
    for column, floor in zip(COLUMNS, stack.floors, strict=True):
        if slot.tier <= floor:
            continue
        if slot.part is column:
            yield Footing("support", column, (column,))
        elif slot.part is Part.FORTY:
            yield Footing("support", column, (column, Part.FORTY))
        elif problem.rules.enforces("even") and not stack.on_deck:
            yield Footing("even", column, (column, Part.FORTY))


class Rank(NamedTuple):
    needs: int
    bears: int


NEUTRAL = Rank(-(2**62), 2**62)
"""It clashes with nothing."""
_ROOF, _NO_ROOF = Rank(1, 1), Rank(1, 0)


class Order(NamedTuple):
    """No container is above one that bears less than it needs, at any distance.

    A pair that is locked, or that `Problem.excuse` knows under the rule's name, is exempt.
    """

    rule: str
    rank: Callable[[Container], Rank]
    ranks: Mapping[str, Rank]
    """Those of the problem's own containers, by id."""
    across: bool = False
    """Whether it also compares the two columns of a stack."""
    allowance: int = 0
    """How many containers of the location may be above such a one all the same."""

    @classmethod
    def of(cls, problem: Problem, rule: str, rank: Callable[[Container], Rank]) -> "Order":
        return cls(rule, rank, {c.id: rank(c) for c in problem.containers})

    def compares(self, upper: Slot, lower: Slot) -> bool:
        if upper.stack != lower.stack or upper.tier <= lower.tier:
            return False
        return self.across or upper.part == lower.part or Part.FORTY in (upper.part, lower.part)


def _overstow(problem: Problem) -> Order:
    order = Order.of(problem, "overstow", _by_port)
    return order._replace(across=problem.rules.overstow == "cell", allowance=problem.rules.max_overstows)


def _top(problem: Problem) -> Order:
    return Order.of(problem, "top", _by_roof)


def _by_port(container: Container) -> Rank:
    return Rank(container.port, container.port)


def _by_roof(container: Container) -> Rank:
    return _NO_ROOF if container.top_only else _ROOF


ORDERS = [_overstow, _top]


def orders_in_force(problem: Problem) -> tuple[Order, ...]:
    """Whether or not the problem's own cargo could break them."""
    orders = (state(problem) for state in ORDERS)
    return tuple(order for order in orders if problem.rules.enforces(order.rule))


def binding_orders(problem: Problem) -> tuple[Order, ...]:
    """Those in force that some pair of the containers could break, or that have an allowance."""
    return tuple(o for o in orders_in_force(problem) if o.allowance or _can_clash(o))


def _can_clash(order: Order) -> bool:
    ranks = order.ranks.values()
    return bool(ranks) and max(rank.needs for rank in ranks) > min(rank.bears for rank in ranks)
