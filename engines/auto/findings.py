"""What is proven and refuted so far: by position for the kernel, which shares these arrays, and by slot."""

import numpy as np

from engines.auto.layout import Layout
from engines.rules.space import Choices, Mask
from engines.rules.symmetry import Symmetry
from engines.solving.domains import Domains


class Findings:
    def __init__(self, layout: Layout) -> None:
        self._layout = layout
        self.possible = layout.allowed.copy()
        self.proven, self.wanted = np.zeros_like(layout.allowed), np.zeros_like(layout.allowed)
        self.twin = np.arange(len(layout.allowed), dtype=np.intc)
        """For each position, the next in its ring of those with the same domain."""
        self.revision = np.zeros(layout.stacks, dtype=np.intc)
        """Rises when a stack's part of `possible` changes."""
        self._pairs = layout.positions, slice(layout.empty + 1)
        self._locked = np.flatnonzero(~layout.allowed[layout.positions, layout.empty])
        self._symmetry = Symmetry(layout.space)

    def load(self, choices: Choices, known: Domains) -> None:
        layout = self._layout
        possible = layout.allowed.copy()
        possible[self._pairs] &= ~known.invalid
        changed = (possible != self.possible).reshape(layout.stacks, layout.span * layout.width).any(axis=1)
        self.revision[:] += changed
        self.possible[:] = possible
        self.proven[self._pairs] = known.valid
        leaders = self._symmetry.leaders(choices)
        order = leaders.argsort(kind="stable")
        following = np.append(order[1:], order[:1])
        following = np.where(leaders[following] == leaders[order], following, leaders[order])
        self.twin[layout.positions[order]] = layout.positions[following]

    def want(self, wanted: Mask) -> None:
        self.wanted[self._pairs] = wanted

    def possible_pairs(self) -> Mask:
        possible = self.possible[self._pairs]
        possible[self._locked, -1] = True
        return possible

    def open_pairs(self) -> Mask:
        return (self.possible & self.wanted & ~self.proven)[self._pairs]

    def progress(self) -> int:
        """It rises by one for each pair that is decided."""
        return int(np.count_nonzero(self.proven) - np.count_nonzero(self.possible))

    def store(self, known: Domains, has_plan: bool) -> None:
        known.invalid[:] = ~self.possible_pairs()
        if has_plan:
            known.valid[:] = self.proven[self._pairs]
            known.valid[self._locked, -1] = known.feasible = True
