"""Reads script lines into commands."""

import difflib
import re
from dataclasses import MISSING, fields

from engines.errors import InputError
from engines.problem import RELAXABLE
from stowtui.amounts import UNITS
from stowtui.configurator.commands import COMMANDS, Arrange, Command
from stowtui.configurator.words import split_words

KEYWORDS = {
    "scope": ("stack", "port", "all"),
    "kind": ("total", "20", "20F", "20A", "40", "height"),
    "reefer": ("reefer",),
    "rule": RELAXABLE,
    "switch": ("on", "off"),
}
"""The arguments that take one of a few fixed words."""

_PLACEHOLDERS = {"other": "CONTAINER", "slots": "CONTAINER=SLOT ...", "which": "STACK|PORT"}
_NUMBER = re.compile(r"[0-9.,]+")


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
    expected = fields(kind)
    if any(entry.name in ("amount", "weight") for entry in expected):
        arguments = _join_units(arguments)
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


def _join_units(arguments: list[str]) -> list[str]:
    """Makes one word of "250 t"."""
    joined: list[str] = []
    for word in arguments:
        if len(joined) > 1 and word.lower() in UNITS and _NUMBER.fullmatch(joined[-1]):
            joined[-1] += word
        else:
            joined.append(word)
    return joined
