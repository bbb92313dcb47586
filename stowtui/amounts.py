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

GRAMS: UnitSizes = {
    **dict.fromkeys(("t", "mt", "mts", "ton", "tons", "tonne", "tonnes", "tne"), TONNE),
    **dict.fromkeys(("kg", "kgs", "kgm", "kilo", "kilos", "kilogram", "kilograms"), KILOGRAM),
    **dict.fromkeys(("lb", "lbs", "lbr", "pounds"), POUND),
}
MILLIMETRES = {"m": METRE, "cm": CENTIMETRE, "mm": 1}
UNITS: UnitSizes = {**GRAMS, **MILLIMETRES}
WEIGHT_UNIT = "|".join(sorted(GRAMS, key=len, reverse=True))

_DECIMAL = re.compile(r"\+?([0-9]{1,20}([.,][0-9]{0,30})?|[.,][0-9]{1,30})([eE][-+]?[0-9]{1,2})?")
_WHOLE = re.compile(r"([-+]?[0-9]{1,9})(\.0*)?")
_TYPED = re.compile(r"([0-9]+(?:[.,][0-9]+){0,2}) ?([a-z]*)")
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


def parse_cargo_weight(text: str, usual_unit: str = "") -> int:
    """A container's weight as typed. A bare number is read as in a list."""
    number, unit = _split_typed(text, GRAMS, "weight", "26.9t or 26900kg")
    grouped = _ungrouped(number, KILOGRAM) != number
    if not (unit := unit or usual_unit or ("kg" if grouped else _bare_unit(number))):
        raise InputError(f"'{text}' could be kilograms or tonnes: write {number}kg or {number}t")
    return _typed_amount(number, unit, "the weight")


def parse_weight_limit(text: str, usual_unit: str = "") -> int:
    """As typed. A bare number is tonnes below 1000, which no stack reaches, and else kilograms."""
    number, unit = _split_typed(text, GRAMS, "weight", "250t or 250000kg")
    unit = unit or usual_unit or ("kg" if re.match(r"0*[1-9][0-9]{3}", number) else "t")
    return _typed_amount(number, unit, "the weight", limit=True)


def parse_height_limit(text: str, usual_unit: str = "m") -> int:
    number, unit = _split_typed(text, MILLIMETRES, "height", "12.5m or 12500mm")
    return _typed_amount(number, unit or usual_unit, "the height", limit=True)


def weight_warning(grams: int) -> str:
    """Empty for what a container can weigh."""
    if grams > HEAVIEST:
        return f"no container weighs over {HEAVIEST // TONNE} t: is the weight right?"
    return f"no container weighs under {LIGHTEST // KILOGRAM} kg: is the weight right?" * (grams < LIGHTEST)


def is_height(text: str) -> bool:
    match = _TYPED.fullmatch(text.strip().lower())
    return match is not None and match[2] in MILLIMETRES


def _split_typed(text: str, units: UnitSizes, what: str, example: str) -> tuple[str, str]:
    """The number, and the unit if there is one."""
    match = _TYPED.fullmatch(text.strip().lower())
    if match is None or (match[2] and match[2] not in units):
        raise InputError(f"'{text}' is not a {what}: write it like {example}")
    return match[1], match[2]


def _typed_amount(number: str, unit: str, what: str, *, limit: bool = False) -> int:
    if unit in GRAMS:
        number = _ungrouped(number, GRAMS[unit])
    is_small = unit == "mm" or GRAMS.get(unit, TONNE) < TONNE
    if is_small and re.fullmatch(r"[1-9][0-9]{0,2}[.,][0-9]{3}", number) and limit:
        number = re.sub("[.,]", "", number)  # no limit is under 1,000 kg or mm
    return parse_amount(number, UNITS[unit], what, limit=limit)


def _bare_unit(number: str) -> str:
    """Of a container's weight: tonnes below 100, kilograms from 1,000, and in between nobody knows."""
    grams = parse_amount(number, KILOGRAM, "the weight")
    return "t" if grams < LIGHTEST else "kg" if grams >= TONNE else ""


class WeightColumn:
    """The weights of a list. It remembers the unit of bare numbers, so that kg and tonnes never mix."""

    def __init__(self, title: str, unit: str) -> None:
        self._title, self._unit = title, unit
        self._examples: dict[str, str] = {}

    def grams(self, cell: str, row_unit: str) -> int:
        match = _LISTED.fullmatch(cell)
        number, suffix = (match[1], match[2]) if match else (cell, "")
        name = (suffix or row_unit or self._unit).lower()
        if name and name not in GRAMS:
            raise InputError(f"the weight unit must be kg, t or lb, not {_shown(name)}")
        unit = GRAMS[name or self._infer(number)]
        grams = parse_amount(_ungrouped(number, unit), unit, "the weight")
        if not suffix and (0 < grams < LIGHTEST or (unit == TONNE and grams > 10 * HEAVIEST)):
            raise InputError(
                f"no container weighs {_shown(number)} {name}: "
                f"is the unit of {_shown(self._title)} right, kg or t?"
            )
        return grams

    def _infer(self, number: str) -> str:
        # 23,920 is the same weight whether it means 23920 kg or 23.920 t.
        if _ungrouped(number, KILOGRAM) != number:
            return "kg"
        unit = _bare_unit(number)
        if number.strip("0.,"):
            self._examples.setdefault(unit, number)
        if not unit or len(self._examples) > 1:
            seen = " and ".join(self._examples.values())
            raise InputError(
                f"cannot tell whether {_shown(self._title)} is in kg or tonnes from {seen}: "
                "name it 'Weight (kg)' or 'Weight (t)'"
            )
        return unit


def _ungrouped(number: str, unit: int | Decimal) -> str:
    """Without thousands separators. Tonnes have none, and 950.125 kg has decimals."""
    match = _GROUPED.fullmatch(number)
    if not match or (match[1] in ".," and (unit == TONNE or re.fullmatch(r"(0|[0-9]{3}).[0-9]{3}", number))):
        return number
    return number.replace(match[1], "")
