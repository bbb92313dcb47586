"""The valid plan that moves the fewest placed containers: cheap guesses first, then the exact model."""

import random
from collections.abc import Callable, Collection, Iterable
from itertools import combinations

from engines.checker import check_plan, is_valid_plan
from engines.correction.feasibility import Feasibility, choices_of, require_movable
from engines.correction.results import Correction, Move
from engines.problem import Plan, Problem, Slot
from engines.quality.cheapest import Effort, cheapest_plan
from engines.quality.cost import plan_cost
from engines.quality.request import FillRequest
from engines.rules.space import Choices, Filling, Space
from engines.solving.budget import Budget
from engines.solving.domains import Domains

OnBetter = Callable[[Correction], None] | None

_FIRST_EFFORT = 0.1  # in CP-SAT's deterministic seconds: enough to prove most moves
_PART_EFFORT = 0.01  # a few stacks solve at once, or are not worth it
_CHEAPER_EFFORT = 0.02  # for moving other containers, as few, to a cheaper plan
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
    on_update: OnBetter = None,
    cheapest: bool = True,
) -> Correction:
    """Put the `pinned` containers in their slots; with none, repair the plan and complete it.

    The plan may be partial or broken. `on_update` gets each better result as it is found.
    With `cheapest`, once the moves are proven the fewest, a short search looks for as few at a lower cost.
    """
    for name in pinned or {}:
        require_movable(problem, name)
    with Feasibility(problem, seed) as solver:
        request = _NearestRequest(solver.space, plan, pinned or {}, kept_empty)
        if not request.pins_fit:
            return Correction(False)
        search = _NearestSearch(request, solver, seed, on_update)
        proven = search.without_further_moves(budget) or search.optimise(budget)
        if proven and cheapest:
            search.cheapen(budget, request.placed if pinned else solver.space.class_of)
    if search.best is None:
        return Correction(False if proven else None)
    return request.correction(search.best, minimal=proven)


def cheaper_correction(
    problem: Problem,
    before: Plan,
    valid: Plan,
    budget: Budget,
    *,
    pinned: Plan,
    kept_empty: Iterable[Slot],
    seed: int,
) -> Plan:
    """A complete plan that is no dearer than `valid`, and moves no more of the containers in `before`."""
    with Feasibility(problem, seed) as solver:
        request = _NearestRequest(solver.space, before, pinned, kept_empty)
        search = _NearestSearch(request, solver, seed, None)
        search.best = request.filling(valid)
        search.cheapen(budget, solver.space.class_of)
    return request.correction(search.best, minimal=False).completion


class _NearestRequest:
    """What was asked, in the terms of a `Space`. A filling costs one for each home that loses its class."""

    def __init__(self, space: Space, plan: Plan, pinned: Plan, kept_empty: Iterable[Slot]) -> None:
        self.space, self.before, self.pinned = space, plan, pinned
        self.kept_empty = frozenset(slot for slot in kept_empty if slot in space.number)
        self.placed = {name: slot for name, slot in plan.items() if name in space.class_of}
        self.is_partial = len(self.placed.keys() | pinned.keys()) < len(space.class_of)
        self.homes: dict[tuple[int, int], str] = {}
        """The placed containers that might stay, by slot and class. The others move in any case."""
        for name, slot in self.placed.items():
            displaced = name in pinned or any(map(slot.overlaps, pinned.values()))
            if not displaced and self.admits(name, slot):
                self.homes.setdefault((space.number[slot], space.class_of[name]), name)

    @property
    def pins_fit(self) -> bool:
        clash = any(a.overlaps(b) for a, b in combinations(self.pinned.values(), 2))
        clash |= not self.kept_empty.isdisjoint(self.space.locked_at)
        return not clash and all(self.admits(name, slot) for name, slot in self.pinned.items())

    def admits(self, name: str, slot: Slot) -> bool:
        space = self.space
        exists = slot in space.number and slot not in self.kept_empty
        return exists and bool(space.allowed[space.number[slot], space.class_of[name]])

    def filling(self, plan: Plan) -> Filling:
        chosen = self.space.choices(plan)
        return [chosen.get(slot, self.space.empty) for slot in range(len(self.space.slots))]

    def cost(self, filling: Filling) -> int:
        return sum(filling[slot] != value for slot, value in self.homes)

    def correction(self, filling: Filling, minimal: bool) -> Correction:
        """Name the containers of a filling so that as many as possible stay."""
        space = self.space
        plan = dict(self.pinned)
        plan |= {name: space.slots[n] for (n, value), name in self.homes.items() if filling[n] == value}
        # While others are unplaced there is a choice: a vacated slot, or else a low one, reads best.
        vacated, taken = set(self.placed.values()), set(plan.values())
        filled = (slot for slot, value in zip(space.slots, filling, strict=True) if value != space.empty)
        free = [slot for slot in filled if slot not in taken]
        free.sort(key=lambda slot: (slot not in vacated, slot.tier))
        for name in [name for name in self.placed if name not in plan]:
            plan[name] = next(s for s in free if filling[space.number[s]] == space.class_of[name])
            free.remove(plan[name])
        completion = space.plan(filling, plan)
        if not is_valid_plan(space.problem, completion):
            raise AssertionError("a corrected plan breaks a rule")
        shown = {**space.problem.locked, **plan} if self.pinned else completion
        plan = {name: shown[name] for name in (*self.before, *shown) if name in shown}
        before, after = {**space.problem.locked, **self.before}, {**self.pinned, **plan}
        moves = (Move(name, before.get(name), at) for name, at in after.items() if before.get(name) != at)
        return Correction(True, plan, tuple(moves), minimal, completion)


