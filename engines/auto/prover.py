"""Branch and price over fillings that take no container twice, each within its weight limits.

A trellis keeps one order for the containers of a turn, so nothing here may suppose more of a position than
its turn, unless it pins a class there.
"""

from collections.abc import Iterator
from functools import cached_property

import numpy as np

from engines.auto.branching import FOUND, REFUTED, UNKNOWN, NoPlan
from engines.auto.finder import ANY_PLAN, Finder
from engines.auto.findings import Findings
from engines.auto.kernel.board import Board
from engines.auto.kernel.knapsack import Knapsack
from engines.auto.kernel.mixture import Mixture
from engines.auto.layout import Layout
from engines.auto.loader import Loader
from engines.auto.tuning import Tuning
from engines.rules.space import Integers, Mask

_MARGIN = 1e-6


class Prover:
    def __init__(
        self, layout: Layout, findings: Findings, board: Board, loader: Loader, finder: Finder
    ) -> None:
        self._layout, self._findings, self._board = layout, findings, board
        self._loader, self._finder = loader, finder
        self._nodes = self._last_node = self._end = self._searched = 0
        self._merit, self._tries = np.zeros((2, layout.stacks, layout.span + layout.empty))

    def attempt(self, pair: int, work: int) -> bool:
        """Find a plan with this pair or a like one; or refute those, and all that the same prices refute."""
        if not self._loader.loading.is_complete:
            return False
        board = self._board
        self._trellis = self._loader.trellis(True)
        self._loader.trellis(False)
        self._finder.begin(work)
        self._nodes = self._last_node = 0
        self._end, self._searched = board.work + work, board.work
        supposed, others = self._supposition(pair)
        outcome, nodes = UNKNOWN, Tuning.first_nodes
        with self._findings.without(others):
            while outcome == UNKNOWN and self._nodes >= self._last_node and not self._must_stop():
                self._last_node, nodes = self._nodes + nodes, nodes * 3 // 2
                outcome = self._descend()
        if outcome == FOUND:
            self._finder.adopt()
        elif outcome == REFUTED:
            if pair == ANY_PLAN:
                raise NoPlan
            self._refute(pair, supposed)
            if self._nodes == 1:
                self._sift(pair)
        return outcome != UNKNOWN

    def _must_stop(self) -> bool:
        return self._board.work > self._end or self._board.budget.spent

    def _supposition(self, pair: int) -> tuple[Mask, Mask]:
        """The values that the pair's position is supposed to have, and the pairs that this rules out.

        It takes all the turns that no plan has there yet, if the pair's own is one."""
        layout, findings = self._layout, self._findings
        supposed, others = np.zeros(layout.width, dtype=bool), np.zeros_like(findings.possible)
        if pair != ANY_PLAN:
            position, value = divmod(pair, layout.width)
            supposed[value] = True
            turns = self._loader.loading.turns
            seen = np.bincount(turns + 1, findings.proven[position, : layout.empty])[turns + 1]
            if value < layout.empty and not seen[value]:
                supposed[: layout.empty] = seen == 0
            others[position] = ~supposed
        return supposed, others

    def _refute(self, pair: int, values: Mask) -> None:
        for value in np.flatnonzero(values).tolist():
            self._board.refute(pair // self._layout.width, value)

    def _sift(self, first: int) -> None:
        """Put the other open pairs to the prices that have just refuted one; in a position, until one stays."""
        board, knapsack, layout = self._board, self._knapsack, self._layout
        if not self._trellis.refresh():
            return
        earnings = [knapsack.best_earning(stack, -1e9, 1e-4, True) for stack in range(layout.stacks)]
        surplus = sum(earnings) - knapsack.prices[: layout.empty] @ layout.space.sizes
        if surplus < -_MARGIN:
            raise NoPlan
        pair = 0
        while (pair := board.next_open(pair)) >= 0 and not board.budget.spent:
            stack, (supposed, others) = pair // layout.width // layout.span, self._supposition(pair)
            needed = earnings[stack] - surplus - _MARGIN
            with self._findings.without(others):
                refuted = self._trellis.refresh() and knapsack.best_earning(stack, needed, 0, False) <= needed
            board.work += Tuning.attempt_work
            if refuted:
                self._refute(pair, supposed)
            else:
                pair += layout.width - pair % layout.width

    def _descend(self) -> int:
        board, mixture = self._board, self._mixture
        self._nodes += 1
        board.allow(self._end - board.work)
        if not self._trellis.refresh():
            return UNKNOWN
        if mixture.solve():
            return REFUTED
        if self._must_stop():
            return UNKNOWN
        board.work += 5 * Tuning.attempt_work
        split, amount = self._choose()
        if split is None:
            return FOUND if self._finish() else UNKNOWN
        if board.work > self._searched:
            before = board.work
            if self._loader.reach(1):
                return FOUND
            self._searched = board.work + (board.work - before) * 100 // Tuning.beam_percent
        if self._nodes >= self._last_node:
            return UNKNOWN
        outcome, merit = UNKNOWN, 0.0
        for closed in list(self._sides(*split))[:: 1 if amount > Tuning.leaning else -1]:
            before = self._nodes
            with self._findings.without(closed):
                outcome = self._descend()
            if outcome != REFUTED:
                break
            merit += Tuning.closing_merit + 1 / (self._nodes - before)
        self._merit[split] = Tuning.merit_fade * self._merit[split] + merit
        self._tries[split] = Tuning.merit_fade * self._tries[split] + 1
        return outcome

    def _choose(self) -> tuple[tuple[int, int] | None, float]:
        """A stack, with an offset that is partly filled, or after those a class that it partly holds."""
        layout, mixture = self._layout, self._mixture
        used = np.flatnonzero(mixture.shares)
        column, offset = (mixture.fillings[used] < layout.empty).nonzero()
        stack, share = mixture.owners[used][column], mixture.shares[used][column]
        pinned, supply = self._findings.pins()
        value = mixture.fillings[used[column], offset]
        single = (supply[value] == 1) & ~pinned[stack * layout.span + offset]
        amounts = np.zeros_like(self._merit)
        np.add.at(amounts, (stack, offset), share)
        np.add.at(amounts, (stack, layout.span + value), share * single)
        balance = np.minimum(amounts, 1 - amounts)
        scores = (self._merit + self._promise * Tuning.promise_tries) / (self._tries + Tuning.promise_tries)
        noise = np.random.default_rng(self._board.random(2**30)).random(scores.shape)
        scores += Tuning.balance_bonus * balance + Tuning.split_noise * noise
        scores[balance < min(2 * mixture.distance + 1e-3, 0.2)] = -np.inf
        split = divmod(int(scores.argmax()), scores.shape[1])
        return None if scores[split] == -np.inf else split, float(amounts[split])

    def _sides(self, stack: int, what: int) -> Iterator[Mask]:
        """What is ruled out if the stack has it, and if not. The second holds for its equals too: had one
        of those it, the two could change places."""
        layout = self._layout
        possible = self._findings.possible.reshape(layout.stacks, layout.span, layout.width)
        equals = (self._builds == self._builds[stack]) & (possible == possible[stack]).all(axis=(1, 2))
        having, lacking = np.zeros((2, *possible.shape), dtype=bool)
        if what < layout.span:
            having[stack, what, layout.empty] = lacking[equals, what, : layout.empty] = True
        else:
            free = ~self._findings.pins()[0].reshape(layout.stacks, layout.span)
            having[..., what - layout.span] = free & (np.arange(layout.stacks) != stack)[:, np.newaxis]
            lacking[..., what - layout.span] = free & equals[:, np.newaxis]
        return (side.reshape(-1, layout.width) for side in (having, lacking))

    def _finish(self) -> bool:
        """Let search mend each stack's largest filling."""
        mixture, draft = self._mixture, self._finder.draft.values.reshape(self._layout.stacks, -1)
        for slot in mixture.shares.argsort().tolist():
            if mixture.shares[slot]:
                draft[mixture.owners[slot]] = mixture.fillings[slot]
        return self._finder.search.attempt(ANY_PLAN, Tuning.leaf_search)

    @cached_property
    def _promise(self) -> np.ndarray:
        weights = np.array([kind.weight for kind in self._layout.space.classes])
        frames = np.tile([Tuning.frame_promise] * 2 + [Tuning.forty_promise], self._layout.tiers)
        oddness = np.abs(weights / max(weights.mean(), 1) - 1)
        return np.append(frames, Tuning.cargo_promise + Tuning.weight_promise * oddness)

    @cached_property
    def _builds(self) -> Integers:
        """For each stack, the first that the rules cannot tell from it."""
        layout = self._layout
        builds = [
            (
                layout.allowed[first : first + layout.span].tobytes(),
                layout.footings[first : first + layout.span],
                [load._replace(stack=0) for load in layout.space.loads if load.stack == stack],
            )
            for stack, first in enumerate(range(0, len(layout.allowed), layout.span))
        ]
        return np.array([builds.index(build) for build in builds])

    @cached_property
    def _knapsack(self) -> Knapsack:
        return Knapsack(self._board, self._trellis)

    @cached_property
    def _mixture(self) -> Mixture:
        return Mixture(self._board, self._knapsack)
