"""Weights as people write them. A container weighs between 0.1 and 100 t, which settles most doubts."""

import re
from decimal import Decimal

from engines.errors import InputError
from stowtui.formats.amounts import KILOGRAM, POUND, TONNE, parse_amount
from stowtui.formats.lists.header import WEIGHT_UNIT, squeezed
from stowtui.formats.text import quoted
from stowtui.vessel.units import HEAVIEST, LIGHTEST

_CELL = re.compile(rf"(.*?)\s*({WEIGHT_UNIT})?\.?", re.I)
_TITLE = re.compile(rf"(?:weight|wt|wgt|mass|vgm|gross|gw|^)(?:in)?({WEIGHT_UNIT})$")
_GROUPED = re.compile(r"[0-9]{1,3}([., '\u2019])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]+)?")
_LEAST_KILOGRAMS = 1000


class WeightColumn:
    """Remembers the unit that bare numbers had, so that a column never mixes kilograms and tonnes."""

    def __init__(self, title: str, unit: str = "") -> None:
        self._title = title
        match = None if squeezed(title) == "gwt" else _TITLE.search(squeezed(title))
        self._unit = unit or (match[1] if match else "")
        self._examples: dict[int, str] = {}

    def grams(self, cell: str, row_unit: str) -> int:
        match = _CELL.fullmatch(cell)
        number, suffix = (match[1], match[2]) if match else (cell, "")
        name = (suffix or row_unit or self._unit).lower()
        unit = _unit(name) if name else self._infer(number)
        grams = parse_amount(_plain(number, unit), unit, "the weight")
        if not suffix and (0 < grams < LIGHTEST or (unit == TONNE and grams > 10 * HEAVIEST)):
            raise InputError(
                f"no container weighs {quoted(number)} {name}: "
                f"is the unit of {quoted(self._title)} right, kg or t?"
            )
        return grams

    def _infer(self, number: str) -> int:
        # 23,920 is the same weight whether it means 23920 kg or 23.920 t.
        if _plain(number, KILOGRAM) != number:
            return KILOGRAM
        grams = parse_amount(number, KILOGRAM, "the weight")
        unit = TONNE if grams < LIGHTEST else KILOGRAM
        if grams:
            self._examples.setdefault(unit, number)
        if len(self._examples) > 1 or LIGHTEST <= grams < _LEAST_KILOGRAMS * KILOGRAM:
            seen = " and ".join(self._examples.values())
            raise InputError(
                f"cannot tell whether {quoted(self._title)} is in kg or tonnes from {seen}: "
                "name it 'Weight (kg)' or 'Weight (t)'"
            )
        return unit


def _unit(name: str) -> int | Decimal:
    if not re.fullmatch(f"{WEIGHT_UNIT}|tne|lbr", name):
        raise InputError(f"the weight unit must be kg, t or lb, not {quoted(name)}")
    return POUND if name[0] in "lp" else KILOGRAM if name[0] == "k" else TONNE


def _plain(number: str, unit: int | Decimal) -> str:
    """Without thousands separators. Tonnes have none, and 950.125 kg has decimals."""
    match = _GROUPED.fullmatch(number)
    if not match or (match[1] in ".," and (unit == TONNE or re.fullmatch(r"(0|[0-9]{3}).[0-9]{3}", number))):
        return number
    return number.replace(match[1], "")
