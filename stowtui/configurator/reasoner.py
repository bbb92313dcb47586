"""Answers questions about a stowage: from memory or the checker if it can, else from the engine."""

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
from stowtui.configurator.forcing import settle_forced
from stowtui.configurator.model import Model
from stowtui.configurator.solver import Solver
from stowtui.configurator.stowage import Stowage


class Reasoner:
    def __init__(self, options: EngineOptions, on_progress: OnProgress | None = None) -> None:
        self.solver = Solver(options, on_progress)
        self.answers = Answers()

    def decide(self, stowage: Stowage, wanted: Mask, budget: Budget) -> Domains:
        """Feasibility and the wanted pairs, as far as the budget goes."""
        if not self.answers.recall(stowage).domains.settles(wanted):
            self._learn(stowage, budget, lambda engine, time: engine.examine(stowage.choices, wanted, time))
        return self.answers.recall(stowage).domains

    def survey(
        self, stowage: Stowage, restricted: bool, budget: Budget, on_update: Callable[[], None] | None = None
    ) -> None:
        """Every slot on offer."""

        def update(domains: Domains) -> None:
            self.answers.learn(stowage, domains)
            if on_update:
                on_update()

        def question(engine: Engine, time: Budget) -> Domains:
            return survey(engine, stowage.choices, time, restricted, update if on_update else None).domains

        self._learn(stowage, budget, question)

    def settle_forced(self, stowage: Stowage, restricted: bool, budget: Budget) -> None:
        """Feasibility and the forced slots."""
        self._learn(
            stowage, budget, lambda engine, time: settle_forced(engine, stowage.choices, time, restricted)
        )

    def complete(self, stowage: Stowage, budget: Budget) -> tuple[bool | None, Plan]:
        """Whether a plan keeps the choices, and one that the checker has passed."""
        model = stowage.model
        feasible = self.answers.recall(stowage).domains.feasible
        if feasible is False or stowage.all_placed:
            return feasible, stowage.plan

        def question(engine: Engine, time: Budget) -> tuple[bool | None, Plan]:
            completion = engine.complete(stowage.choices, time)
            if completion.filling is None:
                return (False if completion.feasible is False else None), {}
            plan = model.space.plan(completion.filling, stowage.plan)
            if not model.passes(plan):
                raise EngineGaveUp("its plan does not pass the checker")
            return True, plan

        feasible, plan = self.solver.ask(model, budget, question) or (None, {})
        if feasible is False:
            self.refute(stowage)
        return feasible, plan

    def refute(self, stowage: Stowage) -> None:
        """Note what a search of another kind has proven."""
        space = stowage.model.space
        self.answers.learn(stowage, Domains(space.mask(), ~space.mask(), feasible=False))

    def weigh_rounding(self, stowage: Stowage, budget: Budget) -> None:
        """Of an infeasible stowage, note whether the rounded weights are to blame."""
        known = self.answers.recall(stowage)
        if known.domains.feasible is False and stowage.model.loss and known.only_rounding is None:
            self.answers.blame_rounding(stowage, self.feasible_unrounded(stowage, budget))

    def feasible_unrounded(self, stowage: Stowage, budget: Budget) -> bool | None:
        """Whether the choices have a plan with the true weights. Only the default engine is sure to cope."""
        exact = Stowage(Model(stowage.problem, None), stowage.plan, stowage.kept_empty)
        with closing(Reasoner(EngineOptions(seed=self.solver.options.seed))) as reasoner:
            return reasoner.complete(exact, budget)[0]

    def close(self) -> None:
        self.solver.close()

    def _learn(self, stowage: Stowage, budget: Budget, question: Callable[[Engine, Budget], Domains]) -> None:
        domains = self.solver.ask(stowage.model, budget, question)
        if domains is not None:
            self.answers.learn(stowage, domains)
