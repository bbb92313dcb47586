"""Asks the default engine whether choices can be completed, under any subset of the rules."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import replace
from typing import NamedTuple

from engines.problem import RELAXABLE, Plan, Problem, Slot
from engines.rules.space import Space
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


def placed_in(choices: Iterable[Choice]) -> dict[str, Slot]:
    return {name: slot for name, slot in choices if name is not None}


def empties_in(choices: Iterable[Choice]) -> tuple[Slot, ...]:
    return tuple(slot for name, slot in choices if name is None)


def under_rules(problem: Problem, rules: Collection[str]) -> Problem:
    """The problem with only these of the relaxable rules in force."""
    return replace(problem, rules=replace(problem.rules, relaxed=frozenset(RELAXABLE).difference(rules)))


class Feasibility:
    """Starts an engine when it is first needed. Use it in a `with` block."""

    def __init__(self, problem: Problem, seed: int) -> None:
        self.space = Space(problem)
        self.rules = tuple(rule for rule in RELAXABLE if problem.rules.enforces(rule))
        self._options = EngineOptions(seed=seed)
        self._engines: dict[frozenset[str], Engine] = {}

    def __enter__(self) -> Feasibility:
        return self

    def __exit__(self, *_: object) -> None:
        for engine in self._engines.values():
            engine.close()

    def engine(self, rules: Collection[str] | None = None) -> Engine:
        key = frozenset(self.rules if rules is None else rules)
        if key not in self._engines:
            space = self.space if key == set(self.rules) else Space(under_rules(self.space.problem, key))
            self._engines[key] = create_engine(space, self._options)
            self._engines[key].prepare(Budget.unlimited())
        return self._engines[key]

    def numbered(self, choices: Iterable[Choice]) -> dict[int, int] | None:
        """Choices as an engine takes them; None if they name a missing slot, or clash over one."""
        space = self.space
        numbered: dict[int, int] = {}
        for name, slot in dict.fromkeys(choices):
            if slot not in space.number or space.number[slot] in numbered:
                return None
            if name is None and slot in space.locked_at:
                return None
            numbered[space.number[slot]] = space.empty if name is None else space.class_of[name]
        return numbered

    def complete(
        self, choices: Iterable[Choice], budget: Budget, rules: Collection[str] | None = None
    ) -> Completion:
        numbered = self.numbered(choices)
        return Completion(False) if numbered is None else self.engine(rules).complete(numbered, budget)
