"""The bay plan as plain text. All but the file's own words is ASCII."""

import textwrap
from collections.abc import Iterator, Sequence

from rich.cells import cell_len

from stowtui.printout.grid import Box, Column, Grid, Sign, port_letter
from stowtui.printout.sheet import LIST_HEADER, Printout, Sheet


def render_text(printout: Printout, width: int = 80, containers: bool = True) -> str:
    """Stacks that do not fit in `width` go on in a band below."""
    lines = [printout.title, *_items(printout.notes, width)]
    for sheet in printout.sheets:
        lines += ["", *_sheet(sheet, width)]
        if containers and sheet.containers:
            lines += ["", *_aligned([LIST_HEADER, *sheet.containers])]
    return "".join(line.rstrip() + "\n" for line in lines)


def _sheet(sheet: Sheet, width: int) -> Iterator[str]:
    yield from (sheet.title, "=" * min(width, cell_len(sheet.title)), *textwrap.wrap(sheet.summary, width))
    yield from _bands(sheet.grid, width)
    for heading, lines in sheet.sections.items():
        yield from ("", heading, *_items(lines, width))


def _bands(grid: Grid, width: int) -> Iterator[str]:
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
        texts = (token * share if token == Sign.NO_SLOT.value else token.center(share) for token in tokens)
        return ":".join(texts).ljust(width)

    rule = "-" * width
    return [column.heading.center(width), rule, *map(line, cells), rule, *(t.center(width) for t in totals)]


def _token(box: Box) -> str:
    if isinstance(box.content, Sign):
        return str(box.content.value)
    container = box.content.container
    return f"{port_letter(container.port)}{container.weight / 1e6:.0f}{box.content.marks}"


def _items(lines: Sequence[str], width: int) -> Iterator[str]:
    for line in lines:
        yield from textwrap.wrap(
            line, width, initial_indent="- ", subsequent_indent="  ", break_on_hyphens=False
        )


def _aligned(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        pads = (" " * (width - cell_len(text)) for text, width in zip(row, widths, strict=True))
        yield "  ".join(
            pad + text if name == "weight" else text + pad
            for name, text, pad in zip(LIST_HEADER, row, pads, strict=True)
        )
