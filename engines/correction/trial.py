"""Tries small changes to a complete plan, giving the checker only the stacks that they touch."""

from collections import defaultdict
from dataclasses import replace

from engines.checker import check_plan
from engines.problem import Plan, Problem, Slot


class Trial:
    def __init__(self, problem: Problem, plan: Plan, kept_empty: frozenset[Slot]) -> None:
        self._kept_empty = kept_empty
        self._allowance = problem.rules.max_overstows
        self._strict = replace(problem, rules=replace(problem.rules, max_overstows=0))
        self._plan = plan
        self._stacks: dict[int, dict[str, Slot]] = defaultdict(dict)
        for name, slot in plan.items():
            self._stacks[slot.stack][name] = slot
        self._faults = {number: self._count_faults(stowed) for number, stowed in self._stacks.items()}

    def passes(self, changes: Plan) -> bool:
        """Whether the plan is valid with these containers in these slots."""
        touched = dict.fromkeys(slot.stack for name in changes for slot in (changes[name], self._plan[name]))
        faults = sum(count for number, count in self._faults.items() if number not in touched)
        for number in touched:
            if faults <= self._allowance:
                stowed = {**self._stacks[number], **changes}
                faults += self._count_faults({n: slot for n, slot in stowed.items() if slot.stack == number})
        return faults <= self._allowance

    def _count_faults(self, stowed: Plan) -> int:
        """An overstow counts one; any other breach counts more than the allowance."""
        if not self._kept_empty.isdisjoint(stowed.values()):
            return self._allowance + 1
        # The one breach without slots is that the containers of the other stacks are missing.
        breaches = [b for b in check_plan(self._strict, stowed) if b.slots and not b.tolerated]
        return sum(1 if breach.rule == "overstow" else self._allowance + 1 for breach in breaches)
