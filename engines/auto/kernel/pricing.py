# cython: infer_types=True, annotation_typing=False, cdivision=True, auto_pickle=False, binding=False
"""Counting arguments, as prices.

Give each kind of container a price, and each weight limit a toll. Every plan earns the price of all the
cargo and pays at most each limit's toll. So if the best-earning ways to fill each stack, found as longest
paths in its diagram, together fall short of that, no plan exists; and a pair is refuted if they fall short
once it is imposed. Any prices are sound; `simplex` finds good ones.
"""

from collections.abc import Sequence

import numpy as np

from engines.auto.diagram import Diagrams
from engines.auto.kernel.arrays import Array
from engines.auto.kernel.board import Board
from engines.auto.kernel.paths import Paths
from engines.rules.space import ContainerClass

NO_PATH = -1e30
USED_UP = 1e6  # more than any two gains differ by
MAX_QUOTAS = 30
MARGIN = 1e-6  # prices and tolls are at most 1, so rounding errors stay far below this


class Pricing(Paths):
    def __init__(
        self, board: Board, diagrams: Diagrams, kinds: Sequence[ContainerClass], kind_of: Sequence[int]
    ) -> None:
        super().__init__(board, diagrams, len(kinds), kind_of)
        self.weights = np.array([kind.weight for kind in kinds] + [0])
        self.weight = self.reals(self.weights)
        self.count = self.integers([len(kind.members) for kind in kinds] + [0])
        self.weighs = bool(self.weights.any())
        self.scale = self.reals(1 / np.maximum([load.room for load in board.layout.space.loads], 1e6))
        self.prices, self.tolls = np.zeros(self.width), np.zeros(board.loads)
        self.price, self.toll = self.reals(self.prices), self.reals(self.tolls)
        self.allowance_toll = 0.0

        self.quotas, self.max_quotas = 0, MAX_QUOTAS  # limits on counts, imposed while branching
        self.quota_sign = self.integers(np.zeros(MAX_QUOTAS))
        self.quota_bound = self.integers(np.zeros(MAX_QUOTAS))
        self.quota_toll = self.reals(np.zeros(MAX_QUOTAS))
        self.position_quotas = self.integers(np.zeros(board.size))  # a bit for each quota that counts it
        self.kind_quotas = self.integers(np.zeros(self.width))

        self.gain = self.reals(np.zeros(self.passing + 1))  # of a label's best kind
        self.penalty = self.reals([0, NO_PATH])
        self.through = self.reals(np.zeros(self.passing + 1))  # best path, less the label's gain
        self.onward = self.reals(np.zeros(self.root[self.board.stacks]))
        self.inward = self.reals(np.zeros(self.root[self.board.stacks]))
        self.earning = self.reals(np.zeros(board.stacks))
        self.spared, self.any_spared = self.flags(np.zeros(board.size * self.width)), False
        self.path = self.integers(np.zeros(board.span))
        self.path_excused = 0
        self.left, self.loss = self.integers(np.zeros(self.width)), 0.0  # while a path is traced

    def carried(self, load: int) -> float:
        """How much of a weight limit `path` uses."""
        total = 0.0
        for offset in range(self.board.span):
            total += self.board.share[3 * load + offset % 3] * self.weight[self.path[offset]]
        return total

    def quota_use(self, quota: int, stack: int, path: Array, start: int) -> int:
        count = 0
        for offset in range(self.board.span):
            quotas = (
                self.position_quotas[stack * self.board.span + offset]
                & self.kind_quotas[path[start + offset]]
            )
            count += quotas >> quota & 1
        return int(count * self.quota_sign[quota])

    def gain_of(self, position: int, kind: int, rate: float) -> float:
        if not self.open[position * self.width + kind]:
            return NO_PATH
        gain: float = self.price[kind] - rate * self.weight[kind]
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
        board.work += 1500 + (self.end_edge[stack] - self.first_edge[stack]) * 3 // 4
        edge, gain, onward, toll = self.edge, self.gain, self.onward, self.allowance_toll
        source, best = -1, 0.0
        for index in range(self.end_edge[stack] - 4, self.first_edge[stack] - 4, -4):
            # Without a branch, which the processor could not foresee.
            earning = gain[edge[index + 2]] - toll * edge[index + 3] + onward[edge[index + 1]]
            best = max(earning, best + self.penalty[edge[index] != source])
            source = edge[index]
            onward[source] = best
        return best

    def _price_labels(self, position: int, rate: float) -> None:
        first, labels = position * self.width, position * self.forms
        last, best, barred = -1, 0.0, self.penalty[not self.is_clear(position)]
        for index in range(first, first + self.options[position]):  # the kinds of a form are adjacent
            kind = self.option[index]
            gain = self.price[kind] - rate * self.weight[kind] + self.penalty[1 - self.open[first + kind]]
            if self.position_quotas[position] & self.kind_quotas[kind]:
                gain = self.gain_of(position, kind, rate)
            best = max(gain + barred, best + self.penalty[self.form[kind] != last])
            last = self.form[kind]
            self.gain[labels + last] = best
        self.board.work += 4 * self.options[position]

    def trace(self, stack: int, spread: bool) -> float:
        """Put the kinds of the filling that `best_earning` just found into `path`. With `spread`, the next
        best class of a shape stands in for one that is used up. Returns what that loses."""
        for kind in range(self.width):
            self.left[kind] = self.count[kind] if spread and kind < self.kinds else self.board.span
        self.loss = 0.0
        for offset in range(self.board.span):
            self.path[offset] = self.kinds
        self.path_excused = 0
        if self.end_edge[stack] == self.first_edge[stack]:
            return 0.0
        node = self.root[stack]
        while node != self.root[stack + 1] - 1:
            index = self._best_edge(node, self.end_edge[stack])
            label = self.edge[index + 2]
            if label != self.passing:
                self.path[label // self.forms - stack * self.board.span] = self._best_kind(label)
            self.path_excused += self.edge[index + 3]
            node = self.edge[index + 1]
        return self.loss

    def _best_edge(self, node: int, end: int) -> int:
        chosen: int = self.leaving[node]
        index = chosen
        best = 0.0
        while index < end and self.edge[index] == node:
            earning = self.gain[self.edge[index + 2]] + self.onward[self.edge[index + 1]]
            earning -= self.allowance_toll * self.edge[index + 3]
            if index == chosen or earning >= best:
                chosen, best = index, earning
            index += 4
        return chosen

    def _best_kind(self, label: int) -> int:
        position = label // self.forms
        rate = self.toll_per_gram(position // self.board.span, position % 3)
        chosen, best = -1, 0.0
        for index in range(self.first_option[label], self.end_option[label]):
            kind = self.option[index]
            gain = self.gain_of(position, kind, rate) - USED_UP * (self.left[kind] <= 0)
            if chosen < 0 or gain > best:
                chosen, best = kind, gain
        self.loss += self.gain[label] - self.gain_of(position, chosen, rate)
        self.left[chosen] -= 1
        return chosen

    def due(self) -> float:
        """The least that any plan earns."""
        board = self.board
        total = -self.allowance_toll * board.allowance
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
        self.spare_nothing()
        self.spare_possible()
        return self.refute_unspared()

    def spare_nothing(self) -> None:
        for index in range(self.board.size * self.width):
            self.spared[index] = 0
        self.any_spared = False

    def spare_possible(self) -> None:
        """Mark the open options that the prices do not refute."""
        surplus = -self.due()
        for stack in range(self.board.stacks):
            self.earning[stack] = self.best_earning(stack)
            surplus += self.earning[stack]
        if surplus >= -MARGIN:
            self.any_spared = True
            for stack in range(self.board.stacks):
                self._spare_in(stack, self.earning[stack] - surplus - MARGIN)

    def refute_unspared(self) -> int:
        """Returns how many, or -1 if no plan exists."""
        board, refuted = self.board, 0
        if not self.any_spared:
            return -1
        for stack in range(board.stacks):
            for position in range(
                stack * board.span + 3 * board.bottom[stack], stack * board.span + 3 * board.top[stack]
            ):
                for index in range(position * self.width, position * self.width + self.options[position]):
                    if not self.spared[position * self.width + self.option[index]]:
                        self.refute(position, self.option[index])
                        refuted += 1
        return refuted

    def _credit_empties(self, forty: int, half: int) -> None:
        """A path through either position leaves the other empty."""
        by_forty = by_half = NO_PATH
        for form in range(self.forms):
            label = forty * self.forms + form
            if self.end_option[label] and form < self.forms - 1:
                by_forty = max(by_forty, self.through[label] + self.gain[label])
            label = half * self.forms + form
            if self.end_option[label]:
                by_half = max(by_half, self.through[label] + self.gain[label])
        no_forty, no_half = (forty + 1) * self.forms - 1, (half + 1) * self.forms - 1
        if self.board.vacant[forty] != self.board.empty:
            by_forty = self.through[no_forty]
        self.through[no_half] = max(self.through[no_half], by_forty)
        self.through[no_forty] = max(self.through[no_forty], by_half)

    def _spare_in(self, stack: int, needed: float) -> None:
        board = self.board
        low, high = stack * board.span + 3 * board.bottom[stack], stack * board.span + 3 * board.top[stack]
        if low == high:
            return
        for label in range(low * self.forms, high * self.forms):
            self.through[label] = NO_PATH
        first, end = self.first_edge[stack], self.end_edge[stack]
        for index in range(first, end, 4):
            self.inward[self.edge[index + 1]] = NO_PATH
        self.inward[self.edge[first]] = 0
        for index in range(first, end, 4):
            before, target, label = self.inward[self.edge[index]], self.edge[index + 1], self.edge[index + 2]
            before -= self.allowance_toll * self.edge[index + 3]
            self.inward[target] = max(self.inward[target], before + self.gain[label])
            self.through[label] = max(self.through[label], before + self.onward[target])
        for cell in range(low, high, 3):
            self._credit_empties(cell + 2, cell)
            self._credit_empties(cell + 2, cell + 1)
        for position in range(low, high):
            rate = self.toll_per_gram(stack, position % 3)
            for index in range(position * self.width, position * self.width + self.options[position]):
                kind = self.option[index]
                earning = self.through[position * self.forms + self.form[kind]] + self.gain_of(
                    position, kind, rate
                )
                self.spared[position * self.width + kind] |= earning >= needed
        board.work += end - first
