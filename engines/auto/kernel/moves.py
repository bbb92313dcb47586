# cython: infer_types=True, annotation_typing=False, cdivision=True, auto_pickle=False, binding=False
"""Changes to a draft that keep every container on board and none overlapping."""

import numpy as np

from engines.auto.kernel.arrays import ArrayOwner
from engines.auto.kernel.board import Board
from engines.auto.kernel.draft import Draft

WORD = 0xFFFFFFFF


class Moves(ArrayOwner):
    """A cell is named by its fore position. A position is pinned if only one container value is possible."""

    def __init__(self, board: Board, draft: Draft, seed: int) -> None:
        self.board = board
        self.draft = draft
        self.state = seed * 2654435761 % 0xFFFFFFFF + 1
        self.pin = self.integers(np.full(board.size, -1))
        self.usable = self.flags(np.zeros(board.size))  # whether some container is possible in a position
        self.cells = self.integers(np.zeros(board.size // 3))  # usable and not pinned
        self.first_cell = self.integers(np.zeros(board.stacks + 1))
        self.seen = self.integers(np.full(board.stacks, -1))
        self.line = self.integers(np.zeros(board.tiers))

    def random(self, bound: int) -> int:
        """Xorshift, so that compiled and interpreted runs draw the same numbers."""
        self.state ^= self.state << 13 & WORD
        self.state ^= self.state >> 17
        self.state ^= self.state << 5 & WORD
        return self.state * bound >> 32

    def refresh(self) -> None:
        """Catch up with the board's possible values."""
        board = self.board
        stale = False
        for stack in range(board.stacks):
            if self.seen[stack] != board.revision[stack]:
                self.seen[stack] = board.revision[stack]
                stale = True
                for position in range(stack * board.span, (stack + 1) * board.span):
                    self._classify(position)
        if not stale:
            return
        count = 0
        for cell in range(0, board.size, 3):
            for position in range(cell, cell + 3):
                if self.usable[position] and self.pin[position] < 0:
                    self.cells[count] = cell
                    count += 1
                    break
            self.first_cell[cell // board.span + 1] = count

    def _classify(self, position: int) -> None:
        board = self.board
        values = only = 0
        for value in range(board.width):
            if board.possible[position * board.width + value]:
                values += 1
                only = value
        self.usable[position] = values > board.possible[position * board.width + board.empty]
        self.pin[position] = only if values == 1 and only != board.empty else -1

    def held(self, position: int) -> bool:
        return bool(self.draft.at[position] == self.pin[position])

    def cell_held(self, cell: int) -> bool:
        return self.held(cell) or self.held(cell + 1) or self.held(cell + 2)

    def swap(self, one: int, other: int) -> None:
        value = self.draft.at[one]
        self.draft.at[one] = self.draft.at[other]
        self.draft.at[other] = value

    def swap_cells(self, one: int, other: int) -> None:
        for part in range(3):
            self.swap(one + part, other + part)

    def install(self, position: int, value: int) -> bool:
        """Bring a container of this value to a position, by exchanges."""
        board, draft = self.board, self.draft
        cell = position - position % 3
        if board.is_forty[value] or draft.at[cell + 2] != board.empty:
            source = self._find(value if board.is_forty[value] else board.empty, True)
            if source < 0 or self.cell_held(cell):
                return False
            self.swap_cells(cell, source - 2)
        if draft.at[position] != value:
            source = self._find(value, False)
            if source < 0:
                return False
            self.swap(position, source)
        return True

    def _find(self, value: int, whole_cell: bool) -> int:
        """A random position with this value that is free to move, or -1."""
        board = self.board
        cells = board.size // 3
        start = self.random(cells)
        for step in range(cells):
            cell = 3 * (start + step if start + step < cells else start + step - cells)
            if whole_cell:
                usable = value != board.empty or self.usable[cell] or self.usable[cell + 1]
                if self.draft.at[cell + 2] == value and usable and not self.cell_held(cell):
                    return cell + 2
            else:
                for position in range(cell, cell + 2):
                    if self.draft.at[position] == value and not self.held(position):
                        return position
        return -1

    def settle(self, stack: int, choosy_stay: bool) -> None:
        """Sort a stack's free containers: 20's under 40's, the deeper lower, gaps on top."""
        board, draft = self.board, self.draft
        count = 0
        for index in range(self.first_cell[stack], self.first_cell[stack + 1]):
            cell = self.cells[index]
            whole = self.usable[cell + 2] or (self.usable[cell] and self.usable[cell + 1])
            if whole and not (
                self._stays(cell, choosy_stay)
                or self._stays(cell + 1, choosy_stay)
                or self._stays(cell + 2, choosy_stay)
            ):
                self.line[count] = cell
                place = count
                count += 1
                rank = self._rank(cell)
                while place and self._rank(self.line[place - 1]) < rank:
                    self.swap_cells(self.line[place - 1], self.line[place])
                    place -= 1
        for part in range(2):
            count = 0
            for index in range(self.first_cell[stack], self.first_cell[stack + 1]):
                position = self.cells[index] + part
                if draft.at[position] != board.empty and not self._stays(position, choosy_stay):
                    self.line[count] = position
                    place = count
                    count += 1
                    depth = board.depth[draft.at[position]]
                    while place and board.depth[draft.at[self.line[place - 1]]] < depth:
                        self.swap(self.line[place - 1], self.line[place])
                        place -= 1

    def _stays(self, position: int, choosy_stay: bool) -> bool:
        board, value = self.board, self.draft.at[position]
        if value == self.pin[position]:
            return True
        return bool(choosy_stay and board.is_choosy[value] and board.possible[position * board.width + value])

    def _rank(self, cell: int) -> int:
        board, draft = self.board, self.draft
        if draft.at[cell + 2] != board.empty:
            return int(2 + board.depth[draft.at[cell + 2]])
        if draft.at[cell] != board.empty and draft.at[cell + 1] != board.empty:
            return 2 + board.width
        return 1 if draft.at[cell] != board.empty or draft.at[cell + 1] != board.empty else 0
