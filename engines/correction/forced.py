"""Why a free slot holds the same class, or nothing, in every plan."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence

from engines.correction.conflict import ConflictExplainer
from engines.correction.explain import explain_infeasible, inspect
from engines.correction.feasibility import Choice, Feasibility, choices_of, empties_in, placed_in, under_rules
from engines.correction.phrases import listed, rule_names
from engines.correction.results import Explanation
from engines.correction.shrinking import Shrunk
from engines.errors import InputError
from engines.problem import Plan, Problem, Slot
from engines.problem.naming import slot_label
from engines.solving.budget import Budget

_OBJECTIONS_SHOWN = 3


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
            return Explanation(
                False, f"{label} is not forced: there is no complete plan", tuple(str(cause).split("\n"))
            )
        if found.filling is None:
            return undecided
        forcing = _Forcing(solver, choices, slot, found.filling[solver.space.number[slot]])
        verdict = forcing.holds(choices, solver.rules, budget)
        if verdict is None:
            return undecided
        if not verdict:
            return Explanation(False, f"{label} is not forced: complete plans differ there")
        return ConflictExplainer(solver, forcing.holds, choices, forcing.reasons).explain(
            (), {slot.stack}, budget
        )


class _Forcing:
    def __init__(self, solver: Feasibility, choices: Sequence[Choice], slot: Slot, value: int) -> None:
        self._solver = solver
        self._space = solver.space
        self._placed = placed_in(choices)
        self._slot = slot
        self._number = solver.space.number[slot]
        self._value = value

    def _content(self) -> str:
        if self._value == self._space.empty:
            return "stays empty"
        first, *alike = (n for n in self._space.classes[self._value].members if n not in self._placed)
        return f"holds {first}" + (" or one just like it" if alike else "")

    def holds(self, choices: Sequence[Choice], rules: Collection[str], budget: Budget) -> bool | None:
        engine = self._solver.engine(rules)
        numbered = self._space.choices(placed_in(choices), empties_in(choices))
        # One plan with something else there is the cheapest answer.
        filling = engine.complete(numbered, budget).filling
        if filling is not None and filling[self._number] != self._value:
            return False
        others = self._space.mask([self._number])
        others[self._number, self._value] = False
        domains = engine.examine(numbered, others, budget)
        if domains.valid[others].any():
            return False
        return True if domains.invalid[others].all() else None

    def reasons(self, shrunk: Shrunk) -> list[str]:
        """What stands against leaving the slot empty, and against each other class of its length."""
        space, taken = self._space, placed_in(shrunk.choices)
        problem = under_rules(space.problem, shrunk.rules)

        def objection(name: str | None) -> str:
            cause = inspect(problem, [Choice(name, self._slot)], shrunk.choices)
            return cause.message if cause else f"no stowage of the rest keeps {rule_names(shrunk.rules)}"

        lines = [f"{slot_label(problem, self._slot)} {self._content()} in every complete plan"]
        if self._value != space.empty:
            lines.append(f"if it stayed empty: {objection(None)}")
        rivals = {
            value: name
            for name, value in space.class_of.items()
            if value != self._value and name not in taken and problem.by_id[name].length == self._slot.length
        }
        objections: dict[str, list[str]] = defaultdict(list)
        for name in rivals.values():
            objections[re.sub(rf"(reefer )?(?<!\S){re.escape(name)}(?=[ ,])", "it", objection(name))].append(
                name
            )
        for words, names in list(objections.items())[:_OBJECTIONS_SHOWN]:
            lines.append(f"with {listed(names, 4, 'or')} there: {words}")
        if rest := [name for names in list(objections.values())[_OBJECTIONS_SHOWN:] for name in names]:
            lines.append(f"nor does it suit {listed(rest, joint='or')}")
        if not rivals:
            lines.append(f"no other kind of {self._slot.length}' container is left")
        return lines
