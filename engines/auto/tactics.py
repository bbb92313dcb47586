"""The ways to decide a pair that a quick search and a count of shapes have left open."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from engines.auto.diagram import Diagrams
from engines.auto.finder import ANY_PLAN, Finder
from engines.auto.findings import Findings
from engines.auto.kernel import is_compiled
from engines.auto.kernel.board import Board
from engines.auto.kernel.simplex import Simplex
from engines.auto.kernel.splits import Splits
from engines.auto.kernel.tree import OUTCOMES, Tree
from engines.auto.layout import Layout
from engines.auto.refuter import NoPlan, Refuter
from engines.auto.tuning import Tuning

REFUTED, FOUND, UNKNOWN = OUTCOMES
_SOLVER_SECOND = Tuning.solver_second // (1 if is_compiled() else Tuning.interpreter_slowdown)
_SOLVER_START = round(Tuning.solver_start_seconds * _SOLVER_SECOND)


@dataclass(frozen=True)
class Tactic:
    name: str
    attempt: Callable[[int, int], bool]
    """Takes a pair and the work allowed; true if it decided something."""
    usual_work: float
    """What one success is expected to take, before experience says otherwise."""
    least_work: int = 0
    """What any attempt costs beyond the kernel's own count."""


class Tactics:
    def __init__(self, layout: Layout, findings: Findings, board: Board, finder: Finder) -> None:
        self._layout, self._findings, self._finder = layout, findings, finder
        self._board = board
        diagrams = Diagrams(layout)
        self.by_shape = shapes = Refuter(board, diagrams, layout.space.shapes, layout.space.shape_of)
        self.all = [
            Tactic("search", finder.find, Tuning.search_work),
            *self._branching("shapes", shapes, shapes.simplex, Tuning.shapes_work),
            Tactic("solver", self._solve, Tuning.solver_seconds * _SOLVER_SECOND, _SOLVER_START),
        ]
        if any(load.measure == "weight" for load in layout.space.loads):
            classes = Refuter(board, diagrams, layout.space.classes, range(layout.empty))
            size = 1 + layout.empty // Tuning.classes_per_step
            self.all += [
                *self._branching("classes", classes, classes.simplex, size * Tuning.classes_work),
                *self._branching(
                    "knapsacks", classes, Simplex(board, classes.pricing, True), size * Tuning.knapsacks_work
                ),
            ]

    def _branching(self, name: str, refuter: Refuter, simplex: Simplex, work: int) -> list[Tactic]:
        finder = self._finder
        tree = Tree(self._board, simplex, Splits(self._board, simplex, finder.moves), finder.search)
        return [
            Tactic(name, partial(self._branch, refuter, tree, False), work),
            Tactic(
                f"{name} and quotas", partial(self._branch, refuter, tree, True), Tuning.quota_factor * work
            ),
        ]

    def _branch(self, refuter: Refuter, tree: Tree, with_quotas: bool, pair: int, work: int) -> bool:
        self._finder.vary()
        self._board.allow(work)
        outcome = tree.explore(pair, with_quotas, work // Tuning.work_per_leaf_step)
        if outcome == FOUND:
            self._finder.adopt()
        elif outcome == REFUTED:
            refuter.record(pair)
        return outcome != UNKNOWN

    def _solve(self, pair: int, work: int) -> bool:
        """Ask CP-SAT for any open pair: one no refutes them all. Every other time, those of one slot only."""
        from engines.solving.shape_model import find_plan

        board, layout, moves = self._board, self._layout, self._finder.moves
        goals = None if pair == ANY_PLAN else self._findings.open_pairs()
        if goals is not None and moves.random(2):
            goals[layout.positions != pair // board.width] = False
        possible, seed = self._findings.possible_pairs(), moves.random(2**30)
        result, effort = find_plan(layout.space, possible, goals, work / _SOLVER_SECOND, seed, board.budget)
        board.work += round(effort * _SOLVER_SECOND)
        if result.filling is not None:
            self._finder.adopt(layout.values(result.filling))
        elif result.feasible is False:
            if goals is None:
                raise NoPlan
            for slot, value in zip(*goals.nonzero(), strict=True):
                board.refute(int(layout.positions[slot]), int(value))
        return result.feasible is not None
