"""A problem as engines see it: numbered slots, each taking one container class or nothing."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from copy import copy
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engines.errors import InputError
from engines.problem import Plan, Problem, Slot, Tie, overlapping
from engines.problem.location import check_tiers
from engines.problem.naming import stack_label
from engines.rules.classes import ContainerClass as ContainerClass
from engines.rules.classes import by_shape
from engines.rules.features import Feature
from engines.rules.loads import binding_loads
from engines.rules.standing import NEUTRAL, Footing, Order, binding_orders, footings

MAX_CELLS = 600
MAX_CONTAINERS = 2 * MAX_CELLS

Integers = NDArray[np.int64]

Mask = NDArray[np.bool_]
"""One row for each slot; one column for each class, then one for `Space.empty`."""

Choices = Mapping[int, int]
"""Slot number to the value chosen for it: a class number, or `Space.empty`."""

Filling = Sequence[int]
"""A complete plan as one value for each slot."""

Home = tuple[int, int]
"""A slot, and the class of the one container that an excuse names there: `Space.empty` if that is locked."""


class TieRow(NamedTuple):
    """A `Tie` over the unlocked containers: the sum of `amounts[slot, value]` is at most `room`."""

    rule: str
    amounts: Integers
    room: int


class Space:
    """Locked containers belong to no class. Their slots take only `empty`: nothing movable is there."""

    def __init__(self, problem: Problem) -> None:
        _refuse_oversize(problem)
        self.problem = problem
        self.slots = problem.slots
        self.number = {slot: number for number, slot in enumerate(self.slots)}
        self.locked_at = {slot: problem.by_id[name] for name, slot in problem.locked.items()}
        self.unlocked = frozenset(n for slot, n in self.number.items() if slot not in self.locked_at)
        self.classes: list[ContainerClass] = []
        self.shapes: list[ContainerClass] = []
        self.shape_of: list[int] = []
        """For each class. Those of a shape are adjacent, lightest first."""
        accepted = []
        for shape, (slots, members) in enumerate(by_shape(problem)):
            members.sort(key=attrgetter("weight"))
            self.shapes.append(ContainerClass.of(members, 0))
            for weight, alike in groupby(members, attrgetter("weight")):
                self.classes.append(ContainerClass.of(list(alike), weight))
                self.shape_of.append(shape)
                accepted.append(slots)
        self.class_of = {name: n for n, kind in enumerate(self.classes) for name in kind.members}
        self.empty = len(self.classes)
        self.sizes = np.array([len(kind.members) for kind in self.classes], dtype=int)

        locked = {slot: name for name, slot in problem.locked.items()}
        self.footings = [tuple(footings(problem, slot, locked.get(slot))) for slot in self.slots]
        self.orders = binding_orders(problem)
        self.loads = binding_loads(problem)
        self.allowed = self._allowed(accepted)
        """The values that each slot accepts, less those that the locked containers rule out."""
        self.ties = [self._row(tie) for tie in problem.ties]
        self.excused_footings = dict(self._excused_footings())
        """What a class needs at its home, in place of `footings`."""
        self.excused_pairs = sorted(self._excused_pairs())
        """The number of an order, with an upper and a lower home that it lets be."""

    @property
    def excuses(self) -> list[tuple[Home, ...]]:
        """The homes of each excuse that `allowed`, `footings` and `loads` cannot hold."""
        return [*((home,) for home in self.excused_footings), *(pair[1:] for pair in self.excused_pairs)]

    @property
    def features(self) -> set[Feature]:
        """What it has beyond the three forms of rule."""
        allowances = sum(order.allowance > 0 for order in self.orders)
        return {
            *(Feature.ALLOWANCE, Feature.SECOND_ALLOWANCE)[:allowances],
            *(Feature.TIE for _ in self.ties),
            *(Feature.EXCUSE for _ in self.excuses),
            *(Feature.EXCUSE_IN_ALLOWANCE for n, *_ in self.excused_pairs if self.orders[n].allowance),
        }

    def case(self, pinned: Collection[Home], loose: Collection[Home] = ()) -> "Space":
        """The same slots and classes without `excuses`, for choices that include the `pinned` homes.

        Its plans are true ones: those in which every excuse in use has a pinned home. With `loose` homes it
        also has all plans that use the excuses of those, and some false ones. Not for `EXCUSE_IN_ALLOWANCE`.
        """
        case = copy(self)
        case.excused_footings, case.excused_pairs = {}, []
        case.allowed, case.footings = self.allowed.copy(), list(self.footings)
        for slot, value in pinned:
            case.allowed[:, value] &= np.arange(len(self.slots)) == slot
            case.footings[slot] = self.excused_footings.get((slot, value), self.footings[slot])
        case._make_way(case.allowed, {self._name(value): self.slots[slot] for slot, value in pinned})
        for home in loose:
            if home in self.excused_footings and home[0] not in dict(pinned):
                case.footings[home[0]] = ()
        case.orders = tuple(self._eased(number, pinned, loose) for number in range(len(self.orders)))
        return case

    def ranks(self, order: Order) -> Integers:
        """Two rows: what each class needs, and what it bears."""
        return np.array([order.ranks[kind.members[0]] for kind in self.classes], np.int64).reshape(-1, 2).T

    def mask(self, slots: Iterable[int] = ()) -> Mask:
        """A mask with every value of the given slots set."""
        mask = np.zeros_like(self.allowed)
        mask[list(slots)] = True
        return mask

    def choices(self, plan: Plan, kept_empty: Iterable[Slot] = ()) -> dict[int, int]:
        """The choices that a partial plan makes. Its slots must exist, and differ."""
        chosen = {self.number[slot]: self.empty for slot in kept_empty}
        return chosen | {self.number[s]: self.class_of[n] for n, s in plan.items() if n in self.class_of}

    def plan(self, filling: Filling, placed: Plan) -> dict[str, Slot]:
        """Name the containers of a filling that extends `placed`, leaving those where they are."""
        plan = {**self.problem.locked, **placed}
        taken = set(plan.values())
        waiting = [(name for name in kind.members if name not in plan) for kind in self.classes]
        for slot, value in zip(self.slots, filling, strict=True):
            if value != self.empty and slot not in taken:
                plan[next(waiting[value])] = slot
        return plan

    def _allowed(self, accepted: list[bytes]) -> Mask:
        rows = b"".join([*accepted, b"\1" * len(self.slots)])
        allowed = np.frombuffer(rows, dtype=bool).reshape(self.empty + 1, len(self.slots)).T.copy()
        taken = (self.number.get(other) for slot in self.locked_at for other in overlapping(slot))
        allowed[[number for number in taken if number is not None], :-1] = False
        self._make_way(allowed, self.problem.locked)
        return allowed

    def _make_way(self, allowed: Mask, fixed: Plan) -> None:
        """Takes out what cannot be above or below these containers, by the orders without an allowance."""
        near: dict[int, list[int]] = defaultdict(list)
        for number in np.flatnonzero(allowed[:, :-1].any(axis=1)).tolist():
            near[self.slots[number].stack].append(number)
        for order in self.orders:
            needs, bears = self.ranks(order)
            for name, locked in () if order.allowance else fixed.items():
                rank = order.ranks[name]
                spared = [home for home in self._excused_with(order, name, locked) if allowed[home]]
                if above := [n for n in near[locked.stack] if order.compares(self.slots[n], locked)]:
                    allowed[above, :-1] &= needs <= rank.bears
                if below := [n for n in near[locked.stack] if order.compares(locked, self.slots[n])]:
                    allowed[below, :-1] &= bears >= rank.needs
                for home in spared:
                    allowed[home] = True

    def _eased(self, number: int, pinned: Collection[Home], loose: Collection[Home]) -> Order:
        """The pinned clash with nothing, as `allowed` sees to that. The loose clash with no partner."""
        order = self.orders[number]
        if order.allowance:
            return order
        ranks = dict(order.ranks)
        for _, upper, lower in (pair for pair in self.excused_pairs if pair[0] == number):
            above, below = self._name(upper[1]), self._name(lower[1])
            if upper in loose:
                ranks[above] = ranks[above]._replace(needs=min(ranks[above].needs, ranks[below].bears))
            elif lower in loose:
                ranks[below] = ranks[below]._replace(bears=max(ranks[above].needs, ranks[below].bears))
        return order._replace(ranks=ranks | {self._name(value): NEUTRAL for _, value in pinned})

    def _name(self, value: int) -> str:
        return self.classes[value].members[0]

    def _homes(self) -> Iterator[tuple[tuple[str, Slot], Home]]:
        """Each container and slot that an excuse names, unless it is absent or locked elsewhere."""
        for name, slots in self.problem.excused_slots.items():
            for slot in sorted(slots):
                if name in self.class_of or self.problem.locked.get(name) == slot:
                    yield (name, slot), (self.number[slot], self.class_of.get(name, self.empty))

    def _excused_with(self, order: Order, name: str, slot: Slot) -> Iterator[Home]:
        excuse, own = self.problem.excuse, (name, slot)
        for other, home in self._homes() if name in self.problem.excused else ():
            if excuse(order.rule, own, other) or excuse(order.rule, other, own):
                yield home

    def _excused_footings(self) -> Iterator[tuple[Home, tuple[Footing, ...]]]:
        for (name, slot), home in self._homes():
            needs = tuple(footings(self.problem, slot, name))
            if self.allowed[home] and needs != self.footings[home[0]]:
                yield home, needs

    def _excused_pairs(self) -> Iterator[tuple[int, Home, Home]]:
        homes = {placed: home for placed, home in self._homes() if self.allowed[home]}
        for upper, above in homes.items():
            for number, order in enumerate(self.orders):
                for lower, below in homes.items():
                    movable = (above[1] != self.empty) + (below[1] != self.empty)
                    if (
                        movable >= (1 if order.allowance else 2)
                        and self.problem.excuse(order.rule, upper, lower)
                        and order.ranks[upper[0]].needs > order.ranks[lower[0]].bears
                    ):
                        yield number, above, below

    def _row(self, tie: Tie) -> TieRow:
        amounts = np.zeros(self.allowed.shape, dtype=np.int64)
        for slot, value in np.argwhere(self.allowed[:, :-1]).tolist():
            amounts[slot, value] = tie.amount(self.problem.by_id[self._name(value)], self.slots[slot])
        return TieRow(tie.rule, amounts, tie.most - sum(tie.amount(c, s) for s, c in self.locked_at.items()))


def _refuse_oversize(problem: Problem) -> None:
    for number, stack in enumerate(problem.stacks):
        check_tiers(len(stack.cells), stack_label(problem, number))
    for what, count, limit in (
        ("cells", problem.cell_count, MAX_CELLS),
        ("containers", len(problem.containers), MAX_CONTAINERS),
    ):
        if count > limit:
            raise InputError(
                f"this location has {count} {what} and the limit is {limit}: open a smaller part"
            )
