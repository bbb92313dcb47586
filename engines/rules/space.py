"""A problem as engines see it: numbered slots, each taking one container class or nothing."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from engines.errors import InputError
from engines.problem import Container, Part, Plan, Problem, Slot, overlapping
from engines.rules.loads import Load, binding_loads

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


@dataclass(frozen=True)
class ContainerClass:
    """Unlocked containers that the rules cannot tell apart."""

    length: int
    height: int
    port: int
    reefer: bool
    weight: int
    members: tuple[str, ...]

    def amount(self, measure: Literal["weight", "height"]) -> int:
        return self.weight if measure == "weight" else self.height


class Space:
    """Locked containers belong to no class. Their slots take only `empty`: nothing movable is there."""

    def __init__(self, problem: Problem) -> None:
        _refuse_oversize(problem)
        self.problem = problem
        self.slots = problem.slots
        self.number = {slot: number for number, slot in enumerate(self.slots)}
        self.locked_at = {slot: problem.by_id[name] for name, slot in problem.locked.items()}
        self.classes = _classes(problem)
        self.class_of = {name: n for n, kind in enumerate(self.classes) for name in kind.members}
        self.shapes, self.shape_of = _shapes(self.classes)
        self.empty = len(self.classes)
        self.sizes = np.array([len(kind.members) for kind in self.classes], dtype=int)
        self.allowed = self._allowed()
        """The values that length, plugs, blocks and the locked containers leave to each slot."""
        self.loads: tuple[Load, ...] = binding_loads(problem)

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

    def is_above(self, upper: Slot, lower: Slot) -> bool:
        """Whether the overstow rule compares two slots."""
        if upper.stack != lower.stack or upper.tier <= lower.tier:
            return False
        shared_column = upper.part == lower.part or Part.FORTY in (upper.part, lower.part)
        return shared_column or self.problem.rules.overstow == "cell"

    def _allowed(self) -> Mask:
        problem, rules = self.problem, self.problem.rules
        lengths = np.array([kind.length for kind in self.classes], dtype=int)
        ports = np.array([kind.port for kind in self.classes], dtype=int)
        dry = np.array([not (kind.reefer and rules.enforces("reefer")) for kind in self.classes], dtype=bool)
        locked_in: dict[int, list[tuple[Slot, Container]]] = defaultdict(list)
        if rules.enforces("overstow") and not rules.max_overstows:
            for slot, container in self.locked_at.items():
                locked_in[slot.stack].append((slot, container))
        allowed = np.zeros((len(self.slots), self.empty + 1), dtype=bool)
        allowed[:, self.empty] = True
        for number, slot in enumerate(self.slots):
            if problem.is_blocked(slot) or any(other in self.locked_at for other in overlapping(slot)):
                continue
            fits = (lengths == slot.length) & (dry | problem.has_plug(slot))
            for other, container in locked_in[slot.stack]:
                if self.is_above(slot, other):
                    fits &= ports <= container.port
                elif self.is_above(other, slot):
                    fits &= ports >= container.port
            allowed[number, : self.empty] = fits
        return allowed


def _classes(problem: Problem) -> tuple[ContainerClass, ...]:
    members: dict[tuple[int, int, int, bool, int], list[str]] = defaultdict(list)
    for c in problem.containers:
        if c.id not in problem.locked:
            members[c.length, c.height, c.port, c.reefer, c.weight].append(c.id)
    return tuple(ContainerClass(*key, tuple(names)) for key, names in sorted(members.items()))


def _shapes(classes: tuple[ContainerClass, ...]) -> tuple[list[ContainerClass], list[int]]:
    """A shape is a class without its weight. Classes come sorted, so those of a shape are adjacent."""
    shapes: list[ContainerClass] = []
    shape_of = []
    for kind in classes:
        if shapes and replace(shapes[-1], weight=kind.weight, members=kind.members) == kind:
            shapes[-1] = replace(shapes[-1], members=shapes[-1].members + kind.members)
        else:
            shapes.append(replace(kind, weight=0))
        shape_of.append(len(shapes) - 1)
    return shapes, shape_of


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
