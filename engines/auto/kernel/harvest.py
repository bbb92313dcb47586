# cython: infer_types=True, annotation_typing=False, cdivision=True, auto_pickle=False, binding=False
"""Marks all that one plan proves: its own pairs, and those that a legal swap or two would give."""

import numpy as np

from engines.auto.kernel.arrays import ArrayOwner
from engines.auto.kernel.board import Board
from engines.auto.kernel.draft import Draft
from engines.auto.kernel.lanes import Lanes


class Harvest(ArrayOwner):
    """A swap leaves the same slots filled, so footings hold. Within a shape only weight limits notice."""

    def __init__(self, board: Board, draft: Draft, lanes: Lanes) -> None:
        self.board = board
        self.draft = draft
        self.lanes = lanes
        self.last = self.integers(np.full(board.size, -1))  # the plan last harvested
        # For each position and order: the most that those above it need, the least that those below bear.
        self.needed = self.amounts(np.zeros(board.size * board.orders))
        self.borne = self.amounts(np.zeros(board.size * board.orders))
        self.slack = self.amounts(np.zeros(board.loads))
        self.changed = self.integers(np.zeros(board.stacks))
        self.holder = self.integers(np.zeros(board.size))  # free positions, linked by value
        self.first_holder = self.integers(np.zeros(board.width))

    def forget(self) -> None:
        """Call when the choices change."""
        for position in range(self.board.size):
            self.last[position] = -1

    def gather(self) -> None:
        """The draft must be a plan. Only stacks that differ from the last plan's are looked at."""
        board, draft = self.board, self.draft
        self.lanes.refresh()
        for value in range(board.width):
            self.first_holder[value] = -1
        for stack in range(board.stacks):
            changed = False
            for position in range(stack * board.span, (stack + 1) * board.span):
                value = draft.at[position]
                if value != self.last[position]:
                    self.last[position] = value
                    board.prove(position, value)
                    changed = True
                if self._is_free(position):
                    self.holder[position] = self.first_holder[value]
                    self.first_holder[value] = position
            self.changed[stack] = changed
            if changed:
                draft.weigh(stack)
                for order in range(board.orders):
                    self._bound_ranks(stack, order)
                for load in range(board.first_load[stack], board.first_load[stack + 1]):
                    self.slack[load] = draft.slack[load]
        for stack in range(board.stacks):
            if self.changed[stack]:
                for position in range(stack * board.span, (stack + 1) * board.span):
                    if self._is_free(position):
                        self._gather_at(position)

    def _is_free(self, position: int) -> bool:
        return bool(self.draft.at[position] < self.board.empty and self.lanes.pin[position] < 0)

    def _bound_ranks(self, stack: int, order: int) -> None:
        board = self.board
        first, ranks = stack * board.span, order * board.width
        for position in range(first, first + board.span):
            if self.draft.at[position] >= board.empty:
                continue
            part, needed, borne = (
                position % 3,
                board.needs[ranks + board.empty],
                board.bears[ranks + board.empty],
            )
            for cell in range(first + 3 * board.bottom[stack], first + 3 * board.top[stack], 3):
                for other in range(3):
                    if board.across[order] or part + other != 1:
                        if cell < position - part:
                            borne = min(borne, board.bears[ranks + self.draft.at[cell + other]])
                        elif cell > position:
                            needed = max(needed, board.needs[ranks + self.draft.at[cell + other]])
            self.needed[position * board.orders + order] = needed
            self.borne[position * board.orders + order] = borne

    def _in_order(self, position: int, old: int, new: int) -> bool:
        """Whether a container that replaces another breaks no order that the other did not."""
        board = self.board
        for order in range(board.orders):
            ranks, here = order * board.width, position * board.orders + order
            if board.needs[ranks + new] > max(self.borne[here], board.needs[ranks + old]):
                return False
            if board.bears[ranks + new] < min(self.needed[here], board.bears[ranks + old]):
                return False
        return True

    def _gather_at(self, position: int) -> None:
        board = self.board
        first = position * board.width
        for value in range(board.empty):
            if board.possible[first + value] and not board.proven[first + value]:
                source = self.first_holder[value]
                while source >= 0 and not self._can_come(source, position):
                    source = self.holder[source]
                if source >= 0:
                    board.prove(position, value)

    def _can_come(self, source: int, position: int) -> bool:
        board, draft = self.board, self.draft
        coming, leaving = draft.at[source], draft.at[position]
        stack = position // board.span
        if board.is_forty[coming] != board.is_forty[leaving]:
            return False
        if source // board.span == stack:
            return bool(source % 3 == position % 3 and board.shape[coming] == board.shape[leaving])
        if not (self._in_order(position, leaving, coming) and self._in_order(source, coming, leaving)):
            return False
        # Any free container of the same shape in this column could be the one that leaves.
        for other in range(stack * board.span + position % 3, (stack + 1) * board.span, 3):
            value = draft.at[other]
            if (
                board.shape[value] == board.shape[leaving]
                and self._is_free(other)
                and board.possible[source * board.width + value]
                and self._within_limits(position, value, coming)
                and self._within_limits(source, coming, value)
            ):
                return True
        return False

    def _within_limits(self, position: int, old: int, new: int) -> bool:
        board = self.board
        stack = position // board.span
        for load in range(board.first_load[stack], board.first_load[stack + 1]):
            if board.is_weight[load]:
                added = board.weight[new] - board.weight[old]
            else:
                added = board.height[new] - board.height[old]
            if added * board.share[3 * load + position % 3] > self.slack[load]:
                return False
        return True
