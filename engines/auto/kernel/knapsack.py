# cython: infer_types=True, annotation_typing=False, cdivision=True, auto_pickle=False, binding=False
"""The best-earning filling of one stack, with each container once and within the weight limits.

It searches the stack's trellis from the top down. For a bound, the tightest limit is replaced by a toll:
the best path to each edge is worked out under several tolls, and the least result counts.
"""

import numpy as np

from engines.auto.kernel.arrays import ArrayOwner
from engines.auto.kernel.board import Board
from engines.auto.kernel.trellis import Trellis
from engines.auto.tuning import Tuning

FAR = 1e30
NOWHERE, START = 0, 1  # the nodes before those of the edges
MEMORY = 2**13  # nodes met, by which a search skips the same cargo shared out otherwise between the columns


class Knapsack(ArrayOwner):
    """A node is the set of paths that end with an edge, or with an earlier edge to the same state."""

    def __init__(self, board: Board, trellis: Trellis) -> None:
        self.board, self.trellis = board, trellis
        self.prices = np.zeros(board.width)
        self.price = self.reals(self.prices)
        self.filling, self.found = self.integers(np.zeros(board.span)), False
        self.bonus = self.reals(np.zeros(board.span))  # what filling a position earns beside the price
        self.nodes, self.seen = self.trellis.capacity + 2, self.integers(np.full(board.stacks, -1))
        links = np.zeros((4, board.stacks * self.nodes), dtype=np.intc)
        self.without = self.integers(links[0])  # the node of the paths that end with an earlier edge
        self.under = self.integers(links[1])  # and that of the paths that lead to this one
        self.label = self.integers(links[2])  # 3 * its item + its part
        self.offset = self.integers(links[3])
        self.lightest = self.reals(np.zeros(board.stacks * self.nodes))
        self.last = self.integers(np.zeros(self.trellis.states))  # the node of all paths to a state

        self.lanes = len(Tuning.toll_spread)
        self.toll, self.tolls = self.reals(np.zeros(board.stacks)), self.reals(np.zeros(self.lanes))
        self.spread, self.toll_moved = self.reals(Tuning.toll_spread), False
        self.stride = np.bincount([0] + [load.stack for load in board.layout.space.loads]).max()
        self.limit = self.integers(np.zeros(self.stride))  # the weight limits that bind, the tightest first
        self.limits = 0
        labels = 3 * len(board.layout.space.class_of)
        self.gain = self.reals(np.zeros(self.lanes * labels))  # under each toll; the first is none
        self.weight = self.reals(np.zeros(self.stride * labels))  # for each limit
        self.earning = self.reals(np.zeros(self.lanes * self.nodes))  # of the best path, under each toll

        # The search: nodes put aside, each with its depth and bound, and the path down to the one in hand.
        capacity = self.nodes + self.trellis.states
        self.aside, self.aside_bound = self.integers(np.zeros(2 * capacity)), self.reals(np.zeros(capacity))
        self.waiting = self.stack = self.visit = 0
        self.path, self.earned = self.integers(np.zeros(board.span + 1)), self.reals(np.zeros(board.span + 1))
        self.room = self.reals(np.zeros((board.span + 1) * self.stride))
        # Nodes that it has met: the visit, the node, the earning and the rooms.
        self.met = self.reals(np.zeros(MEMORY * (3 + self.stride)))
        self.best = self.tolerance = 0.0
        self.refinements, self.content = Tuning.toll_refinements, Tuning.knapsack_content
        self.effort = self.amounts([Tuning.quick_knapsack, Tuning.thorough_knapsack])

    def best_earning(self, stack: int, floor: float, tolerance: float, thorough: bool) -> float:
        """An upper bound, as a rule within `tolerance`. If `found`, `filling` earns more than `floor`."""
        board, trellis = self.board, self.trellis
        if self.seen[stack] != trellis.builds[stack]:
            self.seen[stack] = trellis.builds[stack]
            self._link(stack)
        self.stack, self.found, self.best, self.tolerance = stack, False, floor, tolerance
        self.visit += 1
        if not self._begin():
            return -FAR
        top = self._open()
        for _ in range(self.refinements if thorough else 0):
            if self.toll_moved and top > floor + tolerance:
                top = self._open()
        content = tolerance if thorough else max(tolerance, self.content * (top - floor))
        start = board.work
        while self.waiting and board.work - start < self.effort[2 * thorough + self.found]:
            self.waiting -= 1
            if self.aside_bound[self.waiting] > self.best + self.tolerance:
                self._descend(self.aside[2 * self.waiting], self.aside[2 * self.waiting + 1])
                self.tolerance = content if self.found else tolerance
        most = self.best + self.tolerance
        for index in range(self.waiting):
            most = max(most, self.aside_bound[index])
        return min(top, most)

    def _open(self) -> float:
        """Put aside the node of each end state. Returns the best bound."""
        trellis, stack = self.trellis, self.stack
        self._relax()
        self.waiting = 0
        top, top_node = -FAR, NOWHERE
        for state in range(trellis.first_state[stack], trellis.first_state[stack + 1]):
            if trellis.is_end[state] and self.last[state]:
                bound = self._bound(self.last[state], self.earned[0], self.room[0])
                self._put_aside(self.last[state], 0, bound)
                self._sink()
                if bound > top:
                    top, top_node = bound, self.last[state]
        self._steer_toll(top_node)
        return top

    def _link(self, stack: int) -> None:
        trellis, first, load = self.trellis, stack * self.nodes, self.trellis.tightest[stack]
        for state in range(trellis.first_state[stack], trellis.first_state[stack + 1]):
            self.last[state] = START if state == trellis.start[stack] else NOWHERE
        self.lightest[first + NOWHERE], self.lightest[first + START] = FAR, 0.0
        node = START
        for edge in range(stack * trellis.capacity, trellis.end_edge[stack]):
            without, under = self.last[trellis.target[edge]], self.last[trellis.source[edge]]
            node += 1
            self.without[first + node], self.under[first + node] = without, under
            self.label[first + node] = 3 * trellis.loaded[edge] + trellis.position[edge] % 3
            self.offset[first + node] = trellis.position[edge] % self.board.span
            weight = self.lightest[first + under] + (trellis.weight_of(edge, load) if load >= 0 else 0.0)
            self.lightest[first + node] = min(self.lightest[first + without], weight)
            self.last[trellis.target[edge]] = node
        self.board.work += 10 * node

    def _begin(self) -> bool:
        """With the pinned containers. False if they alone exceed a limit."""
        board, trellis, stack = self.board, self.trellis, self.stack
        self.waiting, self.earned[0], self.room[0] = 0, 0.0, 0.0
        for offset in range(board.span):
            pin = trellis.pin[stack * board.span + offset]
            self.earned[0] += self.price[pin] + self.bonus[offset] if pin >= 0 else 0.0
        self.limit[0], self.limits = trellis.tightest[stack], trellis.tightest[stack] >= 0
        for load in range(board.first_load[stack], board.first_load[stack + 1]):
            if trellis.room[load] < 0:
                return False
            if self.limits and load != self.limit[0] and trellis.binds[load]:
                self.limit[self.limits] = load
                self.limits += 1
        for index in range(self.limits):
            self.room[index] = trellis.room[self.limit[index]]
        return True

    def _relax(self) -> None:
        """Work out what the best path of each node earns under each toll."""
        board, trellis, stack, earning, gain = self.board, self.trellis, self.stack, self.earning, self.gain
        self.toll[stack] = min(max(self.toll[stack], 0.05), 1e3)  # for the whole room; prices are at most 1
        room = max(self.room[0], 1.0)
        for lane in range(self.lanes):
            self.tolls[lane] = self.toll[stack] * self.spread[lane] / room if self.limits else 0.0
            earning[self.lanes * NOWHERE + lane], earning[self.lanes * START + lane] = -FAR, 0.0
        for label in range(3 * trellis.items):
            value, self.weight[label * self.stride] = trellis.item[label // 3], 0.0
            for index in range(self.limits):
                share = board.share[3 * self.limit[index] + label % 3]
                self.weight[label * self.stride + index] = share * board.weight[value]
            price, weight = self.price[value], self.weight[label * self.stride]
            for lane in range(self.lanes):
                gain[self.lanes * label + lane] = price - self.tolls[lane] * weight
        lanes = self.lanes
        first, nodes = stack * self.nodes, trellis.end_edge[stack] - stack * trellis.capacity + 2
        for node in range(2, nodes):
            without, under = lanes * self.without[first + node], lanes * self.under[first + node]
            label, bonus = lanes * self.label[first + node], self.bonus[self.offset[first + node]]
            for lane in range(lanes):
                taking = earning[under + lane] + gain[label + lane] + bonus
                earning[lanes * node + lane] = max(earning[without + lane], taking)
        board.work += 1500 + 30 * trellis.items + 8 * nodes

    def _gain_of(self, index: int) -> float:
        return float(self.gain[self.lanes * self.label[index]] + self.bonus[self.offset[index]])

    def _bound(self, node: int, earned: float, room: float) -> float:
        if self.lightest[self.stack * self.nodes + node] > room:
            return -FAR
        least = FAR
        for lane in range(self.lanes):
            least = min(least, self.earning[self.lanes * node + lane] + self.tolls[lane] * room)
        return earned + least

    def _steer_toll(self, node: int) -> None:
        """Towards the one that gave the least bound: the nearer to that, the shorter the next search."""
        best, least = 0, FAR
        for lane in range(self.lanes):
            bound = self.earning[self.lanes * node + lane] + self.tolls[lane] * self.room[0]
            if bound < least:
                best, least = lane, bound
        self.toll[self.stack] *= self.spread[best] if best else 0.95
        self.toll_moved = best > 0 and self.spread[best] != 1

    def _put_aside(self, node: int, depth: int, bound: float) -> None:
        """A negative node stands for taking its edge."""
        self.aside[2 * self.waiting], self.aside[2 * self.waiting + 1] = node, depth
        self.aside_bound[self.waiting] = bound
        self.waiting += 1

    def _sink(self) -> None:
        """Keep the first nodes in order, so that the best is taken up first."""
        aside, bound, index = self.aside, self.aside_bound, self.waiting - 1
        while index and bound[index - 1] > bound[index]:
            aside[2 * index - 2], aside[2 * index] = aside[2 * index], aside[2 * index - 2]
            bound[index - 1], bound[index] = bound[index], bound[index - 1]
            index -= 1

    def _descend(self, node: int, depth: int) -> None:
        """Follow the better bound as far as it may beat the best, and put the other aside."""
        first = self.stack * self.nodes
        while node != START:
            if node < 0:
                if not self._take(-node, depth):
                    return
                node, depth = self.under[first - node], depth + 1
                continue
            self.board.work += 50
            earned, room, label = self.earned[depth], self.room[depth * self.stride], self.label[first + node]
            left = room - self.weight[label * self.stride]
            taking = self._bound(self.under[first + node], earned + self._gain_of(first + node), left)
            leaving = self._bound(self.without[first + node], earned, room)
            needed, other = self.best + self.tolerance, self.without[first + node]
            if taking <= needed and leaving <= needed:
                return
            node, other = (-node, other) if taking >= leaving else (other, -node)
            if min(taking, leaving) > needed:
                self._put_aside(other, depth, min(taking, leaving))
        self._keep(depth)

    def _take(self, node: int, depth: int) -> bool:
        """False if a limit forbids it, or if the node under it has been met with no less in hand."""
        room, met, here = self.room, self.met, (depth + 1) * self.stride
        label, under = self.label[self.stack * self.nodes + node], self.under[self.stack * self.nodes + node]
        self.path[depth], room[here] = node, 0.0
        earned = self.earned[depth + 1] = self.earned[depth] + self._gain_of(self.stack * self.nodes + node)
        for index in range(self.limits):
            room[here + index] = room[here + index - self.stride] - self.weight[label * self.stride + index]
            if room[here + index] < 0:
                return False
        grams = int(room[here])
        slot = (((grams * 40503 >> 9) + under * 7919) & (MEMORY - 1)) * (3 + self.stride)
        known = met[slot] == self.visit and met[slot + 1] == under and met[slot + 2] >= earned - 1e-12
        for index in range(self.limits):
            known = known and met[slot + 3 + index] >= room[here + index]
        if not known:
            met[slot], met[slot + 1], met[slot + 2] = self.visit, under, earned
            for index in range(self.limits):
                met[slot + 3 + index] = room[here + index]
        return not known

    def _keep(self, depth: int) -> None:
        board, trellis, first = self.board, self.trellis, self.stack * self.board.span
        if self.earned[depth] <= self.best:
            return
        self.best, self.found = self.earned[depth], True
        for offset in range(board.span):
            pin = trellis.pin[first + offset]
            self.filling[offset] = pin if pin >= 0 else board.vacant[first + offset]
        for index in range(depth):
            edge = self.stack * trellis.capacity + self.path[index] - 2
            self.filling[trellis.position[edge] - first] = trellis.item[trellis.loaded[edge]]
