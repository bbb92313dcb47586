# cython: infer_types=True, annotation_typing=False, cdivision=True, auto_pickle=False, binding=False
"""The stacks' diagrams, cut down to what is still possible."""

from collections.abc import Sequence

import numpy as np

from engines.auto.diagram import PASS, Diagrams
from engines.auto.kernel.arrays import ArrayOwner
from engines.auto.kernel.board import Board


class Paths(ArrayOwner):
    """Kinds are shapes or classes; kind number `kinds` is "nothing". A label is a position and a shape.

    An edge is four numbers: source, target, label, and whether it uses the allowance.
    """

    def __init__(self, board: Board, diagrams: Diagrams, kinds: int, kind_of: Sequence[int]) -> None:
        self.board = board
        self.kinds = kinds
        self.width = kinds + 1
        self.forms = len(board.layout.space.shapes) + 1
        self.kind_of = self.integers([*kind_of, *[kinds] * (board.width - board.empty)])
        forms = dict(zip([*kind_of, kinds], [*board.layout.space.shape_of, self.forms - 1], strict=True))
        self.form = self.integers([forms[kind] for kind in range(self.width)])

        first_node = np.cumsum([0, *[edges[:, 1].max(initial=0) + 1 for edges in diagrams.edges]])
        self.root = self.integers(first_node)  # the node before the next root ends every path
        self.passing = board.size * self.forms  # the label of edges that fill nothing
        self.first_edge = self.integers(4 * np.cumsum([0, *map(len, diagrams.edges)]))
        tables = [np.zeros((0, 4))]
        for stack, edges in enumerate(diagrams.edges):
            labels = (edges[:, 2] + stack * board.span) * self.forms + edges[:, 3]
            labels[edges[:, 3] == PASS] = self.passing
            tables.append(np.column_stack([edges[:, :2] + first_node[stack], labels, edges[:, 4]]))
        self.every_edge = self.integers(np.concatenate(tables))
        self.edge = self.integers(np.zeros(self.first_edge[self.board.stacks]))  # those still on a path
        self.end_edge = self.integers(np.zeros(board.stacks))
        self.reached = self.flags(np.zeros(self.root[self.board.stacks]))
        self.shortcut = self.integers(np.zeros(self.root[self.board.stacks]))
        self.leaving = self.integers(np.zeros(self.root[self.board.stacks]))  # the first edge of each node
        self.live = self.flags(np.ones(self.passing + 1))  # by label
        self.seen = self.integers(np.full(board.stacks, -1))

        self.option = self.integers(np.zeros(board.size * self.width))  # each position's possible kinds
        self.options = self.integers(np.zeros(board.size))
        self.first_option = self.integers(np.zeros(board.size * self.forms))  # by label
        self.end_option = self.integers(np.zeros(board.size * self.forms))

        self.open = self.flags(np.zeros(board.size * self.width))  # the options, less those closed on trial
        self.trail = self.integers(np.zeros(board.size * self.width))
        self.closed = 0
        self.imposed = self.flags(np.zeros(self.width))

    def refresh(self) -> None:
        """Catch up with the board's possible values."""
        board = self.board
        for stack in range(board.stacks):
            if self.seen[stack] != board.revision[stack]:
                self.seen[stack] = board.revision[stack]
                for position in range(stack * board.span, (stack + 1) * board.span):
                    self._list_options(position)
                self._keep_live_edges(stack)

    def _list_options(self, position: int) -> None:
        board, first = self.board, position * self.width
        for kind in range(self.width):
            self.open[first + kind] = 0
        for label in range(position * self.forms, (position + 1) * self.forms):
            self.first_option[label] = self.end_option[label] = 0
        count = 0
        for value in range(board.width):
            kind = self.kind_of[value]
            if board.possible[position * board.width + value] and not self.open[first + kind]:
                self.open[first + kind] = 1
                self.option[first + count] = kind
                label = position * self.forms + self.form[kind]
                if not self.end_option[label]:  # the kinds of a form are adjacent
                    self.first_option[label] = first + count
                count += 1
                self.end_option[label] = first + count
        self.options[position] = count

    def is_clear(self, position: int) -> bool:
        """Whether the positions that overlap this one may be empty. Edges leave those out."""
        cell, nothing = position - position % 3, self.kinds
        if position % 3 < 2:
            return bool(self.open[(cell + 2) * self.width + nothing])
        return bool(self.open[cell * self.width + nothing] & self.open[(cell + 1) * self.width + nothing])

    def _keep_live_edges(self, stack: int) -> None:
        """A node from which one can only pass on is left out too."""
        board, first, end = self.board, self.first_edge[stack], self.first_edge[stack + 1]
        for position in range(stack * board.span, (stack + 1) * board.span):
            clear = self.is_clear(position)
            for label in range(position * self.forms, (position + 1) * self.forms):
                self.live[label] = clear and self.end_option[label] > 0
        root, sink = self.root[stack], self.root[stack + 1] - 1
        for node in range(root, sink + 1):
            self.shortcut[node], self.reached[node] = -1, 0
        self.shortcut[sink] = sink
        for index in range(end - 4, first - 4, -4):
            source, label = self.every_edge[index], self.every_edge[index + 2]
            target = self.shortcut[self.every_edge[index + 1]]
            if target >= 0 and self.live[label]:
                only_passes = label == self.passing and self.shortcut[source] < 0 and source != root
                self.shortcut[source] = target if only_passes else source
        self.reached[root] = 1
        kept = first
        for index in range(first, end, 4):
            source, label = self.every_edge[index], self.every_edge[index + 2]
            target = self.shortcut[self.every_edge[index + 1]]
            if self.reached[source] and target >= 0 and self.live[label]:
                self.reached[target] = 1
                if kept == first or self.edge[kept - 4] != source:
                    self.leaving[source] = kept
                self.edge[kept], self.edge[kept + 1], self.edge[kept + 2] = source, target, label
                self.edge[kept + 3] = self.every_edge[index + 3]
                kept += 4
        self.end_edge[stack] = kept
        board.work += end - first

    def impose(self, pair: int) -> None:
        """Until `reopen`, the pair's position takes only the open pairs of its shape. -1 imposes nothing."""
        board = self.board
        self.refresh()
        if pair < 0:
            return
        position, shape = pair // board.width, board.shape[pair % board.width]
        for kind in range(self.width):
            self.imposed[kind] = 0
        for value in range(board.empty + 1):
            if board.shape[value] == shape and board.is_open(position * board.width + value):
                self.imposed[self.kind_of[value]] = 1
        for kind in range(self.width):
            if not self.imposed[kind]:
                self.close(position, kind)

    def refute_imposed(self, pair: int) -> None:
        for kind in range(self.width):
            if self.imposed[kind]:
                self.refute(pair // self.board.width, kind)

    def close(self, position: int, kind: int) -> None:
        if self.open[position * self.width + kind]:
            self.open[position * self.width + kind] = 0
            self.trail[self.closed] = position * self.width + kind
            self.closed += 1

    def reopen(self, mark: int) -> None:
        while self.closed > mark:
            self.closed -= 1
            self.open[self.trail[self.closed]] = 1

    def set_open(self, first: int, end: int, is_open: bool) -> None:
        """For a stretch of the trail, which stays as it is."""
        for index in range(first, end):
            self.open[self.trail[index]] = is_open

    def refute(self, position: int, kind: int) -> None:
        for value in range(self.board.width):
            if self.kind_of[value] == kind:
                self.board.refute(position, value)
