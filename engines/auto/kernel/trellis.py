# cython: infer_types=True, annotation_typing=False, cdivision=True, auto_pickle=False, binding=False
"""For each stack, a graph of the ways to load it that takes no container twice.

An edge puts one container in one position, and leads from a state of the stack to another. A filling is a
path of edges in rising order. Within a turn that fixes the order of a column's containers, which loses no
plan: where a column's positions accept ever fewer of them, sorting keeps a plan valid. Elsewhere the column
is cut into stretches, and the turn comes once for each. Where the first turn may also be sorted across the
columns, it fills them level by level.
"""

import numpy as np
from numpy.typing import ArrayLike

from engines.auto.kernel.arrays import ArrayOwner
from engines.auto.kernel.board import Board
from engines.auto.loading import Loading
from engines.auto.tuning import Tuning

LOCKED, GAP = -1, -2  # as in `stack_states`
FAR = 1e30


class Trellis(ArrayOwner):
    """A position with one possible class is pinned: it is filled once it is reached, without an edge."""

    def __init__(self, board: Board, loading: Loading) -> None:
        self.board = board
        self.step = self.integers(np.concatenate(loading.steps))
        self.first_step = self.integers(4 * np.cumsum([0, *map(len, loading.steps)]))
        self.first_state = self.integers(np.cumsum([0, *map(len, loading.finished)]))
        self.finished = self.flags(np.concatenate(loading.finished))
        self.size, self.turn = self.integers(loading.sizes), self.integers(loading.turns)
        self.accepts = self.flags(board.layout.allowed)
        self.states = self.first_state[self.board.stacks]

        self.cargo = np.zeros(len(board.layout.space.class_of), dtype=np.intc)
        self.item, self.items = self.integers(self.cargo), 0  # the class of each container, as they come
        self.settled = np.zeros(board.size, dtype=np.bool_)  # positions whose container is no item
        self.is_settled = self.flags(self.settled)
        self.seen, self.built = self.integers(np.zeros(board.stacks)), self.flags(np.zeros(board.stacks))
        self.builds = self.integers(np.zeros(board.stacks))

        self.pin = self.integers(np.zeros(board.size))
        self.room = self.reals(np.zeros(board.loads))  # beside the pinned containers
        self.binds = self.flags(np.zeros(board.loads))  # whether it is a weight limit that some path exceeds
        self.tightest = self.integers(np.zeros(board.stacks))  # a weight limit, or -1
        self.start, self.is_end = self.integers(np.zeros(board.stacks)), self.flags(np.zeros(self.states))
        self.capacity = Tuning.trellis_edges  # a stack's edges are numbered from its number times this
        edges = np.zeros((4, board.stacks * self.capacity), dtype=np.intc)
        self.source, self.target = self.integers(edges[0]), self.integers(edges[1])
        self.loaded, self.position = self.integers(edges[2]), self.integers(edges[3])  # the first is an item
        self.end_edge = self.integers(np.zeros(board.stacks))

        # While a stack is built
        self.usable, self.stretch = self.flags(np.zeros(board.span)), self.integers(np.zeros(board.span))
        self.lowest, self.highest = self.integers(np.zeros(board.span)), self.integers(np.zeros(board.span))
        self.jump = self.integers(np.zeros(self.states))
        self.reached = self.integers(np.zeros(self.states))  # the lowest offset that may come next, or `span`
        self.rising = False  # whether this turn fills the two columns in the order of their offsets
        self.move, self.moves = self.integers(np.zeros(max(map(len, loading.steps)))), 0
        self.left, self.absent = self.integers(np.zeros(board.width)), self.flags(np.zeros(len(self.cargo)))
        self.least, self.most = self.reals(np.zeros(self.states)), self.reals(np.zeros(self.states))
        self.before = self.reals(np.zeros(self.capacity))

    def arrange(self, order: ArrayLike, settled: ArrayLike) -> None:
        """Call when the choices have changed, with the containers that no pinned position has."""
        self.items = np.size(order)
        self.cargo[: self.items], self.settled[:] = order, settled
        for stack in range(self.board.stacks):
            self.seen[stack] = -1

    def refresh(self) -> bool:
        """Catch up with the board's possible values. False if some stack has no graph."""
        board = self.board
        for stack in range(board.stacks):
            if self.seen[stack] != board.revision[stack]:
                self.seen[stack] = board.revision[stack]
                self.builds[stack] += 1
                self._find_pins(stack)
                self.built[stack] = self._find_moves(stack) and self._list_edges(stack)
                if self.built[stack]:
                    self._prune(stack)
            if not self.built[stack]:
                return False
        return True

    def _mark_absent(self, stack: int) -> None:
        """The items that a stack has pinned since `arrange`; of a class, always the last."""
        for value in range(self.board.empty):
            self.left[value] = 0
        for position in range(stack * self.board.span, (stack + 1) * self.board.span):
            if self.pin[position] >= 0 and not self.is_settled[position]:
                self.left[self.pin[position]] += 1
        for item in range(self.items - 1, -1, -1):
            self.absent[item] = self.left[self.item[item]] > 0
            self.left[self.item[item]] -= 1

    def weight_of(self, edge: int, load: int) -> float:
        share = self.board.share[3 * load + self.position[edge] % 3]
        return float(share * self.board.weight[self.item[self.loaded[edge]]])

    def _find_pins(self, stack: int) -> None:
        board, first = self.board, stack * self.board.span
        for load in range(board.first_load[stack], board.first_load[stack + 1]):
            self.room[load] = board.room[load]
        for offset in range(board.span):
            self.lowest[offset], self.highest[offset] = 0, 2 * board.width
        for offset in range(board.span):
            position, values, only = first + offset, 0, 0
            for value in range(board.empty):
                if board.possible[position * board.width + value]:
                    values, only = values + 1, value
            self.usable[offset] = values > 0
            self.pin[position] = only if values == 1 and not self._may_be_empty(position) else -1
            if self.pin[position] < 0:
                continue
            for load in range(board.first_load[stack], board.first_load[stack + 1]):
                amount = board.weight[only] if board.is_weight[load] else board.height[only]
                self.room[load] -= board.share[3 * load + offset % 3] * amount
            for other in range(board.span):
                if other % 3 + offset % 3 != 1 and other < offset:
                    self.lowest[other] = max(self.lowest[other], self.turn[only])
                elif other % 3 + offset % 3 != 1:
                    self.highest[other] = min(self.highest[other], self.turn[only])
        self._mark_absent(stack)
        board.work += board.span * board.width

    def _may_be_empty(self, position: int) -> bool:
        return bool(self.board.possible[position * self.board.width + self.board.empty])

    def _find_moves(self, stack: int) -> bool:
        """The steps that take an item, last first. False if one could follow a gap, which paths cannot."""
        board, first, complete = self.board, stack * self.board.span, True
        for state in range(self.first_state[stack], self.first_state[stack + 1]):
            self.jump[state], self.is_end[state] = state, self.finished[state]
        self.moves = 0
        for index in range(self.first_step[stack + 1] - 4, self.first_step[stack] - 4, -4):
            source, target, offset, step = (
                self.step[index],
                self.step[index + 1],
                self.step[index + 2],
                self.step[index + 3],
            )
            cell, pin = first + offset - offset % 3, self.pin[first + offset]
            if step >= 0 and pin < 0:
                clear = self._may_be_empty(cell + 2)
                if offset % 3 == 2:
                    clear = self._may_be_empty(cell) and self._may_be_empty(cell + 1)
                self.move[self.moves] = index
                self.moves += clear & self.usable[offset]
            elif step == LOCKED or (step >= 0 and step == self.size[stack * board.empty + pin]):
                self.jump[source] = self.jump[target]
                self.is_end[source] |= self.is_end[target]
            elif step < 0 and self._may_be_empty(first + offset) and self._may_be_empty(cell + 2):
                self.is_end[source] |= self.is_end[target]
                if step == GAP and (self.usable[offset] or self.usable[cell + 2 - first]):
                    complete = False
                elif step == GAP:
                    self.jump[source] = self.jump[target]
        self.start[stack] = self.jump[self.first_state[stack]]
        board.work += 3 * (self.first_step[stack + 1] - self.first_step[stack])
        return complete

    def _list_edges(self, stack: int) -> bool:
        """Those that the empty stack can reach. False if they are too many."""
        board, edge, first = self.board, stack * self.capacity, 0
        for state in range(self.first_state[stack], self.first_state[stack + 1]):
            self.reached[state] = 0 if state == self.start[stack] else board.span
        while first < self.items:
            end = first + 1
            while end < self.items and self.turn[self.item[end]] == self.turn[self.item[first]]:
                end += 1
            stretches = self._cut_stretches(stack, first, end)
            self.rising = first == 0 and self._may_cross(stack, end)
            for stretch in range(stretches):
                for item in range(first, end):
                    if edge + self.moves > (stack + 1) * self.capacity:
                        return False
                    if not self.absent[item]:
                        edge = self._add_edges(stack, item, stretch, edge)
            for state in range(self.first_state[stack], self.first_state[stack + 1] if self.rising else 0):
                self.reached[state] = 0 if self.reached[state] < board.span else board.span
            first = end
        board.work += 8 * (edge - stack * self.capacity)
        self.end_edge[stack] = edge
        return True

    def _add_edges(self, stack: int, item: int, stretch: int, edge: int) -> int:
        board, value = self.board, self.item[item]
        size = self.size[stack * board.empty + value]
        for move in range(self.moves):
            index = self.move[move]
            source, offset = self.step[index], self.step[index + 2]
            if (
                self.reached[source] <= offset
                and self.stretch[offset] == stretch
                and self.step[index + 3] == size
            ):
                position = stack * board.span + offset
                self.source[edge], self.target[edge] = source, self.jump[self.step[index + 1]]
                self.loaded[edge], self.position[edge] = item, position
                if board.possible[position * board.width + value]:
                    self.reached[self.target[edge]] = min(
                        self.reached[self.target[edge]], offset * self.rising
                    )
                    edge += 1
        board.work += 2 * self.moves
        return edge

    def _cut_stretches(self, stack: int, first: int, end: int) -> int:
        """Number the positions that these items may take, the others -1. Returns how many stretches."""
        board, turn, stretches = self.board, self.turn[self.item[first]], 0
        for part in range(3):
            stretch, fussiest = -1, end + 1
            for offset in range(part, board.span, 3):
                row, self.stretch[offset] = (stack * board.span + offset) * board.width, -1
                refused, possible, nested = first, False, True
                if not (self.usable[offset] and self.lowest[offset] <= turn <= self.highest[offset]):
                    continue
                for item in range(first, end):
                    possible |= board.possible[row + self.item[item]] > 0
                    if not self.accepts[row + self.item[item]]:
                        refused, nested = item + 1, nested and refused == item
                if possible and self.pin[stack * board.span + offset] < 0:
                    stretch += stretch < 0 or refused < fussiest or not nested
                    self.stretch[offset], fussiest = stretch, refused if nested else end + 1
            stretches = max(stretches, stretch + 1)
        board.work += board.span * (4 + end - first)
        return stretches

    def _may_cross(self, stack: int, end: int) -> bool:
        """Whether these first items may change places between the columns too."""
        board = self.board
        for load in range(board.first_load[stack], board.first_load[stack + 1]):
            if board.is_weight[load] and board.share[3 * load] != board.share[3 * load + 1]:
                return False
        for item in range(end):
            for offset in range(board.span):
                accepted = self.accepts[(stack * board.span + offset) * board.width + self.item[item]]
                if self.stretch[offset] >= 0 and not accepted:
                    return False
            if board.height[self.item[item]] != board.height[self.item[0]]:
                return False
        return True

    def _prune(self, stack: int) -> None:
        """Keep the edges of paths that come to an end, and that each weight limit could carry."""
        board, fullest = self.board, 1.0
        self.tightest[stack] = -1
        self._keep_light_edges(stack, -1)
        for load in range(board.first_load[stack], board.first_load[stack + 1]):
            if board.is_weight[load]:
                fullness = self._keep_light_edges(stack, load) / max(self.room[load], 0.5)
                self.binds[load] = fullness > 1
                if fullness > fullest:
                    self.tightest[stack], fullest = load, fullness

    def _keep_light_edges(self, stack: int, load: int) -> float:
        """Returns the most that any path weighs. Nothing has weight for a `load` of -1."""
        first, end, least, most = stack * self.capacity, self.end_edge[stack], self.least, self.most
        room, heaviest = self.room[load] if load >= 0 else 0.0, 0.0
        for state in range(self.first_state[stack], self.first_state[stack + 1]):
            least[state], most[state] = 0.0 if state == self.start[stack] else FAR, 0.0
        for edge in range(first, end if load >= 0 else first):
            source, target, weight = self.source[edge], self.target[edge], self.weight_of(edge, load)
            self.before[edge - first] = least[source]
            least[target] = min(least[target], least[source] + weight)
            most[target] = max(most[target], most[source] + weight)
            heaviest = max(heaviest, most[target])
        for state in range(self.first_state[stack], self.first_state[stack + 1]):
            least[state] = 0.0 if self.is_end[state] else FAR
        for edge in range(end - 1, first - 1, -1):
            onward = least[self.target[edge]] + (self.weight_of(edge, load) if load >= 0 else 0.0)
            if onward + (self.before[edge - first] if load >= 0 else 0.0) > room:
                self.position[edge] = -1
            else:
                least[self.source[edge]] = min(least[self.source[edge]], onward)
        kept = first
        for edge in range(first, end):
            self.source[kept], self.target[kept] = self.source[edge], self.target[edge]
            self.loaded[kept], self.position[kept] = self.loaded[edge], self.position[edge]
            kept += self.position[edge] >= 0
        self.end_edge[stack] = kept
        self.board.work += (16 if load >= 0 else 6) * (end - first)
        return heaviest
