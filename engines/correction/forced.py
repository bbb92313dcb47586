"""Why a free slot holds the same class, or nothing, in every plan."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence

from engines.correction.conflict import ConflictExplainer
from engines.correction.direct_causes import find_cause
from engines.correction.explain import explain_infeasible
from engines.correction.feasibility import Choice, Feasibility, choices_of, empties_in, placed_in, under_rules
from engines.correction.phrases import listed, rule_names
from engines.correction.results import Explanation
from engines.errors import InputError
from engines.problem import Plan, Problem, Slot
from engines.problem.naming import slot_label
from engines.solving.budget import Budget

_OBJECTIONS_SHOWN = 3  # more would bury the conflict, which comes after them
_RIVALS_SHOWN = 4  # names that fit a line beside their objection


def explain_forced(
    problem: Problem,
    plan: Plan,
    slot: Slot,
    budget: Budget,
    *,
    kept_empty: Iterable[Slot] = (),
    seed: int = 0,
) -> Explanation:
    """The conflict is the choices and rules that leave the slot no other content."""
    label = slot_label(problem, slot)
    if not problem.has_slot(slot):
        raise InputError(f"this location has no slot {label}")
    choices = choices_of(problem, plan, kept_empty)
    for name, at in (*problem.locked.items(), *choices):
        if at == slot:
            state = "is kept empty" if name is None else f"holds {name}"
            return Explanation(False, f"{label} is not forced: it {state}")
    undecided = Explanation(None, f"undecided: the time ran out before {label} was settled")
    with Feasibility(problem, seed) as solver:
        found = solver.complete(choices, budget)
        if found.feasible is False:
            cause = explain_infeasible(problem, plan, budget, kept_empty=empties_in(choices), seed=seed)
            lines = cause.summary, *cause.details
            return Explanation(False, f"{label} is not forced: there is no complete plan", lines)
        if found.filling is None:
            return undecided
        forcing = _Forcing(solver, choices, slot, found.filling[solver.space.number[slot]])
        verdict = forcing.holds(choices, solver.rules, budget)
        if verdict is None:
            return undecided
        if not verdict:
            return Explanation(False, f"{label} is not forced: complete plans differ there")
        explainer = ConflictExplainer(solver, forcing.holds, choices, forcing.reasons)
        return explainer.explain((), {slot.stack}, budget)


class _Forcing:
    def __init__(self, solver: Feasibility, choices: Sequence[Choice], slot: Slot, value: int) -> None:
        self._solver, self._slot, placed = solver, slot, placed_in(choices)
        self._members = [name for name, kind in solver.space.class_of.items() if kind == value]
        """The class that the slot holds; none if it stays empty."""
        self._waiting = [name for name in self._members if name not in placed]

    def holds(self, choices: Sequence[Choice], rules: Collection[str], budget: Budget) -> bool | None:
        engine, placed = self._solver.engine(rules), placed_in(choices)
        space, number = engine.space, engine.space.number[self._slot]
        value = space.class_of[self._members[0]] if self._members else space.empty
        if self._members and set(space.classes[value].members).difference(self._members, placed):
            return False  # these rules do not tell the class from another
        numbered = space.choices(placed, empties_in(choices))
        # One plan with something else there is the cheapest answer.
        filling = engine.complete(numbered, budget).filling
        if filling is not None and filling[number] != value:
            return False
        others = space.mask([number])
        others[number, value] = False
        domains = engine.examine(numbered, others, budget)
        if domains.valid[others].any():
            return False
        return True if domains.invalid[others].all() else None

    def reasons(self, choices: Sequence[Choice], rules: Sequence[str]) -> Iterator[str]:
        """What stands against leaving the slot empty, and against each other class of its length."""
        space, slot, taken = self._solver.space, self._slot, {*placed_in(choices), *self._members}
        problem = under_rules(space.problem, rules)

        def objection(name: str | None) -> str:
            cause = find_cause(problem, [Choice(name, slot)], choices)
            return cause.message if cause else f"no stowage of the rest keeps {rule_names(rules)}"

        alike = " or one just like it" * (len(self._waiting) > 1)
        content = f"holds {self._waiting[0]}{alike}" if self._members else "stays empty"
        yield f"{slot_label(problem, slot)} {content} in every complete plan"
        if self._members:
            yield f"if it stayed empty: {objection(None)}"
        rivals = {value: name for name, value in space.class_of.items() if name not in taken}
        objections: dict[str, list[str]] = defaultdict(list)
        for name in (name for name in rivals.values() if problem.by_id[name].length == slot.length):
            words = re.sub(rf"(reefer )?(?<!\S){re.escape(name)}(?=[ ,])", "it", objection(name))
            objections[words].append(name)
        for words, names in list(objections.items())[:_OBJECTIONS_SHOWN]:
            yield f"with {listed(names, shown=_RIVALS_SHOWN, joint='or')} there: {words}"
        if rest := [name for names in list(objections.values())[_OBJECTIONS_SHOWN:] for name in names]:
            yield f"nor does it suit {listed(rest, joint='or')}"
        if not objections:
            yield f"no other kind of {slot.length}' container is left"
