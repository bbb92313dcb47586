"""Spends effort where it has lately paid off, and ever more of it on what stays open."""

from collections.abc import Callable

from engines.auto.finder import ANY_PLAN, Finder
from engines.auto.findings import Findings
from engines.auto.kernel.board import Board
from engines.auto.tactics import Tactic, Tactics
from engines.auto.tuning import MILLISECOND, Tuning


class _TrackRecord:
    """A tactic's fading record, on top of one imagined success at its least work."""

    def __init__(self, tactic: Tactic) -> None:
        self.tactic = tactic
        self._work = self._wins = 0.0

    def dearness(self, spent: int) -> float:
        """What the next success may cost, on a pair where it has had so much work in vain."""
        least = self.tactic.least_work
        work_per_win = (2 * least + self._work) / (1 + self._wins)
        return float(work_per_win * least * (1 + spent / least) ** self.tactic.fatigue)

    def note(self, work: int, decided: int) -> None:
        self._work = Tuning.fade * self._work + work
        self._wins = Tuning.fade * self._wins + decided**Tuning.bulk


class Scheduler:
    def __init__(self, board: Board, findings: Findings, finder: Finder, tactics: Tactics) -> None:
        self._board, self._findings, self._finder, self._tactics = board, findings, finder, tactics
        self._records = [_TrackRecord(tactic) for tactic in tactics.all]
        self._spent: dict[int, dict[_TrackRecord, int]] = {}
        self._glance = Tuning.least_glance

    def choices_changed(self) -> None:
        self._spent.clear()
        self._finder.choices_changed()
        self._tactics.choices_changed()
        for record in self._records:
            record.note(0, 0)

    def run(self, between_pairs: Callable[[], None]) -> None:
        """Until a plan is known and no pair is open, or the board's budget is spent."""
        board, finder = self._board, self._finder
        allowance = Tuning.first_allowance
        while not finder.has_plan:
            if board.budget.spent:
                return
            settled = self._settle(ANY_PLAN, allowance)
            if not settled and allowance == Tuning.weighing_round and not board.budget.spent:
                self._tactics.weigh_all(Tuning.weighing_work)
            allowance *= Tuning.growth
        for pair in list(finder.pool):
            if board.is_open(pair) and not board.budget.spent:
                self._mend_witness(pair)
                between_pairs()

        # After a few setbacks the first sweep only glances, so that hard pairs do not hold up the easy.
        pair = setbacks = 0
        while (pair := board.next_open(pair)) >= 0 and not board.budget.spent:
            if not self._settle(pair, Tuning.sweep_allowance if setbacks < Tuning.patience else 0):
                pair, setbacks = pair + 1 + board.random(board.width), setbacks + 1
            between_pairs()

        allowance, patience = Tuning.first_allowance, Tuning.patience
        while (pair := self._next_open(pair)) >= 0 and not board.budget.spent:
            # Neighbours are alike: stay after a success, and try elsewhere after a setback.
            if self._settle(pair, allowance):
                patience = min(patience + 1, Tuning.most_patience)
            else:
                pair, patience = board.random(board.size * board.width), patience - 1
            if not patience:
                allowance, patience = allowance * Tuning.growth, Tuning.patience
            between_pairs()

    def _next_open(self, start: int) -> int:
        """Of twins always the same one, so that the work on them adds up."""
        board, twin = self._board, self._findings.twin
        pair = board.next_open(max(start, 0))
        if pair < 0 and (pair := board.next_open(0)) < 0:
            return pair
        position, value = divmod(pair, board.width)
        ring = [position]
        while twin[ring[-1]] != position:
            ring.append(int(twin[ring[-1]]))
        return min(filter(board.is_open, (other * board.width + value for other in ring)))

    def _mend_witness(self, pair: int) -> None:
        witness = self._finder.pool.pop(pair)
        work = self._glance + min(witness.work // Tuning.mending_share, MILLISECOND)
        if self._finder.find(pair, work, witness.plan):
            self._finder.keep(pair, witness.work)

    def _follow_up(self, position: int, work: int) -> None:
        """A class that was hard to get into a stack is easily moved within it, while that plan is at hand."""
        board, finder, failures = self._board, self._finder, 0
        plan, first = finder.latest, position - position % board.span
        for other in range(first, first + board.span) if position >= 0 else ():
            pair = other * board.width + int(plan[position])
            if failures < Tuning.follow_ups and board.is_open(pair):
                if finder.find(pair, min(self._glance, work // Tuning.mending_share), plan):
                    finder.keep(pair, work)
                else:
                    failures += 1

    def _settle(self, pair: int, allowance: int) -> bool:
        """Try tactics on a pair until one decides something, or the allowance is spent."""
        board, findings, finder = self._board, self._findings, self._finder
        if pair not in self._spent and finder.find(pair, self._glance):
            return True
        spent = self._spent.setdefault(pair, dict.fromkeys(self._records, 0))
        start = board.work
        while board.work - start < allowance and not board.budget.spent:
            record = min(self._records, key=lambda r: r.dearness(spent[r]))
            allowed = max(round(record.tactic.least_work), spent[record])
            before, decided, plan = board.work, findings.progress(), finder.latest
            won = record.tactic.attempt(pair, allowed)
            if not won and board.budget.spent:  # cut short, which says nothing about the tactic
                return False
            record.note(board.work - before, max(won, findings.progress() - decided))
            if found := finder.latest is not plan:
                finder.keep(pair, board.work - start)
                self._follow_up(pair // board.width, board.work - start)
            if won:
                # The glance was too short for a valid pair, and wasted on an invalid one.
                glance = self._glance * (Tuning.glance_step if found else 1 / Tuning.glance_step)
                self._glance = round(min(max(glance, Tuning.least_glance), Tuning.most_glance))
                return True
            # One that gave up early would give up as early again.
            spent[record] += max(board.work - before, allowed)
            board.work += Tuning.attempt_work
        return False
