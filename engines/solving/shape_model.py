"""A location as an integer program: a shape in each slot, and a count of each class in each pool of slots."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass, field

import numpy as np

from engines.rules.loads import Load
from engines.rules.rows import RowWriter, Variable
from engines.rules.space import Mask, Space
from engines.solving.budget import Budget
from engines.solving.program import Program
from engines.solving.protocol import Completion


@dataclass
class _Pool:
    """Slots in which the containers of one shape can change places without any rule noticing."""

    shape: int
    slots: list[int] = field(default_factory=list)
    counts: dict[int, int] = field(default_factory=dict)
    """Class to the variable that counts its members here, apart from those in `ShapeModel.holds`."""


class ShapeModel:
    """Writes every rule into a program. The caller adds its goal or cost, and may add other locations.

    `possible` is `space.allowed` with some choices made, less any pairs that no plan with them has.
    Counting classes spares the solver every reordering of a pool, so only the `tracked` pairs of slot
    and class get a variable of their own.
    """

    def __init__(
        self, program: Program, space: Space, possible: Mask, tracked: Iterable[Variable] = ()
    ) -> None:
        self._program = program
        self._space = space
        self._possible = possible
        self._settled = {n: int(possible[n].argmax()) for n in np.flatnonzero(possible.sum(1) == 1).tolist()}
        self._classes: dict[int, list[int]] = defaultdict(list)
        for value, shape in enumerate(space.shape_of):
            self._classes[shape].append(value)
        self.shape_in: list[dict[int, int]] = [{} for _ in space.slots]
        """For each slot, shape to variable."""
        self._add_shapes()
        self.holds = {
            (slot, value): program.variable()
            for slot, value in tracked
            if possible[slot, value] and slot not in self._settled
        }
        """For each tracked pair that is still open, a variable that puts the class in the slot."""
        self._loads = [load for load in space.loads if self._tells_classes_apart(load)]
        self._pools = self._form_pools()
        self._goals: dict[int, tuple[_Pool, list[int], list[int]]] = {}
        self._add_counts()
        self._add_sums()

    def require_any(self, goals: Mask) -> None:
        """At least one of these open pairs is in the plan. Not for a model that tracks pairs."""
        program, reached = self._program, []
        for pool in self._pools:
            alike: dict[tuple[int, ...], list[int]] = defaultdict(list)
            for value in pool.counts:
                if places := tuple(slot for slot in pool.slots if goals[slot, value]):
                    alike[places].append(value)
            # A class can be in a slot exactly if the slot has its shape and the pool counts the class.
            for places, values in alike.items():
                reached.append(program.variable())
                self._goals[reached[-1]] = pool, list(places), values
                shapes = [self.shape_in[slot][pool.shape] for slot in places]
                for needed in (shapes, [pool.counts[value] for value in values]):
                    program.require(dict.fromkeys(needed, 1) | {reached[-1]: -1}, least=0)
        for slot in np.flatnonzero(goals[:, -1]).tolist():
            reached.append(program.variable())
            program.require(dict.fromkeys([*self.shape_in[slot].values(), reached[-1]], 1), 0, 1)
        program.require(dict.fromkeys(reached, 1), 1, 1)

    def filling(self, solution: Sequence[int]) -> list[int]:
        chosen = self._settled | {slot: value for (slot, value), v in self.holds.items() if solution[v]}
        left = {count: solution[count] for pool in self._pools for count in pool.counts.values()}
        for pool, places, values in (goal for v, goal in self._goals.items() if solution[v]):
            slot = next(slot for slot in places if solution[self.shape_in[slot][pool.shape]])
            chosen[slot] = next(value for value in values if left[pool.counts[value]])
            left[pool.counts[chosen[slot]]] -= 1
        for pool in self._pools:
            free = [n for n in pool.slots if solution[self.shape_in[n][pool.shape]] and n not in chosen]
            values = [value for value, count in pool.counts.items() for _ in range(left[count])]
            chosen.update(zip(free, values, strict=True))
        return [chosen.get(slot, self._space.empty) for slot in range(len(self._space.slots))]

    def _add_shapes(self) -> None:
        space, program = self._space, self._program
        present = np.zeros((len(space.slots), len(space.shapes)), dtype=np.bool_)
        for shape, values in self._classes.items():
            present[:, shape] = self._possible[:, values].any(axis=1)
        variables: dict[Variable, int] = defaultdict(program.variable)
        for slot, shape in np.argwhere(present).tolist():
            variable = program.variable(least=int(slot in self._settled))
            variables[slot, shape] = self.shape_in[slot][shape] = variable
        for slot in np.flatnonzero(~self._possible[:, -1]).tolist():
            if slot not in self._settled:
                program.require(dict.fromkeys(self.shape_in[slot].values(), 1), 1, 1)
        writer = RowWriter(space, space.shapes, present)
        for row in (*writer.counts(), *writer.stacking()):
            program.require_row(row, variables)

    def _tells_classes_apart(self, load: Load) -> bool:
        kinds = self._space.classes
        return any(
            kinds[value].amount(load.measure) != kinds[values[0]].amount(load.measure)
            for values in self._classes.values()
            for value in values[1:]
        )

    def _form_pools(self) -> list[_Pool]:
        """Slots share a pool if they accept the same classes of a shape, and those count alike in every sum."""
        space = self._space
        pools: dict[Hashable, _Pool] = {}
        for number, slot in enumerate(space.slots):
            if number in self._settled:
                continue
            shares = tuple(load.shares[slot.part] for load in self._loads if load.stack == slot.stack)
            accepts = space.allowed[number].tolist()
            for shape in self.shape_in[number]:
                accepted = tuple(accepts[value] for value in self._classes[shape])
                key = shape, accepted, shares and (slot.stack, shares)
                pools.setdefault(key, _Pool(shape)).slots.append(number)
        return list(pools.values())

    def _add_counts(self) -> None:
        """The slots of a pool that have its shape are filled by the tracked and the counted."""
        space, program = self._space, self._program
        supply = Counter(space.class_of.values())
        supply.subtract(value for value in self._settled.values() if value != space.empty)
        members: dict[int, dict[int, int]] = {value: {} for value in supply}
        tracked: dict[Variable, dict[int, int]] = defaultdict(dict)
        for (slot, value), variable in self.holds.items():
            members[value][variable] = tracked[slot, space.shape_of[value]][variable] = 1
        for (slot, shape), terms in tracked.items():
            program.require(terms | {self.shape_in[slot][shape]: -1}, most=0)
        for pool in self._pools:
            places = self._possible[pool.slots].sum(axis=0).tolist()
            for value in self._classes[pool.shape]:
                if (most := min(places[value], supply[value])) > 0:
                    pool.counts[value] = program.variable(most)
                    members[value][pool.counts[value]] = 1
            balance = dict.fromkeys(pool.counts.values(), 1)
            for slot in pool.slots:
                balance |= {self.shape_in[slot][pool.shape]: -1} | tracked.get((slot, pool.shape), {})
            program.require(balance, 0, 0)
        for value, terms in members.items():
            program.require(terms, supply[value], supply[value])

    def _add_sums(self) -> None:
        """Each variable stands for a slot and a class that count as all those that it covers."""
        space = self._space
        by_shape: dict[int, dict[int, Variable]] = defaultdict(dict)
        by_class: dict[int, dict[int, Variable]] = defaultdict(dict)
        for slot, shapes in enumerate(self.shape_in):
            for shape, variable in shapes.items():
                by_shape[space.slots[slot].stack][variable] = slot, self._classes[shape][0]
                if slot in self._settled:
                    by_class[space.slots[slot].stack][variable] = slot, self._settled[slot]
        counted = {(p.slots[0], value): count for p in self._pools for value, count in p.counts.items()}
        for pair, variable in (*self.holds.items(), *counted.items()):
            by_class[space.slots[pair[0]].stack][variable] = pair
        for load in space.loads:
            terms = {
                variable: load.shares[space.slots[slot].part] * space.classes[value].amount(load.measure)
                for variable, (slot, value) in (by_class if load in self._loads else by_shape)[
                    load.stack
                ].items()
            }
            self._program.require(terms, most=load.room)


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
