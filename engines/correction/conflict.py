"""Turns a proven conflict into an explanation: shrinks it, finds what cures it, and words it."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass

from engines.correction.feasibility import Choice, Feasibility, empties_in, placed_in
from engines.correction.phrases import listed, rule_names
from engines.correction.results import Conflict, Explanation
from engines.correction.shrinking import Shrunk, Test, shrink_conflict
from engines.problem import Slot
from engines.problem.naming import slot_label
from engines.solving.budget import Budget

_REMEDY_SECONDS = 0.25
_CHOICES_SHOWN = 12


@dataclass(frozen=True)
class ConflictExplainer:
    solver: Feasibility
    test: Test
    choices: Sequence[Choice]
    """In the order in which they were made."""
    reasons: Callable[[Shrunk], Sequence[str]]
    """The numbers behind a conflict, the most telling line first."""

    def explain(self, blamed: Collection[Slot], near: Collection[int], budget: Budget) -> Explanation:
        """The conflict is sought among the `blamed` slots first, then in the stacks `near`."""
        empties = [choice for choice in self.choices if choice.container is None]
        unmoved = len(empties) == len(self.choices)
        stays = unmoved or self.test(empties, self.solver.rules, budget.slice(budget.remaining / 3))
        suspects = empties if stays else self.choices
        ranks = [(choice.slot in blamed) * 2 or choice.slot.stack in near for choice in suspects]
        groups = [[c for c, rank in zip(suspects, ranks, strict=True) if rank == level] for level in range(3)]
        shrunk = shrink_conflict(self.test, groups, self.solver.rules, budget)
        shrunk.choices.sort(key=self.choices.index)
        placed = placed_in(shrunk.choices)
        curable = False if not placed else None if stays is None else True
        summary, *reasons = dict.fromkeys(self.reasons(shrunk))
        details = [*reasons, *self._members(shrunk), *self._remedies(shrunk, budget)]
        conflict = Conflict(placed, empties_in(shrunk.choices), tuple(shrunk.rules))
        return Explanation(True, summary, tuple(details), conflict, shrunk.minimal, curable)

    def _members(self, shrunk: Shrunk) -> Iterator[str]:
        names = [self._name(choice) for choice in shrunk.choices]
        parts = [listed(names, _CHOICES_SHOWN)] if names else []
        if shrunk.rules:
            parts.append(rule_names(shrunk.rules))
        if parts:
            yield f"the conflict involves {', with '.join(parts)}"
        if not shrunk.minimal:
            yield "the time ran out before this conflict was minimal: part of it may be innocent"

    def _remedies(self, shrunk: Shrunk, budget: Budget) -> Iterator[str]:
        """Only a remedy that was tried, with all the other choices in place, is called enough."""
        rules = self.solver.rules
        time = budget.slice(_REMEDY_SECONDS)
        cures = []
        for choice in reversed(shrunk.choices):
            if not time.spent and self.test([c for c in self.choices if c != choice], rules, time) is False:
                cures.append(f"take back {self._name(choice)}")
                break
        time = budget.slice(_REMEDY_SECONDS)
        for rule in shrunk.rules:
            if not time.spent and self.test(self.choices, set(rules) - {rule}, time) is False:
                cures.append(f"relax the {rule} rule (--relax {rule})")
        if cures:
            yield f"it is enough to {listed(cures, joint='or')}"
        elif shrunk.choices or shrunk.rules:
            steps = [f"take back {self._name(choice)}" for choice in shrunk.choices[-1:]]
            steps += [f"relax the {listed(shrunk.rules, joint='or')} rule"] if shrunk.rules else []
            yield f"as a first step, {listed(steps, joint='or')}; more may be needed"

    def _name(self, choice: Choice) -> str:
        label = slot_label(self.solver.space.problem, choice.slot)
        return f"{choice.container} in {label}" if choice.container else f"keeping {label} empty"
