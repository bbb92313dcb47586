"""Finds plans by local search, starting from those it has found before."""

from collections import OrderedDict

import numpy as np
from numpy.typing import NDArray

from engines.auto.kernel.board import Board
from engines.auto.kernel.draft import Draft
from engines.auto.kernel.harvest import Harvest
from engines.auto.kernel.moves import Moves
from engines.auto.kernel.search import Search
from engines.auto.layout import Layout

Values = NDArray[np.intc]
"""One value for each position."""

_POOL_BYTES = 32 * 2**20


class Finder:
    def __init__(self, layout: Layout, board: Board, seed: int) -> None:
        self.draft = Draft(board)
        self.moves = Moves(board, self.draft, seed)
        self.search = Search(board, self.draft, self.moves)
        self.harvest = Harvest(board, self.draft, self.moves)
        self._found: Values = np.asarray(self.draft.at)
        self.latest: Values | None = _first_draft(layout)
        """The last plan found, under whatever choices; at first any draft. None if the cargo cannot fit."""
        self._pool: OrderedDict[int, Values] = OrderedDict()
        self._pool_size = _POOL_BYTES // (self._found.nbytes + 256)

    def find(self, pair: int, steps: int, remember: bool) -> bool:
        """Look for a plan with this pair, or with -1 for any, and mark all that it proves."""
        if self.latest is None:
            return False
        self.stir()
        start = self._pool.get(pair, self.latest) if self.moves.random(4) else self.latest
        if not self.search.attempt(start.data, pair, steps):
            return False
        self._adopt(pair if remember else None)
        return True

    def stir(self) -> None:
        self.search.temperature = T0 + T1 * self.moves.random(100) / 100
        self.draft.cost_per_gram = G0 * 2 ** self.moves.random(G1)

    def adopt(self, plan: Values, pair: int | None = None) -> None:
        """Take a plan from elsewhere that keeps the current choices."""
        self._found[:] = plan
        self._adopt(pair)

    def _adopt(self, pair: int | None) -> None:
        self.harvest.gather()
        self.latest = self._found.copy()
        if pair is not None:
            self._pool[pair] = self.latest
            self._pool.move_to_end(pair)
            if len(self._pool) > self._pool_size:
                self._pool.popitem(last=False)


import os
T0, T1, G0, G1 = eval(os.environ.get('T', '0.1, 0.2, 5e-8, 6'))


def _first_draft(layout: Layout) -> Values | None:
    """Every container somewhere, from the bottom tier up, heeding only overlap."""
    values = np.full(layout.stacks * layout.span, layout.empty, dtype=np.intc)
    values[list(layout.locked)] = list(layout.locked.values())
    cells = sorted({int(p) - int(p) % 3 for p in layout.positions}, key=lambda cell: cell % layout.span)
    cargo = [(kind, value) for value, kind in enumerate(layout.space.classes) for _ in kind.members]
    cargo.sort(key=lambda entry: -entry[0].port)
    usable = layout.allowed[:, : layout.empty].any(axis=1)
    forties = [value for kind, value in cargo if kind.length == 40]
    twenties = [value for kind, value in cargo if kind.length == 20]
    whole = [cell for cell in cells if usable[cell + 2]]
    # The 40's keep clear of the bottom as far as the 20's need it.
    skipped = max(0, min(len(whole) - len(forties), (len(twenties) + 1) // 2))
    if len(forties) > len(whole):
        return None
    values[[cell + 2 for cell in whole[skipped : skipped + len(forties)]]] = forties
    halves = [p for c in cells if values[c + 2] == layout.empty for p in (c, c + 1) if values[p] == layout.empty]
    halves.sort(key=lambda position: not usable[position])
    if len(twenties) > len(halves):
        return None
    values[halves[: len(twenties)]] = twenties
    return values
