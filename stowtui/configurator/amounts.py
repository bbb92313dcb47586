"""Weights and heights as scripts write them."""

import re

from engines.errors import InputError
from stowtui.formats.amounts import KILOGRAM, METRE, TONNE, parse_amount

GRAMS = {"t": TONNE, "mt": TONNE, "tonnes": TONNE, "kg": KILOGRAM, "kgs": KILOGRAM}
MILLIMETRES = {"m": METRE, "cm": 10, "mm": 1}
UNITS = GRAMS | MILLIMETRES
LIMIT_KINDS = ("total", "20", "20F", "20A", "40", "height")

_AMOUNT = re.compile(r"([0-9]+(?:[.,][0-9]+)?) ?([a-z]*)")
_THOUSAND_OR_MORE = re.compile(r"0*[1-9][0-9]{3}")
_MAYBE_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")


def parse_weight(text: str, usual_unit: str = "") -> int:
    """In grams. Without any unit it is tonnes below 1000, which no stack reaches, and else kilograms."""
    unit = usual_unit or ("kg" if _THOUSAND_OR_MORE.match(text.strip()) else "t")
    return _parse(text, GRAMS, unit, "weight", "26.9t or 26900kg")


def parse_height(text: str, usual_unit: str = "m") -> int:
    """In millimetres."""
    return _parse(text, MILLIMETRES, usual_unit, "height", "12.5m or 12500mm")


def is_height(text: str) -> bool:
    match = _AMOUNT.fullmatch(text.strip().lower())
    return match is not None and match[2] in MILLIMETRES


def _parse(text: str, units: dict[str, int], usual_unit: str, what: str, example: str) -> int:
    match = _AMOUNT.fullmatch(text.strip().lower())
    if match is None or (unit := match[2] or usual_unit) not in units:
        raise InputError(f"'{text}' is not a {what}: write it like {example}")
    if unit in ("kg", "kgs", "mm") and _MAYBE_THOUSANDS.fullmatch(match[1]):
        whole = re.sub("[.,]", "", match[1])
        raise InputError(f"'{text}' could have decimals or thousands: for thousands, write {whole}{unit}")
    return parse_amount(match[1], units[unit], f"the {what}")
