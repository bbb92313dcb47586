"""Makes the README's picture from the real interface: python -m tests.tools.screenshot"""

import asyncio
import os
import sys
import tempfile
from html import escape
from pathlib import Path

from rich.style import Style
from rich.terminal_theme import SVG_EXPORT_THEME

from stowtui.cli.options import Reading
from stowtui.examples import example_named
from tests.ui.driving import using

COLUMNS, ROWS = 80, 24
CELL_WIDTH, CELL_HEIGHT, MARGIN = 10, 20, 12
CARRIED = "QXAU3837840"
INK, PAPER = "#d8d8d8", "#1c1c1c"


async def capture():
    reading = Reading().for_example(example_named(Path("ship")))
    async with using("ship", size=(COLUMNS, ROWS), reading=reading) as user:
        await user.enter("/", CARRIED)
        await user.press("enter", "v")
        return user.strips


def rgb(colour, default):
    return default if colour is None or colour.is_default else colour.get_truecolor(SVG_EXPORT_THEME).hex


def draw(segment, column, row):
    """Each character gets its own x, so that the grid holds in any monospace font."""
    text, style = segment.text, segment.style or Style()
    x, y = MARGIN + column * CELL_WIDTH, MARGIN + row * CELL_HEIGHT
    ink, fill = rgb(style.color, INK), rgb(style.bgcolor, PAPER)
    if style.reverse:
        ink, fill = fill, ink
    if fill != PAPER:
        yield f'<rect x="{x}" y="{y}" width="{len(text) * CELL_WIDTH}" height="{CELL_HEIGHT}" fill="{fill}"/>'
    look = f'fill="{ink}"' + ' font-weight="bold"' * bool(style.bold) + ' opacity=".55"' * bool(style.dim)
    letters = (
        f'<tspan x="{x + offset * CELL_WIDTH}">{escape(character)}</tspan>'
        for offset, character in enumerate(text)
        if character != " "
    )
    if text.strip():
        yield f'<text y="{y + 15}" {look}>{"".join(letters)}</text>'


def svg(strips):
    width, height = COLUMNS * CELL_WIDTH + 2 * MARGIN, ROWS * CELL_HEIGHT + 2 * MARGIN
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="monospace" font-size="16">',
        "<title>stowtui, with a container in hand and its slots counted along the ship</title>",
        f'<rect width="{width}" height="{height}" rx="8" fill="{PAPER}"/>',
    ]
    for row, strip in enumerate(strips):
        column = 0
        for segment in strip:
            parts += draw(segment, column, row)
            column += segment.cell_length
    return "\n".join([*parts, "</svg>\n"])


def main(target):
    with tempfile.TemporaryDirectory() as folder:
        os.environ.pop("NO_COLOR", None)
        os.environ.update(
            TERM="xterm-256color",
            LC_ALL="C.UTF-8",
            COLORFGBG="",
            XDG_STATE_HOME=folder,
            XDG_CONFIG_HOME=folder,
        )
        target.write_text(svg(asyncio.run(capture())), encoding="utf-8")


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parents[2] / "docs" / "screenshot.svg")
