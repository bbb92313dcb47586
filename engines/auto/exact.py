"""The last resort, which is complete: CP-SAT on shapes in slots and counts of classes in columns."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from engines.rules.rows import RowWriter, Variable
from engines.rules.space import Mask, Space
from engines.solving.budget import Budget
from engines.solving.program import Program
from engines.solving.protocol import Completion

_Group = tuple[int, int, int]
"""Stack, part and shape: slots whose containers may change places freely."""


class ExactModel:
    """Asks for a plan within the possible pairs that has at least one of the goal pairs, if any are given."""

    def __init__(self, space: Space, possible: Mask, goals: Mask | None) -> None:
        self._space = space
        self._possible = possible
        self._program = Program()
        self._variables: dict[Variable, int] = {}
        self._groups: dict[_Group, list[int]] = defaultdict(list)
        self._counts: dict[_Group, dict[int, int]] = defaultdict(dict)
        self._settled = {
            slot: int(possible[slot].argmax()) for slot in np.flatnonzero(possible.sum(1) == 1).tolist()
        }
        self._add_shapes()
        self._add_counts()
        self._add_weights()
        if goals is not None:
            self._add_goals(goals)

    def solve(self, effort: float, budget: Budget, seed: int) -> tuple[Completion, float]:
        """Also returns the effort that it took."""
        outcome = self._program.satisfy(effort, seed, budget)
        if outcome.solution is not None:
            return Completion(True, self._filling(outcome.solution)), outcome.effort
        return Completion(False if outcome.finished else None), outcome.effort

    def _add_shapes(self) -> None:
        space = self._space
        shapes = np.zeros((len(space.slots), len(space.shapes)), dtype=np.bool_)
        slots, values = self._possible[:, :-1].nonzero()
        shapes[slots, np.array(space.shape_of, dtype=int)[values]] = True
        for slot, present in enumerate(shapes):
            options = {}
            for shape in np.flatnonzero(present).tolist():
                self._variables[slot, shape] = self._program.variable(least=int(slot in self._settled))
                options[self._variables[slot, shape]] = 1
                if slot not in self._settled:
                    self._groups[space.slots[slot].stack, space.slots[slot].part, shape].append(slot)
            if slot not in self._settled and not self._possible[slot, -1]:
                self._program.require(options, 1, 1)
        writer = RowWriter(space, space.shapes, shapes)
        for row in (*writer.counts(), *writer.stacking(), *writer.loads("height")):
            for variable in row.terms.keys() - self._variables.keys():
                self._variables[variable] = self._program.variable()
            self._program.require_row(row, self._variables)

    def _add_counts(self) -> None:
        space = self._space
        left = [len(kind.members) for kind in space.classes] + [0]
        for value in self._settled.values():
            left[value] -= 1
        shares: dict[int, dict[int, int]] = {value: {} for value in range(space.empty)}
        for group, slots in self._groups.items():
            places = self._possible[slots].sum(axis=0).tolist()
            for value, shape in enumerate(space.shape_of):
                if shape == group[2] and places[value] and left[value] > 0:
                    count = self._counts[group][value] = self._program.variable(
                        min(places[value], left[value])
                    )
                    shares[value][count] = 1
            filled = {self._variables[slot, group[2]]: -1 for slot in slots}
            self._program.require(dict.fromkeys(self._counts[group].values(), 1) | filled, 0, 0)
        for value, terms in shares.items():
            self._program.require(terms, left[value], left[value])

    def _add_weights(self) -> None:
        space = self._space
        for load in space.loads:
            if load.measure == "weight":
                fixed = sum(
                    load.shares[space.slots[slot].part] * space.classes[value].weight
                    for slot, value in self._settled.items()
                    if value != space.empty and space.slots[slot].stack == load.stack
                )
                terms = {
                    count: load.shares[part] * space.classes[value].weight
                    for (stack, part, _), counts in self._counts.items()
                    if stack == load.stack
                    for value, count in counts.items()
                }
                self._program.require(terms, most=load.room - fixed)

    def _add_goals(self, goals: Mask) -> None:
        """A class can be in a slot exactly if the slot has its shape and its group counts the class."""
        reached = []
        for group, slots in self._groups.items():
            alike: dict[tuple[int, ...], list[int]] = defaultdict(list)
            for value, count in self._counts[group].items():
                if places := tuple(slot for slot in slots if goals[slot, value]):
                    alike[places].append(count)
            for places, counts in alike.items():
                reached.append(self._program.variable())
                for needed in (counts, [self._variables[slot, group[2]] for slot in places]):
                    self._program.require(dict.fromkeys(needed, 1) | {reached[-1]: -1}, least=0)
        for slot in np.flatnonzero(goals[:, -1]).tolist():
            reached.append(self._program.variable())
            held = [
                variable for (at, shape), variable in self._variables.items() if at == slot and shape >= 0
            ]
            self._program.require(dict.fromkeys([*held, reached[-1]], 1), 0, 1)
        self._program.require(dict.fromkeys(reached, 1), 1, 1)

    def _filling(self, solution: Sequence[int]) -> list[int]:
        filling = [self._settled.get(slot, self._space.empty) for slot in range(len(self._space.slots))]
        for group, slots in self._groups.items():
            filled = [slot for slot in slots if solution[self._variables[slot, group[2]]]]
            values = [value for value, count in self._counts[group].items() for _ in range(solution[count])]
            for slot, value in zip(filled, values, strict=True):
                filling[slot] = value
        return filling
