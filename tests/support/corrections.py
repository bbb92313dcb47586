"""Seeded correction cases on tiny locations, with their brute-force answers."""

import random
from copy import copy
from dataclasses import replace
from functools import cache

from engines.problem import RELAXABLE, Part, Slot
from engines.rules.space import Space
from engines.solving.budget import Budget
from tests.support.brute import all_fillings
from tests.support.made_up import tied
from tests.support.tiny import tiny_problem
from tests.support.varied import varied_problem


def ample():
    return Budget(120)


class Case:
    """A plan that is valid, partial or broken, by its seed. `extra` names a made-up rule that is in force."""

    def __init__(self, seed, extra=None, movable=4, varied=False):
        self.rng = rng = random.Random(seed)
        make = varied_problem if varied else tiny_problem
        self.problem = make(seed, allowance=seed % 5 == 0, movable=movable)
        if extra == "moment":
            self.problem = tied(self.problem, seed)
        self.space = space = Space(self.problem)
        self.movable = sorted(space.class_of)
        self.fillings = cache(self._fillings)
        self._every = frozenset([*RELAXABLE, "top", *filter(None, [extra])])
        self.rules = self._every - self.problem.rules.relaxed
        fillings = self.fillings(self.rules)
        self.plan = space.plan(rng.choice(fillings), {}) if fillings else dict(self.problem.locked)
        for name in self.movable:
            if seed % 3 == 1 and rng.random() < 0.5:
                self.plan.pop(name, None)
            elif (seed % 3 == 2 or not fillings) and rng.random() < 0.4:
                anywhere = Slot(rng.randrange(4), rng.randrange(4), rng.choice(list(Part)))
                self.plan[name] = self.slot_for(name) if rng.random() < 0.8 else anywhere
        free = [slot for slot in space.slots if slot not in space.locked_at]
        self.kept_empty = frozenset(rng.sample(free, 1) if free and rng.random() < 0.3 else ())

    def slot_for(self, name):
        slots = [slot for slot in self.space.slots if slot.length == self.problem.by_id[name].length]
        return self.rng.choice(slots or [Slot(0, 0)])

    def completions(self, placed, kept_empty, rules=None):
        """The fillings that hold these containers, leave these slots empty and keep these rules."""
        space = self.space
        wanted = [(slot, space.class_of[name]) for name, slot in placed.items() if name in space.class_of]
        if len(dict(wanted)) < len(wanted) or any(slot not in space.number for slot, _ in wanted):
            return []
        if any(slot in space.locked_at for slot in kept_empty):
            return []
        wanted += [(slot, space.empty) for slot in kept_empty]
        fillings = self.fillings(self.rules if rules is None else frozenset(rules))
        return [f for f in fillings if all(f[space.number[slot]] == value for slot, value in wanted)]

    def _fillings(self, rules):
        """In the classes of `self.space`, though fewer rules may tell fewer containers apart."""
        relaxed = copy(self.problem.rules)
        vars(relaxed)["relaxed"] = self._every - rules
        space = copy(self.space)
        space.problem = replace(self.problem, rules=relaxed)
        return all_fillings(space)
