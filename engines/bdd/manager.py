"""One `dd` manager: CUDD where it is installed, pure Python elsewhere."""

from collections.abc import Callable, Collection, Iterable
from typing import Any, TypeAlias

from dd import autoref

try:
    from dd import cudd
except ImportError:
    cudd = None

Function: TypeAlias = Any
"""A node of either back end. Equal functions are the same node, so they serve as dictionary keys."""

_CUDD_BYTES = 2**28  # only sizes CUDD's tables; the cap is on the process
_FIRST_CACHE_SLOTS = 2**18


class Manager:
    def __init__(self, checkpoint: Callable[[], None], pure: bool = False) -> None:
        self.checkpoint = checkpoint
        """Called between operations; it raises to abandon the work."""
        self.pure = pure or cudd is None
        if self.pure:
            self.bdd = autoref.BDD()
        else:
            self.bdd = cudd.BDD(memory_estimate=_CUDD_BYTES, initial_cache_size=_FIRST_CACHE_SLOTS)
        self.bdd.configure(reordering=False)
        self.true: Function = self.bdd.true
        self.false: Function = self.bdd.false

    def and_exists(self, first: Function, second: Function, bits: Collection[str]) -> Function:
        self.checkpoint()
        if self.pure:
            return self.bdd.exist(bits, first & second)
        return cudd.and_exists(first, second, bits)

    def restrict(self, function: Function, bits: dict[str, bool]) -> Function:
        return self.bdd.let(bits, function) if bits else function

    def any_of(self, functions: Iterable[Function]) -> Function:
        union = self.false
        for function in functions:
            union |= function
        return union

    def all_of(self, functions: Iterable[Function]) -> Function:
        common = self.true
        for function in functions:
            common &= function
        return common

    def tidy(self) -> None:
        """CUDD frees unused nodes by itself; the pure back end must be told."""
        if self.pure:
            self.bdd.collect_garbage()
