"""A made-up rule of each form, added as a real one is: to the checker, and to one place in engines/rules.

`with RULES[name](): ...` puts one in force. `tied(problem, seed)` adds a limit across stacks.
"""

import random
from contextlib import contextmanager
from dataclasses import replace
from unittest.mock import patch

from engines import checker
from engines.problem import Excuse, Part, Tie
from engines.rules import accepts, loads, standing
from tests.support.tiny import TONNE


@contextmanager
def _added(change, offenders, rule="made up"):
    """`offenders` takes a stack's (container, slot) pairs, and yields the groups that break the rule."""
    usual = checker._StackCheck.breaches

    def breaches(self):
        yield from usual(self)
        for entries in offenders(self.stowed):
            yield self._tolerable(rule, "the made-up rule is broken", entries, [Excuse("made up")])

    with change, patch.object(checker._StackCheck, "breaches", breaches):
        yield


def weight_cap():
    """Nothing over 12 t above the second tier, nor in the second tier of the first stack."""

    def fits(slot, weight):
        return weight <= 12 * TONNE or slot.tier < (2 if slot.stack else 1)

    test = accepts.SlotTest(
        "made up", "made up", lambda _, c: c.weight, lambda _, s, weight: fits(s, weight), "is too high"
    )
    change = patch.object(accepts, "SLOT_TESTS", [*accepts.SLOT_TESTS, test])
    return _added(change, lambda stowed: ([(c, s)] for c, s in stowed if not fits(s, c.weight)))


@contextmanager
def uneven_deck():
    """`even` does not hold in the first stack."""
    usual_footings, usual_breaches = standing._usual_footings, checker._StackCheck.breaches

    def footings(problem, slot):
        return (footing for footing in usual_footings(problem, slot) if slot.stack or footing.rule != "even")

    def breaches(self):
        return (breach for breach in usual_breaches(self) if self.number or breach.rule != "even")

    with (
        patch.object(standing, "_usual_footings", footings),
        patch.object(checker._StackCheck, "breaches", breaches),
    ):
        yield


def _order(rank):
    """`rank` goes to the BDD engine's process, so it is no lambda."""

    def state(problem):
        return standing.Order.of(problem, "made up", rank)

    def offenders(stowed):
        for upper in stowed:
            for lower in stowed:
                above = upper[1].tier > lower[1].tier and {*upper[1].part.columns} & {*lower[1].part.columns}
                if above and rank(upper[0])[0] > rank(lower[0])[1]:
                    yield [upper, lower]

    return _added(patch.object(standing, "ORDERS", [*standing.ORDERS, state]), offenders)


def nothing_on_top():
    """Nothing stands on a container of exactly 10 t."""
    return _order(_by_mark)


def _by_mark(container):
    return standing.Rank(1, int(container.weight != 10 * TONNE))


def light_over_heavy():
    """Nothing is above a container more than 7 t lighter, which neighbours alone do not show."""
    return _order(_by_weight)


def _by_weight(container):
    return standing.Rank(container.weight, container.weight + 7 * TONNE)


def _limit(measure, halves, most):
    usual = loads.limits

    def limits(problem, stack):
        return [*usual(problem, stack), loads.StackLimit("made up", measure, halves, most)]

    def offenders(stowed):
        if sum(halves[s.part] * getattr(c, measure) for c, s in stowed) > 2 * most:
            yield [(c, s) for c, s in stowed if halves[s.part]]

    return _added(patch.object(loads, "limits", limits), offenders, measure)


RULES = {
    "accepts": weight_cap,
    "footing": uneven_deck,
    "top": nothing_on_top,
    "order": light_over_heavy,
    "weight sum": lambda: _limit("weight", (2, 0, 0), 12 * TONNE),
    "height sum": lambda: _limit("height", (1, 3, 2), 5500),
}


def _moment(container, slot):
    return container.weight // TONNE * (2 * slot.stack - 1 + (slot.part is Part.AFT))


def tied(problem, seed):
    """With a limit on a moment about the gap between the first two stacks."""
    return replace(problem, ties=(Tie("moment", _moment, random.Random(seed).choice((-10, 0, 15, 40))),))
