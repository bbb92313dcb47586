"""Spends effort where it has lately paid off, and ever more of it on what stays open."""

import itertools
import math
from collections import defaultdict
from collections.abc import Callable, Iterator

from engines.auto.finder import ANY_PLAN, Finder
from engines.auto.kernel.board import Board
from engines.auto.tactics import Tactic, Tactics
from engines.auto.tuning import MILLISECOND, Tuning


class _TrackRecord:
    """A tactic's fading record, on top of one imagined success at its usual work."""

    def __init__(self, tactic: Tactic) -> None:
        self.tactic = tactic
        self._work = self._wins = self._winning_work = 0.0

    @property
    def work_per_win(self) -> float:
        return (self.tactic.usual_work + self._work) / (1 + self._wins)

    @property
    def fair_chance(self) -> float:
        return Tuning.fair_chance * (self.tactic.usual_work + self._winning_work) / (1 + self._wins)

    def note(self, work: int, won: bool) -> None:
        self.fade()
        self._work += work
        self._wins += won
        self._winning_work += won * work

    def fade(self) -> None:
        self._work *= Tuning.fade
        self._wins *= Tuning.fade
        self._winning_work *= Tuning.fade


class Scheduler:
    def __init__(self, board: Board, finder: Finder, tactics: Tactics) -> None:
        self._board, self._finder, self._tactics = board, finder, tactics
        self._records = [_TrackRecord(tactic) for tactic in tactics.all]
        self._spent: dict[int, dict[_TrackRecord, int]] = defaultdict(dict)

    def choices_changed(self) -> None:
        self._spent.clear()
        self._finder.choices_changed()
        for record in self._records:
            record.fade()
        self._tactics.by_shape.reuse_prices()

    def run(self, between_pairs: Callable[[], None]) -> None:
        """Until a plan is known and no pair is open, or the board's budget is spent."""
        board, finder = self._board, self._finder
        allowance = Tuning.first_allowance
        while not finder.has_plan:
            if board.budget.spent:
                return
            self._settle(ANY_PLAN, allowance)
            allowance *= Tuning.growth

        # First every pair gets a glance, so that hard ones do not hold up the easy.
        allowance, setbacks = Tuning.first_allowance, 0
        for pair in itertools.chain(filter(board.is_open, list(finder.pool)), self._open_pairs()):
            if board.budget.spent:
                return
            setbacks += not self._settle(pair, allowance if setbacks < Tuning.patience else -1)
            between_pairs()

        pair = patience = 0
        while (pair := self._next_open(pair)) >= 0 and not board.budget.spent:
            if patience <= 0:
                allowance *= Tuning.growth
                patience = Tuning.patience + math.isqrt(sum(1 for _ in self._open_pairs())) // 4
            # Neighbours are alike: stay after a success, and try elsewhere after a setback.
            if self._settle(pair, allowance):
                patience = min(patience + 1, Tuning.most_patience)
            else:
                patience -= 1
                pair = finder.moves.random(board.size) * board.width
            between_pairs()

    def _open_pairs(self) -> Iterator[int]:
        pair = -1
        while (pair := self._board.next_open(pair + 1)) >= 0:
            yield pair

    def _next_open(self, start: int) -> int:
        pair = self._board.next_open(start)
        return pair if pair >= 0 else self._board.next_open(0)

    def _settle(self, pair: int, allowance: int) -> bool:
        """Try tactics on a pair until it is decided, or has had more work in all than the allowance."""
        board, finder = self._board, self._finder
        if pair not in self._spent and self._glance(pair):
            return True
        spent = self._spent[pair]
        while not (finder.has_plan if pair == ANY_PLAN else not board.is_open(pair)):
            if sum(spent.values()) > allowance or board.budget.spent:
                return False
            record = min(
                self._records, key=lambda r: r.work_per_win + Tuning.failure_weight * spent.get(r, 0)
            )
            before, plan, earlier = board.work, finder.latest, spent.get(record, 0)
            won = record.tactic.attempt(pair, round(max(record.fair_chance, earlier)))
            work = board.work - before + record.tactic.least_work
            if not won and board.budget.spent:  # cut short, which says nothing about the tactic
                return False
            record.note(work, won)
            if not won:
                # One that gave up early would give up as early again.
                spent[record] = max(
                    2 * earlier, earlier + work, round(record.fair_chance / Tuning.fair_chance)
                )
            elif finder.latest is not plan:
                finder.keep(pair, sum(spent.values()) + work)
        return True

    def _glance(self, pair: int) -> bool:
        """What settles most pairs in microseconds."""
        finder = self._finder
        witness = finder.pool.pop(pair, None)
        if witness and finder.find(
            pair, Tuning.glance + min(witness.work // Tuning.mending_share, MILLISECOND), witness.plan
        ):
            finder.keep(pair, witness.work)
            return True
        return finder.find(pair, Tuning.glance) or self._tactics.by_shape.refute(pair, Tuning.glance_count)
