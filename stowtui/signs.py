"""The signs of a bay plan, on screen and on paper. None has two meanings, in Unicode or in ASCII.

Capital letters are ports and figures are weights, so a new sign is a small letter or punctuation.
"""

from enum import StrEnum, unique
from string import ascii_uppercase


@unique
class Sign(StrEnum):
    """The text that is drawn, in the order of the legends."""

    short: str
    """The meaning, for a legend with little room."""
    meaning: str
    ascii: str

    def __new__(cls, text: str, short: str = "", meaning: str = "", ascii: str = "") -> "Sign":
        sign = str.__new__(cls, text)
        sign._value_, sign.short, sign.meaning, sign.ascii = text, short, meaning or short, ascii or text
        return sign

    # What the container in hand can do in a slot
    VALID = "+", "valid", "valid: a complete plan has it"
    INVALID = "x", "invalid", "invalid: proven a dead end"
    UNDECIDED = "?", "undecided", "undecided so far"
    NOT_OFFERED = "-", "no footing", "no footing (restricted mode)"
    SWAP = "s", "swap", "moving here is a plain swap"
    MORE = "m", "more moves", "moving here takes more moves"
    # A slot without a container
    ALWAYS_EMPTY = "·", "stays empty", "empty in every plan", "."
    KEPT_EMPTY = "o", "kept empty", "kept empty by you"
    COVERED = "~", "covered", "40' slot covered by a 20'"
    OPEN = "_", "free"
    BLOCKED = "/", "blocked"
    HULL = "▒", "hull", "hull", "#"
    # A container
    FORCED = "[ ]", "forced", "forced: there in every plan"
    HIGH = "h", "high", "over 8'6\""
    PLUG = "*", "plug, reefer", "a plug, or a live reefer"
    LOCKED = "=", "locked", "locked: nothing moves it"
    SPECIAL = "@", "special", "special cargo"
    BREACH = "!", "breach", "breaks a rule"
    MOVED = "^", "moves", "being moved"
    EDITED = "e", "edited", "edited since opening"
    DANGEROUS = "◆", "dangerous", "dangerous goods", "%"
    LONG = "»", "45'", "longer than 40'", "}"
    OTHER = "░", "other cargo", "cargo that is not highlighted", ":"


def port_letter(port: int) -> str:
    """A to Z in the order of the calls, then AA."""
    rounds, letter = divmod(port, len(ascii_uppercase))
    return (port_letter(rounds - 1) if rounds else "") + ascii_uppercase[letter]


def narrow_port_letter(port: int) -> str:
    """For one character of room: AA is cut to a."""
    letter = port_letter(port)
    return letter if len(letter) == 1 else letter[-1].lower()
