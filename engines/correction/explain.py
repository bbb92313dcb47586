"""Why a placement or a move is refused, a slot forced, or a plan impossible to complete."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from engines.correction.conflict import ConflictExplainer
from engines.correction.conflict_figures import figures
from engines.correction.direct_causes import find_cause, misfit
from engines.correction.easings import least_overstows, locks_and_blocks
from engines.correction.feasibility import (
    Choice,
    Feasibility,
    choices_of,
    empties_in,
    placed_in,
    require_movable,
    under_rules,
)
from engines.correction.free_room import FreeRoom
from engines.correction.phrases import listed, rule_names
from engines.correction.results import Explanation
from engines.problem import Plan, Problem, Slot
from engines.problem.naming import slot_label
from engines.problem.words import counted
from engines.solving.budget import Budget

_ASIDE_SECONDS = 0.2  # to learn whether there is a plan even without what was asked for
_CONFLICT_SHARE = 0.7  # of the time; the rest goes to the least overstow allowance


def explain_placement(
    problem: Problem,
    plan: Plan,
    container: str | None,
    slot: Slot,
    budget: Budget,
    *,
    kept_empty: Iterable[Slot] = (),
    seed: int = 0,
) -> Explanation:
    """Why a container cannot go in a slot (or, for None, the slot stay empty) while all others stay put."""
    label = slot_label(problem, slot)
    if container is not None and problem.locked.get(container) == slot:
        return Explanation(False, f"{container} is already locked in {label}")
    choices = choices_of(problem, {name: at for name, at in plan.items() if name != container}, kept_empty)
    found = _explain(problem, [Choice(container, slot)], choices, budget, seed)
    advice = f"`move {container} {label}` shifts the fewest others to allow it"
    return _with(found, [advice]) if container is not None and found.curable else found


def explain_move(
    problem: Problem, pinned: Plan, budget: Budget, *, kept_empty: Iterable[Slot] = (), seed: int = 0
) -> Explanation:
    """Why no plan has the pinned containers in their slots, however the other unlocked ones shift."""
    for name in pinned:
        require_movable(problem, name)
    return _explain(problem, choices_of(problem, pinned), choices_of(problem, {}, kept_empty), budget, seed)


def explain_infeasible(
    problem: Problem, plan: Plan, budget: Budget, *, kept_empty: Iterable[Slot] = (), seed: int = 0
) -> Explanation:
    """Why a plan cannot be completed, and whether stowing differently would cure it."""
    choices = choices_of(problem, plan, kept_empty)
    found = _explain(problem, [], choices, budget.slice(budget.remaining * _CONFLICT_SHARE), seed)
    advice = []
    if found.curable:
        advice.append("stowing differently cures it: repair finds the nearest valid plan")
    elif found.curable is False and "overstow" in found.conflict.rules:
        allowance = least_overstows(problem, budget, kept_empty=empties_in(choices), seed=seed)
        if allowance.least is not None:
            proof = "the least that works" if allowance.proven else "fewer may work, but the time ran out"
            overstows = counted(allowance.least, "overstow")
            advice.append(f"there is a plan with {overstows} (--max-overstows {allowance.least}): {proof}")
    return _with(found, advice)


def _explain(
    problem: Problem, subject: Sequence[Choice], choices: Sequence[Choice], budget: Budget, seed: int
) -> Explanation:
    """The `subject` is what was asked for: part of every test, and never taken back."""
    for choice in subject:
        if words := misfit(problem, *choice):
            return Explanation(True, words, minimal=True, curable=False)
    cause = find_cause(problem, subject, choices)
    wish = _wish(problem, subject)
    with Feasibility(problem, seed) as solver:

        def conflicts(kept: Sequence[Choice], rules: Collection[str], time: Budget) -> bool | None:
            feasible = solver.complete([*kept, *subject], time, rules).feasible
            return None if feasible is None else not feasible

        def reasons(needed: Sequence[Choice], rules: Sequence[str]) -> list[str]:
            # A breach of the plan at hand is beside the point if the location has no plan at all.
            lines = [cause.message] if cause and (subject or placed_in(needed)) else []
            core, *numbers = _reasons(under_rules(problem, rules), subject, needed, rules)
            if lines and core not in lines and len(needed) < len(choices):
                # Its figures differ from those of the first line, so it must say what it assumes.
                others = "outside the conflict " if needed else ""
                core = f"even with every choice {others}taken back: {core}"
            lines += [core, *numbers]
            time = budget.slice(_ASIDE_SECONDS)
            if subject and solver.complete(needed, time, rules).feasible is False:
                lines.append(f"there is no complete plan even without {wish}")
            return lines

        verdict = True if cause else conflicts(choices, solver.rules, budget)
        if verdict is None:
            return Explanation(None, f"undecided: the time ran out before finding a plan with {wish}")
        if not verdict:
            return Explanation(False, f"nothing is in the way: there is a complete plan with {wish}")
        near = {choice.slot.stack for choice in subject}
        blamed = cause.slots if cause else ()
        found = ConflictExplainer(solver, conflicts, choices, reasons).explain(blamed, near, budget)
    if found.curable is not False:
        return found
    wanted = [*choices_of(problem, {}, empties_in(choices)), *subject]
    lines = locks_and_blocks(problem, wanted, near, budget, seed)
    if subject:
        return _with(found, ["moving other unlocked containers does not help", *lines])
    return _with(replace(found, summary=f"whatever is moved, {found.summary}"), lines)


def _with(explanation: Explanation, lines: Iterable[str]) -> Explanation:
    return replace(explanation, details=(*explanation.details, *lines))


def _reasons(
    problem: Problem, subject: Sequence[Choice], needed: Sequence[Choice], rules: Sequence[str]
) -> list[str]:
    if cause := find_cause(problem, subject, needed):
        return [cause.message]
    choices = [*needed, *subject]
    room = FreeRoom(problem, {**problem.locked, **placed_in(choices)}, empties_in(choices))
    opening = f"with {_wish(problem, subject)}, " if subject else ""
    cargo = counted(len(room.waiting), "other container" if placed_in(choices) else "container")
    return [f"{opening}the {cargo} cannot be stowed within {rule_names(rules)}", *figures(room, rules)]


def _wish(problem: Problem, subject: Sequence[Choice]) -> str:
    labels = [(name, slot_label(problem, slot)) for name, slot in subject]
    return listed([f"{name} in {at}" if name else f"{at} empty" for name, at in labels]) or "these choices"
