"""A small integer program on CP-SAT's own message types, which load without pandas and fill quickly."""

from collections.abc import Callable, Mapping, Sequence

from ortools.sat.python import cp_model_helper as sat

from engines.budget import Budget
from engines.watchdog import interrupting

Terms = Mapping[int, int]
"""Variable to coefficient."""

UNBOUNDED = 2**62


class _Listener(sat.SolutionCallback):
    def __init__(self, on_solution: Callable[[Sequence[int]], None]) -> None:
        super().__init__()
        self._on_solution = on_solution

    def OnSolutionCallback(self) -> None:
        self._on_solution(list(self.Response().solution))  # type: ignore[no-untyped-call]


class Program:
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

    def minimise(
        self,
        cost: Terms,
        effort: float,
        attempt: int,
        budget: Budget,
        on_solution: Callable[[Sequence[int]], None],
    ) -> bool:
        """Report ever cheaper solutions. True if none is left that is cheaper than the last, or none at all.

        `effort` is in CP-SAT's deterministic seconds, so that the same `attempt` gives the same solutions.
        """
        self._model.objective.vars.extend(list(cost))
        self._model.objective.coeffs.extend(list(cost.values()))
        settings = sat.SatParameters()
        settings.num_workers = 1
        settings.linearization_level = 2
        settings.cp_model_probing_level = 0
        settings.symmetry_level = 0
        settings.search_branching = (settings.PSEUDO_COST_SEARCH, settings.LP_SEARCH)[attempt % 2]
        settings.catch_sigint_signal = False
        settings.random_seed = attempt % 2**31
        settings.max_deterministic_time = effort
        solver, listener = sat.SolveWrapper(), _Listener(on_solution)
        solver.set_parameters(settings)
        solver.add_solution_callback(listener)
        with interrupting(budget, solver.stop_search):
            response = solver.solve(self._model)  # type: ignore[no-untyped-call]
        if response.status == sat.CpSolverStatus.MODEL_INVALID:
            raise AssertionError(f"CP-SAT refused the model: {response.solution_info}")
        if response.status in (sat.CpSolverStatus.OPTIMAL, sat.CpSolverStatus.FEASIBLE):
            on_solution(list(response.solution))
        return response.status in (sat.CpSolverStatus.OPTIMAL, sat.CpSolverStatus.INFEASIBLE)
