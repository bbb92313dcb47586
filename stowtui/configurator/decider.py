"""Answers questions about a partial: from memory or the checker if it can, else from the engine."""

from collections.abc import Callable
from contextlib import closing

from engines.errors import EngineGaveUp
from engines.problem import Plan
from engines.rules.space import Mask
from engines.solving.budget import Budget
from engines.solving.domains import Domains
from engines.solving.options import EngineOptions
from engines.solving.protocol import Engine, OnProgress
from engines.solving.survey import survey
from stowtui.configurator.answers import Answers
from stowtui.configurator.engine_pool import EnginePool
from stowtui.configurator.forcing import settle_forced
from stowtui.configurator.partial_plan import PartialPlan
from stowtui.configurator.prepared_problem import PreparedProblem


class Decider:
    def __init__(self, options: EngineOptions, on_progress: OnProgress | None = None) -> None:
        self.engines = EnginePool(options, on_progress)
        self.answers = Answers()

    def decide(self, partial: PartialPlan, wanted: Mask, budget: Budget) -> Domains:
        """Feasibility and the wanted pairs, as far as the budget goes."""
        if not self.answers.recall(partial).domains.settles(wanted):
            self._learn(partial, budget, lambda engine, time: engine.examine(partial.choices, wanted, time))
        return self.answers.recall(partial).domains

    def survey(
        self,
        partial: PartialPlan,
        restricted: bool,
        budget: Budget,
        on_update: Callable[[], None] | None = None,
    ) -> None:
        """Every slot on offer."""

        def update(domains: Domains) -> None:
            self.answers.learn(partial, domains)
            if on_update:
                on_update()

        def question(engine: Engine, time: Budget) -> Domains:
            return survey(engine, partial.choices, time, restricted, update if on_update else None).domains

        self._learn(partial, budget, question)

    def settle_forced(self, partial: PartialPlan, restricted: bool, budget: Budget) -> None:
        """Feasibility and the forced slots."""
        self._learn(
            partial, budget, lambda engine, time: settle_forced(engine, partial.choices, time, restricted)
        )

    def complete(self, partial: PartialPlan, budget: Budget) -> tuple[bool | None, Plan]:
        """Whether a plan keeps the choices, and one that the checker has passed."""
        prepared = partial.prepared
        feasible = self.answers.recall(partial).domains.feasible
        if feasible is False or partial.all_placed:
            return feasible, partial.plan

        def question(engine: Engine, time: Budget) -> tuple[bool | None, Plan]:
            completion = engine.complete(partial.choices, time)
            if completion.filling is None:
                return (False if completion.feasible is False else None), {}
            plan = prepared.space.plan(completion.filling, partial.plan)
            if not prepared.passes(plan):
                raise EngineGaveUp("its plan does not pass the checker")
            return True, plan

        feasible, plan = self.engines.ask(prepared, budget, question) or (None, {})
        if feasible is False:
            self.refute(partial)
        return feasible, plan

    def refute(self, partial: PartialPlan) -> None:
        """Note what a search of another kind has proven."""
        space = partial.prepared.space
        self.answers.learn(partial, Domains(space.mask(), ~space.mask(), feasible=False))

    def weigh_rounding(self, partial: PartialPlan, budget: Budget) -> None:
        """Of an infeasible partial, note whether the rounded weights are to blame."""
        known = self.answers.recall(partial)
        if known.domains.feasible is False and partial.prepared.loss and known.only_rounding is None:
            self.answers.blame_rounding(partial, self.feasible_unrounded(partial, budget))

    def feasible_unrounded(self, partial: PartialPlan, budget: Budget) -> bool | None:
        """Whether the choices have a plan with the true weights. Only the default engine is sure to cope."""
        exact = PartialPlan(PreparedProblem(partial.problem, None), partial.plan, partial.kept_empty)
        with closing(Decider(EngineOptions(seed=self.engines.options.seed))) as decider:
            return decider.complete(exact, budget)[0]

    def close(self) -> None:
        self.engines.close()

    def _learn(
        self, partial: PartialPlan, budget: Budget, question: Callable[[Engine, Budget], Domains]
    ) -> None:
        domains = self.engines.ask(partial.prepared, budget, question)
        if domains is not None:
            self.answers.learn(partial, domains)
