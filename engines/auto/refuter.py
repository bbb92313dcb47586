"""Refutes pairs by counting, and keeps the prices that worked for the steps to come."""

from collections import deque
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from engines.auto.diagram import Diagrams
from engines.auto.kernel.board import Board
from engines.auto.kernel.pricing import Pricing
from engines.auto.kernel.simplex import Simplex
from engines.auto.tuning import Tuning
from engines.rules.space import ContainerClass

_Prices = tuple[NDArray[np.float64], NDArray[np.float64], float]


class NoPlan(Exception):
    """The choices are proven to leave no plan."""


class Refuter:
    def __init__(
        self, board: Board, diagrams: Diagrams, kinds: Sequence[ContainerClass], kind_of: Sequence[int]
    ) -> None:
        self._board = board
        self.pricing = Pricing(board, diagrams, kinds, kind_of)
        self.simplex = Simplex(board, self.pricing, False)
        self._price, self._toll = self.pricing.prices, self.pricing.tolls
        self._kept: deque[_Prices] = deque([self._prices()], maxlen=Tuning.kept_prices)

    def reuse_prices(self) -> None:
        for index in range(len(self._kept)):
            prices = self._kept[index]
            self._price[:], self._toll[:], self.pricing.allowance_toll = prices
            if self._sift():
                del self._kept[index]
                self._kept.appendleft(prices)

    def refute(self, pair: int, work: int) -> bool:
        """Try to refute a pair, and with it all that the same argument covers."""
        self._board.allow(work)
        self.pricing.impose(pair)
        refuted = self.simplex.solve()
        self.pricing.reopen(0)
        if refuted:
            self.record(pair)
            self._kept.appendleft(self._prices())
            self._sift()
        return refuted

    def record(self, pair: int) -> None:
        """Take note that what was last imposed for this pair is impossible."""
        if pair < 0:
            raise NoPlan
        self.pricing.refute_imposed(pair)

    def _prices(self) -> _Prices:
        return self._price.copy(), self._toll.copy(), self.pricing.allowance_toll

    def _sift(self) -> bool:
        refuted = self.pricing.sift()
        if refuted < 0:
            raise NoPlan
        return refuted > 0
