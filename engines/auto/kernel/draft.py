# cython: infer_types=True, annotation_typing=False, cdivision=True, auto_pickle=False, binding=False
"""A complete filling, and the exact test of whether it is a plan."""

import numpy as np

from engines.auto.kernel.arrays import ArrayOwner
from engines.auto.kernel.board import Board


class Draft(ArrayOwner):
    def __init__(self, board: Board) -> None:
        self.board = board
        self.values = np.full(board.size, board.empty, dtype=np.intc)
        self.at = self.integers(self.values)
        self.slack = self.amounts(np.zeros(board.loads))
        self.stowed = self.integers(np.zeros(board.width))

    def is_plan(self) -> bool:
        board = self.board
        excused = 0
        for value in range(board.width):
            self.stowed[value] = 0
        for stack in range(board.stacks):
            if not (self._stands(stack) and self.weigh(stack)):
                return False
            for order in range(board.orders):
                count = self.out_of_order(stack, order)
                if count and not board.has_allowance[order]:
                    return False
                excused += count
        for value in range(board.empty):
            if self.stowed[value] != board.count[value]:
                return False
        board.work += 12 * board.size
        return excused <= board.allowance

    def _stands(self, stack: int) -> bool:
        """Whether every value is possible, none overlap and all have a footing. Counts them too."""
        board, empty = self.board, self.board.empty
        fores = afts = forties = 0
        for tier in range(board.tiers):
            cell = stack * board.span + 3 * tier
            for position in range(cell, cell + 3):
                if not board.possible[position * board.width + self.at[position]]:
                    return False
                self.stowed[self.at[position]] += 1
            fores |= (self.at[cell] != empty) << tier
            afts |= (self.at[cell + 1] != empty) << tier
            forties |= (self.at[cell + 2] != empty) << tier
        return not ((fores | afts) & forties or self.hollows(stack, fores, afts, forties))

    def hollows(self, stack: int, fores: int, afts: int, forties: int) -> int:
        """How many half cells must be filled to give all a footing. Masks have a bit for each tier."""
        board = self.board
        count = fore_hollow = aft_hollow = 0
        for index in range(board.first_footing[stack], board.first_footing[stack + 1], 4):
            part, carriers = board.footing[index], board.footing[index + 2]
            carrying = (carriers & 1) * fores | (carriers >> 1 & 1) * afts | (carriers >> 2) * forties
            lacking = board.footing[index + 3] >> 1 & ~carrying
            hollow = (fores if part == 0 else afts if part == 1 else forties) >> 1 & lacking
            while hollow:
                if board.footing[index + 1]:
                    aft_hollow |= hollow
                else:
                    fore_hollow |= hollow
                hollow = hollow >> 1 & lacking
        while fore_hollow:
            count, fore_hollow = count + 1, fore_hollow & fore_hollow - 1
        while aft_hollow:
            count, aft_hollow = count + 1, aft_hollow & aft_hollow - 1
        return count

    def out_of_order(self, stack: int, order: int) -> int:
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
                count += over_fore or over_aft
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

    def weigh(self, stack: int) -> bool:
        """Whether a stack keeps its limits. Sets their `slack`."""
        board = self.board
        within = True
        for load in range(board.first_load[stack], board.first_load[stack + 1]):
            amount = board.weight if board.is_weight[load] else board.height
            self.slack[load] = board.room[load]
            for tier in range(board.bottom[stack], board.top[stack]):
                for part in range(3):
                    value = self.at[stack * board.span + 3 * tier + part]
                    self.slack[load] -= board.share[3 * load + part] * amount[value]
            within &= self.slack[load] >= 0
        return within
