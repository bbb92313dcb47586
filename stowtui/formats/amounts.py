"""The names of `stowtui.amounts` that `configurator/amounts.py` imports from here."""

from stowtui.amounts import KILOGRAM, METRE, TONNE, parse_amount

__all__ = ["KILOGRAM", "METRE", "TONNE", "parse_amount"]
