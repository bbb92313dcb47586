"""Set points, hazards and full or empty, as lists and native files write them."""

import re
from collections.abc import Sequence
from decimal import Decimal

from engines.problem import Hazard, SetPoint

IS_FULL = {
    **dict.fromkeys(("E", "M", "MT", "MTY", "EMPTY", "4"), False),
    **dict.fromkeys(("F", "FULL", "FCL", "LCL", "LADEN", "5"), True),
}
FULL_OR_EMPTY = {True: "F", False: "E", None: ""}

_IMDG_CLASS = re.compile(r"(?<![\w.])([1-9]\.[1-6][A-Z]?|[2-9])(?:\.0)?(?![\w.])")
_UN_NUMBER = re.compile(r"(?<![0-9])[0-9]{4}(?![0-9])")
_ACCOUNTING = re.compile(r"^\(([0-9.]+)\)|^([0-9.]+)-")  # (18) and 18- are -18
_TEMPERATURE = re.compile(r"([-+]?[0-9]+(?:\.[0-9]+)?) ?\u00b0? ?(?:(C)(?:EL)?|(F)(?:AH)?)?")


def parse_set_point(text: str, unit: str = "") -> SetPoint | None:
    """Celsius unless the text or `unit` says Fahrenheit."""
    plain = text.upper().replace(",", ".").replace("\u2212", "-")
    if not (match := _TEMPERATURE.fullmatch(_ACCOUNTING.sub(r"-\1\2", plain))):
        return None
    return SetPoint(Decimal(match[1]), "F" if "F" in (match[2] or match[3] or unit.upper()) else "C")


def parse_hazards(class_texts: Sequence[str], number_texts: Sequence[str]) -> tuple[Hazard, ...]:
    """At least one item, from texts that hold IMDG classes and texts that hold UN numbers."""
    dotted = (re.sub(r"^([1-9]),([0-6])$", r"\1.\2", text.upper()) for text in class_texts)
    classes = [found for text in dotted for found in _IMDG_CLASS.findall(text)]
    numbers = [found for text in number_texts for found in _UN_NUMBER.findall(text)]
    if len(classes) == len(numbers):
        return tuple(map(Hazard, classes, numbers)) or (Hazard(),)
    # Which number has which class is not known, and is not guessed.
    return (*map(Hazard, classes), *(Hazard(un_number=number) for number in numbers))


def hazard_texts(hazards: Sequence[Hazard]) -> tuple[str, str]:
    """The classes, like 8/3, and the UN numbers."""
    classes, numbers = (item.imdg_class for item in hazards), (item.un_number for item in hazards)
    return "/".join(filter(None, classes)), "/".join(filter(None, numbers))
