"""What the letters, shades and signs mean."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from rich.style import Style
from rich.text import Text

from stowtui.signs import Sign, port_letter
from stowtui.ui.colours import Colours
from stowtui.ui.text import FAINT, STRONG, flow, line

MANY = ">>"
"""In place of a count that its column cannot hold."""
_READING = {"B 27": "port B (the 2nd call), 27 t", "A B": "two 20's: fore left, aft right"}
_LOCATION_READING = {"t m": "tonnes and metres still free", "dk": "containers on deck"}
_SHIP_READING = {"═══": "a hatch lid", MANY: "a count too long for its bay"}
_LOCATION_SIGNS = (Sign.NOT_OFFERED, Sign.ALWAYS_EMPTY, Sign.COVERED, Sign.FORCED)
_SHIP_SIGNS = (Sign.EDITED, Sign.OTHER)


def sign_style(sign: str, colours: Colours) -> Style:
    if sign in (Sign.VALID, Sign.SWAP):
        return colours.good
    return colours.warning if sign in (Sign.UNDECIDED, Sign.MORE) else FAINT


def port_chip(port: int, colours: Colours) -> Text:
    return line((port_letter(port), colours.port(port)))


def rotation_line(
    ports: Sequence[str], shown: Iterable[int], guessed: bool, width: int, colours: Colours
) -> Text:
    start = line(("guessed order ", colours.warning) if guessed else ("Ports ", FAINT))
    calls = [
        line(port_chip(port, colours), "=" if ports[port].isdecimal() else " ", ports[port]) for port in shown
    ]
    roomy = start.cell_len + sum(call.cell_len + 3 for call in calls) <= width + 3
    return line(start, line((" > " if roomy else " ", FAINT)).join(calls)) if calls else line()


def weight_line(lightest: int, heaviest: int, colours: Colours) -> Text:
    step = (heaviest - lightest + 1) / len(colours.weights) / 1e6
    bands = (
        (f" {lightest / 1e6 + n * step:.1f}-{lightest / 1e6 + (n + 1) * step:.1f} ", style)
        for n, style in enumerate(colours.weights)
    )
    return line(("Weight ", FAINT), *bands, " t")


@lru_cache(maxsize=16)
def short_legend(
    signs: tuple[Sign, ...], margins: bool, width: int, height: int, colours: Colours
) -> tuple[list[Text], list[Text]]:
    """The lines that fit in this room, and the items left over."""
    items = [line((sign, sign_style(sign, colours)), (f" {sign.short}", FAINT)) for sign in signs]
    items += [line(("t m tonnes, metres left", FAINT))] * margins
    count = max(n for n in range(len(items) + 1) if len(flow(items[:n], width)) <= height)
    return flow(items[:count], width), items[count:]


def appended(note: Text, items: list[Text], width: int) -> Text:
    """With as many items of a legend as fit after it."""
    spare = width - note.cell_len - 4
    return line(note, "    ", flow(items, spare)[0]) if items and items[0].cell_len <= spare else note


def full_legend(*, on_ship: bool = False) -> list[Text]:
    unused = {Sign.HIGH, *(_LOCATION_SIGNS if on_ship else _SHIP_SIGNS)}
    meanings = {str(sign): sign.meaning for sign in Sign if sign not in unused} | _READING
    meanings |= _SHIP_READING if on_ship else _LOCATION_READING
    return [line((sign.ljust(5), STRONG), meaning) for sign, meaning in meanings.items()]
