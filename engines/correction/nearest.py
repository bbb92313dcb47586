"""The valid plan that moves the fewest placed containers: cheap guesses first, then the exact model."""

import random
from collections.abc import Callable, Iterable

from engines.checker import check_plan, is_valid_plan
from engines.correction.feasibility import Feasibility, choices_of
from engines.correction.request import NearestRequest, require_movable
from engines.correction.results import Correction
from engines.problem import Plan, Problem, Slot
from engines.rules.space import Choices, Filling
from engines.solving.budget import Budget
from engines.solving.domains import Domains

_FIRST_EFFORT = 0.1  # in CP-SAT's deterministic seconds: enough to prove most moves; each round doubles it
_PART_EFFORT = 0.01  # a few stacks solve at once, or are not worth it
_GUESS_SECONDS = 0.05  # for re-stowing some stacks, before more are freed
_AS_IT_STANDS_SHARE = 1 / 8  # of the time left, for completing a partial plan with no further move
_FIRST_PLAN_SHARE = 1 / 2  # for finding any plan, so that the rest can improve it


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
    with Feasibility(problem, seed) as solver:
        request = NearestRequest(solver.space, plan, pinned or {}, kept_empty)
        if not request.pins_fit:
            return Correction(False)
        search = _NearestSearch(request, solver, seed, on_update)
        proven = search.without_further_moves(budget) or search.optimise(budget)
    if search.best is None:
        return Correction(False if proven else None)
    return request.correction(search.best, minimal=proven)


class _NearestSearch:
    """Each public step returns whether it has settled the request: `best` is minimal, or there is no plan."""

    def __init__(
        self,
        request: NearestRequest,
        solver: Feasibility,
        seed: int,
        on_update: Callable[[Correction], None] | None,
    ) -> None:
        self.best: Filling | None = None
        self._request = request
        self._space = request.space
        self._solver = solver
        self._seed = seed
        self._on_update = on_update
        self._random = random.Random(seed)
        self._lower_bound = 0
        self._staying = {name: request.placed[name] for name in request.homes.values()}

    def without_further_moves(self, budget: Budget) -> bool:
        """A free move, a plain swap, or a partial plan that can be completed as it stands."""
        request, space = self._request, self._space
        standing = {**self._staying, **request.pinned}
        displaced = [name for name in request.placed if name not in standing]
        vacated = [request.placed[name] for name in request.pinned if name in request.placed]
        swapped = standing | dict(zip(displaced, vacated, strict=False))
        if len(swapped) == len(space.class_of):
            whole = {**swapped, **space.problem.locked}
            if request.kept_empty.isdisjoint(whole.values()) and is_valid_plan(space.problem, whole):
                chosen = space.choices(swapped)
                self._offer([chosen.get(slot, space.empty) for slot in range(len(space.slots))])
            elif not displaced:
                self._lower_bound = 1
        elif request.is_partial:
            if swapped != standing:
                self._complete(swapped, budget.slice(budget.remaining * _AS_IT_STANDS_SHARE))
            if (
                self.best is None
                and self._complete(standing, budget.slice(budget.remaining * _AS_IT_STANDS_SHARE)) is False
            ):
                self._lower_bound = 1
        return self._meets_bound()

    def optimise(self, budget: Budget) -> bool:
        """Rounds of growing effort: the whole problem for a proof, then parts of it for a better plan."""
        effort, attempt = _FIRST_EFFORT, self._seed
        while not budget.spent and not self._meets_bound():
            if self._solve(self._request.fixed, effort, attempt, budget):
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
        request, problem = self._request, self._space.problem
        standing = {**self._staying, **request.pinned, **problem.locked}
        breaches = [b for b in check_plan(problem, standing, partial=request.is_partial) if not b.tolerated]
        troubled = {slot.stack for breach in breaches for slot in breach.slots}
        troubled |= {slot.stack for slot in request.pinned.values()}
        others = [stack for stack in range(len(problem.stacks)) if stack not in troubled]
        self._random.shuffle(others)
        extra = 1
        while extra < len(others):
            kept = {name: slot for name, slot in self._staying.items() if slot.stack in others[extra:]}
            if self._complete({**kept, **request.pinned}, budget.slice(_GUESS_SECONDS)):
                return True
            extra *= 2
        return self._complete(request.pinned, budget.slice(budget.remaining * _FIRST_PLAN_SHARE))

    def _complete(self, plan: Plan, budget: Budget) -> bool | None:
        found = self._solver.complete(choices_of(self._space.problem, plan, self._request.kept_empty), budget)
        if found.filling is not None:
            self._offer(found.filling)
        return found.feasible

    def _solve(self, fixed: Choices, effort: float, attempt: int, budget: Budget) -> bool:
        """Offer plans that keep more homes than `best`. True if no better one has the fixed choices."""
        from engines.solving.program import Program  # loads CP-SAT
        from engines.solving.shape_model import ShapeModel

        program, possible = Program(), ~Domains.initial(self._space, fixed).invalid
        model = ShapeModel(program, self._space, possible, self._request.homes)
        if self.best is not None:
            kept = sum(self.best[slot] == value for slot, value in model.holds)
            program.require(dict.fromkeys(model.holds.values(), 1), least=kept + 1)
        cost = dict.fromkeys(model.holds.values(), -1)
        return program.minimise(
            cost, effort, attempt, budget, lambda found: self._offer(model.filling(found))
        )

    def _outside_a_part(self, best: Filling) -> Choices:
        """Frees a few stacks: some that lost a container, some that took in its class, and any one."""
        slots, homes = self._space.slots, self._request.homes
        lost = [(slot, value) for slot, value in homes if best[slot] != value]
        free = {self._random.choice(slots).stack}
        for home, value in self._random.choices(lost, k=self._random.randint(1, 2)):
            holders = [slot for slot, held in enumerate(best) if held == value and (slot, held) not in homes]
            free |= {slots[home].stack, slots[self._random.choice(holders)].stack}
        return {n: held for n, held in enumerate(best) if slots[n].stack not in free} | self._request.fixed

    def _offer(self, filling: Filling) -> None:
        if self.best is None or self._request.cost(filling) < self._request.cost(self.best):
            self.best = filling
            if self._on_update:
                self._on_update(self._request.correction(filling, self._meets_bound()))

    def _meets_bound(self) -> bool:
        return self.best is not None and self._request.cost(self.best) <= self._lower_bound
