# cython: infer_types=True, annotation_typing=False, cdivision=True, auto_pickle=False, binding=False
"""A complete filling that may break rules, and the measure of how badly each stack does."""

import numpy as np

from engines.auto.kernel.arrays import ArrayOwner
from engines.auto.kernel.board import Board
from engines.auto.tuning import Tuning


class Draft(ArrayOwner):
    """Containers never overlap. A draft is a plan when no stack has a cost and the allowance holds."""

    def __init__(self, board: Board) -> None:
        self.board = board
        self.values = np.full(board.size, board.empty, dtype=np.intc)
        self.at = self.integers(self.values)
        self.cost = self.reals(np.zeros(board.stacks))
        self.excused = self.integers(np.zeros(board.stacks))  # containers that use the allowance
        self.blame = self.amounts(np.zeros(board.stacks))  # a bit for each tier that takes part in a fault
        self.slack = self.amounts(np.zeros(board.loads))
        self.cost_per_gram, self.cost_per_millimetre = Tuning.gram_costs[0], Tuning.millimetre_cost
        self.overweight_cost, self.overheight_cost = Tuning.overweight_cost, Tuning.overheight_cost

    def assess(self, stack: int) -> None:
        self.blame[stack] = self.excused[stack] = 0
        self.cost[stack] = self._misplaced(stack) + self.weigh(stack)
        for order in range(self.board.orders):
            if self.board.has_allowance[order]:
                self.excused[stack] += self._out_of_order(stack, order)
            else:
                self.cost[stack] += self._out_of_order(stack, order)

    def strain(self, slack: int) -> float:
        """The cost of a weight limit with this much left."""
        return self.overweight_cost - slack * self.cost_per_gram if slack < 0 else 0.0

    def _misplaced(self, stack: int) -> int:
        """Refuted values, and the depth of what fails to carry a container. A mask's bits are tiers."""
        board, empty = self.board, self.board.empty
        faults = blame = fores = afts = forties = fore_hollow = aft_hollow = 0
        for tier in range(board.bottom[stack], board.top[stack]):
            position = stack * board.span + 3 * tier
            fore, aft, forty = self.at[position], self.at[position + 1], self.at[position + 2]
            pair = position * board.width
            here = 3 - board.possible[pair + fore] - board.possible[pair + board.width + aft]
            here -= board.possible[pair + 2 * board.width + forty]
            faults += here
            blame |= (here > 0) << tier
            fores |= (fore != empty) << tier
            afts |= (aft != empty) << tier
            forties |= (forty != empty) << tier
        for index in range(board.first_footing[stack], board.first_footing[stack + 1], 4):
            part, carriers = board.footing[index], board.footing[index + 2]
            carrying = (carriers & 1) * fores | (carriers >> 1 & 1) * afts | (carriers >> 2) * forties
            lacking = board.footing[index + 3] >> 1 & ~carrying
            hollow = (fores if part == 0 else afts if part == 1 else forties) >> 1 & lacking
            while hollow:
                blame |= hollow | hollow << 1
                if board.footing[index + 1]:
                    aft_hollow |= hollow
                else:
                    fore_hollow |= hollow
                hollow = hollow >> 1 & lacking
        aft_hollow &= ~(fore_hollow & forties)  # a 40' in the way counts once
        while fore_hollow | aft_hollow:
            faults += (fore_hollow & 1) + (aft_hollow & 1)
            fore_hollow, aft_hollow = fore_hollow >> 1, aft_hollow >> 1
        self.blame[stack] |= blame
        return faults

    def _out_of_order(self, stack: int, order: int) -> int:
        """How many containers are above one that does not bear them."""
        board, empty = self.board, self.board.empty
        count = 0
        # The least that each column bears so far, and the least among its unlocked containers.
        fore = aft = free_fore = free_aft = board.bears[order * board.width + empty]
        for tier in range(board.bottom[stack], board.top[stack]):
            for part in range(3):
                value = self.at[stack * board.span + 3 * tier + part]
                if value == empty:
                    continue
                needs, bears = (
                    board.needs[order * board.width + value],
                    board.bears[order * board.width + value],
                )
                free = value < empty
                over_fore = part != 1 and needs > (fore if free else free_fore)
                over_aft = part != 0 and needs > (aft if free else free_aft)
                if over_fore or over_aft:
                    count += 1
                    self.blame[stack] |= 3 << tier >> 1
                if part != 1:
                    fore = min(fore, bears)
                    free_fore = min(free_fore, bears) if free else free_fore
                if part != 0:
                    aft = min(aft, bears)
                    free_aft = min(free_aft, bears) if free else free_aft
            if board.across[order]:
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
                cost += self.overheight_cost - slack * self.cost_per_millimetre if slack < 0 else 0.0
            self.slack[load] = slack
        return cost
