"""Log-encoded integers, and linear limits over them."""

from collections.abc import Iterable, Mapping, Sequence

from engines.bdd.manager import Function, Manager
from engines.solving.sum_diagram import sum_diagram


def bit_names(name: str, size: int) -> list[str]:
    """The variables of an integer below `size`, most significant first."""
    return [f"{name}_{bit}" for bit in reversed(range((size - 1).bit_length()))]


class Field:
    """An integer from 0 to `size` - 1. Bits that are not declared yet go to the end of the order."""

    def __init__(self, manager: Manager, name: str, size: int) -> None:
        self._manager = manager
        self.bits = bit_names(name, size)
        manager.bdd.declare(*self.bits)
        self.codes = [
            {bit: bool(value >> place & 1) for place, bit in enumerate(reversed(self.bits))}
            for value in range(size)
        ]
        self.equals: list[Function] = [manager.bdd.cube(code) for code in self.codes]

    def among(self, values: Iterable[int]) -> Function:
        return self._manager.any_of(self.equals[value] for value in values)


Term = tuple[Field, Mapping[int, int]]
"""A field, and what each of its values adds to a sum. A value that is not listed adds nothing."""


def at_most(manager: Manager, terms: Sequence[Term], bound: int) -> Function:
    """The sum of the terms, given in variable order, is within the bound."""

    def branch(cases: list[tuple[Function, Function]]) -> Function:
        manager.checkpoint()
        return manager.any_of(condition & child for condition, child in cases)

    return sum_diagram([_by_cost(*term) for term in terms], bound, manager.false, manager.true, branch)


def _by_cost(field: Field, costs: Mapping[int, int]) -> list[tuple[int, Function]]:
    cases: dict[int, Function] = {}
    for value, equals in enumerate(field.equals):
        cost = costs.get(value, 0)
        cases[cost] = cases[cost] | equals if cost in cases else equals
    return list(cases.items())
