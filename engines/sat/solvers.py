"""The python-sat solvers behind one call that stops when it is told to."""

from collections.abc import Sequence

from pysat.solvers import Solver, SolverNames

from engines.errors import InputError
from engines.solving.budget import Budget
from engines.solving.watchdog import interrupting

DEFAULT_SOLVER = "minisat22"
INTERRUPTIBLE = (
    *("minisat22", "minisatgh", "minicard", "glucose3", "glucose4", "glucose42", "gluecard3", "gluecard4"),
    *("maplechrono", "maplecm", "maplesat", "mergesat3"),
)
SLICED = ("cadical153", "cadical195", "cadical300")
"""These hold the GIL and cannot be interrupted, so they run a few conflicts at a time."""
ONE_SHOT = ("cadical103", "kissat404", "lingeling")
"""These stop only when their process is killed."""

_SHORT_SLICE = 100
_LONG_SLICE = 8000  # Python acts on Ctrl-C only between two calls
_FAMILIES = {"minisat": "minisat22", "glucose": "glucose42", "cadical": "cadical195", "kissat": "kissat404"}


def is_installed(name: str) -> bool:
    return hasattr(SolverNames, name)


def solver_name(given: str, *, one_shot: bool = False) -> str:
    """The full name of a solver that the installed python-sat has."""
    name = _FAMILIES.get(given.lower(), given.lower())
    usable = list(filter(is_installed, (*INTERRUPTIBLE, *SLICED, *(ONE_SHOT if one_shot else ()))))
    if name in usable:
        return name
    fault = f"there is no solver '{given}'"
    if name in ONE_SHOT and not one_shot:
        fault = f"solver '{given}' cannot stop within a budget, and is only for races"
    raise InputError(f"{fault}: choose from {', '.join(usable)}")


def new_solver(name: str) -> Solver:
    # python-sat's attribute for a solver is not always among the names that it accepts.
    return Solver(name=getattr(SolverNames, name)[-1])


class StoppableSolver:
    def __init__(self, name: str) -> None:
        self._interruptible = name in INTERRUPTIBLE
        self.native = new_solver(name)

    def solve(self, assumptions: Sequence[int], budget: Budget, conflicts: int) -> bool | None:
        """None if the budget or the conflicts ran out."""
        most = _LONG_SLICE if self._interruptible else _SHORT_SLICE
        answer = None
        while answer is None and conflicts > 0 and not budget.spent:
            self.native.conf_budget(min(most, conflicts))
            answer = self._run(assumptions, budget)
            conflicts -= most
        return answer

    def _run(self, assumptions: Sequence[int], budget: Budget) -> bool | None:
        answer: bool | None
        if self._interruptible:
            self.native.clear_interrupt()
            with interrupting(budget, self.native.interrupt):
                answer = self.native.solve_limited(assumptions, expect_interrupt=True)
        else:
            answer = self.native.solve_limited(assumptions)
        return answer
