# cython: infer_types=True, annotation_typing=False, cdivision=True, auto_pickle=False, binding=False
"""A complete filling that may break rules, and the measure of how badly each stack does."""

import numpy as np

from engines.auto.kernel.arrays import ArrayOwner
from engines.auto.kernel.board import Board


class Draft(ArrayOwner):
    """Containers never overlap. A draft is a plan when no stack has a cost and the overstows are allowed."""

    def __init__(self, board: Board) -> None:
        self.board = board
        self.values = np.full(board.size, board.empty, dtype=np.intc)
        self.at = self.integers(self.values)
        self.cost = self.reals(np.zeros(board.stacks))
        self.overstows = self.integers(np.zeros(board.stacks))
        self.blame = self.amounts(np.zeros(board.stacks))  # a bit for each tier that takes part in a fault
        self.slack = self.amounts(np.zeros(board.loads))
        self.cost_per_gram = 1e-7

    def assess(self, stack: int) -> None:
        self.blame[stack] = 0
        self.cost[stack] = self._misplaced(stack) + self.weigh(stack)
        self.overstows[stack] = self._overstowed(stack) if self.board.ordered else 0

    def strain(self, slack: int) -> float:
        """The cost of a weight limit with this much left."""
        return 0.1 - slack * self.cost_per_gram if slack < 0 else 0.0

    def _misplaced(self, stack: int) -> int:
        """Refuted values, gaps under containers, and 40's under 20's."""
        board, empty = self.board, self.board.empty
        faults = fore_gaps = aft_gaps = forties = 0
        blame = pending = 0
        for tier in range(board.bottom[stack], board.top[stack]):
            position = stack * board.span + 3 * tier
            fore, aft, forty = self.at[position], self.at[position + 1], self.at[position + 2]
            pair = position * board.width
            here = 3 - board.possible[pair + fore] - board.possible[pair + board.width + aft]
            here -= board.possible[pair + 2 * board.width + forty]
            below = 0
            twenty = fore != empty or aft != empty
            if forty != empty or fore != empty or (twenty and board.even):
                below += fore_gaps
                fore_gaps = 0
            if forty != empty or aft != empty or (twenty and board.even):
                below += aft_gaps
                aft_gaps = 0
            if twenty:
                below += forties
                forties = 0
            if here or below:
                faults += here + below
                blame |= 1 << tier | (pending if below else 0)
            if forty != empty:
                forties += 1
            else:
                fore_gaps += fore == empty and tier >= board.floor[2 * stack]
                aft_gaps += aft == empty and tier >= board.floor[2 * stack + 1]
                if fore_gaps or aft_gaps:
                    pending |= 1 << tier
        self.blame[stack] |= blame
        return faults

    def _overstowed(self, stack: int) -> int:
        board, empty = self.board, self.board.empty
        count = 0
        # The earliest port so far in each column, and the earliest among its unlocked containers.
        fore = aft = free_fore = free_aft = board.width
        for tier in range(board.bottom[stack], board.top[stack]):
            for part in range(3):
                value = self.at[stack * board.span + 3 * tier + part]
                if value == empty:
                    continue
                port = board.port[value]
                free = value < empty
                over_fore = part != 1 and port > (fore if free else free_fore)
                over_aft = part != 0 and port > (aft if free else free_aft)
                if over_fore or over_aft:
                    count += 1
                    self.blame[stack] |= 3 << tier >> 1
                if part != 1:
                    fore = min(fore, port)
                    free_fore = min(free_fore, port) if free else free_fore
                if part != 0:
                    aft = min(aft, port)
                    free_aft = min(free_aft, port) if free else free_aft
            if board.across:
                fore = aft = min(fore, aft)
                free_fore = free_aft = min(free_fore, free_aft)
        return count

    def weigh(self, stack: int) -> float:
        board = self.board
        cost = 0.0
        if board.first_load[stack] == board.first_load[stack + 1]:
            return cost
        fore_weight = aft_weight = forty_weight = fore_height = aft_height = forty_height = 0
        for tier in range(board.bottom[stack], board.top[stack]):
            position = stack * board.span + 3 * tier
            fore_weight += board.weight[self.at[position]]
            fore_height += board.height[self.at[position]]
            aft_weight += board.weight[self.at[position + 1]]
            aft_height += board.height[self.at[position + 1]]
            forty_weight += board.weight[self.at[position + 2]]
            forty_height += board.height[self.at[position + 2]]
        for load in range(board.first_load[stack], board.first_load[stack + 1]):
            fore, aft, forty = board.share[3 * load], board.share[3 * load + 1], board.share[3 * load + 2]
            if board.is_weight[load]:
                slack = board.room[load] - fore * fore_weight - aft * aft_weight - forty * forty_weight
                cost += self.strain(slack)
            else:
                slack = board.room[load] - fore * fore_height - aft * aft_height - forty * forty_height
                cost += 0.25 - slack * 0.0004 if slack < 0 else 0.0
            self.slack[load] = slack
        return cost
