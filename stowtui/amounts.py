"""Weights and lengths as people and files write them, to and from exact grams and millimetres."""

import re
from collections.abc import Mapping
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from reprlib import repr as _shown

from engines.errors import InputError
from engines.problem import MAX_WEIGHT

KILOGRAM = 1000
TONNE = 1_000_000
POUND = Decimal("453.59237")
CENTIMETRE = 10
METRE = 1000
LIGHTEST, HEAVIEST = 100 * KILOGRAM, 100 * TONNE  # what a container can plausibly weigh

UnitSizes = Mapping[str, int | Decimal]

# The units that may be typed, and the wider choice of a list.
GRAMS = {"t": TONNE, "mt": TONNE, "tonnes": TONNE, "kg": KILOGRAM, "kgs": KILOGRAM}
MILLIMETRES = {"m": METRE, "cm": CENTIMETRE, "mm": 1}
UNITS = GRAMS | MILLIMETRES
WEIGHT_UNIT = "kgs?|kgm|kilos?|kilograms?|mts?|tons?|tonnes?|t|lbs?|pounds"

_DECIMAL = re.compile(r"\+?([0-9]{1,20}([.,][0-9]{0,30})?|[.,][0-9]{1,30})([eE][-+]?[0-9]{1,2})?")
_WHOLE = re.compile(r"([-+]?[0-9]{1,9})(\.0*)?")
_TYPED = re.compile(r"([0-9]+(?:[.,][0-9]+)?) ?([a-z]*)")
_LISTED = re.compile(rf"(.*?)\s*({WEIGHT_UNIT})?\.?", re.I)
_GROUPED = re.compile(r"[0-9]{1,3}([., '\u2019])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]+)?")


def parse_whole(text: str, what: str) -> int:
    if match := _WHOLE.fullmatch(text.strip()):
        return int(match[1])
    raise InputError(f"{what} must be a whole number, not {_shown(text)}")


def parse_amount(text: str, unit: int | Decimal, what: str, *, limit: bool = False) -> int:
    """A number with a decimal point or comma. Fractions of a gram or millimetre go to the safe side."""
    if not _DECIMAL.fullmatch(text.strip()):
        raise InputError(f"{what} must be a number that is not negative, not {_shown(text)}")
    # Nine places drop the noise of binary fractions, such as 2.5899999999999999.
    exact = Decimal(f"{Decimal(text.strip().replace(',', '.')) * unit:.9f}")
    if exact > MAX_WEIGHT:
        raise InputError(f"{what} is impossibly large: {_shown(text)}")
    return int(exact.to_integral_value(ROUND_FLOOR if limit else ROUND_CEILING))


def in_units(amount: int, unit: int) -> Decimal:
    """Exact, and without trailing zeros."""
    return Decimal(amount) / unit


def parse_weight(text: str, usual_unit: str = "") -> int:
    """As typed. Without any unit it is tonnes below 1000, which no stack reaches, and else kilograms."""
    unit = usual_unit or ("kg" if re.match(r"0*[1-9][0-9]{3}", text.strip()) else "t")
    return _parse_typed(text, GRAMS, unit, "weight", "26.9t or 26900kg")


def parse_height(text: str, usual_unit: str = "m") -> int:
    return _parse_typed(text, MILLIMETRES, usual_unit, "height", "12.5m or 12500mm")


def is_height(text: str) -> bool:
    match = _TYPED.fullmatch(text.strip().lower())
    return match is not None and match[2] in MILLIMETRES


def _parse_typed(text: str, units: UnitSizes, usual_unit: str, what: str, example: str) -> int:
    match = _TYPED.fullmatch(text.strip().lower())
    if match is None or (unit := match[2] or usual_unit) not in units:
        raise InputError(f"'{text}' is not a {what}: write it like {example}")
    if unit in ("kg", "kgs", "mm") and re.fullmatch(r"[1-9][0-9]{0,2}[.,][0-9]{3}", match[1]):
        whole = re.sub("[.,]", "", match[1])
        raise InputError(f"'{text}' could have decimals or thousands: for thousands, write {whole}{unit}")
    return parse_amount(match[1], units[unit], f"the {what}")


class WeightColumn:
    """The weights of a list. It remembers the unit of bare numbers, so that kg and tonnes never mix."""

    def __init__(self, title: str, unit: str) -> None:
        self._title, self._unit = title, unit
        self._examples: dict[int, str] = {}

    def grams(self, cell: str, row_unit: str) -> int:
        match = _LISTED.fullmatch(cell)
        number, suffix = (match[1], match[2]) if match else (cell, "")
        name = (suffix or row_unit or self._unit).lower()
        unit = _weight_unit(name) if name else self._infer(number)
        grams = parse_amount(_ungrouped(number, unit), unit, "the weight")
        if not suffix and (0 < grams < LIGHTEST or (unit == TONNE and grams > 10 * HEAVIEST)):
            raise InputError(
                f"no container weighs {_shown(number)} {name}: "
                f"is the unit of {_shown(self._title)} right, kg or t?"
            )
        return grams

    def _infer(self, number: str) -> int:
        # 23,920 is the same weight whether it means 23920 kg or 23.920 t.
        if _ungrouped(number, KILOGRAM) != number:
            return KILOGRAM
        grams = parse_amount(number, KILOGRAM, "the weight")
        unit = TONNE if grams < LIGHTEST else KILOGRAM
        if grams:
            self._examples.setdefault(unit, number)
        if len(self._examples) > 1 or LIGHTEST <= grams < TONNE:
            seen = " and ".join(self._examples.values())
            raise InputError(
                f"cannot tell whether {_shown(self._title)} is in kg or tonnes from {seen}: "
                "name it 'Weight (kg)' or 'Weight (t)'"
            )
        return unit


def _weight_unit(name: str) -> int | Decimal:
    if not re.fullmatch(f"{WEIGHT_UNIT}|tne|lbr", name):
        raise InputError(f"the weight unit must be kg, t or lb, not {_shown(name)}")
    return POUND if name[0] in "lp" else KILOGRAM if name[0] == "k" else TONNE


def _ungrouped(number: str, unit: int | Decimal) -> str:
    """Without thousands separators. Tonnes have none, and 950.125 kg has decimals."""
    match = _GROUPED.fullmatch(number)
    if not match or (match[1] in ".," and (unit == TONNE or re.fullmatch(r"(0|[0-9]{3}).[0-9]{3}", number))):
        return number
    return number.replace(match[1], "")
