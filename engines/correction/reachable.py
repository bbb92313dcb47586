"""Where a placed container could go, and at what price."""

from collections.abc import Callable, Iterable

from engines.checker import check_plan
from engines.correction.feasibility import Feasibility, choices_of, empties_in, placed_in, require_movable
from engines.correction.results import Reach
from engines.errors import InputError
from engines.problem import Plan, Problem, Slot, overlapping
from engines.solving.budget import Budget
from engines.solving.domains import Domains

Marks = dict[Slot, Reach]
OnMarks = Callable[[Marks], None] | None

_FREE_SHARE = 1 / 3  # of the time, in a partial plan; the three steps there get about as much each
_STEP_SHARE = 1 / 2  # of the time left, so that one hard question does not starve those after it


def reach(
    problem: Problem,
    plan: Plan,
    container: str,
    budget: Budget,
    *,
    kept_empty: Iterable[Slot] = (),
    seed: int = 0,
    on_update: OnMarks = None,
) -> Marks:
    """A mark for every slot of the container's length. `on_update` gets the marks so far."""
    require_movable(problem, container)
    if container not in plan:
        raise InputError(f"container {container} is not placed")
    with Feasibility(problem, seed) as solver:
        survey = _ReachSurvey(solver, plan, container, set(kept_empty), on_update)
        if all(name in plan for name in problem.by_id):
            survey.try_simple_moves()
            survey.find_reachable(budget)
        else:
            survey.find_free_moves(budget.slice(budget.remaining * _FREE_SHARE))
            survey.find_reachable(budget.slice(budget.remaining * _STEP_SHARE))
            survey.complete_simple_moves(budget)
        return survey.marks()


class _ReachSurvey:
    def __init__(
        self, solver: Feasibility, plan: Plan, container: str, kept_empty: set[Slot], on_update: OnMarks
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
        """In a complete plan the checker decides. It sees only the stacks on which its verdict can depend."""
        space, plan = self._space, {**self._plan, **self._space.problem.locked}
        breaches, shared = check_plan(space.problem, plan), {o.rule for o in space.orders if o.allowance}
        broken = {slot.stack for breach in breaches if not breach.tolerated for slot in breach.slots}
        broken |= {slot.stack for slot in self._kept_empty.intersection(plan.values())}
        linked = {slot.stack for breach in breaches if breach.rule in shared for slot in breach.slots}
        for slot, changes in list(self._untried.items()):
            stacks = linked | {slot.stack, plan[self._container].stack}
            stowed = {n: at for n, at in {**plan, **changes}.items() if space.ties or at.stack in stacks}
            hopeful = broken <= stacks and self._kept_empty.isdisjoint(stowed.values())
            # The one `slot` breach without slots is that the containers of the other stacks are missing.
            found = check_plan(space.problem, stowed) if hopeful else ()
            self._settle(slot, hopeful and all(b.tolerated for b in found if b.slots or b.rule != "slot"))
        self._publish()

    def find_free_moves(self, budget: Budget) -> None:
        others = {name: slot for name, slot in self._plan.items() if name != self._container}
        free = [slot for slot, changes in self._untried.items() if len(changes) == 1]
        self._examine(others, free, self._settle, budget)

    def find_reachable(self, budget: Budget) -> None:
        slots = [slot for slot in self._slots if self._mark(slot) is Reach.UNDECIDED]
        self._examine({}, slots, self._reachable.__setitem__, budget)

    def complete_simple_moves(self, budget: Budget) -> None:
        for slot, changes in list(self._untried.items()):
            if self._reachable.get(slot, True) and not budget.spent:
                choices = choices_of(self._space.problem, {**self._plan, **changes}, self._kept_empty)
                time = budget.slice(budget.remaining * _STEP_SHARE)
                if (feasible := self._solver.complete(choices, time).feasible) is not None:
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
        if (changes := self._untried.pop(slot, None)) and works:
            self._simple[slot] = Reach.FREE if len(changes) == 1 else Reach.SWAP

    def _examine(
        self, plan: Plan, slots: list[Slot], note: Callable[[Slot, bool], None], time: Budget
    ) -> None:
        """Note, as each is decided, whether the container can take these slots beside a partial plan."""
        space, choices = self._space, choices_of(self._space.problem, plan, self._kept_empty)
        wanted = space.mask()
        wanted[[space.number[slot] for slot in slots], self._value] = True

        def update(domains: Domains) -> None:
            for number in (wanted & (domains.valid | domains.invalid)).nonzero()[0]:
                note(space.slots[number], bool(domains.valid[number, self._value]))
            self._publish()

        if self._solver.clash(choices):
            update(Domains(space.mask(), wanted))
        elif slots:
            numbered = space.choices(placed_in(choices), empties_in(choices))
            update(self._solver.engine().examine(numbered, wanted, time, update))

    def _mark(self, slot: Slot) -> Reach:
        if slot in self._simple:
            return self._simple[slot]
        if self._reachable.get(slot) is False:
            return Reach.UNREACHABLE
        return Reach.MORE if slot in self._reachable and slot not in self._untried else Reach.UNDECIDED

    def _publish(self) -> None:
        if self._on_update:
            self._on_update(self.marks())
