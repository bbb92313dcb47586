"""Reads what is typed or listed about a container, as strictly as a file is read."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from engines.errors import InputError
from engines.problem import Container, Hazard, Unknown
from engines.ship.segregation import has_unknown_class
from stowtui.amounts import parse_cargo_weight, parse_height_limit, parse_whole, weight_warning
from stowtui.configurator.lookup import find_port
from stowtui.configurator.syntax import FACTS
from stowtui.document import Document
from stowtui.formats.baplie.write import why_unwritable
from stowtui.formats.cargo_text import parse_hazards, typed_hazards, typed_set_point
from stowtui.vessel.sizes import AMBIGUOUS_TYPE, TALLEST, ContainerSize, is_ambiguous, parse_size

Facts = Mapping[str, str]
"""Names of `FACTS`, with their values as they were written."""

_ANSWERS = {"yes": True, "on": True, "no": False, "off": False}


def corrected(container: Container, facts: Facts, ports: Sequence[str]) -> Container:
    """With all the facts but those of where it is."""
    for name in facts.keys() - set(FACTS):
        raise InputError(f"there is no fact '{name}': choose from {', '.join(FACTS)}")
    if "weight" in facts:
        if not (grams := parse_cargo_weight(facts["weight"])):
            raise InputError("a container cannot weigh nothing")
        container = container.with_weight(grams)
    if "vgm" in facts:
        container = replace(container, vgm=is_yes(facts["vgm"]))
    if "port" in facts:
        container = container.with_port(find_port(ports, facts["port"]))
    if not facts.keys().isdisjoint(("type", "length", "height", "wide")):
        container = _resized(container, facts)
    if "reefer" in facts:
        live = _ANSWERS.get(facts["reefer"].lower())
        set_point = typed_set_point(facts["reefer"]) if live is None else container.set_point
        container = replace(
            container, reefer=live is not False, set_point=None if live is False else set_point
        )
    if "imdg" in facts or "un" in facts:
        hazards = _hazards(facts.get("imdg", "?"), facts.get("un", ""), container.hazards)
        deck_only = bool(hazards) and (container.deck_only or hazards != container.hazards)
        container = replace(container, hazards=hazards, deck_only=deck_only)
    if "underdeck" in facts:
        if not container.hazards:
            raise InputError(f"{container.id} is not dangerous, so `underdeck` does not concern it")
        container = replace(container, deck_only=not is_yes(facts["underdeck"]))
    return replace(container, full=is_yes(facts["full"])) if "full" in facts else container


def doubts(container: Container, facts: Facts, document: Document) -> list[str]:
    """Warnings about a container that has just been given these facts."""
    found = [weight_warning(container.weight)] if "weight" in facts else []
    if "reefer" in facts and container.reefer and not container.set_point and document.source.baplie:
        found.append(f"a BAPLIE needs its set point: give it like `reefer {container.id} -18C`")
    if "type" in facts and container.feet == 40 and is_ambiguous(container.size_type):
        found.append(f"its type {AMBIGUOUS_TYPE}")
    if "imdg" in facts and has_unknown_class(container):
        found.append("its class is not known, so it is not screened")
    return [f"{container.id}: {text}" for text in found if text]


def check_writable(document: Document, number: str = "", port: str = "") -> None:
    if fault := why_unwritable(document, number, port):
        raise InputError(fault)


def is_yes(word: str) -> bool:
    if word.lower() not in _ANSWERS:
        raise InputError(f"'{word}' is not understood here: write yes or no")
    return _ANSWERS[word.lower()]


def _resized(container: Container, facts: Facts) -> Container:
    size: ContainerSize | None = ContainerSize(container.feet, container.height, too_wide=container.too_wide)
    if "type" in facts:
        size = parse_size(facts["type"])
    if size is None:
        raise InputError(
            f"the size of the type '{facts['type']}' is not known: write it like 20DV, 40HC or 45G1"
        )
    feet = parse_whole(facts["length"], "the length in feet") if "length" in facts else size.feet
    height = parse_height_limit(facts["height"]) if "height" in facts else size.height
    if not (10 <= feet <= 53 and 0 < height <= TALLEST):
        raise InputError(f"no container is {feet}' long and {height / 1000:g} m high")
    length = 40 if feet > 20 else 20
    return replace(
        container,
        length=length,
        other_length=None if feet == length else feet,
        height=height,
        too_wide=is_yes(facts["wide"]) if "wide" in facts else size.too_wide,
        size_type=facts.get(
            "type", container.size_type * ((feet, height) == (container.feet, container.height))
        ).upper(),
        wrong_bay=False,
        unknown=container.unknown - {Unknown.SIZE},
    )


def _hazards(classes: str, numbers: str, old: tuple[Hazard, ...]) -> tuple[Hazard, ...]:
    if classes.lower() in ("none", "no"):
        return ()
    typed_hazards(classes.replace("?", "9"))  # a ? is a class that is not known
    new = parse_hazards([classes], [numbers])
    # To repeat the classes alone does not withdraw the UN numbers and labels that are known.
    repeats = set(new) == {Hazard(item.imdg_class) for item in old}
    return old if repeats else new
