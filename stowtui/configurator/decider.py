"""Answers questions about a partial: from memory or the checker if it can, else from the engine."""

from collections.abc import Callable
from contextlib import closing
from weakref import WeakKeyDictionary, WeakSet

from engines.errors import EngineGaveUp
from engines.problem import Plan
from engines.rules.space import Filling, Mask
from engines.solving.budget import Budget
from engines.solving.domains import Domains
from engines.solving.memory import Memory
from engines.solving.options import EngineOptions
from engines.solving.protocol import Engine, OnProgress
from engines.solving.survey import survey
from stowtui.configurator.engine_pool import EnginePool
from stowtui.configurator.forcing import settle_forced
from stowtui.configurator.partial_plan import PartialPlan
from stowtui.configurator.prepared_problem import PreparedProblem


class Decider:
    def __init__(self, options: EngineOptions, on_progress: OnProgress | None = None) -> None:
        self.engines = EnginePool(options, on_progress)
        self.only_rounding: WeakKeyDictionary[PartialPlan, bool | None] = WeakKeyDictionary()
        """For infeasible choices under weight groups: whether the true weights have a plan."""
        self._memories: WeakKeyDictionary[PreparedProblem, Memory] = WeakKeyDictionary()
        """They outlive the engines, so that undo and redo search nothing."""
        self._feasible: WeakSet[PartialPlan] = WeakSet()
        self._examined: WeakSet[PartialPlan] = WeakSet()
        self._latest: tuple[PartialPlan, Domains] | None = None
        """A step asks for the same record several times."""

    def known(self, partial: PartialPlan) -> Domains:
        """What is proven so far, without asking an engine. The result belongs to the caller."""
        return self._record(partial).copy()

    def examined(self, partial: PartialPlan) -> bool:
        """Whether the engine, or the checker, has had its say."""
        return partial in self._examined or partial.all_placed or self._record(partial).feasible is False

    def note_step(self, before: PartialPlan, after: PartialPlan, feasible: bool) -> None:
        """Choices that are known to have a plan need no run of the checker."""
        if not after.all_placed and (feasible or (before.keeps(after) and self._record(before).feasible)):
            self._feasible.add(after)
            self._latest = None

    def decide(self, partial: PartialPlan, wanted: Mask, budget: Budget) -> Domains:
        """Feasibility and the wanted pairs, as far as the budget goes."""
        if not self._record(partial).settles(wanted):
            self._learn(partial, budget, lambda engine, time: engine.examine(partial.choices, wanted, time))
        return self.known(partial)

    def survey(
        self,
        partial: PartialPlan,
        restricted: bool,
        budget: Budget,
        on_update: Callable[[], None] | None = None,
    ) -> None:
        """Every slot on offer."""

        def update(domains: Domains) -> None:
            self._merge(partial, domains)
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
        feasible = self._record(partial).feasible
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

    def admit(self, partial: PartialPlan, filling: Filling) -> None:
        """Note a complete plan that keeps the choices, and that the checker has passed."""
        self._record(partial).admit(filling)

    def refute(self, partial: PartialPlan) -> None:
        """Note what a search of another kind has proven."""
        self._record(partial).refute_all()

    def weigh_rounding(self, partial: PartialPlan, budget: Budget) -> None:
        """Of infeasible choices, note whether the rounded weights are to blame."""
        open_question = partial.prepared.loss and self.only_rounding.get(partial) is None
        if open_question and self._record(partial).feasible is False:
            self.only_rounding[partial] = self.feasible_unrounded(partial, budget)

    def feasible_unrounded(self, partial: PartialPlan, budget: Budget) -> bool | None:
        """Whether the choices have a plan with the true weights. Only the default engine is sure to cope."""
        exact = PartialPlan(
            PreparedProblem(partial.prepared.confined, None), partial.plan, partial.kept_empty
        )
        with closing(Decider(EngineOptions(seed=self.engines.options.seed))) as decider:
            return decider.complete(exact, budget)[0]

    def close(self) -> None:
        self.engines.close()

    def _learn(
        self, partial: PartialPlan, budget: Budget, question: Callable[[Engine, Budget], Domains]
    ) -> None:
        domains = self.engines.ask(partial.prepared, budget, question)
        if domains is not None:
            self._merge(partial, domains)

    def _merge(self, partial: PartialPlan, proven: Domains) -> None:
        record = self._record(partial)
        record.valid |= proven.valid
        record.invalid |= proven.invalid
        record.feasible = record.feasible if proven.feasible is None else proven.feasible
        record.plan_count = record.plan_count if proven.plan_count is None else proven.plan_count
        self._examined.add(partial)

    def _record(self, partial: PartialPlan) -> Domains:
        if self._latest is None or self._latest[0] is not partial:
            self._latest = partial, self._recall(partial)
        return self._latest[1]

    def _recall(self, partial: PartialPlan) -> Domains:
        prepared, feasible = partial.prepared, partial in self._feasible
        if not feasible and partial.broken:
            # Kept out of the memory: with two containers in a slot, it has the choices of a sound plan.
            return Domains(prepared.space.mask(), ~prepared.space.mask(), feasible=False)
        if prepared not in self._memories:
            self._memories[prepared] = Memory(prepared.space, lookback=1)  # the engine looks further back
        record = self._memories[prepared].recall(partial.choices)
        if feasible:
            record.feasible = True
        elif partial.all_placed and record.plan_count is None:
            record.admit(prepared.filling(partial.plan))
            record.invalid, record.plan_count = ~record.valid, 1
        return record
