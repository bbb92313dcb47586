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
    split: int | None = None


class Forks:
    """Each stack has a split for each position, filled or not, and for each sort, of which it holds more or
    fewer. The sorts are the classes, and then groups of them. Last come the splits on how many positions of a
    zone are filled in all stacks, which see what one stack would only push next door."""

    def __init__(self, layout: Layout, findings: Findings, board: Board, loading: Loading) -> None:
        self._layout, self._findings, space = layout, findings, layout.space
        self._random = np.random.default_rng(board.random(2**30))
        self._sorts = np.zeros((space.empty + len(loading.groups), layout.width))
        self._sorts[:, : space.empty] = np.vstack([np.eye(space.empty), loading.groups])
        zones = [zone == np.unique(zone)[:, np.newaxis] for zone in layout.zones_across().values()]
        self._zones = np.vstack(zones).astype(float)
        oddness = abs(loading.weights / max(loading.weights.mean(), 1) - 1)
        own = [
            *[Tuning.frame_promise, Tuning.frame_promise, Tuning.forty_promise] * layout.tiers,
            *Tuning.cargo_promise + Tuning.weight_promise * oddness,
            *[Tuning.group_promise] * len(loading.groups),
        ]
        self._promise = np.array(own * layout.stacks + [Tuning.across_promise] * len(self._zones))
        self._merit, self._tries = np.zeros((2, len(self._promise)))
        builds = [
            (
                layout.allowed[first : first + layout.span].tobytes(),
                layout.footings[first : first + layout.span],
                layout.used_tiers(stack),
                [load._replace(stack=0) for load in space.loads if load.stack == stack],
            )
            for stack, first in enumerate(range(0, len(layout.allowed), layout.span))
        ]
        self._builds = np.array([builds.index(build) for build in builds])

    def learn(self, branch: Branch, refuted: bool) -> None:
        if branch.split is not None:
            self._merit[branch.split] = Tuning.fork_fade * self._merit[branch.split] + refuted
            self._tries[branch.split] = Tuning.fork_fade * self._tries[branch.split] + 1

    def split(self, branch: Branch) -> list[Branch]:
        """Its two sides, the one to try first last; or none. What it rules out must be in force."""
        layout, (owners, fillings, shares, distance) = self._layout, branch.blend
        filled, held = np.zeros((layout.stacks, layout.span)), np.zeros((layout.stacks, layout.width))
        np.add.at(filled, owners, shares[:, np.newaxis] * (fillings < layout.empty))
        np.add.at(held, (owners[:, np.newaxis], fillings), shares[:, np.newaxis])
        amounts = np.append(np.hstack([filled, held @ self._sorts.T]), self._zones @ filled.ravel())
        balance = abs(amounts - amounts.round())
        scores = (self._merit + self._promise * Tuning.promise_tries) / (self._tries + Tuning.promise_tries)
        scores += Tuning.balance_bonus * balance + Tuning.split_noise * self._random.random(len(scores))

        pinned, supply = self._findings.pins()
        groups = len(self._sorts) - layout.empty
        yes_or_no = [True] * layout.span + (supply == 1).tolist() + [False] * groups
        by_quota = ~np.array(yes_or_no * layout.stacks + [False] * len(self._zones))
        usable = balance > min(2 * distance + 1e-3, 0.2)
        usable[by_quota] &= len(branch.quotas) < Tuning.most_quotas
        if not usable.any():
            return []
        split = int(np.where(usable, scores, -1).argmax())
        branch, whole = branch._replace(split=split), int(amounts[split])
        stack, what = divmod(split, len(yes_or_no))
        if by_quota[split]:
            zone, sort = np.zeros(len(pinned)), np.zeros(layout.width)
            if stack < layout.stacks:
                sort = self._sorts[what - layout.span]
            else:
                zone, stack = self._zones[split - len(amounts)], -1
            quotas = Quota(zone, stack, sort, whole), Quota(-zone, stack, -sort, -whole - 1)
            sides = [branch._replace(quotas=(*branch.quotas, quota)) for quota in quotas]
        else:
            sides = [
                branch._replace(without=branch.without | side)
                for side in self._sides(branch, stack, what, ~pinned)
            ]
        return sides if amounts[split] - whole > Tuning.leaning else sides[::-1]

    def _sides(self, branch: Branch, stack: int, what: int, free: Mask) -> Mask:
        """What is ruled out if the stack lacks a filled position or a last container, and if it has it.

        Its equals then lack it too: had one of those it, the two could change places."""
        layout = self._layout
        possible = self._findings.possible.reshape(layout.stacks, layout.span, layout.width)
        own = np.arange(layout.stacks) == stack
        bound = np.isin(np.arange(layout.stacks), [quota.stack for quota in branch.quotas])
        alike = (self._builds == self._builds[stack]) & (possible == possible[stack]).all(axis=(1, 2))
        equals = own | alike & ~bound & ~bound[stack]
        sides = np.zeros((2, *possible.shape), dtype=bool)
        if what < layout.span:
            sides[0, equals, what, : layout.empty] = sides[1, stack, what, layout.empty] = True
        else:
            barred = np.array([equals, ~own])[..., np.newaxis]
            sides[..., what - layout.span] = barred & free.reshape(layout.stacks, -1)
        return sides.reshape(2, -1, layout.width)
