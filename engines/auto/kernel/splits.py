# cython: infer_types=True, annotation_typing=False, cdivision=True, auto_pickle=False, binding=False
"""Where a blend of fillings is not yet a plan: the ways to split it, and which of them has paid off.

A split on a position fixes one of its traits. A split on a quota bounds how many containers of some sort
a zone holds; it covers all alike stacks at once, where a position would only push the fraction next door.
"""

import numpy as np

from engines.auto.kernel.arrays import ArrayOwner
from engines.auto.kernel.board import Board
from engines.auto.kernel.moves import Moves
from engines.auto.kernel.simplex import Simplex
from engines.auto.tuning import Tuning

TRAITS = 3  # whether a position is filled, its depth, its shape
# As C numbers, for the inner loop.
NOISE, UNTRIED, BALANCE = Tuning.split_noise, Tuning.untried_merit, Tuning.balance_bonus
DETAIL, TIER, FADE = Tuning.detail_penalty, Tuning.tier_penalty, Tuning.fade


class Splits(ArrayOwner):
    """Numbered `TRAITS * position + trait`, and from `first_quota` on `sorts * zone + sort`."""

    def __init__(self, board: Board, simplex: Simplex, moves: Moves) -> None:
        self.board = board
        self.simplex = simplex
        self.moves = moves
        self.width = self.simplex.pricing.width
        traits = np.full((TRAITS, self.width), -1)
        for value in range(self.board.empty):
            traits[:, self.simplex.pricing.kind_of[value]] = (
                0,
                self.board.depth[value],
                self.board.shape[value],
            )
        self.trait = self.integers(traits)
        filled, depths, shapes = traits
        sorts = [filled == 0, *(depths >= depth for depth in sorted(set(depths.tolist()))[2:])]
        sorts = [*sorts, *(shapes == shape for shape in sorted(set(shapes.tolist()))[1:])][
            : Tuning.shape_sorts
        ]
        weights = self.simplex.pricing.weights
        steps = sorted(set(weights[filled == 0].tolist()))
        sorts += [
            weights > steps[gap] for gap in np.argsort(-np.diff(steps), kind="stable")[: Tuning.weight_sorts]
        ]
        self.sorts = len(sorts)
        self.in_sort = self.flags(np.array(sorts).T)

        # A position is in three zones: its part in all stacks, its part and height in all, its own stack.
        stack, offset = np.divmod(np.arange(board.size), board.span)
        bottoms = np.array([self.board.bottom[number] for number in range(board.stacks)], dtype=int)
        raised = np.maximum(offset % 3, offset - 3 * bottoms[stack])
        self.zone = self.integers(np.column_stack([offset % 3, 3 + raised, 3 + board.span + stack]))
        self.first_quota = TRAITS * board.size
        self.count = self.first_quota + (3 + board.span + board.stacks) * self.sorts
        self.shaped = False
        self.amount = self.reals(np.zeros(self.count))
        self.merit = self.reals(np.zeros(self.count))
        self.tries = self.reals(np.zeros(self.count))
        self.leader = self.integers(np.zeros(board.stacks))  # the row of each stack's largest filling

    def leading_kind(self, position: int) -> int:
        span = self.board.span
        return int(self.simplex.basis.filling[self.leader[position // span] * span + position % span])

    def whole(self, split: int) -> int:
        return int(self.amount[split])

    def choose(self, with_quotas: bool) -> int:
        """A split of the blend, or -1. Sets `shaped` if each stack's fillings agree on their shapes."""
        self._measure(with_quotas)
        choice, best = -1, -1e9
        self.shaped = True
        for split in range(self.count if with_quotas else self.first_quota):
            fraction = self.amount[split] - self.whole(split)
            if 1e-4 < fraction < 1 - 1e-4:
                self.shaped &= split >= self.first_quota
                score = NOISE * self.moves.random(1024) / 1024.0
                score += (
                    self._merit_score(split, fraction) if with_quotas else self._dive_score(split, fraction)
                )
                if score > best:
                    choice, best = split, score
        self.board.work += 2 * self.count
        return choice

    def _dive_score(self, split: int, fraction: float) -> float:
        """Towards a plan: first where the 20's end, then depths, then shapes."""
        return min(fraction, 1 - fraction) - 10 * (split % TRAITS) - (split // TRAITS % 3 == 2)

    def _merit_score(self, split: int, fraction: float) -> float:
        """Towards a refutation: what has lately closed branches soonest, then low and coarse splits."""
        score: float = 2 * (self.merit[split] + UNTRIED) / (self.tries[split] + 1) + BALANCE * min(
            fraction, 1 - fraction
        )
        if split < self.first_quota:
            board, position = self.board, split // TRAITS
            height = position % board.span // 3 - board.bottom[position // board.span]
            score -= DETAIL * (split % TRAITS + (position % 3 == 2)) + TIER * height
        return score

    def learn(self, split: int, merit: float) -> None:
        self.merit[split] = FADE * self.merit[split] + merit
        self.tries[split] = FADE * self.tries[split] + 1

    def _measure(self, with_quotas: bool) -> None:
        """For a position, the share of fillings that first differ from the leader in a trait. For a quota,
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
                    if self.trait[trait * self.width + kind] != self.trait[trait * self.width + lead]:
                        self.amount[TRAITS * position + trait] += level
                        break
                for zone in range(3 if with_quotas and kind < self.width - 1 else 0):
                    first = self.first_quota + self.zone[3 * position + zone] * self.sorts
                    for sort in range(self.sorts):
                        self.amount[first + sort] += level * self.in_sort[kind * self.sorts + sort]
            board.work += board.span * (3 + with_quotas * self.sorts)

    def leading_trait(self, split: int) -> int:
        return int(self.trait[split % TRAITS * self.width + self.leading_kind(split // TRAITS)])

    def impose_trait(self, split: int, trait: int, has_it: bool) -> None:
        for kind in range(self.width):
            if (self.trait[split % TRAITS * self.width + kind] == trait) != has_it:
                self.simplex.pricing.close(split // TRAITS, kind)

    def impose_quota(self, split: int, sign: int, bound: int) -> None:
        """`sign` times the number of containers is at most `bound`."""
        pricing = self.simplex.pricing
        zone, sort = (split - self.first_quota) // self.sorts, (split - self.first_quota) % self.sorts
        quota = pricing.quotas
        pricing.quotas += 1
        pricing.quota_sign[quota], pricing.quota_bound[quota] = sign, bound
        for position in range(self.board.size):
            for index in range(3 * position, 3 * position + 3):
                pricing.position_quotas[position] |= (self.zone[index] == zone) << quota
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
