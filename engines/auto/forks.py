"""The ways for the prover to split a blend that is not yet a plan, and which of them has paid off."""

from typing import NamedTuple

import numpy as np

from engines.auto.findings import Findings
from engines.auto.kernel.board import Board
from engines.auto.layout import Layout
from engines.auto.loading import Loading
from engines.auto.quota import Blend, Quota
from engines.auto.tuning import Tuning
from engines.rules.space import Mask


class Branch(NamedTuple):
    without: Mask
    """The pairs that it rules out."""
    quotas: tuple[Quota, ...]
    blend: Blend
    """Where to start from."""
    split: tuple[int, int] | None = None


class Forks:
    """A split is a stack and a number: that of an offset, filled or not; or after those, that of a sort of
    which it holds more or fewer. The sorts are the classes, and then groups of them."""

    def __init__(self, layout: Layout, findings: Findings, board: Board, loading: Loading) -> None:
        self._layout, self._findings, space = layout, findings, layout.space
        self._random = np.random.default_rng(board.random(2**30))
        self._sorts = np.pad(
            np.vstack([np.eye(space.empty), loading.groups]), ((0, 0), (0, layout.width - space.empty))
        )
        weights = loading.weights
        self._promise = np.concatenate(
            [
                np.tile([Tuning.frame_promise, Tuning.frame_promise, Tuning.forty_promise], layout.tiers),
                Tuning.cargo_promise + Tuning.weight_promise * abs(weights / max(weights.mean(), 1) - 1),
                np.full(len(loading.groups), Tuning.group_promise),
            ]
        )
        self._merit, self._tries = np.zeros((2, layout.stacks, len(self._promise)))
        builds = [
            (
                layout.allowed[first : first + layout.span].tobytes(),
                layout.footings[first : first + layout.span],
                [load._replace(stack=0) for load in space.loads if load.stack == stack],
            )
            for stack, first in enumerate(range(0, len(layout.allowed), layout.span))
        ]
        self._builds = np.array([builds.index(build) for build in builds])

    def learn(self, branch: Branch, refuted: bool) -> None:
        if branch.split:
            self._merit[branch.split] = Tuning.fork_fade * self._merit[branch.split] + refuted
            self._tries[branch.split] = Tuning.fork_fade * self._tries[branch.split] + 1

    def split(self, branch: Branch) -> list[Branch]:
        """Its two sides, the one to try first last; or none. What it rules out must be in force."""
        layout, (owners, fillings, shares, distance) = self._layout, branch.blend
        pinned, supply = self._findings.pins()
        filled, held = np.zeros((layout.stacks, layout.span)), np.zeros((layout.stacks, layout.width))
        np.add.at(filled, owners, shares[:, np.newaxis] * (fillings < layout.empty))
        np.add.at(held, (owners[:, np.newaxis], fillings), shares[:, np.newaxis])
        amounts = np.hstack([filled, held @ self._sorts.T])
        balance = abs(amounts - amounts.round())
        scores = (self._merit + self._promise * Tuning.promise_tries) / (self._tries + Tuning.promise_tries)
        scores += Tuning.balance_bonus * balance + Tuning.split_noise * self._random.random(scores.shape)
        by_quota = (
            np.concatenate([np.zeros(layout.span), supply != 1, np.ones(len(self._sorts) - layout.empty)]) > 0
        )
        usable = balance > min(2 * distance + 1e-3, 0.2)
        usable[:, by_quota] &= len(branch.quotas) < Tuning.most_quotas
        if not usable.any():
            return []
        stack, what = divmod(int(np.where(usable, scores, -1).argmax()), scores.shape[1])
        branch, whole = branch._replace(split=(stack, what)), int(amounts[stack, what])
        if by_quota[what]:
            sort = self._sorts[what - layout.span]
            quotas = Quota(stack, sort, whole), Quota(stack, -sort, -whole - 1)
            sides = [branch._replace(quotas=(*branch.quotas, quota)) for quota in quotas]
        else:
            sides = [branch._replace(without=branch.without | side) for side in self._sides(branch, ~pinned)]
        return sides if amounts[stack, what] - whole > Tuning.leaning else sides[::-1]

    def _sides(self, branch: Branch, free: Mask) -> Mask:
        """What is ruled out if the stack lacks a filled position or a last container, and if it has it.

        Its equals then lack it too: had one of those it, the two could change places."""
        assert branch.split
        layout, (stack, what) = self._layout, branch.split
        possible = self._findings.possible.reshape(layout.stacks, layout.span, layout.width)
        own, bound = np.arange(layout.stacks) == stack, np.zeros(layout.stacks, dtype=bool)
        bound[[quota.stack for quota in branch.quotas]] = True
        alike = (self._builds == self._builds[stack]) & (possible == possible[stack]).all(axis=(1, 2))
        equals = own | alike & ~bound & ~bound[stack]
        sides = np.zeros((2, *possible.shape), dtype=bool)
        if what < layout.span:
            sides[0, equals, what, : layout.empty] = sides[1, stack, what, layout.empty] = True
        else:
            sides[..., what - layout.span] = (
                free.reshape(layout.stacks, -1) & np.array([equals, ~own])[..., np.newaxis]
            )
        return sides.reshape(2, -1, layout.width)
