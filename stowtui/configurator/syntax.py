"""Reads script lines into commands."""

import difflib
import re
from dataclasses import MISSING, fields

from engines.errors import InputError
from engines.problem import RELAXABLE
from stowtui.amounts import UNITS
from stowtui.configurator.commands import COMMANDS, Add, Amend, Arrange, Command, In, Repair, Rotation
from stowtui.configurator.words import quote, split_words

KEYWORDS = {
    "scope": ("stack", "port", "all"),
    "kind": ("total", "20", "20F", "20A", "40", "height"),
    "reefer": ("reefer",),
    "vgm": ("vgm",),
    "underdeck": ("underdeck",),
    "cancel": ("cancel",),
    "extent": ("rest", "except"),
    "rule": RELAXABLE,
    "switch": ("on", "off"),
}
"""The arguments that take one of a few fixed words."""

FACTS = (
    *("weight", "vgm", "port", "type", "length", "height", "wide", "reefer", "imdg", "un", "underdeck"),
    *("full", "position", "cancelled"),
)
"""What `amend` corrects."""

_PLACEHOLDERS = {
    "other": "CONTAINER",
    "slots": "CONTAINER=SLOT ...",
    "which": "STACK|PORT",
    "facts": "CONTAINER FACT=VALUE ...",
    "setting": "on|off|SET_POINT",
    "imdg": "imdg CLASS",
    "target": "PORT",
    "here": "PORT",
    "ports": "PORT,PORT,...",
}
_NUMBER = re.compile(r"[-+\u2212]?[0-9.,]+")
_UNITS = {*UNITS, "c", "f", "\u00b0c", "\u00b0f"}


def parse_command(line: str) -> Command | None:
    """The command on a line; None for a blank line or a comment. Raises `InputError` for anything else."""
    words = split_words(line)
    if not words:
        return None
    verb, *arguments = words
    kind = COMMANDS.get(verb.lower())
    if kind is None:
        close = difflib.get_close_matches(verb.lower()[:20], COMMANDS, n=1)
        advice = f"did you mean '{close[0]}'?" if close else f"choose from {', '.join(COMMANDS)}"
        raise InputError(f"there is no command '{verb[:40]}': {advice}")
    if kind is Arrange:
        return _arrange(arguments)
    if kind is Amend:
        return _amend(arguments)
    expected = fields(kind)
    if any(entry.name in ("amount", "weight", "setting") for entry in expected):
        arguments = _join_units(arguments)
    if kind is Add and len(arguments) > 4:
        return Add(*arguments[:4], **_details(arguments[4:]))
    if kind is In and len(arguments) > 1 and arguments[1].lower() != In.verb():
        return In(arguments[0], as_command(" ".join(map(quote, arguments[1:]))))
    if kind in (Rotation, Repair) and len(arguments) - 1 > (last := len(expected) - 1):
        arguments[last:] = [",".join(word.strip(",") for word in arguments[last:])]
    if not sum(entry.default is MISSING for entry in expected) <= len(arguments) <= len(expected):
        raise InputError(f"write it as: {usage(kind)}")
    return kind(*arguments)


def as_command(command: Command | str) -> Command:
    parsed = parse_command(command) if isinstance(command, str) else command
    if parsed is None:
        raise InputError("there is no command on this line")
    return parsed


def usage(kind: type[Command]) -> str:
    """Such as "place CONTAINER SLOT"."""
    words = [kind.verb()]
    for entry in fields(kind):
        word = "|".join(KEYWORDS.get(entry.name, ())) or _PLACEHOLDERS.get(entry.name, entry.name.upper())
        words.append(f"[{word}]" if entry.default is None else word)
    return " ".join(words)


def keyword(argument: str, word: str) -> str:
    """The fixed word that was meant, in its usual letter case."""
    for known in KEYWORDS[argument]:
        if known.lower() == word.lower():
            return known
    raise InputError(f"'{word}' is not understood here: write {' or '.join(KEYWORDS[argument])}")


def _arrange(arguments: list[str]) -> Arrange:
    slots = {}
    for argument in arguments:
        container, _, slot = argument.rpartition("=")
        if not container or not slot:
            raise InputError(f"write it as: {usage(Arrange)}")
        if container in slots:
            raise InputError(f"{container} is named twice")
        slots[container] = slot
    return Arrange(slots)


def _amend(arguments: list[str]) -> Amend:
    rows: dict[str, dict[str, str]] = {}
    facts = None
    for word in arguments:
        name, equals, value = word.partition("=")
        if equals and name.lower() in FACTS and facts is not None:
            facts[name.lower()] = value
        elif facts == {}:
            raise InputError(f"'{word[:40]}' is no fact: write FACT=VALUE with one of {', '.join(FACTS)}")
        else:
            facts = rows.setdefault(word, {})
    if facts == {}:
        raise InputError(f"write it as: {usage(Amend)}")
    return Amend(rows)


def _details(arguments: list[str]) -> dict[str, str]:
    """The optional words of `add`, in any order."""
    details: dict[str, str] = {}
    words = iter(arguments)
    for word in words:
        name = "set_point" if _NUMBER.match(word) else word.lower()
        value = next(words, "") if name == "imdg" else word
        if name in details or name not in ("reefer", "set_point", "vgm", "imdg", "underdeck") or not value:
            raise InputError(f"'{word[:40]}' is not understood here; write it as: {usage(Add)}")
        details[name] = value
    if "set_point" in details and "reefer" not in details:
        raise InputError(f"'{details['set_point'][:40]}' can only be a set point, which needs `reefer`")
    return details


def _join_units(arguments: list[str]) -> list[str]:
    """Makes one word of "250 t"."""
    joined: list[str] = []
    for word in arguments:
        if len(joined) > 1 and word.lower() in _UNITS and _NUMBER.fullmatch(joined[-1]):
            joined[-1] += word
        else:
            joined.append(word)
    return joined
