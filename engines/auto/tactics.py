"""The ways to decide a pair that a quick search has left open."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from engines.auto.branching import Branching, NoPlan
from engines.auto.diagram import Diagrams
from engines.auto.finder import ANY_PLAN, Finder
from engines.auto.findings import Findings
from engines.auto.kernel import is_compiled
from engines.auto.kernel.board import Board
from engines.auto.layout import Layout
from engines.auto.loading import Loading
from engines.auto.prover import Prover
from engines.auto.subset_sums import cannot_carry
from engines.auto.tuning import Tuning

_SOLVER_SECOND = Tuning.solver_second // (1 if is_compiled() else Tuning.interpreter_slowdown)


class Tactic(NamedTuple):
    name: str
    attempt: Callable[[int, int], bool]
    """Takes a pair and the work allowed; true if it decided something."""
    least_work: float
    """What a first attempt is allowed."""
    fatigue: float = 1
    """The power of its failed work on a pair that counts against it there."""


class Tactics:
    def __init__(self, layout: Layout, findings: Findings, board: Board, finder: Finder) -> None:
        self._layout, self._findings, self._board, self._finder = layout, findings, board, finder
        space, diagrams = layout.space, Diagrams(layout)
        shapes = Branching(board, diagrams, finder, space.shapes, space.shape_of)
        self._branchings = [shapes]
        size = Tuning.least_size + len(space.shapes) / Tuning.usual_shapes
        self.all = [
            Tactic("search", finder.find, size * Tuning.search_work, Tuning.search_fatigue),
            Tactic("shapes", shapes.attempt, size * Tuning.shapes_work, Tuning.shapes_fatigue),
            Tactic("solver", self._solve, size * Tuning.solver_seconds * _SOLVER_SECOND),
        ]
        if any(load.measure == "weight" for load in space.loads):
            classes = Branching(board, diagrams, finder, space.classes, range(layout.empty))
            self._branchings.append(classes)
            bulk = Tuning.least_size + (layout.empty / Tuning.usual_classes) ** 2
            self.all.append(
                Tactic("classes", classes.attempt, bulk * Tuning.classes_work, Tuning.classes_fatigue)
            )
        self._diagrams, self._prover = diagrams, None
        self.all.append(
            Tactic(
                "knapsacks",
                self._prove,
                Tuning.knapsacks_work * (Tuning.knap_size + layout.empty / Tuning.usual_classes),
                Tuning.knapsacks_fatigue,
            )
        )
        finest = self._branchings[-1]
        self.all.append(
            Tactic(
                "one stack",
                partial(finest.attempt, one_stack=True),
                size * Tuning.one_stack_work,
                Tuning.search_fatigue,
            )
        )

    def choices_changed(self) -> None:
        """Refute what needs no search."""
        if self._prover:
            self._prover.choices_changed()
        self._branchings[0].refute_pathless()
        for branching in self._branchings:
            branching.reuse_prices()

    def _prove(self, pair: int, work: int) -> bool:
        if self._prover is None:
            loading = Loading(self._layout, self._diagrams)
            if not loading.is_complete:
                return False
            self._prover = Prover(self._layout, self._findings, self._board, loading, self._finder)
        return self._prover.attempt(pair, work)

    def weigh_all(self, work: int) -> None:
        """For when no plan turns up."""
        falls_short, spent = cannot_carry(self._layout, self._findings.possible, work)
        self._board.work += spent
        if falls_short:
            raise NoPlan

    def _solve(self, pair: int, work: int) -> bool:
        """Ask CP-SAT for any open pair: one no refutes them all. Every other time, those of one slot only."""
        from engines.solving.shape_model import find_plan

        board, layout = self._board, self._layout
        goals = None if pair == ANY_PLAN else self._findings.open_pairs()
        if goals is not None and board.random(2):
            goals[layout.positions != pair // board.width] = False
        possible, seed = self._findings.possible_pairs(), board.random(2**30)
        result, effort = find_plan(layout.space, possible, goals, work / _SOLVER_SECOND, seed, board.budget)
        board.work += round((effort + Tuning.solver_start_seconds) * _SOLVER_SECOND)
        if result.filling is not None:
            self._finder.adopt(layout.values(result.filling))
        elif result.feasible is False:
            if goals is None:
                raise NoPlan
            for slot, value in zip(*goals.nonzero(), strict=True):
                board.refute(int(layout.positions[slot]), int(value))
        return result.feasible is not None
