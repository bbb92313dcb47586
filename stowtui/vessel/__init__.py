"""A whole ship: its profile, its cargo, and the locations that they make. No file formats."""

from engines.problem import Container
from stowtui.vessel.rotation import rotation_of, set_rotation
from stowtui.vessel.selection import extract_location, neighbours, select_location, store_location

with_port, with_weight = Container.with_port, Container.with_weight

__all__ = [
    "extract_location",
    "neighbours",
    "rotation_of",
    "select_location",
    "set_rotation",
    "store_location",
    "with_port",
    "with_weight",
]
