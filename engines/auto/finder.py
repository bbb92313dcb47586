"""Finds plans by local search, and keeps a pool of those that were hard to find."""

from collections import OrderedDict
from typing import NamedTuple

from engines.auto.first_draft import first_draft
from engines.auto.kernel.board import Board
from engines.auto.kernel.draft import Draft
from engines.auto.kernel.harvest import Harvest
from engines.auto.kernel.moves import Moves
from engines.auto.kernel.search import Search
from engines.auto.layout import Layout, Values
from engines.auto.tuning import Tuning

ANY_PLAN = -1
"""Stands for a pair where any plan will do."""


class Witness(NamedTuple):
    plan: Values
    work: int
    """What it took to find, and so how much it is worth to mend."""


class Finder:
    def __init__(self, layout: Layout, board: Board, seed: int) -> None:
        self._board = board
        self._draft = Draft(board)
        self._found: Values = self._draft.values
        self.moves = Moves(board, self._draft, seed)
        self.search = Search(board, self._draft, self.moves)
        self._harvest = Harvest(board, self._draft, self.moves)
        self.latest = first_draft(layout)
        """The last plan found; before the first, any draft, or None if none was found."""
        self.has_plan = False
        """Whether `latest` is a plan under the current choices."""
        self.pool: OrderedDict[int, Witness] = OrderedDict()
        self._pool_size = min(Tuning.pool_plans, Tuning.pool_bytes // (self._found.nbytes + 1))

    def choices_changed(self) -> None:
        self.has_plan = False
        self._harvest.forget()

    def vary(self) -> None:
        self.search.temperature = Tuning.temperatures[self.moves.random(len(Tuning.temperatures))]
        self._draft.cost_per_gram = Tuning.gram_costs[self.moves.random(len(Tuning.gram_costs))]

    def find(self, pair: int, work: int, start: Values | None = None) -> bool:
        """Look for a plan with this pair, and mark all that it proves."""
        start = self.latest if start is None else start
        if start is None:
            return False
        self.vary()
        self._board.allow(work)
        self._found[:] = start
        if not self.search.attempt(pair, work):
            return False
        self.adopt()
        return True

    def adopt(self, plan: Values | None = None) -> None:
        """Take a plan that keeps the current choices; by default the one that search has just reached."""
        if plan is not None:
            self._found[:] = plan
        self._harvest.gather()
        self.latest, self.has_plan = self._found.copy(), True

    def keep(self, pair: int, work: int) -> None:
        """Pool the latest plan as this pair's witness."""
        if self.latest is not None and pair != ANY_PLAN:
            self.pool[pair] = Witness(self.latest, work)
            self.pool.move_to_end(pair)
            if len(self.pool) > self._pool_size:
                self.pool.popitem(last=False)
