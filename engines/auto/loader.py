"""Finds plans by loading the containers in order. Its parts are built when first needed."""

from functools import cached_property

import numpy as np

from engines.auto.diagram import Diagrams
from engines.auto.finder import ANY_PLAN, Finder
from engines.auto.findings import Findings
from engines.auto.kernel.beam import Beam
from engines.auto.kernel.board import Board
from engines.auto.kernel.trellis import Trellis
from engines.auto.layout import Layout
from engines.auto.loading import Loading
from engines.auto.tuning import Tuning


class Loader:
    def __init__(
        self, layout: Layout, findings: Findings, board: Board, diagrams: Diagrams, finder: Finder
    ) -> None:
        self._layout, self._findings, self._board = layout, findings, board
        self._diagrams, self._finder = diagrams, finder
        self._trellises: dict[bool, Trellis] = {}
        self._arranged: set[bool] = set()
        self._tries: dict[int, int] = {}

    @cached_property
    def loading(self) -> Loading:
        return Loading(self._layout, self._diagrams)

    def choices_changed(self) -> None:
        self._arranged.clear()
        self._tries.clear()

    def trellis(self, stretched: bool, shuffled: bool = False) -> Trellis:
        """Ready for the current choices. Not while `Findings.without` supposes anything."""
        if stretched not in self._trellises:
            self._trellises[stretched] = Trellis(self._board, self.loading, stretched)
        if stretched not in self._arranged or shuffled:
            pinned, supply = self._findings.pins()
            shuffle = np.random.default_rng(self._board.random(2**30)) if shuffled else None
            self._trellises[stretched].arrange(self.loading.order(supply, shuffle), pinned)
            self._arranged.add(stretched)
            if shuffled:
                self._arranged.discard(stretched)
        return self._trellises[stretched]

    def attempt(self, pair: int, work: int) -> bool:
        """Each try at a pair has a wider beam, and every other one takes a turn's cargo in another order."""
        tries = self._tries[pair] = self._tries.get(pair, 0) + 1
        self.trellis(False, shuffled=tries % 2 == 0)
        others = np.zeros_like(self._findings.possible)
        if pair != ANY_PLAN:
            others[pair // self._layout.width] = True
            others.flat[pair] = False
        self._finder.begin(2**50)
        with self._findings.without(others):
            found = self.reach(tries)
        if found:
            self._finder.adopt()
        return found

    def reach(self, effort: int) -> bool:
        """Whether it has left a plan in the draft, by the help of local search."""
        loaded = self._beam.attempt(Tuning.sweeps + effort, Tuning.beam_width * effort**2)
        return loaded and self._finder.search.attempt(ANY_PLAN, effort * Tuning.beam_mending)

    @cached_property
    def _beam(self) -> Beam:
        return Beam(self._board, self._trellises[False], self._finder.draft)
