"""One version of the problem, with all that is derived from it once."""

from __future__ import annotations

from functools import cached_property

from engines.checker import is_valid_plan
from engines.problem import Plan, Problem, Slot
from engines.problem.grouping import group_weights
from engines.rules.space import Space
from stowtui.configurator.confinement import UNCONFINED, Confinement


class PreparedProblem:
    def __init__(self, problem: Problem, groups: int | None, confinement: Confinement = UNCONFINED) -> None:
        self.problem = problem
        """With the true weights: what is shown and saved."""
        self.groups = groups
        self.confinement = confinement
        self.confined = confinement.of_problem(problem)
        """With what the rest of the ship forbids: what is checked."""
        self.rounded = self.confined
        """What the engines and the searches work on."""
        self.loss = 0
        """Grams added by rounding."""
        if groups is not None:
            grouping = group_weights(self.confined, groups)
            self.rounded, self.loss = grouping.problem, grouping.loss

    @cached_property
    def space(self) -> Space:
        return Space(self.rounded)

    @cached_property
    def slot_names(self) -> dict[Slot, str]:
        """In the order of the slot numbers."""
        return {slot: str(slot) for slot in self.space.slots}

    def passes(self, plan: Plan) -> bool:
        """Whether the checker passes a plan as complete, with the true weights and with the rounded."""
        return is_valid_plan(self.confined, plan) and (not self.loss or is_valid_plan(self.rounded, plan))

    def filling(self, plan: Plan) -> list[int]:
        choices = self.space.choices(plan)
        return [choices.get(number, self.space.empty) for number in range(len(self.space.slots))]
