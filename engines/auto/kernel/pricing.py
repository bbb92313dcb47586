# cython: infer_types=True, annotation_typing=False, boundscheck=False, wraparound=False
# cython: cdivision=True, initializedcheck=False, auto_pickle=False
"""Counting arguments, as prices.

Give each kind of container a price, and each weight limit a toll. Every plan earns the price of all the
cargo and pays at most each limit's toll. So if the best-earning ways to fill each stack, found as longest
paths in its diagram, together fall short of that, no plan exists; and a pair is refuted if they fall short
once it is imposed. Any prices are sound; `simplex` finds good ones.
"""

from collections.abc import Sequence

import numpy as np

from engines.auto.diagram import Diagrams
from engines.auto.kernel.arrays import Array, flags, integers, reals
from engines.auto.kernel.board import Board
from engines.space import ContainerClass

NO_PATH = -1e30
MAX_QUOTAS = 30
MARGIN = 1e-6  # prices and tolls are at most 1, so rounding errors stay far below this


class Pricing:
    """Kinds are shapes or classes; kind number `kinds` is "nothing". A label is a position and a form."""

    def __init__(
        self, board: Board, diagrams: Diagrams, kinds: Sequence[ContainerClass], kind_of: Sequence[int]
    ) -> None:
        self.board = board
        self.kinds = len(kinds)
        self.width = len(kinds) + 1
        self.forms = diagrams.form_of[board.empty] + 1
        self.kind_of = integers([*kind_of, *[len(kinds)] * (board.width - board.empty)])
        forms = dict(zip([*kind_of, len(kinds)], diagrams.form_of, strict=True))
        self.form = integers([forms[kind] for kind in range(self.width)])
        self.weight = reals([*(kind.weight for kind in kinds), 0])
        self.count = integers([*(len(kind.members) for kind in kinds), 0])
        self.weighs = any(kind.weight for kind in kinds)
        self.scale = reals(1 / np.maximum(np.asarray(board.room), 1e6))
        self.price = reals(np.zeros(self.width))
        self.toll = reals(np.zeros(len(board.room)))

        first_node = np.cumsum([0, *(edges[:, 0].max(initial=0) + 1 for edges in diagrams.edges)])
        edges = np.concatenate(
            [np.zeros((0, 4), dtype=np.int64)]
            + [e + np.array([first_node[s], first_node[s], s * board.span, 0]) for s, e in enumerate(diagrams.edges)]
        )
        self.sink = integers(first_node)
        self.first_edge = integers(np.cumsum([0, *map(len, diagrams.edges)]))
        self.every_edge = integers(np.column_stack([edges[:, :2], edges[:, 2] * self.forms + edges[:, 3]]))
        self.edge = integers(np.zeros(3 * len(edges)))  # (source, target, label) of those still possible
        self.end_edge = integers(np.zeros(board.stacks))
        self.option = integers(np.zeros(board.size * self.width))
        self.options = integers(np.zeros(board.size))
        self.open = flags(np.zeros(board.size * self.width))
        self.first_option = integers(np.zeros(board.size * self.forms))  # by label
        self.end_option = integers(np.zeros(board.size * self.forms))
        self.trail = integers(np.zeros(board.size * self.width))
        self.closed = 0
        self.imposed = flags(np.zeros(self.width))
        self.quotas = 0
        self.quota_sign = integers(np.zeros(MAX_QUOTAS))
        self.quota_bound = integers(np.zeros(MAX_QUOTAS))
        self.quota_toll = reals(np.zeros(MAX_QUOTAS))
        self.position_quotas = integers(np.zeros(board.size))  # a bit for each quota that counts it
        self.kind_quotas = integers(np.zeros(self.width))
        self.seen = integers(np.full(board.stacks, -1))

        self.gain = reals(np.zeros(board.size * self.forms))
        self.pick = integers(np.zeros(board.size * self.forms))
        self.through = reals(np.zeros(board.size * self.forms))
        self.onward = reals(np.zeros(first_node[board.stacks]))
        self.inward = reals(np.zeros(first_node[board.stacks]))
        self.best_edge = integers(np.zeros(first_node[board.stacks]))
        self.earning = reals(np.zeros(board.stacks))
        self.path = integers(np.zeros(board.span))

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
            self.gain[label] = NO_PATH
        count = 0
        for value in range(board.width):
            kind = self.kind_of[value]
            if board.possible[position * board.width + value] and not self.open[first + kind]:
                self.open[first + kind] = 1
                self.option[first + count] = kind
                label = position * self.forms + self.form[kind]
                if self.gain[label]:  # the kinds of a form are adjacent
                    self.gain[label], self.first_option[label] = 0, first + count
                count += 1
                self.end_option[label] = first + count
        self.options[position] = count

    def _keep_live_edges(self, stack: int) -> None:
        first, end = self.first_edge[stack], self.first_edge[stack + 1]
        for node in range(self.sink[stack], self.sink[stack + 1]):
            self.onward[node] = self.inward[node] = NO_PATH
        self.onward[self.sink[stack]] = 0
        for index in range(3 * end - 3, 3 * first - 3, -3):
            if self.gain[self.every_edge[index + 2]] == 0 and self.onward[self.every_edge[index + 1]] == 0:
                self.onward[self.every_edge[index]] = 0
        kept = 3 * first
        if end > first:
            self.inward[self.every_edge[3 * first]] = 0
        for index in range(3 * first, 3 * end, 3):
            source, target, label = self.every_edge[index], self.every_edge[index + 1], self.every_edge[index + 2]
            if self.inward[source] == 0 and self.gain[label] == 0 and self.onward[target] == 0:
                self.inward[target] = 0
                self.edge[kept], self.edge[kept + 1], self.edge[kept + 2] = source, target, label
                kept += 3
        self.end_edge[stack] = kept // 3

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

    def carried(self, load: int, path: Array, start: int) -> float:
        total = 0.0
        for offset in range(self.board.span):
            total += self.board.share[3 * load + offset % 3] * self.weight[path[start + offset]]
        return total

    def quota_use(self, quota: int, stack: int, path: Array, start: int) -> int:
        count = 0
        for offset in range(self.board.span):
            quotas = self.position_quotas[stack * self.board.span + offset] & self.kind_quotas[path[start + offset]]
            count += quotas >> quota & 1
        return int(count * self.quota_sign[quota])

    def gain_of(self, position: int, kind: int, rate: float) -> float:
        if not self.open[position * self.width + kind]:
            return NO_PATH
        gain = self.price[kind] - rate * self.weight[kind]
        quotas, quota = self.position_quotas[position] & self.kind_quotas[kind], 0
        while quotas >> quota:
            gain -= (quotas >> quota & 1) * self.quota_sign[quota] * self.quota_toll[quota]
            quota += 1
        return gain

    def toll_per_gram(self, stack: int, part: int) -> float:
        board = self.board
        rate = 0.0
        for load in range(board.first_load[stack], board.first_load[stack + 1]):
            rate += self.toll[load] * self.scale[load] * board.share[3 * load + part]
        return rate

    def best_earning(self, stack: int) -> float:
        """The most that one filling of a stack earns; hugely negative if it has none."""
        board = self.board
        if board.bottom[stack] == board.top[stack]:
            return 0.0
        if self.end_edge[stack] == self.first_edge[stack]:
            return NO_PATH
        for part in range(3):
            rate = self.toll_per_gram(stack, part)
            for tier in range(board.bottom[stack], board.top[stack]):
                self._price_labels(stack * board.span + 3 * tier + part, rate)
        board.work += 100 + 3 * (self.end_edge[stack] - self.first_edge[stack])
        source, best = -1, 0.0
        for index in range(3 * self.end_edge[stack] - 3, 3 * self.first_edge[stack] - 3, -3):
            earning = self.gain[self.edge[index + 2]] + self.onward[self.edge[index + 1]]
            if self.edge[index] != source or earning > best:
                source, best = self.edge[index], earning
                self.onward[source] = best
                self.best_edge[source] = index
        return best

    def _price_labels(self, position: int, rate: float) -> None:
        first, labels = position * self.width, position * self.forms
        last = -1
        for index in range(first, first + self.options[position]):  # the kinds of a form are adjacent
            kind = self.option[index]
            label = labels + self.form[kind]
            gain = self.gain_of(position, kind, rate)
            if label != last or gain > self.gain[label]:
                self.gain[label], self.pick[label] = gain, kind
                last = label
        self.board.work += 3 * self.options[position]

    def trace(self, stack: int) -> None:
        """Put the kinds of the filling that `best_earning` just found into `path`."""
        for offset in range(self.board.span):
            self.path[offset] = self.kinds
        if self.end_edge[stack] == self.first_edge[stack]:
            return
        node = self.edge[3 * self.first_edge[stack]]
        while node != self.sink[stack]:
            index = self.best_edge[node]
            label = self.edge[index + 2]
            self.path[label // self.forms - stack * self.board.span] = self.pick[label]
            node = self.edge[index + 1]

    def due(self) -> float:
        """The least that any plan earns."""
        board = self.board
        total = 0.0
        for kind in range(self.kinds):
            total += self.price[kind] * self.count[kind]
        for load in range(board.first_load[board.stacks]):
            total -= self.toll[load] * self.scale[load] * board.room[load]
        for quota in range(self.quotas):
            total -= self.quota_toll[quota] * self.quota_bound[quota]
        return total

    def sift(self) -> int:
        """Refute on the board all that the prices refute. Returns how many, or -1 if no plan exists."""
        self.refresh()
        surplus = -self.due()
        for stack in range(self.board.stacks):
            self.earning[stack] = self.best_earning(stack)
            surplus += self.earning[stack]
        if surplus < -MARGIN:
            return -1
        refuted = 0
        for stack in range(self.board.stacks):
            refuted += self._sift_stack(stack, self.earning[stack] - surplus - MARGIN)
        return refuted

    def _sift_stack(self, stack: int, needed: float) -> int:
        board = self.board
        low, high = stack * board.span + 3 * board.bottom[stack], stack * board.span + 3 * board.top[stack]
        if low == high:
            return 0
        for label in range(low * self.forms, high * self.forms):
            self.through[label] = NO_PATH
        first, end = 3 * self.first_edge[stack], 3 * self.end_edge[stack]
        for index in range(first, end, 3):
            self.inward[self.edge[index + 1]] = NO_PATH
        self.inward[self.edge[first]] = 0
        for index in range(first, end, 3):
            before, target, label = self.inward[self.edge[index]], self.edge[index + 1], self.edge[index + 2]
            self.inward[target] = max(self.inward[target], before + self.gain[label])
            self.through[label] = max(self.through[label], before + self.onward[target])
        refuted = 0
        for position in range(low, high):
            rate = self.toll_per_gram(stack, position % 3)
            for index in range(position * self.width, position * self.width + self.options[position]):
                kind = self.option[index]
                earning = self.through[position * self.forms + self.form[kind]] + self.price[kind]
                if earning - rate * self.weight[kind] < needed:
                    self.refute(position, kind)
                    refuted += 1
        return refuted

    def refute(self, position: int, kind: int) -> None:
        for value in range(self.board.width):
            if self.kind_of[value] == kind:
                self.board.refute(position, value)
