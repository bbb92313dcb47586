"""Branch and price over fillings that take no container twice, each within its weight limits.

A trellis keeps one order for the containers of a turn. So nothing here may suppose more of a position than
its turn, unless it pins a class there.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from engines.auto.branching import FOUND, REFUTED, UNKNOWN, NoPlan
from engines.auto.finder import ANY_PLAN, Finder
from engines.auto.findings import Findings
from engines.auto.forks import Branch, Forks
from engines.auto.kernel.board import Board
from engines.auto.kernel.knapsack import Knapsack
from engines.auto.kernel.mixture import Mixture
from engines.auto.kernel.trellis import Trellis
from engines.auto.layout import Layout
from engines.auto.loading import Loading
from engines.auto.tuning import Tuning
from engines.rules.space import Mask

_MARGIN = 1e-6  # as in `mixture`


class _Doubt(NamedTuple):
    pairs: Mask
    """They are unproven, and one argument may refute them all."""
    without: Mask
    """What a plan with any of them cannot have."""


class Prover:
    def __init__(
        self, layout: Layout, findings: Findings, board: Board, loading: Loading, finder: Finder
    ) -> None:
        self._layout, self._findings, self._board, self._finder = layout, findings, board, finder
        self._loading, self._forks = loading, Forks(layout, findings, board, loading)
        self._trellis = Trellis(board, loading)
        self._knapsack = Knapsack(board, self._trellis)
        self._mixture = Mixture(board, self._knapsack)
        self._rule_out: Callable[[Mask], None]
        self._arranged = False
        self._end, self._has_split = 0, False
        self._unfinished: dict[bytes, list[Branch]] = {}

    def choices_changed(self) -> None:
        self._arranged = False
        self._unfinished.clear()

    def attempt(self, pair: int, work: int) -> bool:
        """Find a plan with this pair or a like one; or refute those, and all that the same prices refute."""
        board, start = self._board, self._board.work
        if not self._arranged:
            pinned, supply = self._findings.pins()
            self._trellis.arrange(self._loading.order(supply), pinned)
            self._arranged = True
        self._finder.begin(work)
        self._end, self._has_split = start + work, False
        pair = self._middle(pair)
        doubt = self._doubt(pair, wide=True)
        key = np.packbits(doubt.without).tobytes()
        with self._findings.supposing() as self._rule_out:
            found = key not in self._unfinished and self._in_last_frames(pair, doubt.without)
            branches = self._unfinished.pop(key, [Branch(doubt.without, (), self._mixture.blend())])
            outcome = FOUND if found else self._explore(branches)
        if outcome == FOUND:
            self._finder.adopt()
        elif outcome == REFUTED:
            if pair == ANY_PLAN:
                raise NoPlan
            self._refute(doubt.pairs)
            self._sift(pair, board.work - start)
        elif branches:
            self._unfinished[key] = branches
            if len(self._unfinished) > Tuning.kept_trees:
                del self._unfinished[next(iter(self._unfinished))]
        return outcome != UNKNOWN

    def _middle(self, pair: int) -> int:
        """Of the open weights of its shape: the answer will often hold for all on one side."""
        space, (position, value) = self._layout.space, divmod(pair, self._layout.width)
        if pair == ANY_PLAN or value == space.empty:
            return pair
        alike = np.equal(space.shape_of, space.shape_of[value])
        values = np.flatnonzero(self._findings.open()[position, : space.empty] & alike)
        return pair - value + int(values[len(values) // 2]) if len(values) else pair

    def _doubt(self, pair: int, wide: bool) -> _Doubt:
        """In the pair's position, all the turns that no plan has there yet, if its own is one. Or else, if it
        may be `wide`, its container anywhere in its stack. Or else the pair alone."""
        layout, proven = self._layout, self._findings.proven
        doubt = _Doubt(np.zeros_like(proven), np.zeros_like(proven))
        if pair == ANY_PLAN:
            return doubt
        position, value = divmod(pair, layout.width)
        doubt.pairs[position, value] = True
        if value < layout.empty:
            turns = self._loading.turns
            unseen = np.bincount(turns, proven[position, : layout.empty])[turns] == 0
            stack = np.arange(len(proven)) // layout.span == position // layout.span
            if unseen[value]:
                doubt.pairs[position, : layout.empty] = unseen
            elif wide and layout.space.sizes[value] == 1 and not proven[stack, value].any():
                doubt.pairs[:, value], doubt.without[:, value] = stack, ~stack
                return doubt
        doubt.without[position] = ~doubt.pairs[position]
        return doubt

    def _refute(self, pairs: Mask) -> None:
        for position, value in np.argwhere(pairs & self._findings.possible).tolist():
            self._board.refute(position, value)

    def _sift(self, refuted: int, work: int) -> None:
        """Put other open pairs to prices that needed no split, the likest first, for as long as that pays."""
        board, knapsack, layout = self._board, self._knapsack, self._layout
        end = board.work + Tuning.sift_credit + Tuning.sift_share * work
        if self._has_split or not self._trellis.refresh():
            return
        earnings = [knapsack.best_earning(stack, -1e9, 1e-4, True) for stack in range(layout.stacks)]
        surplus = sum(earnings) - knapsack.prices[: layout.empty] @ layout.space.sizes
        if surplus < -_MARGIN:
            raise NoPlan
        positions, values = self._findings.open().nonzero()
        first, apart = refuted // layout.width, values - refuted % layout.width
        order = np.lexsort((abs(apart), positions != first, positions // layout.span != first // layout.span))
        missed = np.zeros((board.size, 2), dtype=bool)
        for position, value, side in np.column_stack([positions, values, apart > 0])[order].tolist():
            pair, stack = position * layout.width + value, position // layout.span
            if board.work > end or board.budget.spent:
                return
            if not board.is_open(pair) or missed[position, side]:
                continue
            doubt, needed = self._doubt(pair, wide=False), earnings[stack] - surplus - _MARGIN
            with self._findings.supposing() as rule_out:
                rule_out(doubt.without)
                short = self._trellis.refresh() and knapsack.best_earning(stack, needed, 0, False) <= needed
            board.work += Tuning.node_work
            if short:
                self._refute(doubt.pairs)
                end += Tuning.sift_credit
            else:
                missed[position, side] = True

    def _solve(self, branch: Branch) -> tuple[int, Branch]:
        """`FOUND` stands for a blend, which the branch then has."""
        board, mixture = self._board, self._mixture
        self._rule_out(branch.without)
        board.work += Tuning.node_work
        if not self._trellis.refresh():
            return UNKNOWN, branch
        mixture.start(branch.blend, branch.quotas)
        if mixture.solve():
            return REFUTED, branch
        stopped = board.work > self._end or board.budget.spent
        return UNKNOWN if stopped else FOUND, branch._replace(blend=mixture.blend())

    def _explore(self, branches: list[Branch]) -> int:
        """Depth first. What is left in the list can be taken up again."""
        board, next_dive = self._board, 0
        while branches:
            self._has_split |= branches[-1].split is not None
            outcome, branch = self._solve(branches.pop())
            if outcome == UNKNOWN:
                branches.append(branch)
                return UNKNOWN
            self._forks.learn(branch, outcome == REFUTED)
            if outcome == REFUTED:
                continue
            if not (sides := self._forks.split(branch)):
                branches.clear()
                return FOUND if self._mend(branch, Tuning.leaf_search) else UNKNOWN
            branches += sides
            if (before := board.work) > next_dive:
                if self._dive(branch):
                    return FOUND
                next_dive = board.work + (board.work - before) * 100 // Tuning.dive_percent
        return REFUTED

    def _in_last_frames(self, pair: int, without: Mask) -> bool:
        """A quick try with the same positions filled as in the latest plan."""
        layout = self._layout
        filled = self._finder.latest < layout.empty
        if pair == ANY_PLAN or filled[pair // layout.width] != (pair % layout.width < layout.empty):
            return False
        without = without.copy()
        without[filled, layout.empty] = without[~filled, : layout.empty] = True
        outcome, branch = self._solve(Branch(without, (), self._mixture.blend()))
        return outcome == FOUND and self._dive(branch)

    def _dive(self, branch: Branch) -> bool:
        """Give one stack after another its largest filling, and let search try to finish each time."""
        layout, without = self._layout, branch.without.copy()
        while not self._mend(branch, Tuning.dive_search):
            owners, fillings, shares, _ = branch.blend
            partial = np.where(shares < 0.99, shares, 0)
            if partial.max(initial=0) < 0.01:
                return False
            positions = owners[partial.argmax()] * layout.span + np.arange(layout.span)
            without[positions] |= np.arange(layout.width) != fillings[partial.argmax(), :, np.newaxis]
            self._rule_out(without)
            pinned, supply = self._findings.pins()
            without[:, : layout.empty] |= np.outer(~pinned, supply == 0)
            outcome, branch = self._solve(branch._replace(without=without))
            if outcome != FOUND:
                return False
        return True

    def _mend(self, branch: Branch, work: int) -> bool:
        """Let search start from each stack's largest filling."""
        owners, fillings, shares, _ = branch.blend
        rising = shares.argsort()
        self._finder.draft.values.reshape(self._layout.stacks, -1)[owners[rising]] = fillings[rising]
        return self._finder.search.attempt(ANY_PLAN, work)
