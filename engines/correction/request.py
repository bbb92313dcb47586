"""One request for a nearest plan, in the terms of a `Space`."""

from collections.abc import Iterable
from itertools import combinations

from engines.checker import is_valid_plan
from engines.correction.results import Correction, Move
from engines.errors import InputError
from engines.problem import Plan, Problem, Slot
from engines.rules.space import Filling, Space

Home = tuple[int, int]
"""The slot and the class of a placed container."""


def list_moves(before: Plan, after: Plan) -> tuple[Move, ...]:
    """The containers of `after` that were elsewhere, or nowhere, before."""
    return tuple(
        Move(name, before.get(name), slot) for name, slot in after.items() if before.get(name) != slot
    )


def require_movable(problem: Problem, name: str) -> None:
    if name not in problem.by_id:
        raise InputError(f"there is no container {name}")
    if name in problem.locked:
        raise InputError(f"container {name} is locked: unlock it first")


class NearestRequest:
    """The cost of a filling is the number of `homes` that lose their class."""

    def __init__(self, space: Space, plan: Plan, pinned: Plan, kept_empty: Iterable[Slot]) -> None:
        self.space = space
        self.before = plan
        self.pinned = pinned
        self.kept_empty = frozenset(slot for slot in kept_empty if slot in space.number)
        self.placed = {name: slot for name, slot in plan.items() if name in space.class_of}
        self.homes: dict[Home, str] = {}
        """The placed containers that might stay. The others move in any case."""
        for name, slot in self.placed.items():
            if (
                name not in pinned
                and self.admits(name, slot)
                and not any(map(slot.overlaps, pinned.values()))
            ):
                self.homes.setdefault((space.number[slot], space.class_of[name]), name)

    @property
    def pins_fit(self) -> bool:
        clash = any(a.overlaps(b) for a, b in combinations(self.pinned.values(), 2))
        clash |= not self.kept_empty.isdisjoint(self.space.locked_at)
        return not clash and all(self.admits(name, slot) for name, slot in self.pinned.items())

    @property
    def is_partial(self) -> bool:
        return len(self.placed.keys() | self.pinned.keys()) < len(self.space.class_of)

    @property
    def fixed(self) -> dict[int, int]:
        return self.space.choices(self.pinned, self.kept_empty)

    def admits(self, name: str, slot: Slot) -> bool:
        space = self.space
        exists = slot in space.number and slot not in self.kept_empty
        return exists and bool(space.allowed[space.number[slot], space.class_of[name]])

    def cost(self, filling: Filling) -> int:
        return sum(filling[slot] != value for slot, value in self.homes)

    def correction(self, filling: Filling, minimal: bool) -> Correction:
        """Name the containers of a filling so that as many as possible stay."""
        space = self.space
        plan = dict(self.pinned)
        plan |= {name: space.slots[n] for (n, value), name in self.homes.items() if filling[n] == value}
        # While others are unplaced there is a choice: a vacated slot, or else a low one, reads best.
        vacated, taken = set(self.placed.values()), set(plan.values())
        free = [
            s
            for s, value in zip(space.slots, filling, strict=True)
            if value != space.empty and s not in taken
        ]
        free.sort(key=lambda slot: (slot not in vacated, slot.tier))
        for name in [name for name in self.placed if name not in plan]:
            plan[name] = next(s for s in free if filling[space.number[s]] == space.class_of[name])
            free.remove(plan[name])
        completion = space.plan(filling, plan)
        if not is_valid_plan(space.problem, completion):
            raise AssertionError("a corrected plan breaks a rule")
        shown = {**space.problem.locked, **plan} if self.pinned else completion
        plan = {name: shown[name] for name in (*self.before, *shown) if name in shown}
        moves = list_moves({**space.problem.locked, **self.before}, {**self.pinned, **plan})
        return Correction(True, plan, moves, minimal, completion)
