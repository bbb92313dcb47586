# cython: infer_types=True, annotation_typing=False, cdivision=True, auto_pickle=False, binding=False
"""Where a blend of fillings is not yet a plan: the ways to split it, and which of them has paid off.

A split on a position parts its values by a trait. A split on a quota bounds how many containers of some sort
a zone holds; it covers all alike stacks at once, where a position would only push the fraction next door.
"""

import numpy as np

from engines.auto.kernel.arrays import ArrayOwner
from engines.auto.kernel.board import Board
from engines.auto.kernel.simplex import Simplex
from engines.auto.split_table import SplitTable
from engines.auto.tuning import Tuning

# How a value can depart from that of the stack's largest filling.
TRAITS = 4
DEEPER, SHALLOWER = 1, 2  # the first is whether it is filled, the last its shape


class Splits(ArrayOwner):
    """Numbered `TRAITS * position + trait`, and from `first_quota` on `sorts * zone + sort`."""

    def __init__(self, board: Board, simplex: Simplex, table: SplitTable) -> None:
        self.board, self.simplex = board, simplex
        self.width = self.simplex.pricing.width
        self.trait = self.integers(table.traits)
        self.sorts, self.in_sort = table.sorts.shape[1], self.flags(table.sorts)
        self.memberships, self.zone = table.zones.shape[1], self.integers(table.zones)
        self.first_quota, self.count = TRAITS * board.size, len(table.promise)
        self.zones = (self.count - self.first_quota) // self.sorts
        self.promise = self.reals(table.promise)
        self.held = self.reals(np.zeros(self.zones * self.width))
        self.amount = self.reals(np.zeros(self.count))
        self.merit = self.reals(np.zeros(self.count))
        self.tries = self.reals(np.zeros(self.count))
        self.leader = self.integers(np.zeros(board.stacks))  # the row of each stack's largest filling
        self.shaped = False
        self.noise, self.balance, self.nearness = (
            Tuning.split_noise,
            Tuning.balance_bonus,
            Tuning.target_bonus,
        )
        self.fade, self.trust = Tuning.merit_fade, Tuning.promise_tries

    def leading_kind(self, position: int) -> int:
        span, row = self.board.span, self.leader[position // self.board.span]
        kind: int = self.simplex.basis.filling[row * span + position % span] if row >= 0 else self.width - 1
        return kind

    def choose(self, with_quotas: bool) -> int:
        """A split of the blend, or -1. Sets `shaped` if each stack's fillings agree on their shapes."""
        self._measure(with_quotas)
        choice, best = -1, -1e9
        self.shaped = True
        for split in range(self.count if with_quotas else self.first_quota):
            if self.amount[split] < 1e-4:
                continue
            fraction = self.amount[split] - self.whole(split)
            if 1e-4 < fraction < 1 - 1e-4:
                self.shaped &= split >= self.first_quota
                score = (self.merit[split] + self.promise[split] * self.trust) / (
                    self.tries[split] + self.trust
                )
                score += self.noise * self.board.random(1024) / 1024.0
                score += self.balance * min(fraction, 1 - fraction)
                if split // TRAITS // self.board.span == self.simplex.target:
                    score += self.nearness
                if score > best:
                    choice, best = split, score
        self.board.work += 3 * self.count
        return choice

    def whole(self, split: int) -> int:
        return int(self.amount[split])

    def learn(self, split: int, merit: float) -> None:
        self.merit[split] = self.fade * self.merit[split] + merit
        self.tries[split] = self.fade * self.tries[split] + 1

    def _measure(self, with_quotas: bool) -> None:
        """For a position, the share of fillings that first depart from the leader in a trait. For a quota,
        the number of containers."""
        board, basis = self.board, self.simplex.basis
        for stack in range(board.stacks):
            self.leader[stack] = -1
        for row in range(basis.rows):
            stack = basis.owner[row]
            if stack >= 0 and (self.leader[stack] < 0 or basis.level[row] > basis.level[self.leader[stack]]):
                self.leader[stack] = row
        for split in range(self.count):
            self.amount[split] = 0
        for row in range(basis.rows):
            stack, level = basis.owner[row], basis.level[row]
            if stack < 0 or level < 1e-9:
                continue
            for offset in range(board.span):
                position = stack * board.span + offset
                kind = basis.filling[row * board.span + offset]
                lead = basis.filling[self.leader[stack] * board.span + offset]
                for trait in range(TRAITS if kind != lead else 0):
                    if self._departs(trait, kind, lead):
                        self.amount[TRAITS * position + trait] += level
                        break
                for index in range(self.memberships if with_quotas and kind < self.width - 1 else 0):
                    self.held[self.zone[position * self.memberships + index] * self.width + kind] += level
            board.work += 8 * board.span
        for index in range(self.zones * self.width if with_quotas else 0):
            if self.held[index]:
                first, kind = self.first_quota + index // self.width * self.sorts, index % self.width
                for sort in range(self.sorts):
                    self.amount[first + sort] += self.held[index] * self.in_sort[kind * self.sorts + sort]
                self.held[index] = 0
                board.work += self.sorts

    def _departs(self, trait: int, kind: int, lead: int) -> bool:
        own, other = self.trait[trait * self.width + kind], self.trait[trait * self.width + lead]
        return bool(own > other if trait == DEEPER else own < other if trait == SHALLOWER else own != other)

    def lead_of(self, split: int) -> int:
        """The kind that a split on a position departs from; -1 for a quota."""
        return self.leading_kind(split // TRAITS) if split < self.first_quota else -1

    def impose_trait(self, split: int, lead: int, departs: bool) -> None:
        for kind in range(self.width):
            if self._departs(split % TRAITS, kind, lead) != departs:
                self.simplex.pricing.close(split // TRAITS, kind)

    def impose_quota(self, split: int, sign: int, bound: int) -> None:
        """`sign` times the number of containers is at most `bound`."""
        pricing = self.simplex.pricing
        zone, sort = (split - self.first_quota) // self.sorts, (split - self.first_quota) % self.sorts
        quota = pricing.quotas
        pricing.quotas += 1
        pricing.quota_sign[quota], pricing.quota_bound[quota] = sign, bound
        for index in range(self.board.size * self.memberships):
            pricing.position_quotas[index // self.memberships] |= (self.zone[index] == zone) << quota
        for kind in range(self.width):
            pricing.kind_quotas[kind] |= self.in_sort[kind * self.sorts + sort] << quota
        self.simplex.add_quota_row(quota)

    def lift_quota(self) -> None:
        pricing = self.simplex.pricing
        pricing.quotas -= 1
        for position in range(self.board.size):
            pricing.position_quotas[position] &= (1 << pricing.quotas) - 1
        for kind in range(self.width):
            pricing.kind_quotas[kind] &= (1 << pricing.quotas) - 1
        self.simplex.drop_quota_row()
