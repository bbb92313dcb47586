"""Branch and price over shapes or over classes. It keeps the prices that refuted, for the steps to come."""

from collections import deque
from collections.abc import Sequence
from enum import Enum, auto
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from engines.auto.diagram import Diagrams
from engines.auto.finder import ANY_PLAN, Finder
from engines.auto.kernel.board import Board
from engines.auto.kernel.pricing import Pricing
from engines.auto.kernel.simplex import Simplex
from engines.auto.kernel.splits import Splits
from engines.auto.kernel.tree import OUTCOMES, Tree
from engines.auto.split_table import SplitTable
from engines.auto.tuning import Tuning
from engines.rules.space import ContainerClass

REFUTED, FOUND, UNKNOWN = OUTCOMES
_Prices = tuple[NDArray[np.float64], NDArray[np.float64], float]


class NoPlan(Exception):
    """The choices are proven to leave no plan."""


class Strength(Enum):
    """What the linear program asks of the fillings that it blends."""

    ALL_STACKS = auto()
    EACH_FITS = auto()
    """Every filling keeps the weight limits, not only their blend: slower, stronger."""
    ONE_STACK = auto()
    """Only the pair's own stack is filled, and cargo may be left over: quicker, weaker."""


class Branching:
    """Its parts are built when first needed, since most locations need few of them."""

    def __init__(
        self,
        board: Board,
        diagrams: Diagrams,
        finder: Finder,
        kinds: Sequence[ContainerClass],
        kind_of: Sequence[int],
    ) -> None:
        self._board, self._diagrams, self._finder = board, diagrams, finder
        self._kinds, self._kind_of = kinds, kind_of
        self._trees: dict[Strength, Tree] = {}
        self._kept: deque[_Prices] = deque(maxlen=Tuning.kept_prices)

    def attempt(self, strength: Strength, pair: int, work: int) -> bool:
        """Find a plan with this pair or an open one of its shape; or refute those, and all that the same
        argument covers."""
        pricing, tree = self._pricing, self._tree(strength)
        self._finder.begin(work)
        outcome, nodes = tree.explore(pair), tree.nodes
        if outcome == FOUND:
            self._finder.adopt()
        elif outcome == REFUTED:
            if pair == ANY_PLAN or pricing.refute_unspared() < 0:
                raise NoPlan
            pricing.refute_imposed(pair)
            if nodes == 1:
                self._kept.appendleft((pricing.prices.copy(), pricing.tolls.copy(), pricing.allowance_toll))
        return outcome != UNKNOWN

    def refute_pathless(self) -> None:
        """Refute what no filling of its own stack has."""
        self._sift((self._pricing.prices * 0, self._pricing.tolls * 0, 0))

    def reuse_prices(self) -> None:
        for index in range(len(self._kept)):
            if self._sift(prices := self._kept[index]):
                del self._kept[index]
                self._kept.appendleft(prices)

    def _sift(self, prices: _Prices) -> bool:
        pricing = self._pricing
        pricing.prices[:], pricing.tolls[:], pricing.allowance_toll = prices
        refuted = pricing.sift()
        if refuted < 0:
            raise NoPlan
        return refuted > 0

    @cached_property
    def _pricing(self) -> Pricing:
        return Pricing(self._board, self._diagrams, self._kinds, self._kind_of)

    @cached_property
    def _split_table(self) -> SplitTable:
        return SplitTable(self._board.layout, self._kinds, self._kind_of)

    def _tree(self, strength: Strength) -> Tree:
        if strength not in self._trees:
            board = self._board
            simplex = Simplex(
                board, self._pricing, strength is Strength.EACH_FITS, strength is Strength.ONE_STACK
            )
            splits = Splits(board, simplex, self._split_table)
            self._trees[strength] = Tree(board, simplex, splits, self._finder.search)
        return self._trees[strength]
