"""The JSON line that `replay` and `repair` print for a step in a location."""

import json
import time
from functools import cache
from itertools import compress

from engines.correction import Explanation
from engines.problem import Plan
from engines.rules.space import Mask
from stowtui.configurator import Outcome, State

_quoted = cache(json.dumps)


def step_json(
    state: State, outcome: Outcome, lists: dict[str, object], started: float, domains: bool = False
) -> str:
    """`ms` runs from `started`, on the performance counter, until this text is ready."""
    head: dict[str, object] = {
        "ok": outcome.ok,
        "error": None if outcome.ok else outcome.message,
        "feasible": state.feasible,
    }
    body: dict[str, object] = {
        "placed": _named(state, state.placed),
        "forced": _named(state, state.forced),
        "status": outcome.status.value,
        "message": outcome.message,
        "decided": state.decided if domains else state.forced_decided,
        "complete": state.complete,
    }
    body |= lists | _extras(state, outcome)
    parts = [json.dumps(body)[1:-1], *(_domains(state) if domains else ())]
    head["ms"] = round(1000 * (time.perf_counter() - started), 3)
    return f"{json.dumps(head)[:-1]}, {', '.join(parts)}}}"


def _extras(state: State, outcome: Outcome) -> dict[str, object]:
    extras: dict[str, object] = {}
    if outcome.cost:
        extras |= {"cost": outcome.cost.as_dict(), "optimal": outcome.optimal}
    if outcome.explanation:
        extras["why"] = explanation_json(outcome.explanation)
    if warnings := [text for text in (*outcome.warning.splitlines(), state.notice) if text]:
        extras["warnings"] = warnings
    if state.plan_count is not None:
        extras["plan_count"] = state.plan_count
    if state.groups is not None:
        extras |= {"rounding_loss_kg": state.loss / 1000, "only_rounding": state.only_rounding}
    return extras


def explanation_json(explanation: Explanation) -> dict[str, object]:
    conflict = explanation.conflict
    return {
        "holds": explanation.holds,
        "summary": explanation.summary,
        "details": explanation.details,
        "placed": {name: str(slot) for name, slot in conflict.placed.items()},
        "kept_empty": [str(slot) for slot in conflict.kept_empty],
        "rules": conflict.rules,
        "minimal": explanation.minimal,
    }


def _named(state: State, plan: Plan) -> dict[str, str]:
    names = state.partial_plan.prepared.slot_names
    return {container: names.get(slot) or str(slot) for container, slot in plan.items()}


def _domains(state: State) -> list[str]:
    names = state.partial_plan.prepared.slot_names
    return [
        f'"valid": {_by_container(state, state.domains.valid)}',
        f'"undecided": {_by_container(state, state.domains.undecided)}',
        f'"may_stay_empty": {json.dumps([names[slot] for slot in state.may_stay_empty])}',
    ]


def _by_container(state: State, mask: Mask) -> str:
    """Most containers share a list, and encoding it again for each would dominate a step."""
    prepared = state.partial_plan.prepared
    rows = [row.tobytes() for row in (mask & state.offered[:, None]).T]
    lists: dict[bytes, str] = {}
    entries = []
    for name in state.unplaced:
        key = rows[prepared.space.class_of[name]]
        if key not in lists:
            names = '", "'.join(compress(prepared.slot_names.values(), key))
            lists[key] = f'["{names}"]' if names else "[]"
        entries.append(f"{_quoted(name)}: {lists[key]}")
    return f"{{{', '.join(entries)}}}"
