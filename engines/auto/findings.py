"""What is proven and refuted so far: by position for the kernel, which shares these arrays, and by slot."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np

from engines.auto.layout import Layout
from engines.rules.space import Choices, Integers, Mask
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
        self._shape_of = np.array(layout.space.shape_of, dtype=int)
        shares = [
            [[x.shares[part] for x in layout.space.loads if x[:2] == ("weight", stack)] for part in range(3)]
            for stack in range(layout.stacks)
        ]
        self._weighed_as = np.array(
            [3 * stack + shares[stack].index(shares[stack][part]) for stack, _, part in layout.space.slots]
        )

    def load(self, choices: Choices, known: Domains) -> None:
        layout = self._layout
        possible = layout.allowed.copy()
        possible[self._pairs] &= ~known.invalid
        self._set_possible(possible)
        self.proven[self._pairs] = known.valid
        leaders = self._join_exchangeable(self._symmetry.leaders(choices), choices, known)
        order = leaders.argsort(kind="stable")
        following = np.append(order[1:], order[:1])
        following = np.where(leaders[following] == leaders[order], following, leaders[order])
        self.twin[layout.positions[order]] = layout.positions[following]

    def _join_exchangeable(self, leaders: Integers, choices: Choices, known: Domains) -> Integers:
        """Unchosen slots of a stack that must hold the same shape can exchange their containers, where the
        weight limits count them alike. So they have the same domain too."""
        slots = known.invalid[:, -1].copy()
        slots[list(choices)] = False
        if len(self._shape_of) < 2 or not slots.any():
            return leaders
        possible = ~known.invalid[slots, :-1]
        first = self._shape_of[possible.argmax(axis=1)]
        last = self._shape_of[::-1][possible[:, ::-1].argmax(axis=1)]
        slots[slots] = first == last
        groups = self._weighed_as[slots] * len(self._shape_of) + first[first == last]
        joined: dict[int, int] = {}
        renamed = np.arange(len(leaders))
        for group, leader in zip(groups.tolist(), leaders[slots].tolist(), strict=True):
            renamed[leader] = min(renamed[leader], joined.setdefault(group, renamed[leader]))
        return renamed[leaders]

    @contextmanager
    def supposing(self) -> Iterator[Callable[[Mask], None]]:
        """Gives a way to rule out pairs on trial, each time instead of the last. Refute none meanwhile."""
        known = self.possible.copy()
        try:
            yield lambda pairs: self._set_possible(known & ~pairs)
        finally:
            self._set_possible(known)

    def _set_possible(self, possible: Mask) -> None:
        layout = self._layout
        self.revision += (
            (possible != self.possible).reshape(layout.stacks, layout.span * layout.width).any(axis=1)
        )
        self.possible[:] = possible

    def pins(self) -> tuple[Mask, Integers]:
        """The positions that have one possible class and cannot be empty, and the cargo that they leave."""
        cargo = self.possible[:, : self._layout.empty]
        pinned = (cargo.sum(axis=1) == 1) & ~self.possible[:, self._layout.empty]
        return pinned, np.maximum(self._layout.space.sizes - cargo[pinned].sum(axis=0), 0)

    def want(self, wanted: Mask) -> None:
        self.wanted[self._pairs] = wanted

    def possible_pairs(self) -> Mask:
        possible = self.possible[self._pairs]
        possible[self._locked, -1] = True
        return possible

    def open(self) -> Mask:
        return self.possible & self.wanted & ~self.proven

    def open_pairs(self) -> Mask:
        return self.open()[self._pairs]

    def progress(self) -> int:
        """It rises by one for each pair that is decided."""
        return int(np.count_nonzero(self.proven) - np.count_nonzero(self.possible))

    def store(self, known: Domains, has_plan: bool) -> None:
        known.invalid[:] = ~self.possible_pairs()
        if has_plan:
            known.valid[:] = self.proven[self._pairs]
            known.valid[self._locked, -1] = known.feasible = True
