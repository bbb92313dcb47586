"""Where a placed container could go, and at what price."""

from collections.abc import Callable, Iterable

from engines.correction.feasibility import Feasibility, choices_of
from engines.correction.request import require_movable
from engines.correction.results import Reach
from engines.correction.trial import Trial
from engines.errors import InputError
from engines.problem import Plan, Problem, Slot, overlapping
from engines.solving.budget import Budget
from engines.solving.domains import Domains

Marks = dict[Slot, Reach]


def reach(
    problem: Problem,
    plan: Plan,
    container: str,
    budget: Budget,
    *,
    kept_empty: Iterable[Slot] = (),
    seed: int = 0,
    on_update: Callable[[Marks], None] | None = None,
) -> Marks:
    """A mark for every slot of the container's length. `on_update` gets the marks so far."""
    require_movable(problem, container)
    if container not in plan:
        raise InputError(f"container {container} is not placed")
    with Feasibility(problem, seed) as solver:
        survey = _ReachSurvey(solver, plan, container, frozenset(kept_empty), on_update)
        if all(name in plan for name in problem.by_id):
            survey.try_simple_moves()
            survey.find_reachable(budget)
        else:
            survey.find_free_moves(budget.slice(budget.remaining / 3))
            survey.find_reachable(budget.slice(budget.remaining / 2))
            survey.complete_simple_moves(budget)
        return survey.marks()


class _ReachSurvey:
    def __init__(
        self,
        solver: Feasibility,
        plan: Plan,
        container: str,
        kept_empty: frozenset[Slot],
        on_update: Callable[[Marks], None] | None,
    ) -> None:
        self._solver = solver
        self._space = space = solver.space
        self._plan = {name: slot for name, slot in plan.items() if name in space.class_of}
        self._container = container
        self._value = space.class_of[container]
        self._kept_empty = kept_empty
        self._on_update = on_update
        self._slots = [slot for slot in space.slots if slot.length == space.classes[self._value].length]
        self._reachable = {
            slot: False
            for slot in self._slots
            if slot in kept_empty or not space.allowed[space.number[slot], self._value]
        }
        self._simple: Marks = {plan[container]: Reach.HERE}
        self._untried = self._simple_moves()
        """For each slot, the free move or plain swap that is neither proven nor refuted yet."""

    def marks(self) -> Marks:
        return {slot: self._mark(slot) for slot in self._slots}

    def try_simple_moves(self) -> None:
        trial = Trial(self._space.problem, {**self._plan, **self._space.problem.locked}, self._kept_empty)
        for slot, changes in list(self._untried.items()):
            self._settle(slot, trial.passes(changes))
        self._publish()

    def find_free_moves(self, budget: Budget) -> None:
        others = {name: slot for name, slot in self._plan.items() if name != self._container}
        choices = self._solver.numbered(choices_of(self._space.problem, others, self._kept_empty))
        free = [slot for slot, changes in self._untried.items() if len(changes) == 1]
        if choices is not None:
            for slot, valid in self._examine(choices, free, budget).items():
                self._settle(slot, valid)
        self._publish()

    def find_reachable(self, budget: Budget) -> None:
        choices = self._solver.numbered(choices_of(self._space.problem, {}, self._kept_empty))
        slots = [slot for slot in self._slots if self._mark(slot) is Reach.UNDECIDED]
        if choices is None:
            self._reachable |= dict.fromkeys(slots, False)
            return

        def update(domains: Domains) -> None:
            self._reachable |= self._verdicts(domains, slots)
            self._publish()

        self._reachable |= self._examine(choices, slots, budget, update)

    def complete_simple_moves(self, budget: Budget) -> None:
        for slot, changes in list(self._untried.items()):
            if self._reachable.get(slot, True) and not budget.spent:
                choices = choices_of(self._space.problem, {**self._plan, **changes}, self._kept_empty)
                feasible = self._solver.complete(choices, budget.slice(budget.remaining / 2)).feasible
                if feasible is not None:
                    self._settle(slot, feasible)

    def _simple_moves(self) -> dict[Slot, Plan]:
        holder = {slot: name for name, slot in self._plan.items() if name != self._container}
        origin = self._plan[self._container]
        moves: dict[Slot, Plan] = {}
        for slot in self._slots:
            if slot == origin or slot in self._reachable:
                continue
            if slot in holder:
                moves[slot] = {self._container: slot, holder[slot]: origin}
            elif not any(other in holder for other in overlapping(slot)):
                moves[slot] = {self._container: slot}
        return moves

    def _settle(self, slot: Slot, works: bool) -> None:
        changes = self._untried.pop(slot)
        if works:
            self._simple[slot] = Reach.FREE if len(changes) == 1 else Reach.SWAP

    def _examine(
        self,
        choices: dict[int, int],
        slots: list[Slot],
        budget: Budget,
        on_update: Callable[[Domains], None] | None = None,
    ) -> dict[Slot, bool]:
        if not slots:
            return {}
        wanted = self._space.mask()
        wanted[[self._space.number[slot] for slot in slots], self._value] = True
        return self._verdicts(self._solver.engine().examine(choices, wanted, budget, on_update), slots)

    def _verdicts(self, domains: Domains, slots: list[Slot]) -> dict[Slot, bool]:
        valid, invalid = domains.valid[:, self._value], domains.invalid[:, self._value]
        numbers = {slot: self._space.number[slot] for slot in slots}
        return {slot: bool(valid[n]) for slot, n in numbers.items() if valid[n] or invalid[n]}

    def _mark(self, slot: Slot) -> Reach:
        if slot in self._simple:
            return self._simple[slot]
        if self._reachable.get(slot) is False:
            return Reach.UNREACHABLE
        return Reach.MORE if slot in self._reachable and slot not in self._untried else Reach.UNDECIDED

    def _publish(self) -> None:
        if self._on_update:
            self._on_update(self.marks())
