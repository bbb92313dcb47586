"""The valid plan that moves the fewest placed containers."""

import random
from collections.abc import Callable, Iterable

from engines.budget import Budget
from engines.checker import is_valid_plan
from engines.correction.oracle import Oracle, choices_of
from engines.correction.results import Correction
from engines.correction.task import Task, require_movable
from engines.problem import Plan, Problem, Slot
from engines.space import Choices, Filling

_FIRST_EFFORT = 0.1
_PART_EFFORT = 0.01


def nearest_plan(
    problem: Problem,
    plan: Plan,
    budget: Budget,
    *,
    pinned: Plan | None = None,
    kept_empty: Iterable[Slot] = (),
    seed: int = 0,
    on_update: Callable[[Correction], None] | None = None,
) -> Correction:
    """Put the `pinned` containers in their slots; with none, repair the plan and complete it.

    The plan may be partial or broken. `on_update` gets each better result as it is found.
    """
    for name in pinned or {}:
        require_movable(problem, name)
    with Oracle(problem, seed) as oracle:
        task = Task(oracle.space, plan, pinned or {}, kept_empty)
        if not task.pins_fit:
            return Correction(False)
        search = _Search(task, oracle, seed, on_update)
        proven = search.without_further_moves(budget) or search.optimise(budget)
        if search.best is None:
            return Correction(False if proven else None)
        return task.correction(search.best, minimal=proven)


class _Search:
    """Each step returns whether it has settled the task: `best` is minimal, or there is no plan."""

    def __init__(
        self, task: Task, oracle: Oracle, seed: int, on_update: Callable[[Correction], None] | None
    ) -> None:
        self.best: Filling | None = None
        self._task = task
        self._oracle = oracle
        self._seed = seed
        self._on_update = on_update
        self._random = random.Random(seed)
        self._lower_bound = 0

    def without_further_moves(self, budget: Budget) -> bool:
        """A free move, a plain swap, or a partial plan that can be completed as it stands."""
        task, space = self._task, self._task.space
        staying = {name: task.placed[name] for name in task.homes.values()} | dict(task.pinned)
        displaced = [name for name in task.placed if name not in staying]
        vacated = [task.placed[name] for name in task.pinned if name in task.placed]
        swapped = staying | dict(zip(displaced, vacated, strict=False))
        if len(swapped) == len(space.class_of):
            if task.kept_empty.isdisjoint(swapped.values()) and is_valid_plan(
                space.problem, swapped | dict(space.problem.locked)
            ):
                chosen = space.choices(swapped)
                self._offer([chosen.get(slot, space.empty) for slot in range(len(space.slots))])
            elif not displaced:
                self._lower_bound = 1
        elif any(name not in swapped for name in space.class_of.keys() - task.placed.keys()):
            for plan in [swapped, staying] if swapped != staying else [staying]:
                if self.best is None and self._complete(plan, budget.slice(budget.remaining / 8)) is False:
                    self._lower_bound = int(plan == staying)
        return self._meets_bound()

    def optimise(self, budget: Budget) -> bool:
        """Rounds of growing effort: the whole problem for a proof, then parts of it for a better plan."""
        effort, attempt = _FIRST_EFFORT, self._seed
        while not budget.spent:
            if self._solve(self._task.fixed, effort, attempt, budget) or self._meets_bound():
                return True
            if (
                self.best is None
                and self._complete(self._task.pinned, budget.slice(budget.remaining / 3)) is False
            ):
                return True
            for _ in range(round(effort / _PART_EFFORT)):
                if self.best is not None and not budget.spent and not self._meets_bound():
                    self._solve(self._outside_a_part(self.best), _PART_EFFORT, attempt, budget)
            effort, attempt = 2 * effort, attempt + 1
        return self._meets_bound()

    def _complete(self, plan: Plan, budget: Budget) -> bool | None:
        found = self._oracle.complete(
            choices_of(self._task.space.problem, plan, self._task.kept_empty), budget
        )
        if found.filling is not None:
            self._offer(found.filling)
        return found.feasible

    def _solve(self, fixed: Choices, effort: float, attempt: int, budget: Budget) -> bool:
        from engines.correction.model import NearestModel  # loads CP-SAT

        model = NearestModel(self._task.space, fixed, self._task.homes)
        return model.improve(self.best, effort, attempt, budget, self._offer)

    def _outside_a_part(self, best: Filling) -> Choices:
        """Frees a few stacks: one that lost a container, one that holds its class, and random ones."""
        slots = self._task.space.slots
        home, value = self._random.choice([(n, value) for n, value in self._task.homes if best[n] != value])
        holder = self._random.choice([n for n, held in enumerate(best) if held == value])
        others = self._random.choices(slots, k=self._random.randint(1, 3))
        free = {slot.stack for slot in (slots[home], slots[holder], *others)}
        return {n: held for n, held in enumerate(best) if slots[n].stack not in free} | self._task.fixed

    def _offer(self, filling: Filling) -> None:
        if self.best is None or self._task.cost(filling) < self._task.cost(self.best):
            self.best = filling
            if self._on_update:
                self._on_update(self._task.correction(filling, self._meets_bound()))

    def _meets_bound(self) -> bool:
        return self.best is not None and self._task.cost(self.best) <= self._lower_bound
