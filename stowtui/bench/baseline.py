"""The yardstick: a plain slot-by-slot CP-SAT model that merges solutions until none is new."""

from collections import defaultdict

import numpy as np
from ortools.sat.python import cp_model

from engines.rules.rows import Variable, class_rows
from engines.rules.space import Choices, Filling, Mask, Space
from engines.solving.budget import Budget
from engines.solving.domains import Domains
from engines.solving.protocol import Completion, OnProgress, OnUpdate


class Baseline:
    """An engine with one Boolean for each slot and class, one worker, and no memory between states."""

    label = "baseline"

    def __init__(self, space: Space, seed: int) -> None:
        self.space = space
        self._seed = seed
        self._model = cp_model.CpModel()
        self._holds: dict[Variable, cp_model.IntVar] = defaultdict(lambda: self._model.new_bool_var(""))

    def prepare(self, budget: Budget, on_progress: OnProgress | None = None) -> None:
        for slot, allowed in enumerate(self.space.allowed):
            self._model.add_exactly_one([self._holds[slot, value] for value in allowed.nonzero()[0].tolist()])
        for row in class_rows(self.space):
            total = cp_model.LinearExpr.weighted_sum(
                [self._holds[v] for v in row.terms], [*row.terms.values()]
            )
            self._model.add(total == row.bound if row.exact else total <= row.bound)

    def examine(
        self, choices: Choices, wanted: Mask, budget: Budget, on_update: OnUpdate | None = None
    ) -> Domains:
        domains = Domains.initial(self.space, choices)
        while not domains.settles(wanted):
            unseen = domains.undecided & wanted
            found = self._solve(choices, budget, unseen if domains.feasible else None)
            if found.filling is not None:
                domains.admit(found.filling)
            elif found.feasible is None:
                break
            elif domains.feasible:
                domains.invalid |= unseen
            else:
                domains.refute_all()
        return domains

    def complete(self, choices: Choices, budget: Budget) -> Completion:
        if not all(self.space.allowed[pair] for pair in choices.items()):
            return Completion(False)
        return self._solve(choices, budget, None)

    def hint(self, filling: Filling) -> None:
        """Ignored: the baseline starts from nothing."""

    def idle(self, choices: Choices, budget: Budget) -> None:
        """The baseline does not work ahead."""

    def close(self) -> None:
        """No solver outlives its call."""

    def _solve(self, choices: Choices, budget: Budget, one_of: Mask | None) -> Completion:
        if budget.spent:
            return Completion(None)
        model = self._model.clone()
        model.add_bool_and([self._holds[pair] for pair in choices.items()])
        if one_of is not None:
            model.add_bool_or([self._holds[slot, value] for slot, value in np.argwhere(one_of).tolist()])
        solver = cp_model.CpSolver()
        solver.parameters.num_workers = 1
        solver.parameters.random_seed = self._seed % 2**31
        solver.parameters.max_time_in_seconds = budget.remaining
        solver.parameters.catch_sigint_signal = False
        status = solver.solve(model)
        if status not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
            return Completion(False if status == cp_model.INFEASIBLE else None)
        values = list(solver.response_proto.solution)
        held = sorted(pair for pair, holds in self._holds.items() if pair[1] >= 0 and values[holds.index])
        return Completion(True, [value for _, value in held])
