"""A whole ship: its profile, its cargo, and the locations that they make. No file formats."""

from stowtui.vessel.selection import select_location, store_location

__all__ = ["select_location", "store_location"]
