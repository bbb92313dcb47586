"""Branch and price over fillings that take no container twice, each within its weight limits.

A trellis keeps one order for the containers of a turn, so nothing here may suppose more of a position than
its turn, unless it pins a class there.
"""

from collections.abc import Iterator
from functools import cached_property

from typing import NamedTuple

import numpy as np

from engines.auto.branching import FOUND, REFUTED, UNKNOWN, NoPlan
from engines.auto.finder import ANY_PLAN, Finder
from engines.auto.findings import Findings
from engines.auto.kernel.board import Board
from engines.auto.kernel.knapsack import Knapsack
from engines.auto.kernel.mixture import Mixture, Saved
from engines.auto.layout import Layout
from engines.auto.loading import Loading
from engines.auto.diagram import Diagrams
from engines.auto.kernel.trellis import Trellis
from engines.auto.tuning import Tuning
from engines.rules.space import Integers, Mask

_MARGIN = 1e-6


class _Node(NamedTuple):
    without: Mask
    """The pairs that it rules out."""
    split: tuple[int, int] | None = None
    blend: Saved | None = None
    """Where to start from."""


class Prover:
    """Its parts are built when first needed."""

    def __init__(
        self, layout: Layout, findings: Findings, board: Board, diagrams: Diagrams, finder: Finder
    ) -> None:
        self._layout, self._findings, self._board = layout, findings, board
        self._diagrams, self._finder = diagrams, finder
        self._arranged = False
        self._nodes = self._end = self._next_dive = 0
        self._merit, self._tries = np.zeros((2, layout.stacks, layout.span + layout.empty))
        self._unfinished: dict[bytes, list[_Node]] = {}

    def choices_changed(self) -> None:
        self._arranged = False
        self._unfinished.clear()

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
        self._nodes, self._end, self._next_dive = 0, start + work, start
        doubted, without = self._supposition(pair)
        key = np.packbits(without).tobytes()
        with self._findings.supposing() as self._rule_out:
            if key not in self._unfinished and Tuning.framed and self._in_frames(pair, without):
                outcome = FOUND
            else:
                nodes = self._unfinished.pop(key, [_Node(without)])
                outcome = self._explore(nodes)
        if outcome == FOUND:
            self._finder.adopt()
        elif outcome == REFUTED:
            if pair == ANY_PLAN:
                raise NoPlan
            self._refute(doubted)
            if self._nodes == 1:
                self._sift(pair, board.work - start)
        elif nodes:
            self._unfinished[key] = [node._replace(blend=None) for node in nodes[:-1]] + nodes[-1:]
            if len(self._unfinished) > Tuning.kept_trees:
                del self._unfinished[next(iter(self._unfinished))]
        return outcome != UNKNOWN

    def _in_frames(self, pair: int, without: Mask) -> bool:
        layout, plan = self._layout, self._finder.latest
        filled = plan < layout.empty
        if pair == ANY_PLAN or filled[pair // layout.width] != (pair % layout.width < layout.empty):
            return False
        without = without.copy()
        without[filled, layout.empty] = without[~filled, : layout.empty] = True
        return self._solve(without) == FOUND and self._dive(without)

    def _must_stop(self) -> bool:
        return self._board.work > self._end or self._board.budget.spent

    def _supposition(self, pair: int) -> tuple[Mask, Mask]:
        """Some unproven pairs, this one among them, and what a plan with any of those cannot have.

        They are all the turns that no plan has in its position yet, or else its class anywhere in its stack.
        """
        layout, findings = self._layout, self._findings
        doubted, without = np.zeros((2, *findings.possible.shape), dtype=bool)
        if pair == ANY_PLAN:
            return doubted, without
        position, value = divmod(pair, layout.width)
        doubted[position, value] = True
        if value < layout.empty:
            turns = self._loading.turns + 1
            unseen = np.bincount(turns, findings.proven[position, : layout.empty])[turns] == 0
            stack = np.arange(len(doubted)) // layout.span == position // layout.span
            if unseen[value]:
                doubted[position, : layout.empty] = unseen
            elif Tuning.wide and layout.space.sizes[value] == 1 and not findings.proven[stack, value].any():
                doubted[:, value], without[:, value] = stack, ~stack
                return doubted, without
        without[position] = ~doubted[position]
        return doubted, without

    def _refute(self, pairs: Mask) -> None:
        for position, value in np.argwhere(pairs & self._findings.possible).tolist():
            self._board.refute(position, value)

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
        stacks = pairs // (layout.span * layout.width)
        near = np.lexsort((pairs % layout.width != pair % layout.width, stacks != pair // (layout.span * layout.width)))
        misses = np.zeros(board.size, dtype=int)
        for pair, stack in zip(pairs[near].tolist(), stacks[near].tolist(), strict=True):
            if board.work > end or board.budget.spent:
                return
            position = pair // layout.width
            if not board.is_open(pair) or misses[position] >= Tuning.sift_misses:
                continue
            (doubted, without), needed = self._supposition(pair), earnings[stack] - surplus - _MARGIN
            if not without[position].any():
                doubted[:], without[:] = False, False
                doubted.flat[pair] = True
                without[position] = ~doubted[position]
            with self._findings.supposing() as rule_out:
                rule_out(without)
                refuted = self._trellis.refresh() and knapsack.best_earning(stack, needed, 0, False) <= needed
            board.work += 2 * Tuning.attempt_work
            if refuted:
                self._refute(doubted)
                end += Tuning.sift_credit
            else:
                misses[position] += 1

    def _solve(self, without: Mask) -> int:
        """`FOUND` stands for a blend."""
        self._rule_out(without)
        self._board.work += 5 * Tuning.attempt_work
        self._board.allow(self._end - self._board.work)
        if not self._trellis.refresh():
            return UNKNOWN
        return REFUTED if self._mixture.solve(Tuning.near_enough) else UNKNOWN if self._must_stop() else FOUND

    def _explore(self, nodes: list[_Node]) -> int:
        """Depth first. What is left in `nodes` can be taken up again."""
        board, mixture = self._board, self._mixture
        while nodes:
            node = nodes.pop()
            self._nodes += 1
            if node.blend:
                mixture.restore(node.blend)
            outcome = self._solve(node.without)
            if outcome == UNKNOWN:
                nodes.append(node._replace(blend=mixture.save()))
                return UNKNOWN
            if node.split:
                self._merit[node.split] = Tuning.fade2 * self._merit[node.split] + Tuning.leaf_merit * (outcome == REFUTED)
                self._tries[node.split] = Tuning.fade2 * self._tries[node.split] + 1
            if outcome == REFUTED:
                continue
            split, amount = self._choose()
            if split is None:
                nodes.clear()
                return FOUND if self._mend(Tuning.leaf_search) else UNKNOWN
            blend = mixture.save()
            sides = [_Node(node.without | side, split, blend) for side in self._sides(*split)]
            nodes += sides[:: -1 if amount > Tuning.leaning else 1]
            if (before := board.work) > self._next_dive:
                if self._dive(node.without):
                    return FOUND
                self._next_dive = board.work + (board.work - before) * 100 // Tuning.dive_percent
        return REFUTED

    def _dive(self, without: Mask) -> bool:
        """Give one stack after another its largest filling, and let search try to finish each time."""
        layout, mixture, without = self._layout, self._mixture, without.copy()
        while not self._mend(Tuning.dive_search):
            slot = int(np.where(mixture.shares < 0.99, mixture.shares, 0).argmax())
            if not 0.01 < mixture.shares[slot] < 0.99:
                return False
            positions = mixture.owners[slot] * layout.span + np.arange(layout.span)
            without[positions] |= np.arange(layout.width) != mixture.fillings[slot, :, np.newaxis]
            self._rule_out(without)
            pinned, supply = self._findings.pins()
            without[:, : layout.empty] |= np.outer(~pinned, supply == 0)
            if self._solve(without) != FOUND:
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
