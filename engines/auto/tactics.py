"""The ways to decide a pair that a quick search has left open."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

from engines.auto.branching import Branching, NoPlan, Strength
from engines.auto.diagram import Diagrams
from engines.auto.finder import ANY_PLAN, Finder
from engines.auto.findings import Findings
from engines.auto.kernel import is_compiled
from engines.auto.kernel.board import Board
from engines.auto.layout import Layout
from engines.auto.loading import Loading, loads_in_turns
from engines.auto.subset_sums import cannot_carry
from engines.auto.tuning import Tuning

if TYPE_CHECKING:
    from engines.auto.prover import Prover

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
        space = layout.space
        self._diagrams = Diagrams(layout)
        self._prover: Prover | None = None
        shapes = Branching(board, self._diagrams, finder, space.shapes, space.shape_of)
        self._branchings = [shapes]
        size = Tuning.least_size + len(space.shapes) / Tuning.usual_shapes
        variety = layout.empty / Tuning.usual_classes
        self.all = [
            Tactic("search", finder.find, size * Tuning.search_work, Tuning.search_fatigue),
            Tactic("shapes", partial(shapes.attempt, Strength.ALL_STACKS), size * Tuning.shapes_work),
            Tactic("solver", self._solve, size * Tuning.solver_seconds * _SOLVER_SECOND),
        ]
        # Where most containers have many equals, a diagram's paths lose little by repeating one.
        varied = len(space.class_of) < Tuning.alike_containers * len(space.classes)
        proving = varied and loads_in_turns(layout, self._diagrams)
        if any(load.measure == "weight" for load in space.loads):
            classes = Branching(board, self._diagrams, finder, space.classes, range(layout.empty))
            self._branchings.append(classes)
            bulk = Tuning.least_size + variety**2
            self.all.append(
                Tactic("classes", partial(classes.attempt, Strength.ALL_STACKS), bulk * Tuning.classes_work)
            )
            if not proving:
                each_fits = partial(classes.attempt, Strength.EACH_FITS)
                self.all.append(Tactic("knapsacks", each_fits, bulk * Tuning.knapsacks_work))
        one_stack = partial(self._branchings[-1].attempt, Strength.ONE_STACK)
        self.all.append(Tactic("one stack", one_stack, size * Tuning.one_stack_work, Tuning.search_fatigue))
        if proving:
            work = (3 * Tuning.least_size + variety) * Tuning.prover_work
            self.all.append(Tactic("prover", self._prove, work, Tuning.prover_fatigue))

    def choices_changed(self) -> None:
        """Refute what needs no search."""
        if self._prover:
            self._prover.choices_changed()
        self._branchings[0].refute_pathless()
        for branching in self._branchings:
            branching.reuse_prices()

    def _prove(self, pair: int, work: int) -> bool:
        """Most locations never come to this, so it is loaded and built late."""
        if self._prover is None:
            if work < Tuning.prover_wait:
                return False
            from engines.auto import prover

            loading = Loading(self._layout, self._diagrams)
            self._prover = prover.Prover(self._layout, self._findings, self._board, loading, self._finder)
            self._board.work += Tuning.step_work * sum(map(len, loading.steps))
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
