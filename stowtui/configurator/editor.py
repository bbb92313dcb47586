"""What the handler of a command uses when it needs no engine."""

from dataclasses import dataclass

from engines.problem import Problem, Slot
from engines.problem.naming import slot_label
from stowtui.configurator.confinement import Confinement
from stowtui.configurator.lookup import find_container
from stowtui.configurator.outcome import Outcome, Rejection, Step
from stowtui.configurator.partial_plan import PartialPlan
from stowtui.document import Document


@dataclass(frozen=True)
class Editor:
    partial_plan: PartialPlan
    document: Document
    parts: tuple[str, ...]
    """The locations that an engine will answer for after the step; none for a step on the ship."""
    trusted: bool
    """The command was accepted when it was first given, so nothing is searched or doubted."""

    @property
    def problem(self) -> Problem:
        return self.partial_plan.problem

    def label(self, slot: Slot) -> str:
        return slot_label(self.problem, slot)

    def placed(self, name: str) -> str:
        """The id of a container that must have a slot."""
        container = find_container(self.problem, name)
        if container not in self.partial_plan.plan:
            raise Rejection(f"{container} is not placed{self.unplaced_note(container)}")
        return container

    def unplaced_note(self, container: str) -> str:
        return ""

    def unlocked(self, name: str) -> str:
        container = find_container(self.problem, name)
        if container in self.problem.locked:
            raise Rejection(f"{container} is locked in {self.label(self.problem.locked[container])}")
        return container

    def changed(self, message: str, problem: Problem) -> Outcome:
        """A container that the problem lacks leaves the plan."""
        partial = self.partial_plan.without(self.problem.by_id.keys() - problem.by_id.keys())
        confinement = Confinement.of(self.document.ship, self.parts, problem) if self.parts else Confinement()
        return Outcome(message, step=Step(partial.with_problem(problem, confinement)))
