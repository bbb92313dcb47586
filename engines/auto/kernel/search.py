# cython: infer_types=True, annotation_typing=False, cdivision=True, auto_pickle=False, binding=False
"""Local search: mends a draft into a plan by random trades between a faulty stack and another.

Each cost of each stack is multiplied by an urge, which grows for as long as the cost lasts. That pushes a
fault on to other stacks, until it comes to one that has room for it.
"""

import numpy as np

from engines.auto.kernel.arrays import ArrayOwner
from engines.auto.kernel.board import Board
from engines.auto.kernel.draft import Draft
from engines.auto.kernel.lanes import Lanes
from engines.auto.tuning import Tuning

NOTHING, TWENTY, FORTY, PAIR = 0, 1, 2, 3  # what one side of a trade gives; a pair is a fore and an aft 20'
STRAIN, FRAME, MISFIT = 0, 1, 2  # the costs of a stack, as `Lanes` names them
BATCH = 16  # trades between two looks at the clock


class Search(ArrayOwner):
    def __init__(self, board: Board, draft: Draft, lanes: Lanes) -> None:
        self.board, self.draft, self.lanes = board, draft, lanes
        self.row = self.flags(np.zeros(board.width))
        self.faulty, self.faults = self.integers(np.zeros(board.stacks)), 0
        self.cost, self.urge = self.reals(np.zeros(3 * board.stacks)), self.reals(np.ones(3 * board.stacks))
        self.excused, self.total_excused = self.integers(np.zeros(board.stacks)), 0
        self.saved_blame = self.integers(np.zeros(6))

        # The containers of the trade in hand: their lanes, and their places in those.
        self.moved, self.value = 0, self.integers(np.zeros(6))
        self.source, self.target = self.integers(np.zeros(6)), self.integers(np.zeros(6))
        self.taken, self.put = self.integers(np.zeros(6)), self.integers(np.zeros(6))
        trades = np.repeat(np.arange(16), np.ravel(Tuning.trades))
        self.trade, self.trades = self.integers(trades), len(trades)

        self.luck = self.reals(-np.log((np.arange(1024) + 0.5) / 1024))  # exponential draws, for Metropolis
        self.trim_percent = Tuning.trim_percent
        self.temperature = Tuning.temperatures[0]
        self.target_urge, self.urge_rise, self.urge_fade = (
            Tuning.target_urge,
            Tuning.urge_rise,
            Tuning.urge_fade,
        )
        self.urge_batches, self.idle_odds = Tuning.urge_trades // BATCH, Tuning.idle_odds

    def attempt(self, pair: int, work: int) -> bool:
        """Look for a plan, from the draft, that has this pair; -1 asks for any plan."""
        board, lanes = self.board, self.lanes
        position, value = pair // board.width, pair % board.width
        if (pair < 0 or self.draft.at[position] == value) and self.draft.is_plan():
            return True
        lanes.refresh()
        if pair < 0:
            return lanes.load(-1) and self._mend(-1, work)
        for other in range(board.width):
            self.row[other] = board.possible[pair - value + other]
            board.possible[pair - value + other] = other == value
        lanes.reconsider(position)
        found = lanes.load(position // board.span) and self._mend(position // board.span, work)
        for other in range(board.width):
            board.possible[pair - value + other] = self.row[other]
        lanes.reconsider(position)
        return found

    def _mend(self, target: int, work: int) -> bool:
        board, lanes = self.board, self.lanes
        self.total_excused = 0
        for stack in range(board.stacks):
            self._note(stack, lanes.strain(stack), lanes.frame(stack), lanes.misfit(stack))
            self.excused[stack] = lanes.excused
            self.total_excused += lanes.excused
            for index in range(3 * stack, 3 * stack + 3):
                self.urge[index] = self.target_urge if stack == target else 1.0
        self._list_faulty()
        end, batches = board.work + work, 0
        while self.faults and lanes.actives and board.work < end and not board.must_stop():
            for _ in range(BATCH):
                stack = self.faulty[board.random(self.faults)]
                if not board.random(self.idle_odds):
                    stack = lanes.active[board.random(lanes.actives)]
                if self._trade(stack, lanes.active[board.random(lanes.actives)]):
                    self._list_faulty()
                    if not self.faults:
                        break
            board.work += 100 * BATCH
            batches += 1
            if batches % self.urge_batches == 0:
                self._update_urges(target)
        if self.faults:
            return False
        for stack in range(board.stacks):
            lanes.lay(stack)
        return self.draft.is_plan()

    def _update_urges(self, target: int) -> None:
        for index in range(3 * self.board.stacks):
            least = self.target_urge if index // 3 == target else 1.0
            urge = self.urge[index] + self.urge_rise * (self.cost[index] > 0)
            self.urge[index] = least + (urge - least) * self.urge_fade

    def _note(self, stack: int, strain: float, frame: float, misfit: float) -> None:
        self.cost[3 * stack + STRAIN] = strain
        self.cost[3 * stack + FRAME] = frame
        self.cost[3 * stack + MISFIT] = misfit

    def _list_faulty(self) -> None:
        self.faults = 0
        too_many = self.total_excused > self.board.allowance
        for stack in range(self.board.stacks):
            cost = (
                self.cost[3 * stack + STRAIN] + self.cost[3 * stack + FRAME] + self.cost[3 * stack + MISFIT]
            )
            if cost > 0 or (too_many and self.excused[stack]):
                self.faulty[self.faults] = stack
                self.faults += 1

    def _trade(self, one: int, other: int) -> bool:
        """Draw a trade, and make it unless it costs too much. No lane loses or gains more than one."""
        draw = self.board.random(8 * self.trades)
        side, other_side, crossed = draw & 1, draw >> 1 & 1, draw >> 2 & 1
        given, taken = self.trade[draw >> 3] >> 2, self.trade[draw >> 3] & 3
        self.moved = 0
        if one == other:  # within a lane, or between the two 20' lanes
            lane = 3 * one + (2 if given == FORTY else side)
            target = lane if given == FORTY or (crossed and other_side) else 3 * one + 1 - side
            drawn = self._send(lane, target) and (not taken or target == lane or self._send(target, lane))
        else:
            to_side = other_side if given == TWENTY else side ^ crossed
            back_side = side if taken == TWENTY else other_side ^ crossed
            drawn = self._give(given, one, other, side, to_side)
            drawn = drawn and self._give(taken, other, one, other_side, back_side)
        if self.moved == 2 and self.value[0] == self.value[1] and given == taken:
            return False
        swaps = drawn and given == taken and one != other
        if swaps and self.cost[3 * one + STRAIN] > 0 and self.board.random(100) < self.trim_percent:
            if given == FORTY:
                self._trim(3 * one + side, 3 * other + other_side)
            elif crossed or given == PAIR:
                self._trim(3 * one + 2, 3 * other + 2)
            else:
                self._trim(3 * one + 1 - side, 3 * other + 1 - other_side)
        return drawn and self._judge(one, other, given != taken or one == other)

    def _trim(self, lane: int, other: int) -> None:
        """Add the swap that most nearly takes off what a stack would still weigh too much."""
        board, lanes = self.board, self.lanes
        excess = lanes.overweight(lane // 3)
        if not excess:
            return
        for move in range(self.moved):
            excess += board.weight[self.value[move]] * (-1 if self.source[move] // 3 == lane // 3 else 1)
        given = taken = -1
        least = 0
        for index in range(lanes.length[lane]):
            value = lanes.item[lane * lanes.stride + index]
            for place in range(lanes.length[other] * lanes.takes[other * board.empty + value]):
                offered = lanes.item[other * lanes.stride + place]
                spare = board.weight[value] - board.weight[offered] - excess
                if spare >= 0 and (given < 0 or spare < least) and lanes.takes[lane * board.empty + offered]:
                    given, taken, least = index, place, spare
        board.work += 30 + 3 * lanes.length[lane] * lanes.length[other]
        if given >= 0:
            self._enlist(lane, given, other)
            self._enlist(other, taken, lane)

    def _give(self, what: int, giver: int, taker: int, side: int, to_side: int) -> bool:
        if what == FORTY:
            return self._send(3 * giver + 2, 3 * taker + 2)
        if what == PAIR and not self._send(3 * giver + 1 - side, 3 * taker + 1 - to_side):
            return False
        return what == NOTHING or self._send(3 * giver + side, 3 * taker + to_side)

    def _send(self, source: int, target: int) -> bool:
        """Add to the trade a container that the other lane can take; usually one that is to blame."""
        lanes = self.lanes
        length, blame = lanes.length[source], lanes.blame[source]
        if not length or not lanes.spots[target] or lanes.length[target] == lanes.stride - 1:
            return False
        draws = self.board.random(1 << 30)  # five of six bits each
        chosen = -1
        for _ in range(5):
            index = (draws & 63) * length >> 6
            if lanes.takes[target * self.board.empty + lanes.item[source * lanes.stride + index]]:
                chosen = index
                if not blame or blame >> index & 1:
                    break
            draws >>= 6
        if chosen >= 0:
            self._enlist(source, chosen, target)
        return chosen >= 0

    def _enlist(self, source: int, index: int, target: int) -> None:
        self.source[self.moved], self.target[self.moved], self.taken[self.moved] = source, target, index
        self.value[self.moved] = self.lanes.item[source * self.lanes.stride + index]
        self.moved += 1

    def _judge(self, one: int, other: int, reshapes: bool) -> bool:
        """The costs that are quickest to tell come first: most trades fail on those."""
        board, lanes, urge, cost = self.board, self.lanes, self.urge, self.cost
        first, second = 3 * one, 3 * other
        spare = self.temperature * self.luck[board.random(1024)] + max(
            self.total_excused - board.allowance, 0
        )
        for sort in range(3):
            spare += urge[first + sort] * cost[first + sort] + urge[second + sort] * cost[second + sort]
        self._move_sums(1)
        strain_2 = lanes.strain(other)
        spare -= urge[second + STRAIN] * strain_2
        strain = lanes.strain(one) if spare >= 0 else 0.0
        spare -= urge[first + STRAIN] * strain
        frame, frame_2 = cost[first + FRAME], cost[second + FRAME]
        if reshapes and spare >= 0:
            self._move_lengths(1)
            frame_2 = lanes.frame(other)
            frame = lanes.frame(one) if urge[second + FRAME] * frame_2 <= spare else 0.0
            self._move_lengths(-1)
            board.work += 120
        spare -= urge[first + FRAME] * frame + urge[second + FRAME] * frame_2
        if spare < 0:
            self._move_sums(-1)
            return False

        self._move_containers(one, other)
        misfit_2 = lanes.misfit(other)
        excused_2 = lanes.excused
        spare -= urge[second + MISFIT] * misfit_2
        if spare >= 0:
            misfit = lanes.misfit(one)
            total = self.total_excused + lanes.excused - self.excused[one]
            total += (excused_2 - self.excused[other]) * (one != other)
            if urge[first + MISFIT] * misfit + max(total - board.allowance, 0) <= spare:
                self._note(other, strain_2, frame_2, misfit_2)
                self._note(one, strain, frame, misfit)
                self.excused[other], self.excused[one] = excused_2, lanes.excused
                self.total_excused = total
                return True
        self._move_back(one, other)
        return False

    def _move_sums(self, times: int) -> None:
        board, weight, height = self.board, self.lanes.weight, self.lanes.height
        for move in range(self.moved):
            value, source, target = self.value[move], self.source[move], self.target[move]
            weight[source] -= times * board.weight[value]
            weight[target] += times * board.weight[value]
            height[source] -= times * board.height[value]
            height[target] += times * board.height[value]

    def _move_lengths(self, times: int) -> None:
        for move in range(self.moved):
            self.lanes.length[self.source[move]] -= times
            self.lanes.length[self.target[move]] += times

    def _move_containers(self, one: int, other: int) -> None:
        board, lanes = self.board, self.lanes
        board.work += 200 + 16 * board.tiers * (1 + 4 * lanes.orders)
        for part in range(3):
            self.saved_blame[part] = lanes.blame[3 * one + part]
            self.saved_blame[3 + part] = lanes.blame[3 * other + part]
        for move in range(self.moved):
            lanes.remove(self.source[move], self.taken[move])
        draw = board.random(12)
        for move in range(self.moved):
            lane, value = self.target[move], self.value[move]
            if lanes.loose and draw % 4 == 0:
                self.put[move] = board.random(lanes.length[lane] + 1)
            else:
                self.put[move] = lanes.place_for(lane, value, draw % 3 == 0 or lane == self.source[move])
            lanes.insert(lane, self.put[move], value)

    def _move_back(self, one: int, other: int) -> None:
        lanes = self.lanes
        for move in range(self.moved):
            lanes.remove(self.target[move], self.put[move])
        for move in range(self.moved):
            lanes.insert(self.source[move], self.taken[move], self.value[move])
        for part in range(3):
            lanes.blame[3 * one + part] = self.saved_blame[part]
            lanes.blame[3 * other + part] = self.saved_blame[3 + part]
        self._move_sums(-1)
