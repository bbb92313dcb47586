"""The python-sat solvers behind one call that stops when it is told to."""

from collections.abc import Sequence

from pysat.solvers import Solver, SolverNames

from engines.budget import Budget
from engines.errors import InputError
from engines.watchdog import interrupting

DEFAULT_SOLVER = "minisat22"
INTERRUPTIBLE = (
    *("minisat22", "minisatgh", "minicard", "glucose3", "glucose4", "glucose42", "gluecard3", "gluecard4"),
    *("maplechrono", "maplecm", "maplesat", "mergesat3"),
)
SLICED = ("cadical153", "cadical195", "cadical300")
"""These hold the GIL and cannot be interrupted, so they run a few conflicts at a time."""
ONE_SHOT = ("cadical103", "kissat404", "lingeling")
"""These stop only when their process is killed."""

_SLICE_CONFLICTS = 200
_FAMILIES = {"minisat": "minisat22", "glucose": "glucose42", "cadical": "cadical195", "kissat": "kissat404"}


def solver_name(given: str, *, one_shot: bool = False) -> str:
    """The full name of a solver that the installed python-sat has."""
    name = _FAMILIES.get(given.lower(), given.lower())
    usable = [
        n for n in (*INTERRUPTIBLE, *SLICED, *(ONE_SHOT if one_shot else ())) if hasattr(SolverNames, n)
    ]
    if name in usable:
        return name
    cannot_stop = name in ONE_SHOT and not one_shot
    fault = (
        f"solver '{given}' cannot stop within a budget" if cannot_stop else f"there is no solver '{given}'"
    )
    raise InputError(f"{fault}: choose from {', '.join(usable)}")


def new_solver(name: str) -> Solver:
    # python-sat's attribute for a solver is not always among the names that it accepts.
    return Solver(name=getattr(SolverNames, name)[-1])


class StoppableSolver:
    def __init__(self, name: str) -> None:
        self._sliced = name in SLICED
        self.native = new_solver(name)

    def solve(self, assumptions: Sequence[int], budget: Budget, conflicts: int | None) -> bool | None:
        """None if the budget or the conflicts ran out."""
        if self._sliced:
            return self._solve_in_slices(assumptions, budget, conflicts)
        self.native.clear_interrupt()
        self.native.conf_budget(conflicts or -1)
        with interrupting(budget, self.native.interrupt):
            answer: bool | None = self.native.solve_limited(assumptions, expect_interrupt=True)
        return answer

    def _solve_in_slices(
        self, assumptions: Sequence[int], budget: Budget, conflicts: int | None
    ) -> bool | None:
        answer: bool | None = None
        spent = 0
        while answer is None and not budget.spent and (conflicts is None or spent < conflicts):
            self.native.conf_budget(_SLICE_CONFLICTS)
            answer = self.native.solve_limited(assumptions)
            spent += _SLICE_CONFLICTS
        return answer
