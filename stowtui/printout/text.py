"""The bay plan as plain text. All but the file's own words is ASCII."""

import textwrap
from collections.abc import Iterator, Sequence

from rich.cells import cell_len

from stowtui.printout.cross_section import Box, Column, CrossSection
from stowtui.printout.sheet import LIST_HEADER, Printout, Sheet
from stowtui.signs import Sign, port_letter
from stowtui.text import columns


def render_text(printout: Printout, width: int = 80, containers: bool = True) -> str:
    """Stacks that do not fit in `width` go on in a band below."""
    lines = [printout.title, *_items(printout.notes, width)]
    for sheet in printout.sheets:
        lines += ["", *_sheet(sheet, width)]
        if containers and sheet.containers:
            lines += ["", columns([LIST_HEADER, *sheet.containers], right={LIST_HEADER.index("weight")})]
    return "".join(line.rstrip() + "\n" for line in lines)


def _sheet(sheet: Sheet, width: int) -> Iterator[str]:
    yield from (sheet.title, "=" * min(width, cell_len(sheet.title)), *textwrap.wrap(sheet.summary, width))
    yield from _bands(sheet.grid, width)
    for heading, lines in sheet.sections.items():
        yield from ("", heading, *_items(lines, width))


def _bands(grid: CrossSection, width: int) -> Iterator[str]:
    labels = ["", "", *grid.tiers, "", *grid.total_names]
    margin = max(map(len, labels))
    edges = " +" + "|" * len(grid.tiers) + "+" + " " * len(grid.total_names)
    bands: list[list[str]] = []
    for column in grid.columns:
        strip = _strip(column, grid.total_names)
        if not bands or len(bands[-1][0]) + len(strip[0]) + 1 > width:
            bands.append([f"{label:>{margin}} {edge}" for label, edge in zip(labels, edges, strict=True)])
        bands[-1] = ["".join(parts) for parts in zip(bands[-1], strip, edges, strict=True)]
    for band in bands:
        yield from ("", *band)


def _strip(column: Column, total_names: Sequence[str]) -> list[str]:
    """One stack, in lines of equal width."""
    cells = [[_token(box) for box in cell] for cell in column.cells]
    totals = [column.totals[name] for name in total_names]
    needs = [len(tokens) * (max(map(len, tokens)) + 1) - 1 for tokens in cells]
    width = max(len(column.heading), *needs, *map(len, totals)) | 1

    def line(tokens: list[str]) -> str:
        share = (width + 1) // len(tokens) - 1
        texts = (token * share if token == Sign.HULL.ascii else token.center(share) for token in tokens)
        return ":".join(texts).ljust(width)

    rule = "-" * width
    return [column.heading.center(width), rule, *map(line, cells), rule, *(t.center(width) for t in totals)]


def _token(box: Box) -> str:
    c = box.container
    return f"{port_letter(c.port)}{c.weight / 1e6:.0f}{box.signs}" if c else box.signs


def _items(lines: Sequence[str], width: int) -> list[str]:
    wrapper = textwrap.TextWrapper(width, initial_indent="- ", subsequent_indent="  ", break_on_hyphens=False)
    return [part for line in lines for part in wrapper.wrap(line)]
