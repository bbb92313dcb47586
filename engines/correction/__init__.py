"""Correcting a plan: the nearest valid one, where a container can go, and why not."""

from engines.correction.direct_causes import direct_cause
from engines.correction.easings import least_overstows
from engines.correction.explain import explain_infeasible, explain_move, explain_placement
from engines.correction.forced import explain_forced
from engines.correction.nearest import nearest_plan
from engines.correction.reachable import reach
from engines.correction.results import Allowance, Conflict, Correction, Explanation, Move, Reach

__all__ = [
    "Allowance",
    "Conflict",
    "Correction",
    "Explanation",
    "Move",
    "Reach",
    "direct_cause",
    "explain_forced",
    "explain_infeasible",
    "explain_move",
    "explain_placement",
    "least_overstows",
    "nearest_plan",
    "reach",
]
