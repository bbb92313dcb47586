"""A problem as engines see it: numbered slots, each taking one container class or nothing."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby
from operator import attrgetter
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from engines.errors import InputError
from engines.problem import Plan, Problem, Slot, overlapping
from engines.problem.location import Tie
from engines.rules.classes import ContainerClass as ContainerClass
from engines.rules.classes import by_shape
from engines.rules.features import Feature
from engines.rules.loads import binding_loads
from engines.rules.standing import Order, binding_orders, footings

MAX_CELLS = 600
MAX_TIERS = 30
MAX_CONTAINERS = 2 * MAX_CELLS

Integers = NDArray[np.int64]

Mask = NDArray[np.bool_]
"""One row for each slot; one column for each class, then one for `Space.empty`."""

Choices = Mapping[int, int]
"""Slot number to the value chosen for it: a class number, or `Space.empty`."""

Filling = Sequence[int]
"""A complete plan as one value for each slot."""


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

        self.footings = [tuple(footings(problem, slot)) for slot in self.slots]
        self.orders = binding_orders(problem)
        self.loads = binding_loads(problem)
        self.allowed = self._allowed(accepted)
        """The values that each slot accepts, less those that the locked containers rule out."""
        self.ties = [self._row(tie) for tie in problem.ties]

    @property
    def features(self) -> set[Feature]:
        """What it has beyond the three forms of rule."""
        allowances = sum(order.allowance > 0 for order in self.orders)
        return {
            *(Feature.ALLOWANCE, Feature.SECOND_ALLOWANCE)[:allowances],
            *(Feature.TIE for _ in self.ties),
        }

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
        near: dict[int, list[int]] = defaultdict(list)
        for number in np.flatnonzero(allowed[:, :-1].any(axis=1)).tolist():
            near[self.slots[number].stack].append(number)
        for order in self.orders:
            needs, bears = self.ranks(order)
            for locked, container in () if order.allowance else self.locked_at.items():
                rank = order.ranks[container.id]
                if above := [n for n in near[locked.stack] if order.compares(self.slots[n], locked)]:
                    allowed[above, :-1] &= needs <= rank.bears
                if below := [n for n in near[locked.stack] if order.compares(locked, self.slots[n])]:
                    allowed[below, :-1] &= bears >= rank.needs
        return allowed

    def _row(self, tie: Tie) -> TieRow:
        amounts = np.zeros(self.allowed.shape, dtype=np.int64)
        for slot, value in np.argwhere(self.allowed[:, :-1]).tolist():
            amounts[slot, value] = tie.amount(
                self.problem.by_id[self.classes[value].members[0]], self.slots[slot]
            )
        return TieRow(tie.rule, amounts, tie.most - sum(tie.amount(c, s) for s, c in self.locked_at.items()))


def _refuse_oversize(problem: Problem) -> None:
    for what, count, limit in (
        ("cells", problem.cell_count, MAX_CELLS),
        ("tiers", max((len(stack.cells) for stack in problem.stacks), default=0), MAX_TIERS),
        ("containers", len(problem.containers), MAX_CONTAINERS),
    ):
        if count > limit:
            raise InputError(
                f"this location has {count} {what} and the limit is {limit}: open a smaller part"
            )
