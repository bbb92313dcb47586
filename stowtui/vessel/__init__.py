"""A whole ship: its profile, its cargo, and the locations that they make. No file formats."""

from stowtui.vessel.corrections import with_port, with_weight
from stowtui.vessel.rotation import rotation_of, set_rotation
from stowtui.vessel.selection import extract_location, neighbours, select_location, store_location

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
