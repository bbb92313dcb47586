# cython: infer_types=True, annotation_typing=False, cdivision=True, auto_pickle=False, binding=False
"""Finds plans that local search misses: it loads the containers in order, along the most promising ways.

A way's promise is an estimate of how many plans complete it. Belief propagation gives that: each stack counts
the paths in its trellis, with each container weighted by how little the other stacks want it. A toll leans
the count towards light paths, and the weight still to come is taken to be normally distributed.
"""

import math

import numpy as np

from engines.auto.kernel.arrays import ArrayOwner
from engines.auto.kernel.board import Board
from engines.auto.kernel.draft import Draft
from engines.auto.kernel.trellis import Trellis
from engines.auto.tuning import Tuning

TONNE = 1e6
TINY, HOPELESS = 1e-290, -1e9
BUCKETS = 1024  # of promise, by which the best ways are picked; 32 make a factor of e


class Beam(ArrayOwner):
    def __init__(self, board: Board, trellis: Trellis, draft: Draft) -> None:
        self.board, self.trellis, self.draft = board, trellis, draft
        stacks, items, states = board.stacks, len(board.layout.space.class_of), self.trellis.states
        self.first = self.integers(np.zeros(stacks * (items + 1)))  # edge, by item and then by stack
        self.wish = self.reals(np.zeros(stacks * items))  # the weight of taking an item, likewise
        self.tilt = self.reals(np.zeros(3 * stacks * items))  # its toll as a factor, for each part
        self.tonnes = self.reals(np.zeros(3 * stacks * items))
        self.toll, self.total = self.reals(np.zeros(stacks)), self.reals(np.zeros(stacks))
        self.taking, self.odds = self.reals(np.zeros(stacks)), self.reals(np.zeros(stacks))
        self.inward = self.reals(np.zeros(states))  # the paths to a state
        # The paths on from a state: their count, the sums of their weights and squares, the least weight.
        self.onward = self.reals(np.zeros(4 * states))
        self.earlier = self.reals(np.zeros(stacks * self.trellis.capacity))  # `inward` of an edge's source
        self.later = self.reals(np.zeros(stacks * self.trellis.capacity))  # the count of its target
        self.undo = self.reals(np.zeros(4 * stacks * self.trellis.capacity))  # `onward` without the edge
        self.outlook, self.rated = self.reals(np.zeros(4 * states)), self.integers(np.zeros(states))
        self.leaving = self.integers(np.zeros(states))
        self.log_normal = self.reals([math.log(math.erfc((12 - n / 16) / 2**0.5) / 2) for n in range(258)])
        self.wish_step, self.toll_step, self.most_toll = Tuning.wish_step, Tuning.toll_step, Tuning.most_toll

        # Two generations of ways. Each has a state for each stack, and the room left under each limit.
        self.widest, self.ways, self.base = Tuning.widest_beam, 0, 0
        self.state = self.integers(np.zeros(2 * self.widest * stacks, dtype=np.intc))
        self.room = self.reals(np.zeros(2 * self.widest * board.loads))
        self.parent = self.integers(np.zeros(self.widest * items, dtype=np.intc))
        self.via = self.integers(np.zeros(self.widest * items, dtype=np.intc))
        self.offers, self.most_offers = 0, 16 * self.widest
        self.promise = self.reals(np.zeros(self.most_offers))
        self.offer = self.integers(np.zeros(3 * self.most_offers, dtype=np.intc))  # way, edge, key
        self.alike, self.tally = self.integers(np.zeros(2**16)), self.integers(np.zeros(BUCKETS))
        self.staying = self.reals(np.zeros(2 * stacks))

    def attempt(self, sweeps: int, width: int) -> bool:
        """Leave in the draft a filling that may lack the last containers. False if it came to nothing."""
        board, trellis = self.board, self.trellis
        if not trellis.refresh():
            return False
        trellis.mark_absent(0, board.size)
        self._index_edges()
        self._count_onward(False)
        for sweep in range(sweeps):
            for stack in range(board.stacks):
                if not TINY < self.total[stack] < 1 / TINY or board.must_stop():
                    return False
            self._count_inward()
            self._count_onward(sweep == 0 or not self._adjust_tolls())
        return self._load(min(width, self.widest))

    def _index_edges(self) -> None:
        board, trellis = self.board, self.trellis
        for stack in range(board.stacks):
            edge = stack * trellis.capacity
            for item in range(trellis.items + 1):
                while edge < trellis.end_edge[stack] and trellis.loaded[edge] < item:
                    edge += 1
                self.first[item * board.stacks + stack] = edge
            load = trellis.tightest[stack]
            for item in range(trellis.items):
                index = item * board.stacks + stack
                self.wish[index] = 1.0 / board.stacks
                for part in range(3):
                    share = board.share[3 * load + part] if load >= 0 else 0
                    self.tonnes[3 * index + part] = share * board.weight[trellis.item[item]] / TONNE
                    self.tilt[3 * index + part] = 1.0
            self.toll[stack] = 0.0

    def _count_inward(self) -> None:
        board, trellis, inward = self.board, self.trellis, self.inward
        for state in range(trellis.states):
            inward[state] = 0.0
        for stack in range(board.stacks):
            inward[trellis.start[stack]] = 1.0
        for item in range(trellis.items):
            if trellis.absent[item]:
                continue
            for stack in range(board.stacks):
                index, taking = item * board.stacks + stack, 0.0
                for edge in range(self.first[index], self.first[index + board.stacks]):
                    self.earlier[edge] = inward[trellis.source[edge]]
                    tilt = self.tilt[3 * index + trellis.position[edge] % 3]
                    taking += self.earlier[edge] * tilt * self.later[edge]
                self.taking[stack] = taking
            self._share_out(item)
            for index in range(item * board.stacks, (item + 1) * board.stacks):
                for edge in range(self.first[index], self.first[index + board.stacks]):
                    factor = self.wish[index] * self.tilt[3 * index + trellis.position[edge] % 3]
                    inward[trellis.target[edge]] += factor * self.earlier[edge]

    def _count_onward(self, sharing: bool) -> None:
        board, trellis, onward = self.board, self.trellis, self.onward
        for state in range(trellis.states):
            onward[4 * state], onward[4 * state + 1], onward[4 * state + 2] = trellis.is_end[state], 0.0, 0.0
            onward[4 * state + 3] = 0.0 if trellis.is_end[state] else -HOPELESS
        for item in range(trellis.items - 1, -1, -1):
            if trellis.absent[item]:
                continue
            for stack in range(board.stacks if sharing else 0):
                index, taking = item * board.stacks + stack, 0.0
                for edge in range(self.first[index], self.first[index + board.stacks]):
                    tilt = self.tilt[3 * index + trellis.position[edge] % 3]
                    taking += self.earlier[edge] * tilt * onward[4 * trellis.target[edge]]
                self.taking[stack] = taking
            if sharing:
                self._share_out(item)
            for index in range(item * board.stacks, (item + 1) * board.stacks):
                for edge in range(self.first[index + board.stacks] - 1, self.first[index] - 1, -1):
                    self._extend(edge, 3 * index + trellis.position[edge] % 3, self.wish[index])
        for stack in range(board.stacks):
            self.total[stack] = onward[4 * trellis.start[stack]]
            board.work += 10 * (trellis.end_edge[stack] - stack * trellis.capacity) + 60 * trellis.items

    def _extend(self, edge: int, index: int, wish: float) -> None:
        onward, source, target = self.onward, 4 * self.trellis.source[edge], 4 * self.trellis.target[edge]
        for moment in range(4):
            self.undo[4 * edge + moment] = onward[source + moment]
        count, tonnes, factor = onward[target], self.tonnes[index], wish * self.tilt[index]
        weights = onward[target + 1] + tonnes * count
        self.later[edge] = count
        onward[source] += factor * count
        onward[source + 2] += factor * (onward[target + 2] + tonnes * (onward[target + 1] + weights))
        onward[source + 1] += factor * weights
        onward[source + 3] = min(onward[source + 3], onward[target + 3] + tonnes)

    def _share_out(self, item: int) -> None:
        """Exactly one stack takes the item: each wishes for it as much as the others do not."""
        stacks, demand = self.board.stacks, 0.0
        for stack in range(stacks):
            without = self.total[stack] - self.wish[item * stacks + stack] * self.taking[stack]
            self.total[stack] = max(without, 1e-12 * self.total[stack], TINY)
            self.odds[stack] = self.taking[stack] / self.total[stack]
            demand += self.odds[stack]
        for stack in range(stacks):
            old = self.wish[item * stacks + stack]
            wish = 1 / (demand - self.odds[stack] + 1e-4 * self.odds[stack] + 1e-9)
            wish = min(max(wish, old / self.wish_step, 1e-9), old * self.wish_step)
            self.wish[item * stacks + stack] = wish
            self.total[stack] += wish * self.taking[stack]

    def _adjust_tolls(self) -> bool:
        """Towards the toll that shifts a stack's mean weight as its limit would. True if any stack has one."""
        board, trellis, weighed = self.board, self.trellis, False
        for stack in range(board.stacks):
            load, state, toll = trellis.tightest[stack], trellis.start[stack], self.toll[stack]
            if load < 0:
                continue
            self._rate(stack, state)
            spread, room = 1 / self.outlook[4 * state + 3], max(trellis.room[load] / TONNE, 1.0)
            score = (room - self.outlook[4 * state + 2]) / spread
            hazard = -score if score < -10 else self.exp(-score * score / 2 - self._log_below(score)) / 2.5
            toll += self.toll_step * (min(hazard / spread, toll + 1.5 / spread) - toll)
            self.toll[stack], weighed = min(toll, self.most_toll / room), True
            for item in range(trellis.items):
                first = 3 * (item * board.stacks + stack)
                for part in range(first, first + 3):
                    self.tilt[part] = self.exp(-self.toll[stack] * self.tonnes[part])
        return weighed

    def _log_below(self, score: float) -> float:
        """The logarithm of the normal distribution function."""
        if not score > -12:
            return -score * score / 2 - 3.4
        place = 16 * (min(score, 4.0) + 12)
        index = int(place)
        low: float = self.log_normal[index]
        return low + (place - index) * float(self.log_normal[index + 1] - low)

    def _rate(self, stack: int, state: int) -> None:
        """Note a state's outlook: the log of its count, what undoes the toll, the mean, 1 / the spread."""
        count, toll, outlook = max(self.onward[4 * state], TINY), self.toll[stack], 4 * state
        mean = self.onward[4 * state + 1] / count
        variance = max(self.onward[4 * state + 2] / count - mean * mean, 0.0) + 0.25
        self.outlook[outlook] = self.log(count)
        self.outlook[outlook + 1] = toll * (mean + toll * variance / 2)
        self.outlook[outlook + 2] = mean + toll * variance
        self.outlook[outlook + 3] = 1 / self.sqrt(variance)

    def _carrying(self, stack: int, state: int, item: int, room: float) -> float:
        """What the weight limit adds to the log of a state's count."""
        if self.onward[4 * state + 3] > room + 1e-7:
            return HOPELESS
        if self.rated[state] != item:
            self.rated[state] = item
            self._rate(stack, state)
        score = (room - self.outlook[4 * state + 2]) * self.outlook[4 * state + 3]
        return float(self.outlook[4 * state + 1]) + self._log_below(score)

    def _load(self, width: int) -> bool:
        board, trellis = self.board, self.trellis
        self.ways, self.base, done = 1, 0, 0
        for stack in range(board.stacks):
            self.state[stack] = trellis.start[stack]
        for load in range(board.loads):
            self.room[load] = trellis.room[load]
        for state in range(trellis.states):
            self.rated[state] = self.leaving[state] = -1
        for item in range(trellis.items):
            if not trellis.absent[item]:
                self._pass(item)
                self.offers = 0
                for way in range(self.ways):
                    self._make_offers(self.base + way, item)
                board.work += 45 * self.ways * board.stacks + 30 * self.offers
                if not self.offers or board.must_stop():
                    break
                self._take_best(item, width)
            done = item + 1
        for position in range(board.size):
            pin = trellis.pin[position]
            self.draft.at[position] = pin if pin >= 0 else board.vacant[position]
        way = board.random(self.ways)
        for item in range(done - 1, -1, -1):
            if not trellis.absent[item]:
                self.draft.at[trellis.position[self.via[item * self.widest + way]]] = trellis.item[item]
                way = self.parent[item * self.widest + way]
        return 4 * done >= 3 * trellis.items

    def _pass(self, item: int) -> None:
        """Let `onward` count only the paths after this item."""
        board, trellis = self.board, self.trellis
        for index in range(item * board.stacks, (item + 1) * board.stacks):
            for edge in range(self.first[index], self.first[index + board.stacks]):
                state = trellis.source[edge]
                for moment in range(4):
                    self.onward[4 * state + moment] = self.undo[4 * edge + moment]
                self.leaving[state] = edge  # a state's edges are adjacent, and this is the last

    def _make_offers(self, way: int, item: int) -> None:
        """One for each edge by which the way can take the item."""
        board, trellis, staying = self.board, self.trellis, self.staying
        counts, weights, bound = 0.0, 0.0, -1  # the last is a stack that cannot do without it
        for stack in range(board.stacks):
            state = self.state[way * board.stacks + stack]
            weight = self._carrying(stack, state, item, self._room(way, stack))
            staying[2 * stack], staying[2 * stack + 1] = self.outlook[4 * state], weight
            if weight == HOPELESS:
                if bound >= 0:
                    return
                bound, staying[2 * stack], staying[2 * stack + 1] = stack, 0.0, 0.0
            counts, weights = counts + staying[2 * stack], weights + staying[2 * stack + 1]
        for stack in range(max(bound, 0), bound + 1 if bound >= 0 else board.stacks):
            index, state = item * board.stacks + stack, self.state[way * board.stacks + stack]
            edge = self.leaving[state]
            while edge >= self.first[index] and trellis.source[edge] == state:
                room = self._room(way, stack) - self.tonnes[3 * index + trellis.position[edge] % 3]
                weight = self._carrying(stack, trellis.target[edge], item, room)
                if weight != HOPELESS and self._fits(way, stack, edge):
                    count = counts - staying[2 * stack] + self.outlook[4 * trellis.target[edge]]
                    self._offer(way, edge, count, weights - staying[2 * stack + 1] + weight)
                edge -= 1

    def _room(self, way: int, stack: int) -> float:
        load = self.trellis.tightest[stack]
        return float(self.room[way * self.board.loads + load] / TONNE) if load >= 0 else TONNE

    def _fits(self, way: int, stack: int, edge: int) -> bool:
        board = self.board
        for load in range(board.first_load[stack], board.first_load[stack + 1]):
            if self.trellis.weight_of(edge, load) > self.room[way * board.loads + load]:
                return False
        return True

    def _offer(self, way: int, edge: int, count: float, weight: float) -> None:
        """Ways with the same count have the same or mirrored states: of those alike in weight, one stays."""
        promise = count + weight + self.board.random(1024) * 1e-4
        if not HOPELESS / 1e4 < promise < -HOPELESS / 1e4:
            return
        fine, coarse = int(4096 * count + 0.37), int(2 * weight)
        key = (fine * 1021 + coarse) & 0x7FFFFFFF
        slot = (key ^ key >> 13) & 0xFFFF
        offer = self.alike[slot]
        if offer >= self.offers or self.offer[3 * offer + 2] != key:
            if self.offers == self.most_offers:
                return
            offer = self.alike[slot] = self.offers
            self.offers += 1
        elif promise <= self.promise[offer]:
            return
        self.promise[offer] = promise
        self.offer[3 * offer], self.offer[3 * offer + 1], self.offer[3 * offer + 2] = way, edge, key

    def _bucket(self, behind: float) -> int:
        return int(min(32 * behind, BUCKETS - 1.0))

    def _take_best(self, item: int, width: int) -> None:
        board, trellis, best = self.board, self.trellis, HOPELESS
        for offer in range(self.offers):
            best = max(best, self.promise[offer])
        for bucket in range(BUCKETS):
            self.tally[bucket] = 0
        for offer in range(self.offers):
            self.tally[self._bucket(best - self.promise[offer])] += 1
        for bucket in range(BUCKETS):
            self.tally[bucket] = min(self.tally[bucket], width)
            width -= self.tally[bucket]
        old, self.base, self.ways = self.base, self.widest - self.base, 0
        for offer in range(self.offers):
            bucket = self._bucket(best - self.promise[offer])
            if not self.tally[bucket]:
                continue
            self.tally[bucket] -= 1
            parent, edge, way = self.offer[3 * offer], self.offer[3 * offer + 1], self.base + self.ways
            self.parent[item * self.widest + self.ways] = parent - old
            self.via[item * self.widest + self.ways] = edge
            self.ways += 1
            for stack in range(board.stacks):
                self.state[way * board.stacks + stack] = self.state[parent * board.stacks + stack]
            for load in range(board.loads):
                self.room[way * board.loads + load] = self.room[parent * board.loads + load]
            stack = trellis.position[edge] // board.span
            self.state[way * board.stacks + stack] = trellis.target[edge]
            for load in range(board.first_load[stack], board.first_load[stack + 1]):
                self.room[way * board.loads + load] -= trellis.weight_of(edge, load)
