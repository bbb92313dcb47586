"""What a file says of a container beyond the rules. It is kept so that another format can say it too."""

import re
from typing import NamedTuple

DANGEROUS = "dangerous goods"
OUT_OF_GAUGE = "out of gauge"

_IMDG_CLASS = re.compile(r"(?<![\w.])([1-9]\.[1-6][A-Z]?|[2-9])(?:\.0)?(?![\w.])")
_UN_NUMBER = re.compile(r"(?<![0-9])[0-9]{4}(?![0-9])")
_ACCOUNTING = re.compile(r"^\(([0-9.]+)\)|^([0-9.]+)-")  # (18) and 18- are -18
_TEMPERATURE = re.compile(r"([-+]?[0-9]+(?:\.[0-9]+)?) ?\u00b0? ?(?:(C)(?:EL)?|(F)(?:AH)?)?")


class Overhang(NamedTuple):
    """Millimetres by which cargo stands out of its container."""

    top: int = 0
    port: int = 0
    starboard: int = 0
    fore: int = 0
    aft: int = 0


class Details(NamedTuple):
    """Text is empty where the file gives none."""

    temperature: str = ""
    """Like -18C or 0F."""
    load_port: str = ""
    operator: str = ""
    status: str = ""
    """F for full, E for empty."""
    imdg: str = ""
    """Classes, like 8/3."""
    un: str = ""
    """UN numbers, in the order of the classes."""
    category: str = ""
    """The IMO category of a slot-planning file, which is not an IMDG class."""
    overhang: Overhang = Overhang()


def set_point(text: str, unit: str = "") -> str:
    """Empty if the text is no temperature. Celsius unless the text or `unit` says Fahrenheit."""
    plain = text.upper().replace(",", ".").replace("\u2212", "-")
    match = _TEMPERATURE.fullmatch(_ACCOUNTING.sub(r"-\1\2", plain))
    if not match:
        return ""
    return match[1].removeprefix("+") + (match[2] or match[3] or ("F" if "F" in unit.upper() else "C"))


def imdg_classes(text: str) -> list[str]:
    return _IMDG_CLASS.findall(re.sub(r"^([1-9]),([0-6])$", r"\1.\2", text.upper()))


def un_numbers(text: str) -> list[str]:
    return _UN_NUMBER.findall(text)


def dangerous_goods(classes: list[str]) -> str:
    named = ", ".join(dict.fromkeys(filter(None, classes)))
    return f"{DANGEROUS}, class {named}" if named else DANGEROUS


def declared_goods(special: str, details: Details) -> list[tuple[str, str]]:
    """The class and UN number of each dangerous item of a container; either may be unknown."""
    for reason in special.split("; "):
        if reason.startswith(DANGEROUS):
            classes, numbers = imdg_classes(details.imdg or reason), un_numbers(details.un)
            if len(classes) == len(numbers):
                return list(zip(classes, numbers, strict=True)) or [("", "")]
            # Which number has which class is not known, and is not guessed.
            return [(imdg, "") for imdg in classes] + [("", un) for un in numbers]
    return []
