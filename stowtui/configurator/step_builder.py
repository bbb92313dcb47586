"""What the handler of a command uses to check it, and to build its step or its refusal."""

from dataclasses import dataclass, replace

from engines.correction import Explanation, explain_infeasible, explain_placement
from engines.problem import Plan, Slot
from engines.problem.naming import tonnes
from engines.quality.cheapest import Effort, GoodPlan, OnCheaper, cheapest_plan
from engines.quality.cost import plan_cost
from engines.solving.budget import REASON_SECONDS, Budget
from stowtui.configurator.decider import Decider
from stowtui.configurator.editor import Editor
from stowtui.configurator.outcome import Rejection, undecided
from stowtui.configurator.partial_plan import PartialPlan
from stowtui.configurator.state import State


@dataclass(frozen=True)
class StepBuilder(Editor):
    state: State
    decider: Decider
    budget: Budget
    on_cheaper: OnCheaper = None

    @property
    def seed(self) -> int:
        return self.decider.engines.options.seed

    def cheapest(self, valid: Plan, effort: Effort = Effort.FULL) -> GoodPlan:
        """Improves on a completion, and on the opened plan. A proof with rounded weights is none."""
        partial, prepared = self.partial_plan, self.partial_plan.prepared
        found = cheapest_plan(
            prepared.space,
            partial.plan,
            valid,
            self.budget,
            kept_empty=partial.kept_empty,
            known=[self.state.opened.plan],
            seed=self.seed,
            effort=effort,
            on_update=self.on_cheaper,
        )
        plan = found.plan if not prepared.loss or prepared.passes(found.plan) else valid
        return GoodPlan(plan, plan_cost(self.problem, plan), found.optimal and not prepared.loss)

    def unplaced_note(self, container: str) -> str:
        return ": it is only shown where it is forced" if container in self.state.forced else ""

    def lack_of_footing(self, slot: Slot) -> str | None:
        """Why restricted mode does not offer a free slot, if it does not."""
        state, space = self.state, self.state.space
        if not state.restricted or state.feasible is False or space.number[slot] in state.survey.offered:
            return None
        # A container below may yet turn out to be forced.
        below = space.mask(
            n for n, other in enumerate(space.slots) if other.stack == slot.stack and other.tier < slot.tier
        )
        domains = self.decider.decide(self.partial_plan, below, self.budget)
        if space.number[slot] in replace(state, domains=domains).survey.offered:
            return None
        if not domains.settles(below):
            raise undecided(f"whether {self.label(slot)} has a footing")
        return f"restricted mode does not offer {self.label(slot)}: it has nothing to stand on yet"

    def explain_placement(
        self, partial: PartialPlan, container: str | None, slot: Slot, budget: Budget
    ) -> Explanation:
        return explain_placement(
            partial.prepared.rounded,
            partial.plan,
            container,
            slot,
            budget,
            kept_empty=partial.kept_empty,
            seed=self.seed,
        )

    def explain_infeasible(self, partial: PartialPlan, budget: Budget) -> Explanation:
        return explain_infeasible(
            partial.prepared.rounded, partial.plan, budget, kept_empty=partial.kept_empty, seed=self.seed
        )

    def refusal(self, what: str, cause: str | Explanation, wanted: PartialPlan) -> Rejection:
        """Refuses to go to `wanted`, which is proven to have no plan."""
        explanation = cause if isinstance(cause, Explanation) and cause.holds else None
        if isinstance(cause, Explanation):
            cause = cause.summary if cause.holds else "no complete plan keeps every rule (ask `why`)"
        return Rejection(f"{what}: {cause}{self.rounding_note(wanted)}", explanation=explanation)

    def rounding_note(self, wanted: PartialPlan) -> str:
        if not wanted.prepared.loss or not wanted.kept_empty.isdisjoint(wanted.plan.values()):
            return ""
        if self.decider.feasible_unrounded(wanted, self.budget.slice(REASON_SECONDS)):
            return f"; {only_rounding(wanted.prepared.loss)}"
        return ""


def only_rounding(loss: int) -> str:
    return f"this is only because rounding adds {tonnes(loss)}: use more --groups, or none"
