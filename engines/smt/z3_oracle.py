"""The rules as pseudo-Boolean and integer constraints in one incremental Z3 solver."""

from collections.abc import Iterable, Sequence
from itertools import count, islice

import z3

from engines.errors import EngineOutOfMemory
from engines.rules.space import Choices, Mask, Space
from engines.sat.formula import stop_if_spent
from engines.sat.oracle import UNLIMITED, Pair
from engines.smt.script import any_of, name, statements
from engines.solving.budget import Budget
from engines.solving.protocol import Completion, OnProgress
from engines.solving.watchdog import interrupting

_STATEMENTS_PER_BATCH = 200
_MOST_CONFLICTS = 2**32 - 1


class Z3Oracle:
    label = "smt"

    def __init__(self, space: Space) -> None:
        self._space = space
        self._switches = count()

    def encode(self, budget: Budget, on_progress: OnProgress) -> None:
        on_progress("encoding for Z3", 0.0)
        # A context of its own, since Z3 contexts must not be shared between threads.
        self._context = z3.Context()
        self._solver = z3.SimpleSolver(ctx=self._context)
        self._solver.set("ctrl_c", False)  # or Z3 would take the signal and just answer "unknown"
        script = statements(self._space)
        while batch := "".join(islice(script, _STATEMENTS_PER_BATCH)):
            stop_if_spent(budget)
            self._solver.from_string(batch)
        self._values = []
        for slot in range(len(self._space.slots)):
            stop_if_spent(budget)
            self._values.append(self._value_term(slot))
        self._state = self._switch([])

    def assume(self, choices: Choices, refused: Mask) -> None:
        self._solver.from_string(f"(assert (not {self._state}))")
        allowed = self._space.allowed
        self._state = self._switch(name(pair) if allowed[pair] else "false" for pair in choices.items())
        self.refuse(list(zip(*(axis.tolist() for axis in (refused & allowed).nonzero()), strict=True)))

    def refuse(self, pairs: Sequence[Pair]) -> None:
        self._solver.from_string(f"(assert (=> {self._state} (not {any_of(pairs)})))")

    def prefer(self, pairs: Sequence[Pair]) -> None:
        """Z3 picks its own phases."""

    def ask(self, pairs: Sequence[Pair], budget: Budget, conflicts: int = UNLIMITED) -> Completion:
        if budget.spent:
            return Completion(None)
        question = self._switch([any_of(pairs)] if pairs else [])
        self._solver.set("max_conflicts", min(conflicts, _MOST_CONFLICTS))
        assumptions = [z3.Bool(switch, self._context) for switch in (self._state, question)]
        with interrupting(budget, self._solver.interrupt):
            verdict = self._solver.check(*assumptions)
        if verdict == z3.unknown and "mem" in self._solver.reason_unknown():
            raise EngineOutOfMemory("Z3 ran out of memory: try --engine auto, or --groups")
        answer = Completion(False if verdict == z3.unsat else None)
        if verdict == z3.sat:
            model = self._solver.model()
            answer = Completion(True, [model.eval(term, True).as_long() for term in self._values])
        self._solver.from_string(f"(assert (not {question}))")
        return answer

    def close(self) -> None:
        """Z3 frees a context with the last term that refers to it."""
        self._values = []
        self._solver = self._context = None

    def _switch(self, conditions: Iterable[str]) -> str:
        """A new Boolean that implies the conditions."""
        switch = f"switch{next(self._switches)}"
        self._solver.from_string(
            f"(declare-const {switch} Bool)(assert (=> {switch} (and true {' '.join(conditions)})))"
        )
        return switch

    def _value_term(self, slot: int) -> z3.ArithRef:
        """The value of a slot as one term, so that reading a model takes one call for each slot."""
        term = z3.IntVal(self._space.empty, self._context)
        for value in self._space.allowed[slot, :-1].nonzero()[0].tolist():
            term = z3.If(z3.Bool(name((slot, value)), self._context), value, term)
        return term
