"""A small integer program on CP-SAT's own message types, which load without pandas and fill quickly."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from ortools.sat.python import cp_model_helper as sat

from engines.budget import Budget
from engines.watchdog import interrupting

Terms = Mapping[int, int]
"""Variable to coefficient."""

UNBOUNDED = 2**62
PARAMS = {}


class Outcome(NamedTuple):
    values: Sequence[int] | None
    """The best solution found."""
    bound: int
    """No solution costs less; `UNBOUNDED` if there is none."""


class _Listener(sat.SolutionCallback):
    def __init__(self, on_solution: Callable[[Sequence[int]], None]) -> None:
        super().__init__()
        self._on_solution = on_solution

    def OnSolutionCallback(self) -> None:
        self._on_solution(list(self.Response().solution))


class Program:
    """Minimises a cost that is never negative."""

    def __init__(self) -> None:
        self._model = sat.CpModelProto()
        self._size = 0

    def variable(self, most: int = 1) -> int:
        self._model.variables.add().domain.extend((0, most))
        self._size += 1
        return self._size - 1

    def require(self, terms: Terms, least: int = -UNBOUNDED, most: int = UNBOUNDED) -> None:
        row = self._model.constraints.add().linear
        row.vars.extend(list(terms))
        row.coeffs.extend(list(terms.values()))
        row.domain.extend((least, most))

    def minimise(self, terms: Terms, offset: int) -> None:
        self._model.objective.vars.extend(list(terms))
        self._model.objective.coeffs.extend(list(terms.values()))
        self._model.objective.offset = offset

    def solve(self, budget: Budget, seed: int, on_solution: Callable[[Sequence[int]], None]) -> Outcome:
        settings = sat.SatParameters()
        settings.num_workers = 1
        settings.linearization_level = 2
        settings.cp_model_presolve = False
        settings.catch_sigint_signal = False
        settings.random_seed = seed % 2**31
        for k, v in PARAMS.items():
            setattr(settings, k, v)
        solver, listener = sat.SolveWrapper(), _Listener(on_solution)
        solver.set_parameters(settings)
        solver.add_solution_callback(listener)
        with interrupting(budget, solver.stop_search):
            response = solver.solve(self._model)
        if response.status == sat.CpSolverStatus.MODEL_INVALID:
            raise AssertionError(f"CP-SAT refused the model: {response.solution_info}")
        if response.status == sat.CpSolverStatus.INFEASIBLE:
            return Outcome(None, UNBOUNDED)
        if response.status == sat.CpSolverStatus.UNKNOWN:
            return Outcome(None, 0)
        return Outcome(list(response.solution), round(response.best_objective_bound))
