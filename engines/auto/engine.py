"""The default engine: cheap methods first, each given more effort in every round, until all is decided."""

import itertools
import time
from collections import Counter

import numpy as np

from engines.auto.diagram import Diagrams
from engines.auto.finder import Finder, Values
from engines.auto.kernel.board import Board
from engines.auto.layout import Layout
from engines.auto.refuter import NoPlan, Refuter
from engines.auto.symmetry import Symmetry
from engines.budget import Budget
from engines.domains import Domains
from engines.memory import Memory
from engines.protocol import Completion, OnProgress, OnUpdate
from engines.space import Choices, Filling, Mask, Space

ANY_PLAN = -1
import os
W = eval(os.environ.get('W', '.1,10,0,1,0,1'))
STATS: Counter[str] = Counter()


class AutoEngine:
    label = "auto"

    def __init__(self, space: Space, seed: int) -> None:
        self.space = space
        self._seed = seed
        self._memory = Memory(space)
        self._loaded: Domains | None = None
        self._has_plan = False

    def prepare(self, budget: Budget, on_progress: OnProgress | None = None) -> None:
        layout = self._layout = Layout(self.space)
        board = self._board = Board(layout)
        self._possible, self._proven, self._wanted = (
            np.asarray(flags).view(np.bool_).reshape(board.size, board.width)
            for flags in (board.possible, board.proven, board.wanted)
        )
        self._symmetry = Symmetry(layout)
        self._finder = Finder(layout, board, self._seed)
        diagrams = Diagrams(layout)
        self._refuters = [Refuter(board, diagrams, layout.shapes, layout.shape_of)]
        if any(load.measure == "weight" for load in self.space.loads):
            self._refuters.append(Refuter(board, diagrams, self.space.classes, range(layout.empty)))

        from engines.auto.kernel.tree import Tree
        self._trees = [Tree(board, r.pricing, r.simplex, self._finder.moves, self._finder.search) for r in self._refuters]

    def _tree(self, i, pair, nodes, leaves, steps):
        tree = self._trees[i]
        tree.wnoise, tree.wtrait, tree.wheight, tree.wforty, tree.wdive, tree.whalf = W
        self._finder.stir()
        n, l = tree.nodes, tree.leaves
        t = time.process_time()
        outcome = tree.explore(pair, nodes, leaves, steps)
        name = f"tree{i}{'RFL' [outcome] if outcome < 2 or tree.leaves > l else 'U'}"
        STATS[name] += time.process_time() - t
        STATS["n" + name] += 1
        STATS["nn" + name] += tree.nodes - n
        if outcome == 1:
            self._finder._adopt(pair)
            self._has_plan = True
        elif outcome == 0:
            if pair < 0:
                raise NoPlan
            position, value = divmod(pair, self._board.width)
            pricing = self._refuters[i].pricing
            pricing.refute(position, pricing.kind_of[value])
        return outcome < 2

    def examine(self, choices: Choices, wanted: Mask, budget: Budget, on_update: OnUpdate | None = None) -> Domains:
        known = self._memory.recall(choices)
        if not known.settles(wanted):
            self._work(choices, known, wanted, budget)
        return known.copy()

    def complete(self, choices: Choices, budget: Budget) -> Completion:
        known = self._memory.recall(choices)
        if known.feasible is not False:
            self._work(choices, known, self.space.mask(), budget)
        if known.feasible is False or not self._has_plan:
            return Completion(False if known.feasible is False else None)
        assert self._finder.latest is not None
        return Completion(True, np.minimum(self._finder.latest[self._layout.positions], self.space.empty).tolist())

    def hint(self, filling: Filling) -> None:
        self._finder.latest = self._values(filling)
        self._loaded = None

    def idle(self, choices: Choices, budget: Budget) -> None:
        pass

    def close(self) -> None:
        pass

    def _values(self, filling: Filling) -> Values:
        layout = self._layout
        values = np.full(self._board.size, layout.empty, dtype=np.intc)
        values[layout.positions] = filling
        values[list(layout.locked)] = list(layout.locked.values())
        return values

    def _work(self, choices, known, wanted, budget):
        layout, board = self._layout, self._board
        rows, columns = layout.positions, layout.empty + 1
        self._wanted[rows, :columns] = wanted
        board.budget = budget
        try:
            t = time.process_time()
            if self._loaded is not known:
                self._loaded, self._has_plan = known, False
                possible = layout.allowed.copy()
                possible[rows, :columns] &= ~known.invalid
                np.asarray(board.revision)[:] += (possible != self._possible).reshape(board.stacks, -1).any(axis=1)
                self._possible[:] = possible
                self._proven[rows, :columns] = known.valid
                np.asarray(board.twin)[:] = self._symmetry.twins({rows[s]: v for s, v in choices.items()})
                self._finder.harvest.forget()
                for refuter in self._refuters:
                    refuter.reuse_prices()
            STATS["load"] += time.process_time() - t
            self._decide(budget)
        except NoPlan:
            known.refute_all()
            return
        locked = ~layout.allowed[rows, layout.empty]
        known.valid[:] = self._proven[rows, :columns]
        known.invalid[:] = ~self._possible[rows, :columns]
        known.invalid[locked, -1] = False
        if self._has_plan:
            known.valid[locked, -1] = known.feasible = True

    def _open(self):
        if not self._has_plan:
            yield ANY_PLAN
        pair = -1
        while self._has_plan and (pair := self._board.next_open(pair + 1)) >= 0:
            yield pair

    def _done(self):
        return self._has_plan and self._board.next_open(0) < 0

    def _timed(self, name, f, *args):
        t = time.process_time()
        r = f(*args)
        STATS[f"{name}{'+' if r else '-'}"] += time.process_time() - t
        STATS[f"n{name}{'+' if r else '-'}"] += 1
        return r

    def _decide(self, budget: Budget) -> None:
        finder, T = self._finder, self._timed
        for level in itertools.count():
            steps = 300 * 4 ** min(level, 4)
            failures = 0
            for pair in self._open():
                if budget.spent:
                    return
                if (level == 0 and T("q", finder.find, pair, 40, False)):
                    self._has_plan = True
                elif T("lp", self._refuters[0].refute, pair):
                    pass
                elif T(f"ls{min(level,3)}", finder.find, pair, steps, level > 0):
                    self._has_plan = True
                elif len(self._refuters) > 1 and T("wlp", self._refuters[1].refute, pair):
                    pass
                elif self._tree(0, pair, 100 * 4**min(level, 6), 1, steps * 3):
                    pass
                elif level and len(self._refuters) > 1 and self._tree(1, pair, 100 * 4**min(level, 6), 1, steps * 3):
                    pass
                else:
                    failures += 1
                    if level > 1 and failures > 3 or level == 1 and failures > 20:
                        break
            if self._done():
                return
            if level >= 2:
                T("cp", self._solve_exactly, 0.05 * 3 ** min(level - 2, 10), budget)

    def _solve_exactly(self, effort: float, budget: Budget) -> bool:
        from engines.auto.exact import ExactModel

        layout, rows = self._layout, self._layout.positions
        possible = self._possible[rows, : layout.empty + 1]
        possible[~layout.allowed[rows, layout.empty], -1] = True
        goals = (self._possible & self._wanted & ~self._proven)[rows, : layout.empty + 1]
        STATS["goals"] += goals.sum()
        self.goals = goals
        result = ExactModel(layout, possible, goals if self._has_plan else None).solve(effort, budget, self._finder.moves.random(2**30))
        if result.filling is not None:
            STATS["cpsat"] += 1
            self._finder.adopt(self._values(result.filling))
            self._has_plan = True
        elif result.feasible is False:
            STATS["cpunsat"] += 1
            if not self._has_plan:
                raise NoPlan
            for slot, value in zip(*goals.nonzero(), strict=True):
                self._board.refute(rows[slot], value)
        return result.feasible is not None
