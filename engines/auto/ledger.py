"""Moves knowledge between `Domains`, which count slots, and the kernel's board, which counts positions."""

import numpy as np

from engines.auto.kernel.board import Board
from engines.auto.layout import Layout
from engines.auto.symmetry import Symmetry
from engines.rules.space import Choices, Mask
from engines.solving.domains import Domains


class Ledger:
    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self.board = board = Board(layout)
        self._possible, self._proven, self._wanted = (
            np.asarray(flags).view(np.bool_).reshape(board.size, board.width)
            for flags in (board.possible, board.proven, board.wanted)
        )
        self._pairs = layout.positions, slice(layout.empty + 1)
        self._locked = np.flatnonzero(~layout.allowed[layout.positions, layout.empty])
        self._symmetry = Symmetry(layout)

    def load(self, choices: Choices, known: Domains) -> None:
        layout, board = self._layout, self.board
        possible = layout.allowed.copy()
        possible[self._pairs] &= ~known.invalid
        changed = (possible != self._possible).reshape(board.stacks, board.span * board.width).any(axis=1)
        np.asarray(board.revision)[:] += changed
        self._possible[:] = possible
        self._proven[self._pairs] = known.valid
        np.asarray(board.twin)[:] = self._symmetry.twins(
            layout.positions[list(choices)], list(choices.values())
        )

    def want(self, wanted: Mask) -> None:
        self._wanted[self._pairs] = wanted

    def possible(self) -> Mask:
        possible = self._possible[self._pairs]
        possible[self._locked, -1] = True
        return possible

    def open(self) -> Mask:
        return (self._possible & self._wanted & ~self._proven)[self._pairs]

    def refute(self, pairs: Mask) -> None:
        for slot, value in zip(*pairs.nonzero(), strict=True):
            self.board.refute(int(self._layout.positions[slot]), int(value))

    def store(self, known: Domains, has_plan: bool) -> None:
        known.invalid[:] = ~self.possible()
        if has_plan:
            known.valid[:] = self._proven[self._pairs]
            known.valid[self._locked, -1] = known.feasible = True
