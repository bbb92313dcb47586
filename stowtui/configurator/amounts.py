"""The amount parsers, at the place where the interface imports them."""

from stowtui.amounts import parse_height, parse_weight

__all__ = ["parse_height", "parse_weight"]
