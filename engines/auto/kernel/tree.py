# cython: infer_types=True, annotation_typing=False, boundscheck=False, wraparound=False
# cython: cdivision=True, initializedcheck=False, auto_pickle=False
"""Branch and price on shapes: the linear program prunes, and steers towards a plan that search can finish."""

import numpy as np

from engines.auto.kernel.arrays import integers, reals
from engines.auto.kernel.board import Board
from engines.auto.kernel.moves import Moves
from engines.auto.kernel.pricing import Pricing
from engines.auto.kernel.search import Search
from engines.auto.kernel.simplex import Simplex

REFUTED, FOUND, UNKNOWN = 0, 1, 2
TRAITS = 3  # a branch fixes whether a position is filled, else its port, else its shape


class Tree:
    def __init__(self, board: Board, pricing: Pricing, simplex: Simplex, moves: Moves, search: Search) -> None:
        self.board = board
        self.pricing = pricing
        self.simplex = simplex
        self.moves = moves
        self.search = search
        width = self.pricing.width
        self.trait = integers(np.full(TRAITS * width, -1))
        for value in range(self.board.empty):
            kind = self.pricing.kind_of[value]
            self.trait[kind] = 0
            self.trait[width + kind] = self.board.port[value]
            self.trait[2 * width + kind] = self.board.shape[value]
        self.trail = integers(np.zeros(board.size * width))
        self.trail_length = 0
        self.leader = integers(np.zeros(board.stacks))  # the row of each stack's largest filling
        self.agreement = reals(np.zeros(TRAITS * board.size))
        self.cargo = integers(np.repeat(np.arange(board.width), np.asarray(self.board.count)))
        self.next_of_shape = integers(np.zeros(board.width))
        self.start = integers(np.zeros(board.size))
        self.pair = -1
        self.nodes_left = self.leaves_left = self.steps = self.nodes = self.leaves = 0
        self.style = 0

    def explore(self, pair: int, nodes: int, leaves: int, steps: int) -> int:
        """Decide a pair, or with -1 whether any plan exists. A plan is left in the draft."""
        self.pricing.refresh()
        self.pair, self.nodes_left, self.leaves_left, self.steps = pair, nodes, leaves, steps
        if pair >= 0:
            first = pair // self.board.width * self.pricing.width
            for kind in range(self.pricing.width):
                if kind != self.pricing.kind_of[pair % self.board.width]:
                    self._close(first + kind)
        outcome = self._descend(0)
        self._reopen(0)
        return outcome

    def _descend(self, depth: int) -> int:
        simplex = self.simplex
        if self.nodes_left <= 0 or self.leaves_left <= 0 or depth > 500 or self.board.out_of_time():
            return UNKNOWN
        self.nodes_left -= 1
        self.nodes += 1
        if simplex.solve():
            return REFUTED
        if not simplex.is_feasible():
            return UNKNOWN
        choice = self._choose()
        if choice < 0:
            self.leaves_left -= 1
            self.leaves += 1
            found = self._draft_from_leaders() and self.search.attempt(self.start, self.pair, self.steps)
            return FOUND if found else UNKNOWN
        position, traits = choice // TRAITS, choice % TRAITS * self.pricing.width
        lead = self.trait[traits + self._leading_kind(position)]
        mark, outcome = self.trail_length, REFUTED
        for side in range(2):
            for kind in range(self.pricing.width):
                if (self.trait[traits + kind] == lead) == side:
                    self._close(position * self.pricing.width + kind)
            below = self._descend(depth + 1)
            self._reopen(mark)
            if below == FOUND:
                return FOUND
            if below == UNKNOWN:
                outcome = UNKNOWN
        return outcome

    def _close(self, index: int) -> None:
        if self.pricing.open[index]:
            self.pricing.open[index] = 0
            self.trail[self.trail_length] = index
            self.trail_length += 1

    def _reopen(self, mark: int) -> None:
        while self.trail_length > mark:
            self.trail_length -= 1
            self.pricing.open[self.trail[self.trail_length]] = 1

    def _leading_kind(self, position: int) -> int:
        span = self.board.span
        return int(self.simplex.filling[self.leader[position // span] * span + position % span])

    def _choose(self) -> int:
        """`TRAITS * position + trait` on which a stack's fillings disagree, or -1."""
        board, simplex, width = self.board, self.simplex, self.pricing.width
        for stack in range(board.stacks):
            self.leader[stack] = -1
        for row in range(simplex.rows):
            stack = simplex.owner[row]
            if stack >= 0 and (self.leader[stack] < 0 or simplex.level[row] > simplex.level[self.leader[stack]]):
                self.leader[stack] = row
        for index in range(TRAITS * board.size):
            self.agreement[index] = 0
        for row in range(simplex.rows):
            stack = simplex.owner[row]
            if stack < 0 or row == self.leader[stack] or simplex.level[row] < 1e-4:
                continue
            for offset in range(board.span):
                kind = simplex.filling[row * board.span + offset]
                lead = simplex.filling[self.leader[stack] * board.span + offset]
                for trait in range(TRAITS if kind != lead else 0):
                    if self.trait[trait * width + kind] != self.trait[trait * width + lead]:
                        self.agreement[TRAITS * (stack * board.span + offset) + trait] += simplex.level[row]
        choice, best = -1, -1e9
        for index in range(TRAITS * board.size):
            dissent = self.agreement[index]
            if dissent > 0:
                position = index // TRAITS
                stack = position // board.span
                height = position % board.span // 3 - board.bottom[stack]
                score = self.moves.random(1024) / 1024.0 * self.wnoise
                score -= self.wtrait * (index % TRAITS) + self.wheight * height + self.wforty * (position % 3 == 2)
                score += self.wdive * (1 - dissent) + self.whalf * min(dissent, 1 - dissent)
                if score > best:
                    choice, best = index, score
        return choice

    def _draft_from_leaders(self) -> bool:
        """False if rounding errors have made the fillings miss the cargo."""
        board = self.board
        stowed = 0
        for index in range(len(self.cargo) - 1, -1, -1):  # shuffle within each shape
            self.next_of_shape[board.shape[self.cargo[index]]] = index
        for index in range(len(self.cargo)):
            first = self.next_of_shape[board.shape[self.cargo[index]]]
            other = first + self.moves.random(index - first + 1)
            self.cargo[index], self.cargo[other] = self.cargo[other], self.cargo[index]
        for position in range(board.size):
            shape = self.trait[2 * self.pricing.width + self._leading_kind(position)]
            if shape < 0:
                self.start[position] = board.vacant[position]
                continue
            index = self.next_of_shape[shape]
            if index == len(self.cargo) or board.shape[self.cargo[index]] != shape:
                return False
            self.start[position] = self.cargo[index]
            self.next_of_shape[shape] += 1
            stowed += 1
        return stowed == len(self.cargo)
