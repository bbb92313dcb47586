"""The cheapest plan that keeps the choices: an outline by patterns if it can, and else CP-SAT."""

import random
from collections.abc import Callable, Iterable
from enum import Enum
from functools import cached_property
from typing import NamedTuple

from engines.checker import is_valid_plan
from engines.problem import Plan, Slot
from engines.quality.cost import Cost, plan_cost
from engines.quality.pattern_table import outline_by_table
from engines.quality.patterns import all_patterns
from engines.quality.request import FillRequest, Outline
from engines.quality.shuffle import Shuffle
from engines.quality.tuning import TUNING
from engines.rules.space import Filling, Space
from engines.solving.budget import Budget


class GoodPlan(NamedTuple):
    plan: Plan
    """Complete, and passed by the checker."""
    cost: Cost
    optimal: bool
    """Proven: no plan that keeps the choices has a lower `cost.total`."""


class Effort(Enum):
    GLANCE = "a small table of patterns, and no solver"
    QUICK = "little beyond the patterns, for a search that nobody asked to wait for"
    FULL = "every step"


OnCheaper = Callable[[GoodPlan], None] | None


def cheapest_plan(
    space: Space,
    placed: Plan,
    valid: Plan,
    budget: Budget,
    *,
    kept_empty: Iterable[Slot] = (),
    known: Iterable[Plan] = (),
    seed: int = 0,
    effort: Effort = Effort.FULL,
    on_update: OnCheaper = None,
) -> GoodPlan:
    """Improves on `valid`, a complete plan that keeps the choices, and on any such plan among the `known`.

    The effort is counted and not timed, so unless the budget ends first, a seed repeats the result.
    """
    request = FillRequest(space, space.choices(placed, kept_empty))
    search = _CheapestSearch(request, placed, seed, effort, on_update)
    for plan in (*known, valid):
        search.consider(plan)
    return search.run(budget)


class _CheapestSearch:
    def __init__(
        self, request: FillRequest, placed: Plan, seed: int, effort: Effort, on_update: OnCheaper
    ) -> None:
        self._request, self._space, self._placed = request, request.space, placed
        self._seed, self._random, self._on_update = seed, random.Random(seed), on_update
        self._best: GoodPlan | None = None
        self._filling: Filling = ()
        self._polished: Filling = ()
        self._price = self._bound = 0
        self._hard = False
        """Even the counts could not be settled, so the exact model is not worth trying."""
        self._glance = effort is Effort.GLANCE
        self._share = 1.0 if effort is Effort.FULL else TUNING.quick_share
        self._guard = self._passes if request.space.features else None

    @cached_property
    def _shuffle(self) -> Shuffle:
        return Shuffle(self._request, self._seed)

    def consider(self, plan: Plan) -> None:
        """It may be anything: what does not keep the rules and the choices is ignored."""
        space = self._space
        if all(plan.get(name) in space.number for name in space.class_of):
            values = space.choices({name: plan[name] for name in space.class_of})
            filling = [values.get(slot, space.empty) for slot in range(len(space.slots))]
            if len(values) == len(space.class_of) and self._request.choices.items() <= {*enumerate(filling)}:
                self._offer(filling)

    def run(self, budget: Budget) -> GoodPlan:
        if self._best is None:
            raise AssertionError("the first plan breaks a rule or a choice")
        if not self._request.left:
            return self._best._replace(optimal=True)
        steps = self._follow_patterns, self._follow_counts, self._solve_slots, self._solve_parts
        for step in steps[:1] if self._glance else steps:
            if self._price > self._bound and not budget.spent:
                step(budget)
        self._polish(budget)
        return self._best._replace(optimal=self._price <= self._bound)

    def _follow_patterns(self, budget: Budget) -> None:
        if not (
            options := all_patterns(self._request, TUNING.glance_piles if self._glance else TUNING.piles)
        ):
            return
        if not (outline := outline_by_table(self._request, options)) and not self._glance:
            from engines.quality.pattern_model import outline_by_model  # loads CP-SAT

            self._bound, outline = outline_by_model(self._request, options, self._seed, budget)
        self._follow(outline, budget)

    def _follow_counts(self, budget: Budget) -> None:
        from engines.quality.count_model import outline_by_counts  # loads CP-SAT

        outline = outline_by_counts(
            self._request, self._bound, TUNING.outline_effort * self._share, self._seed, budget
        )
        self._follow(outline, budget)
        self._hard = outline is None or not outline.least

    def _follow(self, outline: Outline | None, budget: Budget) -> None:
        if outline:
            self._bound = outline.price if outline.least else self._bound
            if outline.price <= self._price:
                filling = self._shuffle.improved(self._shuffle.deal(outline.shapes), budget)
                if self._offer(filling):
                    self._polished = filling

    def _solve_slots(self, budget: Budget) -> None:
        """The exact model, for where an outline does not come true."""
        from engines.quality.price_model import PriceModel  # loads CP-SAT
        from engines.solving.program import Program
        from engines.solving.shape_model import ShapeModel

        if self._hard:
            return
        program = Program()
        model = ShapeModel(program, self._space, self._request.possible)
        price = PriceModel(program, self._request, model)
        program.require(price.terms, self._bound - price.constant, self._price - 1 - price.constant)

        def take(solution: Filling) -> None:
            self._offer(model.filling(solution))

        if program.minimise(price.terms, TUNING.proof_effort * self._share, self._seed, budget, take):
            self._bound = self._price

    def _solve_parts(self, budget: Budget) -> None:
        """Re-stows a few stacks at a time."""
        from engines.quality.count_model import outline_by_counts  # loads CP-SAT

        self._offer(self._shuffle.improved(self._filling, budget, self._guard, pricing=True))
        slots, stacks, idle = self._space.slots, range(len(self._request.stacks)), 0
        for _ in range(round(TUNING.parts * self._share)):
            if idle >= TUNING.part_patience or self._price <= self._bound or budget.spent:
                return
            free, before = (
                self._random.sample(stacks, min(len(stacks), self._random.choice(TUNING.part_sizes))),
                self._price,
            )
            fixed = {n: value for n, value in enumerate(self._filling) if slots[n].stack not in free}
            part = FillRequest(self._space, {**fixed, **self._request.choices})
            if part.left:
                outline = outline_by_counts(part, 0, TUNING.part_effort, self._seed, budget)
                if outline and outline.price <= before:
                    shuffle = Shuffle(part, self._seed)
                    self._offer(shuffle.improved(shuffle.deal(outline.shapes), budget))
            idle = 0 if self._price < before else idle + 1

    def _polish(self, budget: Budget) -> None:
        if self._filling is not self._polished:
            self._offer(self._shuffle.improved(self._filling, budget, self._guard))

    def _passes(self, filling: Filling) -> bool:
        return is_valid_plan(self._space.problem, self._space.plan(filling, self._placed))

    def _offer(self, filling: Filling) -> bool:
        """A later plan that is as good wins: it is sorted by weight, and owes nothing to the engine."""
        plan = self._space.plan(filling, self._placed)
        cost = plan_cost(self._space.problem, plan)
        if (self._best and self._best.cost.rank < cost.rank) or not is_valid_plan(self._space.problem, plan):
            return False
        self._filling, self._price = filling, self._request.price(filling)
        self._best = GoodPlan(plan, cost, self._price <= self._bound)
        if self._on_update:
            self._on_update(self._best)
        return True
