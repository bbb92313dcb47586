"""Branch and price over fillings that take no container twice, each within its weight limits.

A trellis keeps one order for the containers of a turn, so nothing here may suppose more of a position than
its turn, unless it pins a class there.
"""

from collections.abc import Iterator
from contextlib import ExitStack
from functools import cached_property

import numpy as np

from engines.auto.branching import FOUND, REFUTED, UNKNOWN, NoPlan
from engines.auto.finder import ANY_PLAN, Finder
from engines.auto.findings import Findings
from engines.auto.kernel.board import Board
from engines.auto.kernel.knapsack import Knapsack
from engines.auto.kernel.mixture import Mixture
from engines.auto.layout import Layout
from engines.auto.loading import Loading
from engines.auto.diagram import Diagrams
from engines.auto.kernel.trellis import Trellis
from engines.auto.tuning import Tuning
from engines.rules.space import Integers, Mask

_MARGIN = 1e-6


class Prover:
    """Its parts are built when first needed."""

    def __init__(
        self, layout: Layout, findings: Findings, board: Board, diagrams: Diagrams, finder: Finder
    ) -> None:
        self._layout, self._findings, self._board = layout, findings, board
        self._diagrams, self._finder = diagrams, finder
        self._arranged = False
        self._nodes = self._last_node = self._end = self._next_dive = 0
        self._merit, self._tries = np.zeros((2, layout.stacks, layout.span + layout.empty))

    def choices_changed(self) -> None:
        self._arranged = False

    def attempt(self, pair: int, work: int) -> bool:
        """Find a plan with this pair or a like one; or refute those, and all that the same prices refute."""
        if not self._loading.is_complete:
            return False
        board, start = self._board, self._board.work
        if not self._arranged:
            pinned, supply = self._findings.pins()
            self._trellis.arrange(self._loading.order(supply), pinned)
            self._arranged = True
        self._finder.begin(work)
        self._nodes = self._last_node = 0
        self._end, self._next_dive = start + work, start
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
                self._sift(pair, board.work - start)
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
            turns = self._loading.turns
            seen = np.bincount(turns + 1, findings.proven[position, : layout.empty])[turns + 1]
            if value < layout.empty and not seen[value]:
                supposed[: layout.empty] = seen == 0
            others[position] = ~supposed
        return supposed, others

    def _refute(self, pair: int, values: Mask) -> None:
        for value in np.flatnonzero(values).tolist():
            self._board.refute(pair // self._layout.width, value)

    def _sift(self, pair: int, work: int) -> None:
        """Put other open pairs to the prices that have just refuted one, for as long as that pays."""
        board, knapsack, layout = self._board, self._knapsack, self._layout
        end = board.work + Tuning.sift_credit + Tuning.sift_share * work
        if not self._trellis.refresh():
            return
        earnings = [knapsack.best_earning(stack, -1e9, 1e-4, True) for stack in range(layout.stacks)]
        surplus = sum(earnings) - knapsack.prices[: layout.empty] @ layout.space.sizes
        if surplus < -_MARGIN:
            raise NoPlan
        pairs = np.flatnonzero(self._findings.open())
        stacks, tried = pairs // (layout.span * layout.width), np.zeros_like(self._findings.possible)
        near = np.lexsort((pairs % layout.width != pair % layout.width, stacks != pair // (layout.span * layout.width)))
        misses = np.zeros(len(tried), dtype=int)
        for pair, stack in zip(pairs[near].tolist(), stacks[near].tolist(), strict=True):
            if board.work > end or board.budget.spent:
                return
            if not board.is_open(pair) or tried.flat[pair] or misses[pair // layout.width] >= Tuning.sift_misses:
                continue
            (supposed, others), needed = self._supposition(pair), earnings[stack] - surplus - _MARGIN
            tried[pair // layout.width] |= supposed
            with self._findings.without(others):
                refuted = self._trellis.refresh() and knapsack.best_earning(stack, needed, 0, False) <= needed
            board.work += 2 * Tuning.attempt_work
            if refuted:
                self._refute(pair, supposed)
                end += Tuning.sift_credit
            else:
                misses[pair // layout.width] += 1

    def _solve(self, near: float) -> int:
        """`FOUND` stands for a blend."""
        self._board.work += 5 * Tuning.attempt_work
        self._board.allow(self._end - self._board.work)
        if not self._trellis.refresh():
            return UNKNOWN
        return REFUTED if self._mixture.solve(near) else UNKNOWN if self._must_stop() else FOUND

    def _descend(self) -> int:
        board, mixture = self._board, self._mixture
        self._nodes += 1
        if (outcome := self._solve(Tuning.near_enough)) != FOUND:
            return outcome
        split, amount = self._choose()
        if split is None:
            return FOUND if self._mend(Tuning.leaf_search) else UNKNOWN
        blend = mixture.save()
        if (before := board.work) > self._next_dive:
            if self._dive():
                return FOUND
            self._next_dive = board.work + (board.work - before) * 100 // Tuning.dive_percent
        if self._nodes >= self._last_node:
            return UNKNOWN
        merit = 0.0
        for closed in list(self._sides(*split))[:: 1 if amount > Tuning.leaning else -1]:
            before = self._nodes
            if Tuning.restore:
                mixture.restore(blend)
            with self._findings.without(closed):
                outcome = self._descend()
            if outcome != REFUTED:
                break
            merit += Tuning.closing_merit + 1 / (self._nodes - before)
        self._merit[split] = Tuning.merit_fade * self._merit[split] + merit
        self._tries[split] = Tuning.merit_fade * self._tries[split] + 1
        return outcome

    def _dive(self) -> bool:
        """Give one stack after another its largest filling, and let search try to finish each time."""
        layout, mixture, findings = self._layout, self._mixture, self._findings
        with ExitStack() as suppositions:
            while not self._mend(Tuning.dive_search):
                slot = int(np.where(mixture.shares < 0.99, mixture.shares, 0).argmax())
                if not 0.01 < mixture.shares[slot] < 0.99:
                    return False
                others = np.zeros_like(findings.possible)
                positions = mixture.owners[slot] * layout.span + np.arange(layout.span)
                others[positions] = np.arange(layout.width) != mixture.fillings[slot, :, np.newaxis]
                suppositions.enter_context(findings.without(others))
                pinned, supply = findings.pins()
                others[:, : layout.empty] = np.outer(~pinned, supply == 0)
                suppositions.enter_context(findings.without(others))
                if self._solve(Tuning.dive_near) != FOUND:
                    return False
        return True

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

    def _mend(self, work: int) -> bool:
        """Let search mend each stack's largest filling."""
        mixture, draft = self._mixture, self._finder.draft.values.reshape(self._layout.stacks, -1)
        for slot in mixture.shares.argsort().tolist():
            if mixture.shares[slot]:
                draft[mixture.owners[slot]] = mixture.fillings[slot]
        return self._finder.search.attempt(ANY_PLAN, work)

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
    def _loading(self) -> Loading:
        return Loading(self._layout, self._diagrams)

    @cached_property
    def _trellis(self) -> Trellis:
        return Trellis(self._board, self._loading)

    @cached_property
    def _knapsack(self) -> Knapsack:
        return Knapsack(self._board, self._trellis)

    @cached_property
    def _mixture(self) -> Mixture:
        return Mixture(self._board, self._knapsack)
