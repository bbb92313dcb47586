"""Shrinks a conflict until each of its choices and rules is needed."""

from collections.abc import Callable, Collection, Hashable, Sequence
from typing import NamedTuple, TypeVar

from engines.correction.feasibility import Choice
from engines.solving.budget import Budget

Test = Callable[[Sequence[Choice], Collection[str], Budget], bool | None]
"""Whether these choices and rules conflict."""

Member = TypeVar("Member", bound=Hashable)

_FIRST_PATIENCE_SECONDS = 0.1


class Shrunk(NamedTuple):
    choices: list[Choice]
    rules: list[str]
    minimal: bool


def shrink_conflict(
    test: Test, groups: Sequence[Sequence[Choice]], rules: Sequence[str], budget: Budget
) -> Shrunk:
    """`groups` together conflict under `rules`. The choices of earlier groups are dropped first.

    Choices go before rules, so that no choice is blamed for what the rules alone forbid.
    """
    choices, sure = shrink(
        groups, lambda kept, time: test(kept, rules, time), budget.slice(budget.remaining * 0.7)
    )
    needed, sure_of_rules = shrink([rules], lambda kept, time: test(choices, kept, time), budget)
    if not sure:
        # Fewer rules may make the doubtful choices easy to settle.
        choices, sure = shrink([choices], lambda kept, time: test(kept, needed, time), budget)
    return Shrunk(choices, needed, sure and sure_of_rules)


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
        patience *= 4
    return kept, not pending
