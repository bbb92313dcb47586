"""The nearest plan as an integer program: shapes in the slots, and a count of each class in each stack."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple

from engines.correction.task import Home
from engines.problem import Slot
from engines.rules.rows import OVERSTOWING, RowWriter, Variable
from engines.rules.space import Choices, Filling, Space
from engines.solving.budget import Budget
from engines.solving.program import Program


class Hold(NamedTuple):
    """Slots in which a weight counts alike. All those under no weight limit form one hold."""

    stack: int | None
    shares: tuple[int, ...]
    """One for each weight limit of the stack."""


class NearestModel:
    """A shape is a class without its weight, which depends on the stack and not on the tier."""

    def __init__(self, space: Space, fixed: Choices, homes: Iterable[Home]) -> None:
        self._program = Program()
        self._space = space
        self._fixed = fixed
        self._limits = [
            [load for load in space.loads if load.measure == "weight" and load.stack == stack]
            for stack in range(len(space.problem.stacks))
        ]
        self._hold_of = [self._hold(slot) for slot in space.slots]
        self._shape_of = space.shape_of
        self._shape_in: dict[Variable, int] = defaultdict(self._program.variable)
        self._stays = {home: self._program.variable() for home in homes if home[0] not in fixed}
        self._arrivals: dict[tuple[Hold, int], int] = {}
        self._add_stacking()
        self._add_homes()
        self._add_arrivals()
        self._add_weights()

    def improve(
        self,
        best: Filling | None,
        effort: float,
        attempt: int,
        budget: Budget,
        on_filling: Callable[[Filling], None],
    ) -> bool:
        """Report fillings that keep more homes than `best`. True if no better one is left. Call it once."""
        if best is not None:
            kept = sum(best[slot] == value for slot, value in self._stays)
            self._program.require(dict.fromkeys(self._stays.values(), 1), least=kept + 1)
        cost = dict.fromkeys(self._stays.values(), -1)
        return self._program.minimise(
            cost, effort, attempt, budget, lambda values: on_filling(self._filling(values))
        )

    def _filling(self, values: Sequence[int]) -> Filling:
        chosen = dict(self._fixed) | {slot: value for (slot, value), v in self._stays.items() if values[v]}
        arriving: dict[tuple[Hold, int], list[int]] = defaultdict(list)
        for (hold, value), variable in self._arrivals.items():
            arriving[hold, self._shape_of[value]] += [value] * values[variable]
        for (slot, shape), variable in self._shape_in.items():
            if shape != OVERSTOWING and values[variable] and slot not in chosen:
                chosen[slot] = arriving[self._hold_of[slot], shape].pop()
        return [chosen.get(slot, self._space.empty) for slot in range(len(self._space.slots))]

    def _hold(self, slot: Slot) -> Hold:
        shares = tuple(load.shares[slot.part] for load in self._limits[slot.stack])
        return Hold(slot.stack if shares else None, shares)

    def _add_stacking(self) -> None:
        space = self._space
        allowed = space.allowed[:, [self._shape_of.index(shape) for shape in range(len(space.shapes))]]
        for slot, value in self._fixed.items():
            allowed[slot] = False
            if value != space.empty:
                allowed[slot, self._shape_of[value]] = True
                self._program.require({self._shape_in[slot, self._shape_of[value]]: 1}, 1, 1)
        rows = RowWriter(space, space.shapes, allowed)
        for row in (*rows.counts(), *rows.stacking(), *rows.loads("height")):
            self._program.require_row(row, self._shape_in)

    def _add_homes(self) -> None:
        rivals: dict[Variable, dict[int, int]] = defaultdict(dict)
        for (slot, value), stays in self._stays.items():
            rivals[slot, self._shape_of[value]][stays] = 1
        for variable, terms in rivals.items():
            self._program.require(terms | {self._shape_in[variable]: -1}, most=0)

    def _add_arrivals(self) -> None:
        """The slots of a hold that have a shape are filled by those who stay and those who arrive."""
        supply = Counter(self._space.class_of.values()) - Counter(self._fixed.values())
        balances: dict[tuple[Hold, int], dict[int, int]] = defaultdict(dict)
        for (slot, shape), variable in self._shape_in.items():
            if shape != OVERSTOWING and slot not in self._fixed:
                balances[self._hold_of[slot], shape][variable] = -1
        for (hold, shape), places in balances.items():
            for value, count in supply.items():
                if self._shape_of[value] == shape:
                    self._arrivals[hold, value] = self._program.variable(min(count, len(places)))
        members: dict[int, dict[int, int]] = defaultdict(dict, {value: {} for value in supply})
        for hold, value, variable in self._contents():
            balances[hold, self._shape_of[value]][variable] = 1
            members[value][variable] = 1
        for terms in balances.values():
            self._program.require(terms, 0, 0)
        for value, terms in members.items():
            self._program.require(terms, supply[value], supply[value])

    def _add_weights(self) -> None:
        classes = self._space.classes
        carried: dict[tuple[int | None, int], dict[int, int]] = defaultdict(dict)
        for hold, value, variable in self._contents():
            for limit, share in enumerate(hold.shares):
                carried[hold.stack, limit][variable] = share * classes[value].weight
        pinned: Counter[tuple[int | None, int]] = Counter()
        for slot, value in self._fixed.items():
            for limit, share in enumerate(self._hold_of[slot].shares if value < len(classes) else ()):
                pinned[self._hold_of[slot].stack, limit] += share * classes[value].weight
        for stack, loads in enumerate(self._limits):
            for limit, load in enumerate(loads):
                self._program.require(carried[stack, limit], most=load.room - pinned[stack, limit])

    def _contents(self) -> list[tuple[Hold, int, int]]:
        """Every variable that counts members of a class in a hold, with that hold and class."""
        staying = [(self._hold_of[slot], value, variable) for (slot, value), variable in self._stays.items()]
        return staying + [(hold, value, variable) for (hold, value), variable in self._arrivals.items()]
