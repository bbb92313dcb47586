"""The rules as clauses in one incremental solver."""

import time
from collections.abc import Sequence

import numpy as np

from engines.errors import EngineGaveUp, InputError
from engines.rules.rows import RowWriter
from engines.rules.space import Choices, Integers, Mask, Space
from engines.sat import dimacs
from engines.sat.counting import Counting
from engines.sat.encodings import declare
from engines.sat.formula import FALSE, Formula, stop_if_spent
from engines.sat.oracle import UNLIMITED, Pair
from engines.sat.row_clauses import encode_row
from engines.sat.solvers import DEFAULT_SOLVER, StoppableSolver, solver_name
from engines.sat.swaps import Swaps, free_slots
from engines.solving.budget import Budget
from engines.solving.options import ENCODINGS, EngineOptions
from engines.solving.protocol import Completion, OnProgress

DEFAULT_ENCODING = "order"
_CLAUSES_PER_BATCH = 20_000


class CnfOracle:
    def __init__(self, space: Space, options: EngineOptions) -> None:
        self._space = space
        self._options = options
        self._encoding_name = options.encoding or DEFAULT_ENCODING
        if self._encoding_name not in ENCODINGS:
            raise InputError(f"there is no encoding '{options.encoding}': choose from {', '.join(ENCODINGS)}")
        if options.magnitude < 1:
            raise InputError(f"the magnitude is a number of digits, at least 1, not {options.magnitude}")
        self._solver_name = solver_name(options.solver or DEFAULT_SOLVER)
        self._solver = StoppableSolver(self._solver_name)
        self.label = f"sat ({self._encoding_name})" if options.encoding else "sat"

    def encode(self, budget: Budget, on_progress: OnProgress) -> None:
        self.close()
        self._solver = StoppableSolver(self._solver_name)
        folder, description = self._options.dump_folder, f"{self._encoding_name} on {self._solver_name}"
        self._dump = dimacs.QueryDump(folder, description) if folder else None
        self._formula = formula = Formula(budget)
        on_progress("encoding slots", 0.0)
        encoding = self._encoding = declare(
            self._encoding_name, self._options.magnitude, self._space, formula
        )
        self._equals = np.full(self._space.allowed.shape, FALSE)
        for slot in range(len(self._equals)):
            for value, literal in encoding.equals(slot).items():
                self._equals[slot, value] = literal
        on_progress("encoding the stacking rules", 0.2)
        self._rows = RowWriter(self._space, self._space.classes, self._space.allowed)
        for row in self._rows.stacking():
            encode_row(encoding, row)
        on_progress("encoding counts", 0.4)
        counting = Counting(encoding)
        counting.redundant()
        # The appendix places each container itself, and states its dynamic program from the start.
        if self._encoding_name != "appendix":
            counting.classes()
        for load in self._space.loads:
            if self._encoding_name == "appendix" or load.measure == "height":
                encode_row(encoding, self._rows.load(load))
        on_progress("loading the solver", 0.8)
        while not self._flush(budget):
            stop_if_spent(budget)
        self._state = formula.variable()
        self._swaps = Swaps(self._space)

    def assume(self, choices: Choices, refused: Mask) -> None:
        self._chosen = list(choices)
        # One literal stands for all that is assumed, and is switched off for good when that changes.
        self._formula.add_guarded(self._state)
        self._state = self._formula.variable()
        for literal in (*self._literals(list(choices.items())), *(-self._equals[refused]).tolist()):
            self._formula.add_guarded(self._state, literal)

    def refuse(self, pairs: Sequence[Pair]) -> None:
        for literal in self._literals(pairs):
            self._formula.add_guarded(self._state, -literal)

    def prefer(self, pairs: Sequence[Pair]) -> None:
        spelled = [literal for pair in pairs for literal in self._encoding.spelling(*pair)]
        self._solver.native.set_phases([*spelled, *self._literals(pairs)])

    def ask(self, pairs: Sequence[Pair], budget: Budget, conflicts: int = UNLIMITED) -> Completion:
        literals = self._literals(pairs)
        free = free_slots(self._space, [*self._chosen, *(slot for slot, _ in pairs)])
        if len(literals) <= 1:
            return self._solve([self._state, *literals], free, budget, conflicts)
        question = self._formula.variable()
        self._formula.add_guarded(question, *literals)
        answer = self._solve([self._state, question], free, budget, conflicts)
        self._formula.add_guarded(question)
        return answer

    def close(self) -> None:
        self._solver.native.delete()

    def _literals(self, pairs: Sequence[Pair]) -> list[int]:
        return [int(self._equals[pair]) for pair in pairs]

    def _solve(self, assumptions: list[int], free: Mask, budget: Budget, conflicts: int) -> Completion:
        """A weight limit is encoded only once a model exceeds it and swaps do not help; most never are."""
        while self._flush(budget):
            started = time.monotonic()
            answer = self._solver.solve(assumptions, budget, conflicts)
            if self._dump and time.monotonic() - started >= dimacs.SLOW_SECONDS:
                self._dump.write(self._formula.variable_count, assumptions, answer)
            if not answer:
                return Completion(answer)
            filling = self._read_model()
            plan = self._swaps.balanced(filling, free, budget)
            if plan is not None:
                return Completion(True, plan.tolist())
            self._formula.budget = budget
            worst = self._space.loads[self._swaps.slack(filling).argmin()]
            try:
                encode_row(self._encoding, self._rows.load(worst))
            except EngineGaveUp:
                # A half-written limit refuses no plan, and is written anew when next exceeded.
                if not budget.spent:
                    raise
        return Completion(None)

    def _read_model(self) -> Integers:
        variables = np.abs(self._equals)
        model = np.array(self._solver.native.get_model()[: variables.max(initial=1)])
        filling: Integers = (model[variables - 1] == self._equals).argmax(axis=1)
        return filling

    def _flush(self, budget: Budget) -> bool:
        """Hand the waiting clauses to the solver. False if the budget is spent first."""
        pending = self._formula.pending
        while pending and not budget.spent:
            batch = pending[:_CLAUSES_PER_BATCH]
            del pending[:_CLAUSES_PER_BATCH]
            self._solver.native.append_formula(batch)
            if self._dump:
                self._dump.record(batch)
        return not budget.spent
