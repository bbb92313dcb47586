"""The immutable stowage problem. Weights are grams, heights millimetres, indices count from 0."""

from engines.problem.cargo import MAX_HEIGHT, MAX_WEIGHT, Container, Hazard, Overhang, SetPoint, Unknown
from engines.problem.location import (
    COLUMNS,
    HULL,
    RELAXABLE,
    Address,
    Cell,
    Part,
    Plan,
    Problem,
    Rules,
    Slot,
    Stack,
    overlapping,
)

__all__ = [
    "COLUMNS",
    "HULL",
    "MAX_HEIGHT",
    "MAX_WEIGHT",
    "RELAXABLE",
    "Address",
    "Cell",
    "Container",
    "Hazard",
    "Overhang",
    "Part",
    "Plan",
    "Problem",
    "Rules",
    "SetPoint",
    "Slot",
    "Stack",
    "Unknown",
    "overlapping",
]
