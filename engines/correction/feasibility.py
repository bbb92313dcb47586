"""Asks the default engine whether choices can be completed, under any subset of the rules."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple, Self

from engines.errors import InputError
from engines.problem import RELAXABLE, Plan, Problem, Rules, Slot
from engines.rules import accepts
from engines.rules.space import Space
from engines.rules.standing import binding_orders
from engines.solving.budget import Budget
from engines.solving.options import EngineOptions
from engines.solving.protocol import Completion, Engine
from engines.solving.registry import create_engine


class Choice(NamedTuple):
    container: str | None
    """None keeps the slot empty."""
    slot: Slot


def choices_of(problem: Problem, plan: Plan, kept_empty: Iterable[Slot] = ()) -> list[Choice]:
    """What the user could take back: the kept-empty slots, then the placed containers in their order."""
    movable = problem.by_id.keys() - problem.locked.keys()
    empties = [Choice(None, slot) for slot in sorted(kept_empty) if problem.has_slot(slot)]
    return empties + [Choice(name, slot) for name, slot in plan.items() if name in movable]


def require_movable(problem: Problem, name: str) -> None:
    if name not in problem.by_id:
        raise InputError(f"there is no container {name}")
    if name in problem.locked:
        raise InputError(f"container {name} is locked: unlock it first")


def placed_in(choices: Iterable[Choice]) -> dict[str, Slot]:
    return {name: slot for name, slot in choices if name is not None}


def empties_in(choices: Iterable[Choice]) -> tuple[Slot, ...]:
    return tuple(slot for name, slot in choices if name is None)


class _LiftedRules(Rules):
    def __post_init__(self) -> None:
        """An explanation may lift a rule that a user cannot relax."""


def rules_in_force(problem: Problem) -> tuple[str, ...]:
    """Those that a conflict can name: all but `slot` and `support`, without which there is no stowage."""
    stated = [test.rule for test in accepts.SLOT_TESTS] + [order.rule for order in binding_orders(problem)]
    names = dict.fromkeys((*RELAXABLE, *stated, *(tie.rule for tie in problem.ties)))
    return tuple(rule for rule in names if rule not in ("slot", "support") and problem.rules.enforces(rule))


def under_rules(problem: Problem, rules: Collection[str]) -> Problem:
    """The problem with only these of its `rules_in_force`."""
    lifted = problem.rules.relaxed | {rule for rule in rules_in_force(problem) if rule not in rules}
    ties = tuple(tie for tie in problem.ties if tie.rule not in lifted)
    return replace(problem, rules=replace(_LiftedRules(**vars(problem.rules)), relaxed=lifted), ties=ties)


class Feasibility:
    """Starts an engine when it is first needed. Use it in a `with` block."""

    def __init__(self, problem: Problem, seed: int) -> None:
        self.space = Space(problem)
        self.rules = rules_in_force(problem)
        self._options = EngineOptions(seed=seed)
        self._engines: dict[frozenset[str], Engine] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for engine in self._engines.values():
            engine.close()

    def engine(self, rules: Collection[str] | None = None) -> Engine:
        """Its classes are its own: under fewer rules, more containers are alike."""
        key = frozenset(self.rules if rules is None else rules)
        if key not in self._engines:
            space = self.space if key == set(self.rules) else Space(under_rules(self.space.problem, key))
            self._engines[key] = create_engine(space, self._options)
            self._engines[key].prepare(Budget.unlimited())
        return self._engines[key]

    def clash(self, choices: Sequence[Choice]) -> bool:
        """Whether choices name a missing slot, or compete for one. An engine cannot be asked about those."""
        slots, space = {choice.slot for choice in choices}, self.space
        shared = len(slots) < len(set(choices)) or any(
            slot in space.locked_at for slot in empties_in(choices)
        )
        return shared or not slots <= space.number.keys()

    def complete(
        self, choices: Sequence[Choice], budget: Budget, rules: Collection[str] | None = None
    ) -> Completion:
        if self.clash(choices):
            return Completion(False)
        engine = self.engine(rules)
        return engine.complete(engine.space.choices(placed_in(choices), empties_in(choices)), budget)
