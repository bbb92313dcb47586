"""Reads `Container.special` back into fields: version 1 native files and exported lists store it."""

import re
from contextlib import suppress
from dataclasses import replace
from typing import Any

from engines.errors import InputError
from engines.problem import Container, Overhang, Unknown
from stowtui.amounts import CENTIMETRE, parse_amount
from stowtui.formats.cargo_text import parse_hazards

_DANGEROUS, _OUT_OF_GAUGE = "dangerous goods", "out of gauge"
_FLAGS = {"break bulk": "break_bulk", "do not overstow": "do_not_overstow", "over 2.5 m wide": "too_wide"}
_SIDE = re.compile(rf"({'|'.join(Overhang._fields)}) ([0-9.]+) cm")


def with_special(container: Container, words: str, port: str, hint: Container | None = None) -> Container:
    """A phrase that the fields do not give back word for word is kept in the remark.

    `hint` is the same container in its BAPLIE, which has the UN numbers and the whole of a long bundle.
    """
    if not words:
        return container
    phrases = list(dict.fromkeys(filter(None, words.split("; "))))
    for phrase in phrases:
        if phrase.startswith(_DANGEROUS) and not container.hazards:  # however it goes on
            hazards = hint.hazards if hint and phrase in hint.reasons() else parse_hazards([phrase], [])
            container = replace(container, hazards=hazards)
        elif hint and hint.bundled and phrase.startswith("bundle with ") and phrase in hint.reasons():
            container = replace(container, bundled=hint.bundled)
        else:
            with suppress(InputError):
                typed = replace(container, **_fields(phrase, container, port))
                if {phrase, *container.reasons()} == set(typed.reasons()):
                    container = typed
    understood = {_DANGEROUS, *container.reasons()}
    return replace(container, remark="; ".join(phrase for phrase in phrases if phrase not in understood))


def _fields(phrase: str, container: Container, port: str) -> dict[str, Any]:
    """What a phrase might mean."""
    if phrase in _FLAGS:
        return {_FLAGS[phrase]: True}
    if match := re.fullmatch(r"([1-9][0-9])' long|a ([24]0)' in a [24]0' bay", phrase):
        feet = int(match[1] or match[2])
        return {"other_length": None if feet == container.length else feet, "wrong_bay": bool(match[2])}
    if match := re.fullmatch(r"not a container \((.*)\)", phrase):
        return {"other_equipment": match[1]}
    if match := re.fullmatch(r"bundle with (\S+(?:, \S+)*)", phrase):
        return {"bundled": tuple(match[1].split(", "))}
    if sides := _SIDE.findall(phrase):
        return {"overhang": Overhang(**{side: parse_amount(cm, CENTIMETRE, side) for side, cm in sides})}
    if phrase.startswith("discharge port unknown"):
        return {"unknown": container.unknown | {Unknown.PORT}, "stand_in_port": port}
    if phrase == "size unknown":  # and no code, though a list's reader makes one from the length
        return {"unknown": container.unknown | {Unknown.SIZE}, "size_type": ""}
    gaps = {"size unknown": Unknown.SIZE, "weight unknown": Unknown.WEIGHT, _OUT_OF_GAUGE: Unknown.OVERHANG}
    return {"unknown": container.unknown | {gap for start, gap in gaps.items() if phrase.startswith(start)}}
