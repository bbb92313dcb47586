# cython: infer_types=True, annotation_typing=False, cdivision=True, auto_pickle=False, binding=False
"""A filling as local search sees it: each stack has a fore, an aft and a 40' lane of free containers.

A lane is a list, deepest first. The 20's take their lane's free positions from the bottom, and the 40's those
above the 20's. The costs here only guide the search: `Draft` says what is a plan.
"""

import numpy as np

from engines.auto.kernel.arrays import ArrayOwner
from engines.auto.kernel.board import Board
from engines.auto.kernel.draft import Draft
from engines.auto.tuning import Tuning

MOST_BITS = 31


class Lanes(ArrayOwner):
    """Lane `3 * stack + part` has its entries from `lane * stride` on. Masks have a bit for each tier.

    A position is pinned if only one container value is possible. A spot is one where several values are.
    """

    def __init__(self, board: Board, draft: Draft) -> None:
        self.board, self.draft = board, draft
        lanes, self.stride = 3 * board.stacks, min(board.tiers + Tuning.lane_overflow + 1, MOST_BITS)
        self.item, self.length = self.integers(np.zeros(lanes * self.stride)), self.integers(np.zeros(lanes))
        self.weight = self.amounts(np.zeros(lanes))  # pinned containers included, as in the next
        self.height = self.amounts(np.zeros(lanes))
        self.blame = self.integers(np.zeros(lanes))  # a bit for each entry that takes part in a fault
        self.active, self.actives = self.integers(np.zeros(board.stacks)), 0  # the stacks that have a spot
        self.left, self.holes = self.integers(np.zeros(board.width)), self.integers(np.zeros(lanes))

        self.seen = self.integers(np.full(board.stacks, -1))
        self.pin = self.integers(np.full(board.size, -1))
        self.usable = self.flags(np.zeros(board.size))  # whether some container is possible in a position
        self.takes = self.flags(np.zeros(lanes * board.empty))  # whether a value is possible in a lane
        self.pinned = self.integers(np.zeros(lanes))
        self.needed = self.integers(np.zeros(lanes))  # mask of the positions that cannot stay empty
        self.lowest = self.integers(np.zeros(board.size))  # the ranks that the pins leave to a position
        self.highest = self.integers(np.zeros(board.size))
        self.spot, self.spots = self.integers(np.zeros(lanes * self.stride)), self.integers(np.zeros(lanes))
        self.below = self.integers(np.zeros(lanes * self.stride))  # mask of the spots before this one
        self.run = self.integers(np.zeros(lanes * self.stride))  # spots from this one on without a break
        self.first_forty = self.integers(np.zeros(lanes * self.stride))  # 40' spot, by a 20' lane's length

        ranks, counted, self.loose = board.layout.sorting()
        self.rank, self.ease = self.integers(ranks), self.integers(board.layout.ease())
        self.counted, self.orders, self.excused = self.integers(counted), len(counted), 0
        self.gram_cost, self.millimetre_cost = Tuning.gram_costs[0], Tuning.millimetre_cost
        self.overweight_cost, self.overheight_cost = Tuning.overweight_cost, Tuning.overheight_cost
        self.frame_cost, self.clash_cost = Tuning.frame_cost, Tuning.clash_cost

    def refresh(self) -> None:
        """Catch up with the board's possible values."""
        board = self.board
        for stack in range(board.stacks):
            if self.seen[stack] != board.revision[stack]:
                self.seen[stack] = board.revision[stack]
                for position in range(stack * board.span, (stack + 1) * board.span):
                    self._classify(position)
                self._survey(stack)
                self._list_takers(stack)

    def _list_takers(self, stack: int) -> None:
        board = self.board
        for lane in range(3 * stack, 3 * stack + 3):
            for value in range(board.empty):
                self.takes[lane * board.empty + value] = 0
            for index in range(lane * self.stride, lane * self.stride + self.spots[lane]):
                for value in range(board.empty):
                    self.takes[lane * board.empty + value] |= board.possible[
                        self.spot[index] * board.width + value
                    ]

    def reconsider(self, position: int) -> None:
        """Catch up with a passing change to one position."""
        self._classify(position)
        self._survey(position // self.board.span)

    def _classify(self, position: int) -> None:
        board = self.board
        values = only = 0
        for value in range(board.width):
            if board.possible[position * board.width + value]:
                values += 1
                only = value
        self.usable[position] = values > board.possible[position * board.width + board.empty]
        self.pin[position] = only if values == 1 and only != board.empty else -1

    def _survey(self, stack: int) -> None:
        board = self.board
        low, high = stack * board.span + 3 * board.bottom[stack], stack * board.span + 3 * board.top[stack]
        for lane in range(3 * stack, 3 * stack + 3):
            self.pinned[lane] = self.needed[lane] = 0
        for position in range(low, high):
            lane, tier = 3 * stack + position % 3, position % board.span // 3
            self.pinned[lane] |= (self.pin[position] >= 0) << tier
            self.needed[lane] |= (not board.possible[position * board.width + board.empty]) << tier
            self.lowest[position], self.highest[position] = 0, board.width
        for position in range(low, high):
            for other in range(low, high if 0 <= self.pin[position] < board.empty else low):
                if other % 3 + position % 3 == 1:  # in the other column
                    continue
                if other < position:
                    self.lowest[other] = max(self.lowest[other], self.rank[self.pin[position]])
                else:
                    self.highest[other] = min(self.highest[other], self.rank[self.pin[position]])
        for part in range(2, -1, -1):
            self._list_spots(stack, part)
            self._measure_runs(3 * stack + part)

    def _list_spots(self, stack: int, part: int) -> None:
        board, lane, forties = self.board, 3 * stack + part, 3 * stack + 2
        first, count, passed = lane * self.stride, 0, 0
        for tier in range(board.bottom[stack], board.top[stack]):
            position = stack * board.span + 3 * tier + part
            if self.pinned[lane] >> tier & 1:
                continue
            if part == 2 and (self.pinned[lane - 2] | self.pinned[lane - 1]) >> tier:
                continue
            if part < 2 and (self.pinned[forties] >> tier & 1 or (count and not self.usable[position])):
                break
            if self.usable[position]:
                self.spot[first + count] = position
                count += 1
                self.below[first + count] = self.below[first + count - 1] | 1 << tier
                while part < 2 and passed < self.spots[forties]:
                    if self.spot[forties * self.stride + passed] > position + 2:
                        break
                    passed += 1
                self.first_forty[first + count] = passed
        self.spots[lane] = count

    def _measure_runs(self, lane: int) -> None:
        end = lane * self.stride + self.spots[lane]
        self.run[end] = 0
        for index in range(end - 1, lane * self.stride - 1, -1):
            self.run[index] = 1 + self.run[index + 1]
            for between in range(self.spot[index] + 3, self.spot[index + 1] if index + 1 < end else 0, 3):
                if self.pin[between] < 0:
                    self.run[index] = 1

    def load(self, favoured: int) -> bool:
        """Take in the draft, which may have too many of a class or too few. One stack is served first."""
        board = self.board
        if not self._load_pins():
            return False
        start = 0
        for index in range(self.actives):
            start = index if self.active[index] == favoured else start
        for index in range(start, start + self.actives):
            stack = self.active[index % self.actives]
            for position in range(stack * board.span, (stack + 1) * board.span):
                value, lane = self.draft.at[position], 3 * stack + position % 3
                if value >= board.empty or self.pin[position] >= 0:
                    continue
                if self.left[value]:
                    self._add(lane, self.length[lane] if self.loose else self._above(lane, value), value)
                else:
                    self.holes[lane] += 1
        for value in range(board.empty):
            while self.left[value]:
                lane = self._roomiest(value)
                if lane < 0:
                    return False
                self.holes[lane] -= self.holes[lane] > 0
                self._add(lane, self.place_for(lane, value, False), value)
        board.work += 16 * board.size
        return True

    def _load_pins(self) -> bool:
        board = self.board
        for value in range(board.empty):
            self.left[value] = board.count[value]
        self.actives = 0
        for stack in range(board.stacks):
            self.active[self.actives] = stack
            self.actives += self.spots[3 * stack] + self.spots[3 * stack + 1] + self.spots[3 * stack + 2] > 0
            for lane in range(3 * stack, 3 * stack + 3):
                self.length[lane] = self.weight[lane] = self.height[lane] = self.holes[lane] = 0
            for position in range(stack * board.span, (stack + 1) * board.span):
                if 0 <= self.pin[position] < board.empty:
                    if not self.left[self.pin[position]]:
                        return False
                    self._tally(3 * stack + position % 3, self.pin[position])
        return True

    def _add(self, lane: int, index: int, value: int) -> None:
        self.insert(lane, index, value)
        self._tally(lane, value)

    def _tally(self, lane: int, value: int) -> None:
        self.weight[lane] += self.board.weight[value]
        self.height[lane] += self.board.height[value]
        self.left[value] -= 1

    def _roomiest(self, value: int) -> int:
        """A lane that has lost a container, or else about the most spots to spare; -1 if all are full."""
        best, most = -1, 0
        for index in range(3 * self.actives):
            lane, forties = 3 * self.active[index // 3] + index % 3, 3 * self.active[index // 3] + 2
            takes = (lane == forties) == self.board.is_forty[value]
            if takes and self.spots[lane] and self.length[lane] < self.stride - 1:
                spare = self.run[self._first_spot(lane)] - self.length[lane]
                spare += MOST_BITS * self.holes[lane] - self.length[forties] * (lane != forties)
                spare = 16 * spare + self.board.random(32)
                if best < 0 or spare > most:
                    best, most = lane, spare
        return best

    def _above(self, lane: int, value: int) -> int:
        """The place in a lane above all that are at least as deep."""
        depth, first = self.board.depth, lane * self.stride
        index: int = self.length[lane]
        while index and depth[self.item[first + index - 1]] < depth[value]:
            index -= 1
        return index

    def place_for(self, lane: int, value: int, at_random: bool) -> int:
        """Among those of its depth: at random, or else under those that more slots accept."""
        depth, first = self.board.depth, lane * self.stride
        low = high = self._above(lane, value)
        while low and depth[self.item[first + low - 1]] == depth[value]:
            if not at_random and self.ease[self.item[first + low - 1]] <= self.ease[value]:
                break
            low -= 1
        return low + self.board.random(high - low + 1) if at_random and low < high else low

    def insert(self, lane: int, index: int, value: int) -> None:
        """Like `remove`, it leaves the lane's sums to the caller."""
        for entry in range(lane * self.stride + index, lane * self.stride + self.length[lane] + 1):
            self.item[entry], value = value, self.item[entry]
        self.length[lane] += 1

    def remove(self, lane: int, index: int) -> None:
        value = 0
        for entry in range(lane * self.stride + self.length[lane] - 1, lane * self.stride + index - 1, -1):
            self.item[entry], value = value, self.item[entry]
        self.length[lane] -= 1

    def _first_spot(self, lane: int) -> int:
        first: int = lane * self.stride
        if lane % 3 == 2:
            fore = self.first_forty[
                first - 2 * self.stride + min(self.length[lane - 2], self.spots[lane - 2])
            ]
            aft = self.first_forty[first - self.stride + min(self.length[lane - 1], self.spots[lane - 1])]
            first += max(fore, aft)
        return first

    def strain(self, stack: int) -> float:
        """The cost of the limits that are exceeded."""
        board = self.board
        cost = 0.0
        for load in range(board.first_load[stack], board.first_load[stack + 1]):
            excess = self._excess(stack, load)
            if excess > 0 and board.is_weight[load]:
                cost += self.overweight_cost + excess * self.gram_cost
            elif excess > 0:
                cost += self.overheight_cost + excess * self.millimetre_cost
        return cost

    def overweight(self, stack: int) -> int:
        """The grams that a stack must lose at least."""
        board = self.board
        most: int = 0
        for load in range(board.first_load[stack], board.first_load[stack + 1]):
            share = max(board.share[3 * load], board.share[3 * load + 1], board.share[3 * load + 2], 1)
            most = max(most, board.is_weight[load] * self._excess(stack, load) // share)
        return most

    def _excess(self, stack: int, load: int) -> int:
        board, lane = self.board, 3 * stack
        sums = self.weight if board.is_weight[load] else self.height
        fore, aft, forty = board.share[3 * load], board.share[3 * load + 1], board.share[3 * load + 2]
        excess: int = fore * sums[lane] + aft * sums[lane + 1] + forty * sums[lane + 2] - board.room[load]
        return excess

    def frame(self, stack: int) -> float:
        """The cost of the lanes' lengths: containers without a spot, and gaps that must be filled."""
        lane, first = 3 * stack, self._first_spot(3 * stack + 2)
        fore, aft = min(self.length[lane], self.spots[lane]), min(self.length[lane + 1], self.spots[lane + 1])
        forty = min(self.length[lane + 2], self.run[first])
        fores = self.below[lane * self.stride + fore] | self.pinned[lane]
        afts = self.below[(lane + 1) * self.stride + aft] | self.pinned[lane + 1]
        forties = self.below[first + forty] & ~self.below[first] | self.pinned[lane + 2]
        halves = self.length[lane] - fore + self.length[lane + 1] - aft + 2 * (self.length[lane + 2] - forty)
        halves += self.draft.hollows(stack, fores, afts, forties)
        missing = (
            self.needed[lane] & ~fores | self.needed[lane + 1] & ~afts | self.needed[lane + 2] & ~forties
        )
        while missing:
            halves, missing = halves + 1, missing & missing - 1
        cost: float = self.frame_cost * halves
        return cost

    def misfit(self, stack: int) -> float:
        """The cost of containers that are where they cannot be. Sets `blame` and `excused`."""
        board = self.board
        faults = self.excused = 0
        for lane in range(3 * stack, 3 * stack + 3):
            first, blame = self._first_spot(lane), 0
            for index in range(min(self.length[lane], self.run[first])):
                position, value = self.spot[first + index], self.item[lane * self.stride + index]
                fits = board.possible[position * board.width + value]
                fits &= (self.lowest[position] <= self.rank[value]) & (
                    self.rank[value] <= self.highest[position]
                )
                faults += 1 - fits
                blame |= 1 - fits << index
            self.blame[lane] = blame
        if self.orders:
            self.lay(stack)
        for index in range(self.orders):
            if board.has_allowance[self.counted[index]]:
                self.excused += self.draft.out_of_order(stack, self.counted[index])
            else:
                faults += self.draft.out_of_order(stack, self.counted[index])
        return faults + self.clash_cost * self._clashes(3 * stack + 2)

    def _clashes(self, forties: int) -> int:
        """How many 20's are under a 40' that outranks them, and how many such 40's there are."""
        if not self.length[forties]:
            return 0
        deepest = least = self.rank[self.item[forties * self.stride]]
        clashes = 0
        for lane in range(forties - 2, forties):
            for index in range(self.length[lane] - 1, -1, -1):
                rank = self.rank[self.item[lane * self.stride + index]]
                if rank >= deepest:
                    break
                least, clashes = min(least, rank), clashes + 1
                self.blame[lane] |= 1 << index
        for index in range(self.length[forties]):
            if self.rank[self.item[forties * self.stride + index]] <= least:
                break
            clashes += 1
            self.blame[forties] |= 1 << index
        return clashes

    def lay(self, stack: int) -> None:
        """Write a stack into the draft, less the containers that have no spot."""
        board = self.board
        for position in range(stack * board.span, (stack + 1) * board.span):
            self.draft.at[position] = self.pin[position] if self.pin[position] >= 0 else board.empty
        for lane in range(3 * stack, 3 * stack + 3):
            first = self._first_spot(lane)
            for index in range(min(self.length[lane], self.run[first])):
                self.draft.at[self.spot[first + index]] = self.item[lane * self.stride + index]
