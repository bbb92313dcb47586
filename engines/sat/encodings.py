"""The ways to spell the value of a slot in Booleans."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Collection
from itertools import count, groupby

from engines.rules.space import Space
from engines.sat.formula import FALSE, TRUE, Formula


class Encoding(ABC):
    def __init__(self, space: Space, formula: Formula) -> None:
        self.space = space
        self.formula = formula
        # With empty first and the classes by port, "filled" and "port p or later" are each one comparison.
        kinds = space.classes
        order = sorted(range(space.empty), key=lambda n: (kinds[n].port, kinds[n].reefer, kinds[n].height))
        self.domains = [[v for v in (space.empty, *order) if row[v]] for row in space.allowed.tolist()]
        self.flags: dict[tuple[int, int], int] = defaultdict(formula.variable)
        """For the variables of rows that use an allowance."""
        self._known: dict[tuple[int, tuple[int, ...]], int] = {}

    def among(self, slot: int, values: Collection[int]) -> int:
        """A literal that is true exactly when the slot holds one of the values."""
        domain = self.domains[slot]
        positions = tuple(position for position, value in enumerate(domain) if value in values)
        if len(positions) in (0, len(domain)):
            return TRUE if positions else FALSE
        if (slot, positions) not in self._known:
            self._known[slot, positions] = self._at_one_of(slot, positions)
        return self._known[slot, positions]

    def equals(self, slot: int) -> dict[int, int]:
        """For each value of a slot, a literal that is true exactly when the slot holds it."""
        return {value: self.among(slot, (value,)) for value in self.domains[slot]}

    @abstractmethod
    def spelling(self, slot: int, value: int) -> list[int]:
        """The encoding's own literals that are true when the slot holds the value."""

    @abstractmethod
    def _at_one_of(self, slot: int, positions: tuple[int, ...]) -> int: ...


class Direct(Encoding):
    """One variable for each value, of which exactly one is true."""

    def __init__(self, space: Space, formula: Formula) -> None:
        super().__init__(space, formula)
        self._literals = [self._declare(slot) for slot in range(len(space.slots))]

    def spelling(self, slot: int, value: int) -> list[int]:
        pairs = zip(self.domains[slot], self._literals[slot], strict=True)
        return [literal if other == value else -literal for other, literal in pairs]

    def _declare(self, slot: int) -> list[int]:
        literals = [self.formula.variable() for _ in self.domains[slot]]
        self.formula.add(*literals)
        self.formula.at_most_one(literals)
        return literals

    def _at_one_of(self, slot: int, positions: tuple[int, ...]) -> int:
        inside = [self._literals[slot][position] for position in positions]
        outside = sorted(set(self._literals[slot]) - set(inside))
        if len(inside) == 1 or len(outside) == 1:
            return inside[0] if len(inside) == 1 else -outside[0]
        # Defined from both sides, so that it also rules out the other values by propagation.
        gate = self.formula.any_of(inside)
        self.formula.add(gate, *outside)
        for literal in outside:
            self.formula.add(-gate, -literal)
        return gate


class Appendix(Direct):
    """One variable for each slot and container, and one for an empty slot: the paper's (12) to (17)."""

    def __init__(self, space: Space, formula: Formula) -> None:
        self._places: dict[str, list[int]] = defaultdict(list)
        super().__init__(space, formula)
        for name in space.class_of:
            formula.add(*self._places[name])
            formula.forbid_subsets(self._places[name], 2)

    def _declare(self, slot: int) -> list[int]:
        formula, empty = self.formula, self.formula.variable()
        literals, stowed = [empty], [empty]
        for value in self.domains[slot][1:]:
            members = {name: formula.variable() for name in self.space.classes[value].members}
            for name, literal in members.items():
                self._places[name].append(literal)
            stowed += members.values()
            literals.append(formula.any_of(members.values()))
        formula.add(*stowed)
        formula.forbid_subsets(stowed, 2)
        return literals


class CompactOrder(Encoding):
    """A value's position as digits, each order-encoded. Base 2 is the log encoding; one digit, the order."""

    def __init__(self, space: Space, formula: Formula, magnitude: int | None) -> None:
        """With no magnitude, as many digits as base 2 needs."""
        super().__init__(space, formula)
        largest = max(map(len, self.domains), default=1)
        bits = largest.bit_length()
        self.base = next(base for base in count(2) if base ** min(magnitude or bits, bits) >= largest)
        self._digits = [self._declare(len(domain)) for domain in self.domains]
        for slot, domain in enumerate(self.domains):
            formula.add(-self._at_least(slot, len(domain)))

    def spelling(self, slot: int, value: int) -> list[int]:
        position = self.domains[slot].index(value)
        literals = []
        for rungs in self._digits[slot]:
            position, digit = divmod(position, self.base)
            literals += [rung if step <= digit else -rung for step, rung in enumerate(rungs[1:-1], 1)]
        return literals

    def _declare(self, size: int) -> list[list[int]]:
        """Least significant first; entry k of a digit says that it is at least k."""
        digits, largest = [], size - 1
        while largest:
            digits.append([TRUE, *self.formula.ladder(min(largest, self.base - 1)), FALSE])
            largest //= self.base
        return digits

    def _at_least(self, slot: int, position: int) -> int:
        formula, holds = self.formula, TRUE
        for rungs in self._digits[slot]:
            position, digit = divmod(position, self.base)
            reaches, exceeds = (rungs[min(step, len(rungs) - 1)] for step in (digit, digit + 1))
            holds = reaches if holds == TRUE else formula.any_of([exceeds, formula.all_of([reaches, holds])])
        return FALSE if position else holds

    def _at_one_of(self, slot: int, positions: tuple[int, ...]) -> int:
        runs = (list(run) for _, run in groupby(enumerate(positions), key=lambda entry: entry[1] - entry[0]))
        return self.formula.any_of(self._between(slot, run[0][1], run[-1][1]) for run in runs)

    def _between(self, slot: int, first: int, last: int) -> int:
        above = self._at_least(slot, last + 1) if last + 1 < len(self.domains[slot]) else FALSE
        return self.formula.all_of([self._at_least(slot, first), -above])


def declare(name: str, magnitude: int, space: Space, formula: Formula) -> Encoding:
    if name in ("direct", "appendix"):
        return (Direct if name == "direct" else Appendix)(space, formula)
    return CompactOrder(space, formula, {"log": None, "order": 1, "compact": magnitude}[name])
