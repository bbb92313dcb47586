"""The bay plan as plain text. All but the file's own words is ASCII."""

import textwrap
from collections.abc import Iterator, Sequence

from rich.cells import cell_len

from stowtui.printout.cross_section import Box, CrossSection
from stowtui.printout.sheet import LIST_HEADER, Printout, Sheet
from stowtui.signs import Sign, port_letter
from stowtui.text import columns

_Line = tuple[str, str, list[list[str]]]
"""A label, what parts the stacks, and for each stack its texts side by side."""
_RULE, _LID = "-", "="
_FILLS = (_RULE, _LID, Sign.HULL.ascii)


def render_text(printout: Printout, width: int = 80, containers: bool = True) -> str:
    """Stacks that do not fit in `width` go on in a band below."""
    lines = [printout.title, *items(printout.notes, width)]
    for sheet in printout.sheets:
        lines += ["", *_sheet(sheet, width)]
        if containers and sheet.containers:
            lines += ["", columns([LIST_HEADER, *sheet.containers], right={LIST_HEADER.index("weight")})]
    return "".join(line.rstrip() + "\n" for line in lines)


def items(lines: Sequence[str], width: int) -> list[str]:
    wrapper = textwrap.TextWrapper(width, initial_indent="- ", subsequent_indent="  ", break_on_hyphens=False)
    return [part for line in lines for part in wrapper.wrap(line)]


def _sheet(sheet: Sheet, width: int) -> Iterator[str]:
    yield from (sheet.title, "=" * min(width, cell_len(sheet.title)), *textwrap.wrap(sheet.summary, width))
    yield from _bands(list(_lines(sheet.grid)), width)
    for heading, lines in ({"Legend": sheet.legend} | sheet.sections).items():
        yield from ("", *textwrap.wrap(heading, width), *items(lines, width)) if lines else ()


def _lines(grid: CrossSection) -> Iterator[_Line]:
    rule = "", "+", [[_RULE] for _ in grid.headings]
    totals = [
        [(name, " ", [[column.totals[name]] for column in level.columns]) for name in level.total_names]
        for level in grid.levels
    ]
    if len(grid.levels) > 1:
        yield from totals[0]
    yield "", " ", [[heading] for heading in grid.headings]
    for number, level in enumerate(grid.levels):
        if number:
            yield "lids", "+", [[f"{_LID}{lid}{_LID}" if lid else _RULE] for lid in grid.lids]
        else:
            yield rule
        for index, tier in enumerate(level.tiers):
            yield tier, "|", [[*map(_token, column.cells[index])] for column in level.columns]
    yield rule
    yield from totals[-1]


def _bands(lines: Sequence[_Line], width: int) -> Iterator[str]:
    margin = max(len(label) for label, _, _ in lines)
    bands: list[list[str]] = []
    for stack in zip(*(stacks for _, _, stacks in lines), strict=True):
        strip = _strip(stack)
        if not bands or len(bands[-1][0]) + len(strip[0]) + 1 > width:
            bands.append([f"{label:>{margin}} {edge}" for label, edge, _ in lines])
        bands[-1] = [
            start + more + line[1] for start, more, line in zip(bands[-1], strip, lines, strict=True)
        ]
    for band in bands:
        yield from ("", *band)


def _strip(stack: Sequence[list[str]]) -> list[str]:
    """One stack, in lines of equal width."""
    width = max(len(texts) * (max(map(len, texts)) + 1) - 1 for texts in stack) | 1

    def line(texts: list[str]) -> str:
        share = (width + 1) // len(texts) - 1
        padded = (text.center(share, text[0] if text.startswith(_FILLS) else " ") for text in texts)
        return ":".join(padded).ljust(width)

    return [*map(line, stack)]


def _token(box: Box) -> str:
    c = box.container
    return f"{port_letter(c.port)}{c.weight / 1e6:.0f}{box.signs}" if c else box.signs
