"""Accepts the breaches that a plan has, so that they do not hinder other work."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace

from engines.problem.breach import Breach
from engines.problem.location import Excuse, Problem


def excusing(problem: Problem, breaches: Iterable[Breach]) -> Problem:
    """The problem in which these breaches are tolerated, and nothing may add to them.

    A container that has no slot, one of another length or a share of another's stays a breach, as does a tie.
    """
    added: dict[int, list[Excuse]] = defaultdict(list)
    allowance = problem.rules.max_overstows
    for breach in breaches:
        if breach.excuses:
            added[breach.slots[0].stack] += breach.excuses
            if breach.rule == "overstow" and not breach.tolerated:
                allowance = 0  # it was exceeded, and must not come on top of the excused
    stacks = list(problem.stacks)
    for number, excuses in added.items():
        latest = {(each.fault, each.berths): each for each in (*stacks[number].excuses, *excuses)}
        stacks[number] = replace(stacks[number], excuses=tuple(sorted(latest.values())))
    return replace(problem, stacks=tuple(stacks), rules=replace(problem.rules, max_overstows=allowance))
