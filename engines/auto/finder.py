"""Finds plans by local search, and keeps a pool of those that were hard to find."""

from collections import OrderedDict
from typing import NamedTuple

from engines.auto.kernel.board import Board
from engines.auto.kernel.draft import Draft
from engines.auto.kernel.harvest import Harvest
from engines.auto.kernel.lanes import Lanes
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
    def __init__(self, layout: Layout, board: Board) -> None:
        self._board = board
        self.draft = draft = Draft(board)
        self._found: Values = draft.values
        self._lanes = Lanes(board, draft)
        self.search = Search(board, draft, self._lanes)
        self._harvest = Harvest(board, draft, self._lanes)
        self.latest = layout.values([layout.empty] * len(layout.positions))
        """The last plan found; before the first, any draft."""
        self.has_plan = False
        """Whether `latest` is a plan under the current choices."""
        self.pool: OrderedDict[int, Witness] = OrderedDict()
        self._pool_size = min(Tuning.pool_plans, Tuning.pool_bytes // (self._found.nbytes + 1))

    def choices_changed(self) -> None:
        self.has_plan = False
        self._harvest.forget()

    def begin(self, work: int, start: Values | None = None) -> None:
        """Set up an attempt, by default from the latest plan."""
        board = self._board
        board.allow(work)
        self.search.temperature = Tuning.temperatures[board.random(len(Tuning.temperatures))]
        self._lanes.gram_cost = Tuning.gram_costs[board.random(len(Tuning.gram_costs))]
        self._found[:] = self.latest if start is None else start

    def find(self, pair: int, work: int, start: Values | None = None) -> bool:
        """Look for a plan with this pair, and mark all that it proves."""
        self.begin(work, start)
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
        if pair != ANY_PLAN:
            self.pool[pair] = Witness(self.latest, work)
            self.pool.move_to_end(pair)
            if len(self.pool) > self._pool_size:
                self.pool.popitem(last=False)
