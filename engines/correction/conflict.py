"""Turns a proven conflict into an explanation: shrinks it, finds what cures it, and words it."""

from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

from engines.correction.feasibility import Choice, Feasibility, empties_in, placed_in
from engines.correction.phrases import listed, rule_names
from engines.correction.results import Conflict, Explanation
from engines.problem import RELAXABLE, Slot
from engines.problem.naming import slot_label
from engines.solving.budget import Budget

Member = TypeVar("Member", bound=Hashable)

_FIRST_PATIENCE_SECONDS = 0.1  # for one question; those that need longer are put off
_PATIENCE_GROWTH = 4  # from one round of put-off questions to the next
_CURABLE_SHARE = 1 / 3  # of the time, to learn whether the placed containers matter at all
_CHOICES_SHARE = 0.7  # of the rest, for dropping choices; the rules are far fewer
_REMEDY_SECONDS = 0.25  # for each kind of remedy: the explanation is useful without one
_CHOICES_SHOWN = 12  # about two lines of a terminal


def shrink(
    groups: Sequence[Sequence[Member]],
    conflicts: Callable[[list[Member], Budget], bool | None],
    budget: Budget,
) -> tuple[list[Member], bool]:
    """Drop whole groups, halving those that cannot go. Hard questions wait for a later round."""
    kept = [member for group in groups for member in group]
    pending = [group for group in reversed(groups) if group]
    patience = _FIRST_PATIENCE_SECONDS
    while pending and not budget.spent:
        doubtful = []
        while pending and not budget.spent:
            group = pending.pop()
            dropped = set(group)
            rest = [member for member in kept if member not in dropped]
            verdict = conflicts(rest, budget.slice(patience))
            if verdict:
                kept = rest
            elif len(group) > 1:
                pending += [group[len(group) // 2 :], group[: len(group) // 2]]
            elif verdict is None:
                doubtful.append(group)
        pending += doubtful
        patience *= _PATIENCE_GROWTH
    return kept, not pending


@dataclass(frozen=True)
class ConflictExplainer:
    solver: Feasibility
    test: Callable[[Sequence[Choice], Collection[str], Budget], bool | None]
    """Whether these choices and rules conflict."""
    choices: Sequence[Choice]
    """In the order in which they were made."""
    reasons: Callable[[Sequence[Choice], Sequence[str]], Iterable[str]]
    """The numbers behind a conflict of choices and rules, the most telling line first."""

    def explain(self, blamed: Collection[Slot], near: Collection[int], budget: Budget) -> Explanation:
        """The conflict is sought among the `blamed` slots first, then in the stacks `near`."""
        test, every = self.test, self.solver.rules
        empties = [choice for choice in self.choices if choice.container is None]
        stays = len(empties) == len(self.choices) or test(
            empties, every, budget.slice(budget.remaining * _CURABLE_SHARE)
        )
        groups: list[list[Choice]] = [[], [], []]
        for choice in empties if stays else self.choices:
            groups[2 if choice.slot in blamed else choice.slot.stack in near].append(choice)
        # Choices go before rules, so that no choice is blamed for what the rules alone forbid.
        needed, sure = shrink(
            groups,
            lambda kept, time: test(kept, every, time),
            budget.slice(budget.remaining * _CHOICES_SHARE),
        )
        rules, sure_of_rules = shrink([every], lambda kept, time: test(needed, kept, time), budget)
        if not sure:  # fewer rules may make the doubtful choices easy to settle
            needed, sure = shrink([needed], lambda kept, time: test(kept, rules, time), budget)
        needed.sort(key=self.choices.index)
        summary, *details = dict.fromkeys(self.reasons(needed, rules))
        members = [
            listed([*map(self._name, needed)], shown=_CHOICES_SHOWN),
            rule_names(rules) if rules else "",
        ]
        if needed or rules:
            details.append(f"the conflict involves {', with '.join(filter(None, members))}")
        if not (minimal := sure and sure_of_rules):
            details.append("the time ran out before this conflict was minimal: part of it may be innocent")
        details += self._remedies(needed, [rule for rule in rules if rule in RELAXABLE], budget)
        conflict = Conflict(placed_in(needed), empties_in(needed), tuple(rules))
        curable = False if not conflict.placed else None if stays is None else True
        return Explanation(True, summary, tuple(details), conflict, minimal, curable)

    def _remedies(self, choices: Sequence[Choice], rules: Sequence[str], budget: Budget) -> Iterator[str]:
        """Only a remedy that was tried, with all the other choices in place, is called enough."""
        every, time, cures = self.solver.rules, budget.slice(_REMEDY_SECONDS), []
        for choice in reversed(choices):
            if not time.spent and self.test([c for c in self.choices if c != choice], every, time) is False:
                cures.append(f"take back {self._name(choice)}")
                break
        time = budget.slice(_REMEDY_SECONDS)
        for rule in rules:
            if not time.spent and self.test(self.choices, set(every) - {rule}, time) is False:
                cures.append(f"relax the {rule} rule (--relax {rule})")
        if cures:
            yield f"it is enough to {listed(cures, joint='or')}"
        elif choices or rules:
            steps = [f"take back {self._name(choice)}" for choice in choices[-1:]]
            steps += [f"relax the {listed(rules, joint='or')} rule"] if rules else []
            yield f"as a first step, {listed(steps, joint='or')}; more may be needed"

    def _name(self, choice: Choice) -> str:
        label = slot_label(self.solver.space.problem, choice.slot)
        return f"{choice.container} in {label}" if choice.container else f"keeping {label} empty"
