"""The search for a nearest plan: cheap guesses, then the exact model, with parts re-solved in between."""

import random
from collections.abc import Callable

from engines.checker import check_plan, is_valid_plan
from engines.correction.oracle import Oracle, choices_of
from engines.correction.results import Correction
from engines.correction.task import Task
from engines.problem import Plan
from engines.rules.space import Choices, Filling
from engines.solving.budget import Budget
from engines.solving.domains import Domains

# Efforts are in CP-SAT's deterministic seconds.
_FIRST_EFFORT = 0.1
_PART_EFFORT = 0.01
_GUESS_SECONDS = 0.05


class Search:
    """Each public step returns whether it has settled the task: `best` is minimal, or there is no plan."""

    def __init__(
        self, task: Task, oracle: Oracle, seed: int, on_update: Callable[[Correction], None] | None
    ) -> None:
        self.best: Filling | None = None
        self._task = task
        self._space = task.space
        self._oracle = oracle
        self._seed = seed
        self._on_update = on_update
        self._random = random.Random(seed)
        self._lower_bound = 0
        self._staying = {name: task.placed[name] for name in task.homes.values()}

    def without_further_moves(self, budget: Budget) -> bool:
        """A free move, a plain swap, or a partial plan that can be completed as it stands."""
        task, space = self._task, self._space
        standing = {**self._staying, **task.pinned}
        displaced = [name for name in task.placed if name not in standing]
        vacated = [task.placed[name] for name in task.pinned if name in task.placed]
        swapped = standing | dict(zip(displaced, vacated, strict=False))
        if len(swapped) == len(space.class_of):
            whole = {**swapped, **space.problem.locked}
            if task.kept_empty.isdisjoint(whole.values()) and is_valid_plan(space.problem, whole):
                chosen = space.choices(swapped)
                self._offer([chosen.get(slot, space.empty) for slot in range(len(space.slots))])
            elif not displaced:
                self._lower_bound = 1
        elif task.is_partial:
            if swapped != standing:
                self._complete(swapped, budget.slice(budget.remaining / 8))
            if self.best is None and self._complete(standing, budget.slice(budget.remaining / 8)) is False:
                self._lower_bound = 1
        return self._meets_bound()

    def optimise(self, budget: Budget) -> bool:
        """Rounds of growing effort: the whole problem for a proof, then parts of it for a better plan."""
        effort, attempt = _FIRST_EFFORT, self._seed
        while not budget.spent and not self._meets_bound():
            if self._solve(self._task.fixed, effort, attempt, budget):
                return True
            if self.best is None and self._first_plan(budget) is False:
                return True
            for _ in range(round(effort / _PART_EFFORT)):
                if self.best is not None and not budget.spent and not self._meets_bound():
                    self._solve(self._outside_a_part(self.best), _PART_EFFORT, attempt, budget)
            effort, attempt = 2 * effort, attempt + 1
        return self._meets_bound()

    def _first_plan(self, budget: Budget) -> bool | None:
        """Lets the engine re-stow the troubled stacks with ever more others, and in the end all."""
        task, problem = self._task, self._space.problem
        standing = {**self._staying, **task.pinned, **problem.locked}
        breaches = [b for b in check_plan(problem, standing, partial=task.is_partial) if not b.tolerated]
        troubled = {slot.stack for breach in breaches for slot in breach.slots}
        troubled |= {slot.stack for slot in task.pinned.values()}
        others = [stack for stack in range(len(problem.stacks)) if stack not in troubled]
        self._random.shuffle(others)
        extra = 1
        while extra < len(others):
            kept = {name: slot for name, slot in self._staying.items() if slot.stack in others[extra:]}
            if self._complete({**kept, **task.pinned}, budget.slice(_GUESS_SECONDS)):
                return True
            extra *= 2
        return self._complete(task.pinned, budget.slice(budget.remaining / 2))

    def _complete(self, plan: Plan, budget: Budget) -> bool | None:
        found = self._oracle.complete(choices_of(self._space.problem, plan, self._task.kept_empty), budget)
        if found.filling is not None:
            self._offer(found.filling)
        return found.feasible

    def _solve(self, fixed: Choices, effort: float, attempt: int, budget: Budget) -> bool:
        """Offer plans that keep more homes than `best`. True if no better one has the fixed choices."""
        from engines.solving.program import Program  # loads CP-SAT
        from engines.solving.shape_model import ShapeModel

        program, possible = Program(), ~Domains.initial(self._space, fixed).invalid
        model = ShapeModel(program, self._space, possible, self._task.homes)
        if self.best is not None:
            kept = sum(self.best[slot] == value for slot, value in model.holds)
            program.require(dict.fromkeys(model.holds.values(), 1), least=kept + 1)
        cost = dict.fromkeys(model.holds.values(), -1)
        return program.minimise(
            cost, effort, attempt, budget, lambda found: self._offer(model.filling(found))
        )

    def _outside_a_part(self, best: Filling) -> Choices:
        """Frees a few stacks: some that lost a container, some that took in its class, and any one."""
        slots, homes = self._space.slots, self._task.homes
        lost = [(slot, value) for slot, value in homes if best[slot] != value]
        free = {self._random.choice(slots).stack}
        for home, value in self._random.choices(lost, k=self._random.randint(1, 2)):
            holders = [slot for slot, held in enumerate(best) if held == value and (slot, held) not in homes]
            free |= {slots[home].stack, slots[self._random.choice(holders)].stack}
        return {n: held for n, held in enumerate(best) if slots[n].stack not in free} | self._task.fixed

    def _offer(self, filling: Filling) -> None:
        if self.best is None or self._task.cost(filling) < self._task.cost(self.best):
            self.best = filling
            if self._on_update:
                self._on_update(self._task.correction(filling, self._meets_bound()))

    def _meets_bound(self) -> bool:
        return self.best is not None and self._task.cost(self.best) <= self._lower_bound
