# cython: infer_types=True, annotation_typing=False, cdivision=True, auto_pickle=False, binding=False
"""Local search: mends a draft into a plan by random exchanges that start from a faulty stack."""

import numpy as np

from engines.auto.kernel.arrays import ArrayOwner
from engines.auto.kernel.board import Board
from engines.auto.kernel.draft import Draft
from engines.auto.kernel.moves import Moves


class Search(ArrayOwner):
    def __init__(self, board: Board, draft: Draft, moves: Moves) -> None:
        self.board = board
        self.draft = draft
        self.moves = moves
        self.saved = self.integers(np.zeros(2 * board.span))
        self.saved_slack = self.amounts(np.zeros(board.loads))
        self.faulty = self.integers(np.zeros(board.stacks))
        self.row = self.flags(np.zeros(board.width))
        self.luck = self.reals(-np.log((np.arange(1024) + 0.5) / 1024))  # exponential draws, for Metropolis
        self.temperature = 0.2
        self.total_excused = 0

    def attempt(self, pair: int, steps: int) -> bool:
        """Look for a plan, from the draft, that has this pair; -1 asks for any plan."""
        board, moves = self.board, self.moves
        moves.refresh()
        if pair < 0:
            return self._install_pins() and self._mend(steps)
        target, value = pair // board.width, pair % board.width
        first, pin = pair - value, moves.pin[target]
        for other in range(board.width):
            self.row[other] = board.possible[first + other]
            board.possible[first + other] = other == value
        moves.pin[target] = value if value != board.empty else -1
        found = self._install_pins() and self._mend(steps)
        moves.pin[target] = pin
        for other in range(board.width):
            board.possible[first + other] = self.row[other]
        return found

    def _install_pins(self) -> bool:
        moves = self.moves
        for position in range(self.board.size):
            missing = moves.pin[position] >= 0 and not moves.held(position)
            if missing and not moves.install(position, moves.pin[position]):
                return False
        return True

    def _mend(self, steps: int) -> bool:
        board, draft = self.board, self.draft
        self.total_excused = 0
        for stack in range(board.stacks):
            draft.assess(stack)
            self.total_excused += draft.excused[stack]
        faulty = self._list_faulty()
        if self.moves.first_cell[board.stacks] == 0:
            return faulty == 0
        for _ in range(steps):
            if faulty == 0 or board.must_stop():
                break
            board.work += 50 * board.tiers
            if self._try_move(self.faulty[self.moves.random(faulty)]):
                faulty = self._list_faulty()
        return faulty == 0

    def _list_faulty(self) -> int:
        count = 0
        too_many = self.total_excused > self.board.allowance
        for stack in range(self.board.stacks):
            if self.draft.cost[stack] > 0 or (too_many and self.draft.excused[stack]):
                self.faulty[count] = stack
                count += 1
        return count

    def _try_move(self, stack: int) -> bool:
        board, draft, moves = self.board, self.draft, self.moves
        cells = moves.first_cell[board.stacks]
        one = self._blamed_cell(stack) if moves.random(8) else moves.cells[moves.random(cells)]
        stack = one // board.span
        other = moves.cells[moves.random(cells)] if moves.random(8) else self._any_cell(stack)
        if not draft.blame[stack] and moves.random(4):  # only a limit is exceeded
            one += 2 if draft.at[one + 2] != board.empty else moves.random(2)
            other = self._best_partner(one) if draft.at[one] != board.empty and not moves.held(one) else -1
            return other >= 0 and self._exchange(one, other, False)
        held = moves.cell_held(one) or moves.cell_held(other)
        if draft.at[one + 2] != board.empty or draft.at[other + 2] != board.empty:
            if held or draft.at[one + 2] == draft.at[other + 2]:
                return False
            if draft.at[one + 2] != board.empty and draft.at[other + 2] != board.empty:
                return self._exchange(one + 2, other + 2, False)
        elif held or one == other or moves.random(4):
            one += moves.random(2)
            other += moves.random(2)
            if moves.held(one) or moves.held(other) or draft.at[one] == draft.at[other]:
                return False
            return self._exchange(one, other, False)
        elif draft.at[one] == draft.at[other] and draft.at[one + 1] == draft.at[other + 1]:
            return False
        return self._exchange(one, other, True)

    def _best_partner(self, position: int) -> int:
        """The container whose exchange with this one eases the weight limits most, with some noise."""
        board, draft, moves = self.board, self.draft, self.moves
        value, stack = draft.at[position], position // board.span
        any_depth = moves.random(3) == 0
        partner, least = -1, 1e9
        for index in range(moves.first_cell[board.stacks]):
            cell = moves.cells[index]
            first = cell + 2 if board.is_forty[value] else cell
            for other in range(first, cell + 3 if board.is_forty[value] else cell + 2):
                offered = draft.at[other]
                if offered >= board.empty or offered == value or moves.held(other):
                    continue
                if board.shape[offered] != board.shape[value] and not (
                    (any_depth or board.depth[offered] == board.depth[value])
                    and board.possible[other * board.width + value]
                    and board.possible[position * board.width + offered]
                ):
                    continue
                if other // board.span != stack:
                    added = board.weight[offered] - board.weight[value]
                    change = self._strain_of(position, added) + self._strain_of(other, -added)
                    if change < least + 2 * self.temperature:
                        change -= 0.3 * self.temperature * self.luck[moves.random(1024)]
                        if change < least:
                            partner, least = other, change
        board.work += 8 * moves.first_cell[board.stacks]
        return partner

    def _strain_of(self, position: int, added: int) -> float:
        board, draft = self.board, self.draft
        stack = position // board.span
        change = 0.0
        for load in range(board.first_load[stack], board.first_load[stack + 1]):
            if board.is_weight[load]:
                slack = draft.slack[load]
                change += draft.strain(slack - added * board.share[3 * load + position % 3]) - draft.strain(
                    slack
                )
        return change

    def _exchange(self, one: int, other: int, cells: bool) -> bool:
        board, draft, moves = self.board, self.draft, self.moves
        stack, second = one // board.span, other // board.span
        alike = not cells and board.shape[draft.at[one]] == board.shape[draft.at[other]]
        for offset in range(board.span):
            self.saved[offset] = draft.at[stack * board.span + offset]
            self.saved[board.span + offset] = draft.at[second * board.span + offset]
        if cells:
            moves.swap_cells(one, other)
        else:
            moves.swap(one, other)
        if not alike and moves.random(4) >= (3 if stack == second else 1):
            moves.settle(stack, moves.random(4) > 0)
            moves.settle(second, moves.random(4) > 0)
        return self._judge(stack, second)

    def _judge(self, stack: int, second: int) -> bool:
        """Keep the changes to two stacks, which may be one, or put back what was saved."""
        board, draft = self.board, self.draft
        cost, excused, blame = draft.cost[stack], draft.excused[stack], draft.blame[stack]
        cost_2, excused_2, blame_2 = draft.cost[second], draft.excused[second], draft.blame[second]
        for load in range(board.first_load[stack], board.first_load[stack + 1]):
            self.saved_slack[load] = draft.slack[load]
        for load in range(board.first_load[second], board.first_load[second + 1]):
            self.saved_slack[load] = draft.slack[load]
        draft.assess(stack)
        worse = draft.cost[stack] - cost
        total = self.total_excused + draft.excused[stack] - excused
        if second != stack:
            draft.assess(second)
            worse += draft.cost[second] - cost_2
            total += draft.excused[second] - excused_2
        worse += max(total, board.allowance) - max(self.total_excused, board.allowance)
        if worse <= self.temperature * self.luck[self.moves.random(1024)]:
            self.total_excused = total
            return True
        draft.cost[stack], draft.excused[stack], draft.blame[stack] = cost, excused, blame
        draft.cost[second], draft.excused[second], draft.blame[second] = cost_2, excused_2, blame_2
        for load in range(board.first_load[stack], board.first_load[stack + 1]):
            draft.slack[load] = self.saved_slack[load]
        for load in range(board.first_load[second], board.first_load[second + 1]):
            draft.slack[load] = self.saved_slack[load]
        for offset in range(board.span):
            draft.at[stack * board.span + offset] = self.saved[offset]
            draft.at[second * board.span + offset] = self.saved[board.span + offset]
        return False

    def _any_cell(self, stack: int) -> int:
        moves = self.moves
        first, count = moves.first_cell[stack], moves.first_cell[stack + 1] - moves.first_cell[stack]
        if count == 0:
            first, count = 0, moves.first_cell[self.board.stacks]
        return int(moves.cells[first + moves.random(count)])

    def _blamed_cell(self, stack: int) -> int:
        cell = self._any_cell(stack)
        for _ in range(6 if self.draft.blame[stack] else 0):
            if self.draft.blame[stack] >> (cell % self.board.span // 3) & 1:
                break
            cell = self._any_cell(stack)
        return cell
