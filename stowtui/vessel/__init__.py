"""A whole ship: its profile, its cargo, and the locations that they make. No file formats."""

from engines.problem import Container
from stowtui.vessel.on_board import mark_on_board
from stowtui.vessel.rotation import divert, rotation_of, set_rotation
from stowtui.vessel.selection import (
    WHOLE_SHIP,
    deck_above,
    extract_location,
    neighbours,
    select_location,
    sole_location,
    store_location,
)

with_port, with_weight = Container.with_port, Container.with_weight

__all__ = [
    "WHOLE_SHIP",
    "deck_above",
    "divert",
    "extract_location",
    "mark_on_board",
    "neighbours",
    "rotation_of",
    "select_location",
    "set_rotation",
    "sole_location",
    "store_location",
    "with_port",
    "with_weight",
]
