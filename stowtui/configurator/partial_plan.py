"""A problem and the choices made in it."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from types import MappingProxyType

from engines.checker import Breach, check_plan
from engines.problem import Plan, Problem, Slot
from engines.rules.space import Choices
from stowtui.configurator.confinement import UNCONFINED, Confinement
from stowtui.configurator.prepared_problem import PreparedProblem
from stowtui.document import Location


@dataclass(frozen=True, eq=False)
class PartialPlan:
    prepared: PreparedProblem
    plan: Plan
    """In the order of the choices, locked containers included. It may break any rule."""
    kept_empty: frozenset[Slot]

    def __post_init__(self) -> None:
        object.__setattr__(self, "plan", MappingProxyType(dict(self.plan)))

    @classmethod
    def of(cls, location: Location, groups: int | None, confinement: Confinement = UNCONFINED) -> PartialPlan:
        problem = location.problem
        plan = {**location.plan, **problem.locked}
        kept_empty = frozenset(filter(problem.has_slot, location.kept_empty)) - set(plan.values())
        return cls(PreparedProblem(problem, groups, confinement), plan, kept_empty)

    @property
    def problem(self) -> Problem:
        return self.prepared.problem

    @cached_property
    def all_placed(self) -> bool:
        return self.problem.by_id.keys() <= self.plan.keys()

    @cached_property
    def breaches(self) -> tuple[Breach, ...]:
        """Of a partial plan, only those that placing the rest cannot cure."""
        return tuple(check_plan(self.prepared.confined, self.plan, partial=not self.all_placed))

    @cached_property
    def broken(self) -> bool:
        """Whether the checker alone shows that no plan keeps these choices. If so, no engine is asked."""
        if any(not breach.tolerated for breach in self.breaches):
            return True
        return bool(self.prepared.loss) and self.all_placed and not self.prepared.passes(self.plan)

    @cached_property
    def choices(self) -> Choices:
        space = self.prepared.space
        # A stored plan may name slots that do not exist.
        return space.choices(
            {n: slot for n, slot in self.plan.items() if slot in space.number}, self.kept_empty
        )

    def keeps(self, other: PartialPlan) -> bool:
        """Whether this makes every choice of the other, in the same problem."""
        return (
            self.prepared is other.prepared
            and other.plan.items() <= self.plan.items()
            and other.kept_empty <= self.kept_empty
        )

    def placing(self, slots: Plan) -> PartialPlan:
        return replace(self, plan={**self.without(slots).plan, **slots})

    def without(self, containers: Iterable[str]) -> PartialPlan:
        plan = dict(self.plan)
        for name in containers:
            plan.pop(name, None)
        return replace(self, plan=plan)

    def with_problem(self, problem: Problem, confinement: Confinement = UNCONFINED) -> PartialPlan:
        """An unchanged problem stays prepared, and so keeps the engine and its answers."""
        if (problem, confinement) == (self.problem, self.prepared.confinement):
            return replace(self)
        return replace(self, prepared=PreparedProblem(problem, self.prepared.groups, confinement))

    def same_as(self, other: PartialPlan) -> bool:
        return (
            self.plan == other.plan and self.kept_empty == other.kept_empty and self.problem == other.problem
        )
