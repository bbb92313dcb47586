"""Decimal text to and from the exact integers of the model: grams and millimetres."""

import re
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal

from engines.errors import InputError
from engines.problem import MAX_WEIGHT
from stowtui.formats.text import quoted

KILOGRAM = 1000
TONNE = 1_000_000
METRE = 1000
POUND = Decimal("453.59237")

_DECIMAL = re.compile(r"\+?([0-9]{1,20}([.,][0-9]{0,30})?|[.,][0-9]{1,30})([eE][-+]?[0-9]{1,2})?")
_WHOLE = re.compile(r"([-+]?[0-9]{1,9})(\.0*)?")


def parse_whole(text: str, what: str) -> int:
    if match := _WHOLE.fullmatch(text.strip()):
        return int(match[1])
    raise InputError(f"{what} must be a whole number, not {quoted(text)}")


def parse_amount(text: str, unit: int | Decimal, what: str, *, limit: bool = False) -> int:
    """A number with a decimal point or comma. Fractions of a gram or millimetre go to the safe side."""
    if not _DECIMAL.fullmatch(text.strip()):
        raise InputError(f"{what} must be a number that is not negative, not {quoted(text)}")
    # Nine places drop the noise of binary fractions, such as 2.5899999999999999.
    exact = Decimal(f"{Decimal(text.strip().replace(',', '.')) * unit:.9f}")
    if exact > MAX_WEIGHT:
        raise InputError(f"{what} is impossibly large: {quoted(text)}")
    return int(exact.to_integral_value(ROUND_FLOOR if limit else ROUND_CEILING))


def in_units(amount: int, unit: int) -> Decimal:
    """Exact, and without trailing zeros."""
    return Decimal(amount) / unit
