"""What the letters, shades and signs mean."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from textual.strip import Strip

from stowtui.printout.grid import port_letter
from stowtui.ui.lines import flow_lines, line
from stowtui.ui.palette import Palette
from stowtui.ui.stowing import scene as signs
from stowtui.ui.stowing.cells import sign_style

FORCED, ROOM_LEFT = "[ ]", "t m"

_SIGNS = {
    signs.VALID: ("valid", "valid: a complete plan has it"),
    signs.INVALID: ("invalid", "invalid: proven a dead end"),
    signs.UNDECIDED: ("undecided", "undecided so far"),
    signs.NOT_OFFERED: ("no footing", "no footing (restricted mode)"),
    signs.SWAP: ("swap", "moving here is a plain swap"),
    signs.MORE: ("more moves", "moving here takes more moves"),
    signs.ALWAYS_EMPTY: ("stays empty", "empty in every plan"),
    signs.KEPT_EMPTY: ("kept empty", "kept empty by you"),
    signs.COVERED: ("covered", "40' slot covered by a 20'"),
    signs.OPEN: ("free", "free"),
    signs.BLOCKED: ("blocked", "blocked"),
    signs.HULL: ("hull", "hull"),
    FORCED: ("forced", "forced: there in every plan"),
    signs.PLUG: ("plug, reefer", "a plug, or a live reefer"),
    signs.LOCKED: ("locked", "locked: nothing moves it"),
    signs.SPECIAL: ("special", "special cargo"),
    signs.BREACH: ("breach", "breaks a rule"),
    signs.MOVED: ("moves", "being moved"),
    ROOM_LEFT: ("tonnes, metres left", "tonnes and metres still free"),
}
_READING = {
    "B 27": "port B (the 2nd call), 27 t",
    "A B": "two 20's: fore left, aft right",
    "dk": "containers on deck",
}


def port_chip(port: int, palette: Palette) -> Strip:
    return line((port_letter(port), palette.port(port)))


def rotation_line(
    ports: Sequence[str], shown: Iterable[int], guessed: bool, width: int, palette: Palette
) -> Strip:
    start = line(("guessed order " if guessed else "Ports ", palette.warning if guessed else palette.faint))
    calls = [
        line(port_chip(port, palette), "=" if ports[port].isdecimal() else " ", ports[port]) for port in shown
    ]
    if not calls:
        return line()
    roomy = start.cell_length + sum(call.cell_length + 3 for call in calls) <= width + 3
    gap = (" > " if roomy else " ", palette.faint)
    return line(start, *(line(gap if number else "", call) for number, call in enumerate(calls)))


def weight_line(lightest: int, heaviest: int, palette: Palette) -> Strip:
    step = (heaviest - lightest + 1) / len(palette.weights) / 1e6
    bands = (
        line((f" {lightest / 1e6 + n * step:.1f}-{lightest / 1e6 + (n + 1) * step:.1f} ", style))
        for n, style in enumerate(palette.weights)
    )
    return line(("Weight ", palette.faint), *bands, " t")


@lru_cache(maxsize=16)
def short_legend(
    shown: tuple[str, ...], width: int, height: int, palette: Palette
) -> tuple[list[Strip], list[Strip]]:
    """The lines that fit in this room, and the items left over."""
    items = [line((s, sign_style(s, palette)), (f" {_SIGNS[s][0]}", palette.faint)) for s in shown]
    count = max(n for n in range(len(items) + 1) if len(flow_lines(items[:n], width)) <= height)
    return flow_lines(items[:count], width), items[count:]


def full_legend(palette: Palette) -> list[Strip]:
    meanings = {sign: meaning for sign, (_, meaning) in _SIGNS.items()} | _READING
    return [line((sign.ljust(5), palette.strong), meaning) for sign, meaning in meanings.items()]