class _NearestSearch:
    """A step returns whether it has settled the request: `best` is minimal, or there is no plan."""

    def __init__(self, request: _NearestRequest, solver: Feasibility, seed: int, on_update: OnBetter) -> None:
        self.best: Filling | None = None
        self._request, self._space, self._solver = request, request.space, solver
        self._fixed = request.space.choices(request.pinned, request.kept_empty)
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
                self._offer(request.filling(swapped))
            elif not displaced:
                self._lower_bound = 1
        elif request.is_partial:
            if swapped != standing:
                self._complete(swapped, budget.slice(budget.remaining * _AS_IT_STANDS_SHARE))
            time = budget.slice(budget.remaining * _AS_IT_STANDS_SHARE)
            if self.best is None and self._complete(standing, time) is False:
                self._lower_bound = 1
        return self._meets_bound()

    def optimise(self, budget: Budget) -> bool:
        """Rounds of growing effort: the whole problem for a proof, then parts of it for a better plan."""
        from engines.solving.program import rounds  # loads CP-SAT

        for effort, attempt, near in rounds(_FIRST_EFFORT, self._seed, budget):
            if self._meets_bound() or self._solve(self._fixed, effort, attempt, budget, near):
                return True
            if self.best is None and self._first_plan(budget) is False:
                return True
            for _ in range(round(effort / _PART_EFFORT / 2)):
                if self.best is not None and not budget.spent and not self._meets_bound():
                    self._solve(self._outside_a_part(self.best), _PART_EFFORT, attempt, budget, True)
        return self._meets_bound()

    def cheapen(self, budget: Budget, shown: Collection[str]) -> None:
        """Cheaper slots for those that move, and then as few others moving instead.

        It does nothing if all the containers that the answer shows are pinned or stay.
        """
        request, space, best = self._request, self._space, self.best
        if best is None or budget.spent:
            return
        self._lower_bound = request.cost(best)
        staying = {name: space.slots[n] for (n, value), name in request.homes.items() if best[n] == value}
        staying |= request.pinned
        if all(name in staying for name in shown):
            return
        valid, empty = space.plan(best, staying), request.kept_empty
        found = cheapest_plan(
            space, staying, valid, budget, kept_empty=empty, seed=self._seed, effort=Effort.QUICK
        )
        self._offer_cheaper(request.filling(found.plan))
        if self._lower_bound and not budget.spent:
            self._solve_cheaper(budget)

    def _solve_cheaper(self, budget: Budget) -> None:
        from engines.quality.price_model import PriceModel  # loads CP-SAT
        from engines.solving.program import Program
        from engines.solving.shape_model import ShapeModel

        assert self.best is not None
        program, filling = Program(), FillRequest(self._space, self._fixed)
        model = ShapeModel(program, self._space, filling.possible, self._request.homes)
        kept = sum(self.best[slot] == value for slot, value in model.holds)
        program.require(dict.fromkeys(model.holds.values(), 1), least=kept)
        price = PriceModel(program, filling, model)
        program.require(price.terms, most=filling.price(self.best) - 1 - price.constant)

        def take(solution: Filling) -> None:
            self._offer_cheaper(model.filling(solution))

        program.minimise(price.terms, _CHEAPER_EFFORT, self._seed, budget, take, model.holds.values())

    def _offer_cheaper(self, filling: Filling) -> None:
        assert self.best is not None
        space = self._space
        new, old = (plan_cost(space.problem, space.plan(each, {})).rank for each in (filling, self.best))
        if new < old:
            self.best = filling
            if self._on_update:
                self._on_update(self._request.correction(filling, minimal=True))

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

    def _solve(self, fixed: Choices, effort: float, attempt: int, budget: Budget, near: bool) -> bool:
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
            cost, effort, attempt, budget, lambda ints: self._offer(model.filling(ints)), cost if near else ()
        )

    def _outside_a_part(self, best: Filling) -> Choices:
        """Frees a few stacks: some that lost a container, some that took in its class, and any one."""
        slots, homes = self._space.slots, self._request.homes
        lost = [(slot, value) for slot, value in homes if best[slot] != value]
        free = {self._random.choice(slots).stack}
        for home, value in self._random.choices(lost, k=self._random.randint(1, 2)):
            holders = [slot for slot, held in enumerate(best) if held == value and (slot, held) not in homes]
            free |= {slots[home].stack, slots[self._random.choice(holders)].stack}
        return {n: held for n, held in enumerate(best) if slots[n].stack not in free} | self._fixed

    def _offer(self, filling: Filling) -> None:
        if self.best is None or self._request.cost(filling) < self._request.cost(self.best):
            self.best = filling
            if self._on_update:
                self._on_update(self._request.correction(filling, self._meets_bound()))

    def _meets_bound(self) -> bool:
        return self.best is not None and self._request.cost(self.best) <= self._lower_bound
