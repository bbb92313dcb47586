"""Set points, hazards and full or empty, as lists and native files write them."""

import re
from collections.abc import Sequence
from decimal import Decimal

from engines.errors import InputError
from engines.problem import Hazard, SetPoint
from stowtui.formats.text import quoted

IS_FULL = {
    **dict.fromkeys(("E", "M", "MT", "MTY", "EMPTY", "4"), False),
    **dict.fromkeys(("F", "FULL", "FCL", "LCL", "LADEN", "5"), True),
}
FULL_OR_EMPTY = {True: "F", False: "E", None: ""}

_COLDEST, _WARMEST = -99, 99  # degrees Celsius; freezers reach -70, and heated tanks stay below boiling

_CLASS = r"1\.[1-6][A-HJ-LNS]?|2\.[1-3]|[34]\.[1-3]|[56]\.[12]|[1-9]"
_LABEL = re.compile(rf"(?<![\w.])({_CLASS})(?:\.0)?(?!\w|\.[0-9])")
_LIMITED = r"LQ|L\.Q\.|LTD\.? ?QTY\.?|LIMITED QUANTIT(?:Y|IES)"
# A class, or ? for none, with its subsidiary labels in brackets or after a plus.
_CLASS_ITEM = re.compile(
    rf"(?:{_LABEL.pattern}|\?)((?: ?\([0-9A-S.,/+& ]*[0-9][A-S]?\)| ?\+ ?(?:{_CLASS}))*)"
    rf"( ?\(?(?:{_LIMITED}))?"
)
_UN_ITEM = re.compile(rf"(?<![0-9])([0-9]{{4}})(?![0-9])(L\b| ?\(?(?:{_LIMITED}))?|\?")
_DECIMAL_COMMA = re.compile(r"(?<![\w.,])(?=1,[1-6]|2,[1-3]|4,[1-3]|[56],[12]|[3789],0)(.),(.)(?![0-9.])")
_NO_LABEL = re.compile(r"\bP\.?G\.? ?[123]\b|\b(CLASS|CL|IMO|IMDG|DG)\.?")
_ACCOUNTING = re.compile(r"^\(([0-9.]+)\)|^([0-9.]+)-")  # (18) and 18- are -18
_TEMPERATURE = re.compile(
    r"([-+]?[0-9]{1,4}(?:\.[0-9]{1,20})?) ?[\u00b0\u00baO]? ?(?:DEG\.? ?)?(?:(C)(?:EL(?:SIUS)?)?|(F)(?:AH)?)?"
)


def parse_set_point(text: str, unit: str = "") -> SetPoint | None:
    """Celsius unless the text or `unit` says Fahrenheit."""
    plain = re.sub("^[-\u2212\u2013] ?", "-", text.upper().replace(",", ".").replace("+ ", "+"))
    if not (match := _TEMPERATURE.fullmatch(_ACCOUNTING.sub(r"-\1\2", plain))):
        return None
    return SetPoint(Decimal(match[1]), "F" if "F" in (match[2] or match[3] or unit.upper()) else "C")


def is_plausible(set_point: SetPoint) -> bool:
    celsius = (set_point.degrees - 32) * 5 / 9 if set_point.unit == "F" else set_point.degrees
    return _COLDEST <= celsius <= _WARMEST


def typed_set_point(text: str) -> SetPoint:
    set_point = parse_set_point(text.strip())
    if set_point is None or not is_plausible(set_point):
        raise InputError(f"{quoted(text)} is not a set point: write it like -18C or 0F")
    return set_point


def parse_hazards(class_texts: Sequence[str], number_texts: Sequence[str]) -> tuple[Hazard, ...]:
    """At least one item, from texts that hold IMDG classes and texts that hold UN numbers."""
    classes = [item for text in class_texts for item in _class_items(text)]
    numbers = [
        Hazard(un_number=number, limited_quantity=bool(limited) or None)
        for text in number_texts
        for number, limited in _UN_ITEM.findall(text.upper())
    ]
    if len(classes) != len(numbers):
        return (*classes, *numbers)  # which number has which class is not known, and is not guessed
    return tuple(
        item._replace(un_number=un.un_number, limited_quantity=item.limited_quantity or un.limited_quantity)
        for item, un in zip(classes, numbers, strict=True)
    ) or (Hazard(),)


def parse_labels(text: str) -> tuple[str, ...]:
    """Every IMDG class in a text."""
    return tuple(_LABEL.findall(_plain_classes(text)))


def typed_hazards(text: str) -> tuple[Hazard, ...]:
    items = _class_items(text)
    rest = _CLASS_ITEM.sub("", _plain_classes(text)).strip(" /,;)")
    if rest or not items or not all(item.imdg_class for item in items):
        raise InputError(f"{quoted(text)} is not an IMDG class: write it like 3, 6.1 or 3(8)")
    return tuple(items)


def _plain_classes(text: str) -> str:
    return _DECIMAL_COMMA.sub(
        r"\1.\2", _NO_LABEL.sub(" ", re.sub(r"(?<=[A-Z]{2})(?=[0-9])", " ", text.upper()))
    )


def _class_items(text: str) -> list[Hazard]:
    return [
        Hazard(label, "", tuple(_LABEL.findall(more)), bool(limited) or None)
        for label, more, limited in _CLASS_ITEM.findall(_plain_classes(text))
    ]


def hazard_texts(hazards: Sequence[Hazard]) -> tuple[str, str]:
    """The classes, like 8(6.1)/3 LQ, and the UN numbers. A ? keeps the two in step."""
    classes = (
        (item.imdg_class or "?")
        + f"({' '.join(item.subsidiary)})" * bool(item.subsidiary)
        + " LQ" * bool(item.limited_quantity)
        for item in hazards
    )
    texts = "/".join(classes), "/".join(item.un_number or "?" for item in hazards)
    return texts[0] if texts[0].strip("?/") else "", texts[1] if texts[1].strip("?/") else ""
