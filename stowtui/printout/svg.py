"""The bay plan as a drawing. Tints only repeat what the letters say, so it prints in black and white."""

from engines.problem import Part
from stowtui.formats import printable
from stowtui.printout.canvas import MARGIN, Canvas
from stowtui.printout.cross_section import Box
from stowtui.printout.sheet import Printout, Sheet
from stowtui.signs import Sign, port_letter

_CELL_WIDTH, _CELL_HEIGHT, _GAP = 128, 44, 4
_LABELS = 70  # the room at the left for tiers and the names of totals
_LEAST_WIDTH = 640
_BAND = 24  # stacks side by side: the whole bay of the widest ships
# Pale enough to carry black text on any printer.
_TINTS = ("#fff8d6", "#cfe6fa", "#f7c99b", "#c3b8e0", "#9ccfc2", "#e2e2e2", "#f3b9cf", "#d5e39a")


def render_svg(printout: Printout) -> str:
    canvas = Canvas(max(map(_width, printout.sheets), default=_LEAST_WIDTH), printout.title)
    canvas.paragraph(printout.title, 18, font_weight="bold")
    for note in printout.notes:
        canvas.paragraph(note)
    for sheet in printout.sheets:
        canvas.y += MARGIN
        canvas.paragraph(sheet.title, 15, font_weight="bold")
        canvas.paragraph(sheet.summary)
        _draw_grid(canvas, sheet)
        for heading, lines in sheet.sections.items():
            canvas.y += _GAP
            canvas.paragraph(heading, 12, font_weight="bold")
            for line in lines:
                canvas.paragraph(line)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{canvas.markup()}\n'


def grid_svg(sheet: Sheet) -> str:
    """The grid alone, for a page that sets the text itself."""
    canvas = Canvas(_width(sheet), sheet.title)
    _draw_grid(canvas, sheet)
    return canvas.markup()


def _width(sheet: Sheet) -> int:
    stacks = min(_BAND, len(sheet.grid.columns))
    return max(_LEAST_WIDTH, 2 * MARGIN + _LABELS + stacks * (_CELL_WIDTH + _GAP))


def _draw_grid(canvas: Canvas, sheet: Sheet) -> None:
    grid = sheet.grid
    for start in range(0, len(grid.columns), _BAND):
        top = canvas.y + 28
        rows = [top + row * _CELL_HEIGHT for row in range(len(grid.tiers))]
        feet = {name: top + len(rows) * _CELL_HEIGHT + 14 * n for n, name in enumerate(grid.total_names, 1)}
        for tier, y in zip(grid.tiers, rows, strict=True):
            canvas.label(tier, MARGIN + _LABELS - 18, y + 26, 30, 12, font_weight="bold")
        for name, y in feet.items():
            canvas.label(name, MARGIN + _LABELS / 2, y, _LABELS, 10)
        for number, column in enumerate(grid.columns[start : start + _BAND]):
            x = MARGIN + _LABELS + number * (_CELL_WIDTH + _GAP)
            canvas.label(column.heading, x + _CELL_WIDTH / 2, top - 6, _CELL_WIDTH, 12, font_weight="bold")
            for cell, y in zip(column.cells, rows, strict=True):
                for box in cell:
                    _draw_box(canvas, sheet, box, x, y)
            for name, y in feet.items():
                canvas.label(column.totals[name], x + _CELL_WIDTH / 2, y, _CELL_WIDTH, 10)
        canvas.y = max(feet.values()) + _GAP


def _draw_box(canvas: Canvas, sheet: Sheet, box: Box, x: float, y: float) -> None:
    width = _CELL_WIDTH if box.part is Part.FORTY else _CELL_WIDTH / 2
    x += width * (box.part is Part.AFT)
    middle, container, hull = x + width / 2, box.container, box.signs == Sign.HULL.ascii
    fill = _TINTS[container.port % len(_TINTS)] if container else "#777" if hull else "white"
    stroke, thickness = ("black", 3 if Sign.BREACH.ascii in box.signs else 1) if container else ("#777", 0.5)
    inset = 0.5 + thickness / 2
    size = {"width": width - 2 * inset, "height": _CELL_HEIGHT - 2 * inset}
    canvas.add("rect", x=x + inset, y=y + inset, **size, fill=fill, stroke=stroke, stroke_width=thickness)
    if container:
        port = f"{port_letter(container.port)} {sheet.ports[container.port]}"
        canvas.label(port, middle, y + 14, width - 8, 11, font_weight="bold")
        canvas.label(printable(container.id), middle, y + 26, width - 8, 10)
        canvas.label(f"{container.weight / 1e6:.1f}t {box.signs}".strip(), middle, y + 38, width - 8, 10)
    else:
        canvas.label(box.signs, middle, y + 28, width, 16, fill="white" if hull else "black")
