"""Lowers the cost of a valid step, one location at a time. No container changes its location."""

import time
from dataclasses import replace
from itertools import product

from engines.correction.nearest import cheaper_correction
from engines.quality.cheapest import Effort, cheapest_plan
from engines.rules.space import MAX_CELLS, Space
from engines.ship.checks import obstacles
from engines.ship.location import Location
from engines.ship.segregation import confined
from engines.ship.ship import OnStep, Ship, ShipStep, Targets
from engines.solving.budget import Budget

_CORRECTION_SECONDS = 0.3  # for a whole step, whose answer is there already
_REPORT_SECONDS = 1.0  # between drafts of a fill: each lists all its moves, and is redrawn


def cheapened_correction(ship: Ship, step: ShipStep, pinned: Targets, budget: Budget, seed: int) -> ShipStep:
    """With no more moves, in the locations where some container that is not pinned gets a slot."""
    budget = budget.slice(_CORRECTION_SECONDS)
    for name in dict.fromkeys(each.target.location for each in step.moves if each.container not in pinned):
        plan, new = step.ship, step.ship.by_name[name]
        if budget.spent or new.unplaced or new.problem.cell_count > MAX_CELLS:
            continue
        slots = cheaper_correction(
            confined(plan.locations, new, ship.rules.conflicts),
            ship.by_name[name].plan,
            new.plan,
            budget,
            pinned={container: spot.slot for container, spot in pinned.items() if spot.location == name},
            kept_empty=new.kept_empty,
            seed=seed,
        )
        cheaper = new.changed(slots)
        if cheaper.cost.rank < new.cost.rank and not obstacles(plan, after := plan.with_locations([cheaper])):
            step = min(step, ship.step_to(after, step.minimal, pinned), key=ship.rank)
    return step


class FillCheapener:
    """Every location has a short search before any has a longer one. None is timed, so a seed repeats it."""

    def __init__(self, ship: Ship, filled: Ship, seed: int) -> None:
        self._ship, self._plan, self._seed = ship, filled, seed
        self._names = [location.name for location in ship.changed_in(filled)]
        self._proven: set[str] = set()

    def run(self, budget: Budget, on_update: OnStep | None) -> ShipStep:
        due = 0.0
        for effort, name in product(Effort, self._names):
            old = self._ship.by_name[name]
            if budget.spent or name in self._proven or old.problem.cell_count > MAX_CELLS:
                continue
            if on_update and time.monotonic() >= due:
                on_update(self._step())
                due = time.monotonic() + _REPORT_SECONDS
            self._search(old, effort, budget)
        return self._step()

    def _search(self, old: Location, effort: Effort, budget: Budget) -> None:
        plan, conflicts = self._plan, self._ship.rules.conflicts
        new = plan.by_name[old.name]
        problem = confined(plan.locations, new, conflicts)
        good = cheapest_plan(
            Space(problem),
            old.plan,
            new.plan,
            budget,
            kept_empty=old.kept_empty,
            seed=self._seed,
            effort=effort,
        )
        if not obstacles(plan, cheaper := plan.with_locations([new.changed(good.plan)])):
            self._plan = cheaper
        # Dangerous goods that this fill has put elsewhere could stand otherwise, so they must bar nothing.
        free = problem.barred == confined(self._ship.locations, new, conflicts).barred
        if good.optimal and free and self._plan.by_name[old.name].cost.total == good.cost.total:
            self._proven.add(old.name)

    def _step(self) -> ShipStep:
        ship, plan = self._ship, self._plan
        pairs = [(ship.by_name[name], plan.by_name[name]) for name in self._names]
        # No container lowers a cost, so a location that they do not make dearer needs no search.
        free = {old.name for old, new in pairs if new.cost.total == old.cost.total}
        proven = frozenset(self._proven | free)
        stayed = all(old.problem.by_id.keys() == new.problem.by_id.keys() for old, new in pairs)
        optimal = len(proven if stayed else free) == len(pairs)
        return replace(ship.step_to(plan, minimal=True), proven=proven, optimal=optimal)
