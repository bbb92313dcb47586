"""A location as an integer program: a shape in each slot, and a count of each class in each pool of slots."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from math import gcd

import numpy as np

from engines.problem import Slot
from engines.rules.loads import StackLoad
from engines.rules.rows import RowWriter, Variable
from engines.rules.space import Mask, Space
from engines.solving.budget import Budget
from engines.solving.program import Program
from engines.solving.protocol import Completion

_ONE_COLUMN = (1, 0, 1), (0, 1, 1)  # as the shares of a load


@dataclass
class _Pool:
    """Slots that accept the same classes of a shape, and count their weights alike."""

    shape: int
    classes: range
    slots: list[int] = field(default_factory=list)
    counts: dict[int, int] = field(default_factory=dict)
    """Class to the variable that counts its members here, apart from those in `ShapeModel.holds`."""


class ShapeModel:
    """Writes every rule into a program. The caller adds its goal or cost, and may add other locations.

    `possible` is `space.allowed` with some choices made, less any pairs that no plan with them has.
    Counting classes spares the solver every reordering of a pool, so only the `tracked` pairs of slot
    and class get a variable of their own. Members of the `optional` classes may stay ashore.
    Stacks without a weight limit share their pools, which is much quicker, unless `apart` tells slots apart.
    """

    def __init__(
        self,
        program: Program,
        space: Space,
        possible: Mask,
        tracked: Iterable[Variable] = (),
        optional: Iterable[int] = (),
        apart: Callable[[Slot], Hashable] = lambda _: None,
    ) -> None:
        self._program, self._space, self._possible = program, space, possible
        self._settled = {n: int(possible[n].argmax()) for n in np.flatnonzero(possible.sum(1) == 1).tolist()}
        self._pools: dict[Hashable, _Pool] = {}
        self._goals: dict[int, tuple[_Pool, tuple[int, ...], list[int]]] = {}
        self.shape_in: list[dict[int, int]] = [{} for _ in space.slots]
        """For each slot, shape to variable."""
        self.contents: list[dict[int, Variable]] = [{} for _ in space.problem.stacks]
        """Variables that count containers, each with a typical slot and its class, by that slot's stack."""
        self.ashore = {value: program.variable(int(space.sizes[value])) for value in optional}
        self.holds = {p: program.variable() for p in tracked if possible[p] and p[0] not in self._settled}
        """For each tracked pair that is still open, a variable that puts the class in the slot."""
        self._add_shapes(apart)  # after `holds`: CP-SAT starts with the first variables
        self._add_counts()
        self._add_totals()

    def require_any(self, goals: Mask) -> None:
        """At least one of these pairs is in the plan. Not for a model that tracks pairs."""
        if any(goals[slot, value] for slot, value in self._settled.items()):
            return
        program, reached = self._program, []
        for pool in self._pools.values():
            alike: dict[tuple[int, ...], list[int]] = defaultdict(list)
            for value in pool.counts:
                if places := tuple(slot for slot in pool.slots if goals[slot, value]):
                    alike[places].append(value)
            # A class can be in a slot exactly if the slot has its shape and the pool counts the class.
            for places, values in alike.items():
                reached.append(program.variable())
                self._goals[reached[-1]] = pool, places, values
                shapes = [self.shape_in[slot][pool.shape] for slot in places]
                for needed in (shapes, [pool.counts[value] for value in values]):
                    program.require(dict.fromkeys(needed, 1) | {reached[-1]: -1}, least=0)
        for slot in np.flatnonzero(goals[:, -1]).tolist():
            reached.append(program.variable())
            program.require(dict.fromkeys([*self.shape_in[slot].values(), reached[-1]], 1), 0, 1)
        program.require(dict.fromkeys(reached, 1), 1, 1)

    def filling(self, solution: Sequence[int]) -> list[int]:
        chosen = self._settled | {slot: value for (slot, value), v in self.holds.items() if solution[v]}
        left = {count: solution[count] for pool in self._pools.values() for count in pool.counts.values()}
        for pool, places, values in (goal for v, goal in self._goals.items() if solution[v]):
            slot = next(slot for slot in places if solution[self.shape_in[slot][pool.shape]])
            chosen[slot] = next(value for value in values if left[pool.counts[value]])
            left[pool.counts[chosen[slot]]] -= 1
        for pool in self._pools.values():
            free = [n for n in pool.slots if solution[self.shape_in[n][pool.shape]] and n not in chosen]
            values = [value for value, count in pool.counts.items() for _ in range(left[count])]
            chosen.update(zip(free, values, strict=True))
        return [chosen.get(slot, self._space.empty) for slot in range(len(self._space.slots))]

    def _add_shapes(self, apart: Callable[[Slot], Hashable]) -> None:
        """Every rule but the weight limits. Each open slot joins a pool for each of its shapes."""
        space, program = self._space, self._program
        classes = [range(*np.searchsorted(space.shape_of, (n, n + 1))) for n in range(len(space.shapes))]
        present = np.logical_or.reduceat(self._possible[:, :-1], [each.start for each in classes], axis=1)
        weights = [load for load in space.loads if load.measure == "weight"]
        variables: dict[Variable, int] = defaultdict(program.variable)
        for shape, number in np.argwhere(present.T).tolist():
            variables[number, shape] = program.variable(least=int(number in self._settled))
        for number, (stack, _, part) in enumerate(space.slots):
            shapes, settled = self.shape_in[number], number in self._settled
            shares = tuple(load.shares[part] for load in weights if load.stack == stack)
            for shape in present[number].nonzero()[0].tolist():
                shapes[shape] = variables[number, shape]
                if settled:
                    self.contents[stack][shapes[shape]] = number, self._settled[number]
                else:
                    accepted = space.allowed[number, classes[shape].start : classes[shape].stop].tobytes()
                    key = stack if shares else None, apart(space.slots[number]), shares, shape, accepted
                    self._pools.setdefault(key, _Pool(shape, classes[shape])).slots.append(number)
            if not settled and not self._possible[number, -1]:
                program.require(dict.fromkeys(shapes.values(), 1), 1, 1)
        for row in RowWriter(space, space.shapes, present, nested=True).all_but_weight():
            if not (row.exact and self.ashore):  # the counts of shapes only repeat those of classes
                program.require_row(row, variables)

    def _add_counts(self) -> None:
        """The slots of a pool that have its shape are filled by the tracked and the counted."""
        space, program = self._space, self._program
        supply = Counter(space.class_of.values()) - Counter(self._settled.values())
        tracked: dict[Variable, dict[int, int]] = defaultdict(dict)
        for (slot, value), variable in self.holds.items():
            self.contents[space.slots[slot].stack][variable] = slot, value
            tracked[slot, space.shape_of[value]][variable] = 1
        for (slot, shape), terms in tracked.items():
            program.require(terms | {self.shape_in[slot][shape]: -1}, most=0)
        for pool in self._pools.values():
            places = self._possible[pool.slots].sum(axis=0).tolist()
            for value in pool.classes:
                if most := min(places[value], supply[value]):
                    pool.counts[value] = program.variable(most)
                    self.contents[space.slots[pool.slots[0]].stack][pool.counts[value]] = pool.slots[0], value
            balance = dict.fromkeys(pool.counts.values(), 1)
            for slot in pool.slots:
                balance |= {self.shape_in[slot][pool.shape]: -1} | tracked[slot, pool.shape]
            program.require(balance, 0, 0)

    def _add_totals(self) -> None:
        """Each class is stowed in full, and each weight limit is kept."""
        space = self._space
        members = defaultdict(dict, {value: {variable: 1} for value, variable in self.ashore.items()})
        for contents in self.contents:
            for variable, (_, value) in contents.items():
                members[value][variable] = 1
        for value, size in enumerate(space.sizes.tolist()):
            self._program.require(members[value], size, size)
        for load in space.loads:
            if load.measure == "weight":
                terms = {
                    variable: load.shares[space.slots[slot].part] * space.classes[value].weight
                    for variable, (slot, value) in self.contents[load.stack].items()
                }
                self._program.require(terms, most=load.room)
            elif load.shares in _ONE_COLUMN and not space.problem.stacks[load.stack].excuses:
                self._add_headroom(load)

    def _add_headroom(self, load: StackLoad) -> None:
        """Implied, but not in the linear program: how many tall ones fit depends on the count of all.

        It counts on the column filling from the bottom, which an excused gap would break.
        """
        space = self._space
        by_tier: dict[int, dict[int, int]] = defaultdict(dict)
        for slot, shapes in zip(space.slots, self.shape_in, strict=True):
            if slot.stack == load.stack and load.shares[slot.part] and shapes:
                by_tier[slot.tier] |= {
                    v: space.shapes[shape].amount(load.measure) for shape, v in shapes.items()
                }
        tiers = by_tier.values()
        heights = {height for options in tiers for height in options.values()}
        lowest = min(heights, default=0)
        step, spare = gcd(*(height - lowest for height in heights)) or 1, 0
        terms: dict[int, int] = {}
        for count, options in enumerate(tiers, 1):
            before, spare = spare, min(count * (max(heights) - lowest), load.room - count * lowest) // step
            if spare < 0:
                self._program.require(dict.fromkeys(options, 1), most=0)
            else:
                terms |= {v: (height - lowest) // step - spare + before for v, height in options.items()}
        self._program.require(terms, most=0)


def find_plan(
    space: Space, possible: Mask, goals: Mask | None, effort: float, seed: int, budget: Budget
) -> tuple[Completion, float]:
    """A plan with at least one of the goal pairs, if any are given, and the effort that it took."""
    program = Program()
    model = ShapeModel(program, space, possible)
    if goals is not None:
        model.require_any(goals)
    solution, finished, spent = program.satisfy(effort, seed, budget)
    if solution is None:
        return Completion(False if finished else None), spent
    return Completion(True, model.filling(solution)), spent
