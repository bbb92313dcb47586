"""What the letters, shades and signs mean."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

from rich.style import Style
from rich.text import Text

from stowtui.signs import Sign, port_letter
from stowtui.ui.colours import Colours
from stowtui.ui.text import FAINT, STRONG, flow, line

_READING = {
    "t m": "tonnes and metres still free",
    "B 27": "port B (the 2nd call), 27 t",
    "A B": "two 20's: fore left, aft right",
    "dk": "containers on deck",
}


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


def full_legend() -> list[Text]:
    meanings = {str(sign): sign.meaning for sign in Sign if sign is not Sign.HIGH} | _READING
    return [line((sign.ljust(5), STRONG), meaning) for sign, meaning in meanings.items()]
