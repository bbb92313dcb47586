"""Spends effort where it has lately paid off, and ever more of it on what stays open."""

import itertools
from collections import defaultdict
from collections.abc import Callable, Iterator

from engines.auto.finder import ANY_PLAN, Finder
from engines.auto.kernel.board import Board
from engines.auto.tactics import MILLISECOND, Tactic, Tactics

_GLANCE = MILLISECOND // 30
_FIRST_ALLOWANCE = 10 * MILLISECOND
_FIRST_PATIENCE, _MOST_PATIENCE = 3, 10  # pairs that may outlast the allowance before it is raised
_FADE = 0.9


class _Record:
    """A tactic's fading record, on top of one imagined success at its usual work."""

    def __init__(self, tactic: Tactic) -> None:
        self.tactic = tactic
        self._work = self._wins = self._winning_work = 0.0

    @property
    def work_per_win(self) -> float:
        return (self.tactic.usual_work + self._work) / (1 + self._wins)

    @property
    def fair_chance(self) -> float:
        return 3 * (self.tactic.usual_work + self._winning_work) / (1 + self._wins)

    def note(self, work: int, won: bool) -> None:
        self.fade()
        self._work += work
        self._wins += won
        self._winning_work += won * work

    def fade(self) -> None:
        self._work *= _FADE
        self._wins *= _FADE
        self._winning_work *= _FADE


class Scheduler:
    def __init__(self, board: Board, finder: Finder, tactics: Tactics) -> None:
        self._board, self._finder, self._tactics = board, finder, tactics
        self._records = [_Record(tactic) for tactic in tactics.all]
        self._spent: dict[int, dict[_Record, int]] = defaultdict(dict)
        self._cursor = 0

    def choices_changed(self) -> None:
        self._spent.clear()
        self._finder.choices_changed()
        for record in self._records:
            record.fade()
        for refuter in self._tactics.refuters:
            refuter.reuse_prices()

    def run(self, between_pairs: Callable[[], None]) -> None:
        """Until a plan is known and no pair is open, or the board's budget is spent."""
        board = self._board
        for level in itertools.count():
            patience = _FIRST_PATIENCE
            for pair in self._open_pairs(pool_first=level == 0):
                if board.budget.spent:
                    return
                if pair in self._spent or not self._glance(pair):
                    spent = self._spent[pair]
                    if patience > 0:
                        decided = self._decide(pair, spent, _FIRST_ALLOWANCE * 3 ** min(level, 12))
                        patience = min(patience + 1, _MOST_PATIENCE) if decided else patience - 1
                between_pairs()
                # The first round glances at every pair, so that hard ones do not hold up the easy.
                if level and patience <= 0:
                    break
            if self._finder.has_plan and board.next_open(0) < 0:
                return

    def _open_pairs(self, pool_first: bool) -> Iterator[int]:
        board = self._board
        if not self._finder.has_plan:
            yield ANY_PLAN
        if not self._finder.has_plan:
            return
        if pool_first:
            yield from filter(board.is_open, list(self._finder.pool))
        # Each round goes on where the last one stopped, so that no pair holds up the others.
        start = 0 if pool_first else self._cursor + 1
        for first, end in ((start, board.size * board.width), (0, start)):
            self._cursor = first - 1
            while 0 <= (pair := board.next_open(self._cursor + 1)) < end:
                self._cursor = pair
                yield pair

    def _decide(self, pair: int, spent: dict[_Record, int], allowance: int) -> bool:
        board, finder = self._board, self._finder
        while not (finder.has_plan if pair == ANY_PLAN else not board.is_open(pair)):
            if sum(spent.values()) > allowance or board.budget.spent:
                return False
            record = min(self._records, key=lambda r: r.work_per_win + 3 * spent.get(r, 0))
            before, plan = board.work, finder.latest
            won = record.tactic.attempt(pair, round(max(record.fair_chance, spent.get(record, 0))))
            work = board.work - before + record.tactic.least_work
            record.note(work, won)
            if not won:
                # One that gave up early would give up as early again.
                spent[record] = max(
                    2 * spent.get(record, 0), spent.get(record, 0) + work, round(record.fair_chance / 3)
                )
            elif finder.latest is not plan:
                finder.keep(pair, sum(spent.values()) + work)
        return True

    def _glance(self, pair: int) -> bool:
        """What settles most pairs in microseconds."""
        finder = self._finder
        witness = finder.pool.pop(pair, None)
        if witness and finder.find(pair, _GLANCE + min(witness.work // 8, MILLISECOND), witness.plan):
            finder.keep(pair, witness.work)
            return True
        return finder.find(pair, _GLANCE) or self._tactics.by_shape.refute(pair, 10 * MILLISECOND)
