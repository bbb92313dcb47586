# cython: infer_types=True, annotation_typing=False, cdivision=True, auto_pickle=False, binding=False
"""The best-earning filling of a stack within a weight limit, which a toll only keeps on average.

Each node of the diagram gets a front: the ways on from it that no lighter way out-earns.
"""

import numpy as np

from engines.auto.kernel.arrays import ArrayOwner
from engines.auto.kernel.board import Board
from engines.auto.kernel.pricing import Pricing

FRONT = 64
FAR = 1e30


class Fronts(ArrayOwner):
    def __init__(self, board: Board, pricing: Pricing) -> None:
        self.board = board
        self.pricing = pricing
        nodes = 1
        for stack in range(board.stacks):
            nodes = max(nodes, self.pricing.root[stack + 1] - self.pricing.root[stack])
        self.lightest = self.reals(np.zeros(nodes))  # of the ways from the root to a node
        self.heaviest = self.reals(np.zeros(nodes))
        self.richest = self.reals(np.zeros(nodes))
        self.first = self.integers(np.zeros(nodes))
        self.end = self.integers(np.zeros(nodes))
        # The ways, front after front, each lightest first. Merges write behind the last front.
        ways = (nodes + 4) * FRONT
        self.weight = self.reals(np.zeros(ways))
        self.earning = self.reals(np.zeros(ways))
        self.step = self.integers(np.zeros(ways))  # 2 * (position * width + kind) + whether it is excused
        self.rest = self.integers(np.zeros(ways))

    def _exceeded(self, stack: int) -> int:
        """The weight limit that `pricing.path` exceeds most; or -1."""
        board = self.board
        worst, excess = -1, 0.0
        for load in range(board.first_load[stack], board.first_load[stack + 1]):
            if board.is_weight[load]:
                over = (self.pricing.carried(load) - board.room[load]) * self.pricing.scale[load]
                if over > excess:
                    worst, excess = load, over
        return worst

    def best_earning(self, stack: int, floor: float) -> float:
        """An upper bound on what a filling earns. If that is above `floor`, `pricing.path` is the filling."""
        pricing = self.pricing
        earning = pricing.best_earning(stack)
        if earning <= floor:
            return earning
        pricing.trace(stack, False)
        load = self._exceeded(stack)
        if load < 0:
            return earning
        self._measure_inward(stack, load)
        root = self._build_fronts(stack, load, floor)
        if self.first[root] == self.end[root]:
            return floor
        way = self.end[root] - 1
        most: float = self.earning[way]
        pricing.path_excused = 0
        for offset in range(self.board.span):
            pricing.path[offset] = pricing.kinds
        while way:
            if self.step[way] >= 0:
                step = self.step[way] // 2
                pricing.path[step // pricing.width % self.board.span] = step % pricing.width
                pricing.path_excused += self.step[way] % 2
            way = self.rest[way]
        return most

    def _measure_inward(self, stack: int, load: int) -> None:
        pricing, base = self.pricing, self.pricing.root[stack]
        first, end = pricing.first_edge[stack], pricing.end_edge[stack]
        for index in range(first, end, 4):
            node = pricing.edge[index + 1] - base
            self.lightest[node], self.heaviest[node], self.richest[node] = FAR, 0.0, -FAR
        node = pricing.edge[first] - base
        self.lightest[node] = self.heaviest[node] = self.richest[node] = 0.0
        for index in range(first, end, 4):
            source, node, label = (
                pricing.edge[index] - base,
                pricing.edge[index + 1] - base,
                pricing.edge[index + 2],
            )
            position = label // pricing.forms
            share = self.board.share[3 * load + position % 3]
            self.richest[node] = max(self.richest[node], self.richest[source] + pricing.gain[label])
            if label == pricing.passing:
                self.lightest[node] = min(self.lightest[node], self.lightest[source])
                self.heaviest[node] = max(self.heaviest[node], self.heaviest[source])
                continue
            for option in range(pricing.first_option[label], pricing.end_option[label]):
                weight = share * pricing.weight[pricing.option[option]]
                self.lightest[node] = min(self.lightest[node], self.lightest[source] + weight)
                self.heaviest[node] = max(self.heaviest[node], self.heaviest[source] + weight)

    def _build_fronts(self, stack: int, load: int, floor: float) -> int:
        """From the sink back. Returns the root."""
        board, pricing, base = self.board, self.pricing, self.pricing.root[stack]
        self.weight[0] = self.earning[0] = 0.0
        node: int = pricing.root[stack + 1] - 1 - base
        self.first[node], self.end[node] = 0, 1
        for index in range(pricing.end_edge[stack] - 4, pricing.first_edge[stack] - 4, -4):
            source, target, label = (
                pricing.edge[index] - base,
                pricing.edge[index + 1] - base,
                pricing.edge[index + 2],
            )
            if source != node:
                self.first[source] = self.end[source] = self.end[node]
                node = source
            if self.first[target] == self.end[target] or pricing.gain[label] < -FAR / 2:
                continue
            if label == pricing.passing:
                self._merge(node, target, -1, 0, 0, board.room[load], floor)
                continue
            position = label // pricing.forms
            rate = pricing.toll_per_gram(stack, position % 3)
            last_weight, last_gain = FAR, -FAR
            for option in range(pricing.first_option[label], pricing.end_option[label]):
                kind = pricing.option[option]
                weight = board.share[3 * load + position % 3] * pricing.weight[kind]
                gain = (
                    pricing.gain_of(position, kind, rate) - pricing.allowance_toll * pricing.edge[index + 3]
                )
                if gain > last_gain or weight < last_weight:
                    last_weight, last_gain = weight, gain
                    step = 2 * (position * pricing.width + kind) + pricing.edge[index + 3]
                    self._merge(node, target, step, weight, gain, board.room[load], floor)
            board.work += 8 * (pricing.end_option[label] - pricing.first_option[label])
        return node

    def _merge(
        self, node: int, target: int, step: int, weight: float, gain: float, room: float, floor: float
    ) -> None:
        """Add to a node's front the ways that take one step and go on from `target`."""
        most, least = room - self.lightest[node], floor - self.richest[node]
        harmless = room - self.heaviest[node]  # ways as light as this fit whatever came before
        new, new_end = self.first[target], self.end[target]
        while new < new_end and self.earning[new] + gain <= least:
            new += 1
        while new < new_end and self.weight[new_end - 1] + weight > most:
            new_end -= 1
        if new == new_end:
            return
        old, old_end = self.first[node], self.end[node]
        out = old_end
        while old < old_end or new < new_end:
            if new == new_end or (old < old_end and self.weight[old] <= self.weight[new] + weight):
                way_weight, earning = self.weight[old], self.earning[old]
                way_step, rest = self.step[old], self.rest[old]
                old += 1
            else:
                way_weight, earning = max(harmless, self.weight[new] + weight), self.earning[new] + gain
                way_step, rest = step, new
                new += 1
            if out > old_end and earning <= self.earning[out - 1]:
                continue
            if out > old_end and way_weight <= self.weight[out - 1]:
                out -= 1
            self.weight[out], self.earning[out], self.step[out], self.rest[out] = (
                way_weight,
                earning,
                way_step,
                rest,
            )
            out += 1
        self.board.work += 20 + 8 * (out - old_end)
        self._store(node, old_end, out)

    def _store(self, node: int, first: int, end: int) -> None:
        """Make these ways the node's front. If too many, neighbours fuse into the lighter weight and the
        higher earning, which can only overstate what is possible."""
        gap = (self.weight[end - 1] - self.weight[first]) / (FRONT - 2) if end - first > FRONT else -1.0
        out = self.first[node] - 1
        for way in range(first, end):
            if way == first or self.weight[way] > self.weight[out] + gap:
                out += 1
                self.weight[out] = self.weight[way]
            self.earning[out], self.step[out], self.rest[out] = (
                self.earning[way],
                self.step[way],
                self.rest[way],
            )
        self.end[node] = out + 1
