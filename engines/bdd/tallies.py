"""Sets of tallies as diagrams. A tally says how many containers of each kind some slots hold."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from engines.bdd.fields import Field, bit_names
from engines.bdd.manager import Function, Manager

_BANKS = ("have", "add", "sum")


class Tallies:
    """A set lives on the first of three interleaved banks of variables; the others serve have + add = sum."""

    def __init__(self, manager: Manager, totals: Sequence[int]) -> None:
        self._manager = manager
        for kind, total in enumerate(totals):
            for bits in zip(*(bit_names(f"{bank}{kind}", total + 1) for bank in _BANKS), strict=True):
                manager.bdd.declare(*bits)
        self.fields, adds, sums = (
            [Field(manager, f"{bank}{kind}", total + 1) for kind, total in enumerate(totals)]
            for bank in _BANKS
        )
        self._sums = sums
        self._have_bits, self._add_bits, self._sum_bits = (
            [bit for field in bank for bit in field.bits] for bank in (self.fields, adds, sums)
        )
        adders = [self._adder(*fields) for fields in zip(self.fields, adds, sums, strict=True)]
        self._adders = manager.all_of(reversed(adders))
        self._same = [manager.restrict(adder, add.codes[0]) for adder, add in zip(adders, adds, strict=True)]
        self._next = [manager.restrict(adder, add.codes[1]) for adder, add in zip(adders, adds, strict=True)]
        self._have_is_sum = manager.all_of(reversed(self._same))
        self._have_is_add = manager.all_of(
            manager.bdd.var(have).equiv(manager.bdd.var(add))
            for have, add in zip(self._have_bits[::-1], self._add_bits[::-1], strict=True)
        )
        self.zero = self.only([0] * len(totals))

    def only(self, tally: Sequence[int]) -> Function:
        return self._manager.all_of(f.equals[n] for f, n in zip(self.fields[::-1], tally[::-1], strict=True))

    def within(self, tally: Sequence[int]) -> Function:
        pairs = zip(self.fields[::-1], tally[::-1], strict=True)
        return self._manager.all_of(field.among(range(most + 1)) for field, most in pairs)

    def count(self, tallies: Function) -> float:
        return float(self._manager.bdd.count(tallies, len(self._have_bits)))

    def holds(self, tallies: Function, counts: NDArray[np.int64]) -> NDArray[np.bool_]:
        """Which columns of `counts`, with a row for each kind, are in the set."""
        nodes, at = [tallies], np.zeros(counts.shape[1], dtype=int)
        for field, row in zip(self.fields, counts, strict=True):
            numbers: dict[Function, int] = {}
            codes = field.codes[: row.max(initial=0) + 1]
            following = [
                [numbers.setdefault(self._manager.restrict(node, code), len(numbers)) for code in codes]
                for node in nodes
            ]
            nodes, at = list(numbers), np.array(following)[at, row]
        return np.array([node == self._manager.true for node in nodes])[at]

    def one_more(self, tallies: Function, kind: int) -> Function:
        """Each tally with one more container of a kind; the number after the last kind is no container."""
        if kind == len(self.fields):
            return tallies
        moved = self._manager.and_exists(tallies, self._next[kind], self.fields[kind].bits)
        return self._manager.and_exists(moved, self._same[kind], self._sums[kind].bits)

    def one_fewer(self, tallies: Function, kind: int) -> Function:
        if kind == len(self.fields):
            return tallies
        moved = self._manager.and_exists(tallies, self._same[kind], self.fields[kind].bits)
        return self._manager.and_exists(moved, self._next[kind], self._sums[kind].bits)

    def plus(self, first: Function, second: Function, within: Function) -> Function:
        """Each sum of a tally of the one and a tally of the other, if it is `within`."""
        sums = self._manager.and_exists(first, self._steps(second, within), self._have_bits)
        return self._manager.and_exists(sums, self._have_is_sum, self._sum_bits)

    def minus(self, sums: Function, parts: Function, within: Function) -> Function:
        """Each tally that a tally of `parts` makes up to one of `sums`, which are all `within`."""
        return self._manager.and_exists(self._as_sums(sums), self._steps(parts, within), self._sum_bits)

    def _steps(self, parts: Function, within: Function) -> Function:
        """The pairs of have and sum that differ by one of the parts."""
        adds = self._manager.and_exists(parts, self._have_is_add, self._have_bits)
        return self._manager.and_exists(adds, self._adders & self._as_sums(within), self._add_bits)

    def _as_sums(self, tallies: Function) -> Function:
        return self._manager.and_exists(tallies, self._have_is_sum, self._have_bits)

    def _adder(self, have: Field, add: Field, total: Field) -> Function:
        var = self._manager.bdd.var
        carry, holds = self._manager.false, total.among(range(len(total.equals)))
        for names in zip(have.bits[::-1], add.bits[::-1], total.bits[::-1], strict=True):
            first, second, result = map(var, names)
            holds &= result.equiv(first.equiv(second).equiv(carry))
            carry = (first & second) | (carry & (first | second))
        return holds & ~carry
