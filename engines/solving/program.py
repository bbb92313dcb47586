"""A small integer program on CP-SAT's own message types, which load without pandas and fill quickly."""

from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from itertools import count
from typing import NamedTuple

from ortools.sat.python import cp_model_helper as sat

from engines.rules.rows import Row, Variable
from engines.solving.budget import Budget
from engines.solving.watchdog import interrupting

Terms = Mapping[int, int]
"""Variable to coefficient."""

OnSolution = Callable[[Sequence[int]], None]

UNBOUNDED = 2**62
_HINT_CONFLICTS = 1000  # spent close to the hint, before the search goes its own way


class ProgramResult(NamedTuple):
    solution: Sequence[int] | None
    finished: bool
    """No better solution exists; without a solution, none at all."""
    effort: float


class _Listener(sat.SolutionCallback):
    def __init__(self, on_solution: OnSolution) -> None:
        super().__init__()
        self._on_solution = on_solution

    def OnSolutionCallback(self) -> None:
        self._on_solution(list(self.Response().solution))  # type: ignore[no-untyped-call]


class Program:
    """Effort is in CP-SAT's deterministic seconds, so that the same `attempt` gives the same solutions."""

    def __init__(self) -> None:
        self._model = sat.CpModelProto()

    def variable(self, most: int = 1, least: int = 0) -> int:
        self._model.variables.add().domain.extend((least, most))
        return len(self._model.variables) - 1

    def require(self, terms: Terms, least: int = -UNBOUNDED, most: int = UNBOUNDED) -> None:
        row = self._model.constraints.add().linear
        row.vars.extend(list(terms))
        row.coeffs.extend(list(terms.values()))
        row.domain.extend((least, most))

    def require_row(self, row: Row, variables: Mapping[Variable, int]) -> None:
        terms = {variables[variable]: factor for variable, factor in row.terms.items()}
        self.require(terms, row.bound if row.exact else -UNBOUNDED, row.bound)

    def satisfy(self, effort: float, attempt: int, budget: Budget) -> ProgramResult:
        settings = _settings()
        settings.cp_model_presolve = False
        return self._solve(sat.SolveWrapper(), settings, effort, attempt, budget)

    def minimise(
        self,
        cost: Terms,
        effort: float,
        attempt: int,
        budget: Budget,
        on_solution: OnSolution,
        near: Collection[int] = (),
        *,
        dense: bool = False,
        linear: bool = False,
    ) -> bool:
        """Report ever cheaper solutions. True if the last is the cheapest, or if there is none.

        `near` are variables of which few need be false, and the search starts from them. Unless it is to be
        `linear`, it then does without the linear program: several times quicker for a small change, and weak
        where the proof is a count.
        `dense` suits a few rows over thousands of variables. Its odd and even attempts branch differently.
        """
        self._model.clear_solution_hint()
        self._model.clear_objective()
        self._model.objective.vars.extend(list(cost))
        self._model.objective.coeffs.extend(list(cost.values()))
        solver, settings, listener = sat.SolveWrapper(), _settings(), _Listener(on_solution)
        if near:
            self._model.solution_hint.vars.extend(list(near))
            self._model.solution_hint.values.extend([1] * len(near))
        if near and not linear:
            settings.linearization_level, settings.cp_model_presolve = 0, False
            settings.hint_conflict_limit = _HINT_CONFLICTS
        else:
            settings.search_branching = settings.PSEUDO_COST_SEARCH
        if dense:
            settings.cp_model_presolve = settings.add_lp_constraints_lazily = False
            settings.search_branching = (settings.LP_SEARCH, settings.PSEUDO_COST_SEARCH)[attempt % 2]
        if near and linear:
            settings.cut_level, settings.add_lp_constraints_lazily = 0, False
        solver.add_solution_callback(listener)
        result = self._solve(solver, settings, effort, attempt, budget)
        if result.solution is not None:
            on_solution(result.solution)
        return result.finished

    def _solve(
        self, solver: sat.SolveWrapper, settings: sat.SatParameters, effort: float, seed: int, budget: Budget
    ) -> ProgramResult:
        settings.random_seed = seed % 2**31
        settings.max_deterministic_time = effort
        solver.set_parameters(settings)
        with interrupting(budget, solver.stop_search):
            response = solver.solve(self._model)  # type: ignore[no-untyped-call]
        status = sat.CpSolverStatus
        if response.status == status.MODEL_INVALID:
            raise AssertionError(f"CP-SAT refused the model: {response.solution_info}")
        return ProgramResult(
            list(response.solution) if response.status in (status.OPTIMAL, status.FEASIBLE) else None,
            response.status in (status.OPTIMAL, status.INFEASIBLE),
            response.deterministic_time,
        )


def _settings() -> sat.SatParameters:
    settings = sat.SatParameters()
    settings.num_workers = 1
    settings.linearization_level = 2  # most refutations here are counting arguments
    settings.cp_model_probing_level = settings.symmetry_level = 0
    settings.catch_sigint_signal = False
    return settings


def rounds(effort: float, seed: int, budget: Budget) -> Iterator[tuple[float, int, bool]]:
    """The effort and attempt of each try at a small change, and whether to do without the linear program."""
    for number in count():
        if budget.spent:
            return
        yield effort * 2 ** (number // 2), seed + number, number % 2 == 0
