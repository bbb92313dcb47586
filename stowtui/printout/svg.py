"""The bay plan as a drawing. Tints only repeat what the letters say, so it prints in black and white."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from engines.problem import Part
from stowtui.formats import printable
from stowtui.printout.canvas import MARGIN, Canvas
from stowtui.printout.cross_section import Box, Level
from stowtui.printout.sheet import Printout, Sheet
from stowtui.signs import Sign, port_letter

_BOX_WIDTH, _BOX_HEIGHT, _GAP = 64, 40, 3
_LINE, _LID_HEIGHT = 11, 13
_LABELS = 66  # the room at the left for tiers and the names of totals
_LEAST_WIDTH = 640
_SPLIT_ROWS = 10  # with more on a page, a container's number is too small to read in half a cell
_BAND = 26  # stacks side by side: the whole bay of the widest ships
# Pale enough to carry black text on any printer.
_TINTS = ("#fff8d6", "#cfe6fa", "#f9d9b8", "#dcd5ef", "#c2e3da", "#ececec", "#f8d3e1", "#e2ecb8")
_HULL_TINT = "#ccc"


class _View(NamedTuple):
    """One drawing of a bay."""

    stacks: range
    cell_width: int
    half: Part | None = None
    """Where the halves are drawn apart, as on a ship's own bay plans: the 40's go with the fore half."""
    caption: str = ""

    @property
    def width(self) -> int:
        return max(_LEAST_WIDTH, 2 * MARGIN + _LABELS + len(self.stacks) * (self.cell_width + _GAP))


def render_svg(printout: Printout) -> str:
    widths = (view.width for sheet in printout.sheets for view in _views(sheet))
    canvas = Canvas(max(widths, default=_LEAST_WIDTH), printout.title)
    canvas.paragraph(printout.title, 18, font_weight="bold")
    for note in printout.notes:
        canvas.paragraph(note)
    for sheet in printout.sheets:
        canvas.y += MARGIN
        canvas.paragraph(sheet.title, 15, font_weight="bold")
        canvas.paragraph(sheet.summary)
        for view in _views(sheet):
            canvas.paragraph(view.caption, 12, font_weight="bold")
            _Drawing(canvas, sheet, view).draw()
        for heading, lines in ({"Legend": sheet.legend} | sheet.sections).items():
            canvas.y += _GAP
            for number, line in enumerate([heading, *lines] if lines else ()):
                canvas.paragraph(line, font_weight="normal" if number else "bold")
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{canvas.markup()}\n'


def drawings(sheet: Sheet) -> Iterator[tuple[str, str]]:
    """Each caption and grid, for a page that sets the text itself."""
    for view in _views(sheet):
        canvas = Canvas(view.width, sheet.title)
        canvas.y = 0
        _Drawing(canvas, sheet, view).draw()
        yield view.caption, canvas.markup()


def _views(sheet: Sheet) -> Iterator[_View]:
    grid, count = sheet.grid, len(sheet.grid.headings)
    has_twenties = any(box.container and box.part is not Part.FORTY for box in grid.boxes)
    fore, aft, forty = (f" (bay {bay:02d})" for bay in grid.bays) if grid.bays else ("", "", "")
    for stacks in (range(start, min(count, start + _BAND)) for start in range(0, count, _BAND)):
        if count <= _SPLIT_ROWS:
            yield _View(stacks, 2 * _BOX_WIDTH)
        elif has_twenties:
            yield _View(stacks, _BOX_WIDTH, Part.FORE, f"The fore 20's{fore} and the 40's{forty}")
            yield _View(stacks, _BOX_WIDTH, Part.AFT, f"The aft 20's{aft}; a cross is a 40'")
        else:
            yield _View(stacks, _BOX_WIDTH)


class _Drawing:
    def __init__(self, canvas: Canvas, sheet: Sheet, view: _View) -> None:
        self._canvas, self._sheet, self._view = canvas, sheet, view
        self._lefts = {
            stack: MARGIN + _LABELS + n * (view.cell_width + _GAP) for n, stack in enumerate(view.stacks)
        }

    def draw(self) -> None:
        grid = self._sheet.grid
        *deck, lowest = grid.levels
        self._canvas.y += _GAP
        for level in deck:
            self._totals(level)
        self._line("", grid.headings, 13, font_weight="bold")
        self._canvas.y += _GAP
        for level in deck:
            self._cells(level)
            self._lids()
        self._cells(lowest)
        self._totals(lowest)

    def _line(self, label: str, texts: list[str], size: int, **style: str) -> None:
        canvas, width = self._canvas, self._view.cell_width
        canvas.y += size
        canvas.label(label, MARGIN + _LABELS / 2, canvas.y, _LABELS - _GAP, size)
        for stack, x in self._lefts.items():
            canvas.label(texts[stack], x + width / 2, canvas.y, width - _GAP, size, **style)

    def _totals(self, level: Level) -> None:
        for name in level.total_names:
            self._line(name, [column.totals[name] for column in level.columns], _LINE)

    def _lids(self) -> None:
        canvas, top = self._canvas, self._canvas.y + 1
        for lid, stacks in groupby(self._lefts, key=self._sheet.grid.lids.__getitem__):
            lefts = [self._lefts[stack] for stack in stacks]
            x, width = lefts[0] + _GAP, lefts[-1] + self._view.cell_width - lefts[0] - 2 * _GAP
            if lid:
                canvas.add("rect", x=x, y=top, width=width, height=_LID_HEIGHT - 2, fill="black")
                canvas.label(lid, x + width / 2, top + 9, width, 10, fill="white", font_weight="bold")
        canvas.y += _LID_HEIGHT

    def _cells(self, level: Level) -> None:
        canvas = self._canvas
        for index, tier in enumerate(level.tiers):
            canvas.label(tier, MARGIN + _LABELS - 18, canvas.y + 24, 30, 13, font_weight="bold")
            for stack, x in self._lefts.items():
                self._cell(level.columns[stack].cells[index], x)
            canvas.y += _BOX_HEIGHT

    def _cell(self, boxes: list[Box], x: float) -> None:
        half, width = self._view.half, self._view.cell_width
        if width > _BOX_WIDTH:
            for box in boxes:
                own = width if box.part is Part.FORTY else _BOX_WIDTH
                self._box(box, x + _BOX_WIDTH * (box.part is Part.AFT), own)
            return
        # Without room for two, a free half tells more than hull does, and one with a plug more still.
        shown = (box for box in boxes if half is None or box.part in (half, Part.FORTY))
        box = max(shown, key=lambda box: (bool(box.container), len(box.signs.strip(Sign.HULL.ascii))))
        if half is Part.AFT and box.container and box.part is Part.FORTY:
            w, h = width - 2, _BOX_HEIGHT - 2
            cross = f"M{x + 1} {self._canvas.y + 1}h{w}v{h}h-{w}zl{w} {h}m0 -{h}l-{w} {h}"
            self._canvas.add("path", d=cross, fill="none", stroke="black", stroke_width=0.5)
        else:
            self._box(box, x, width)

    def _box(self, box: Box, x: float, width: float) -> None:
        canvas, y, container = self._canvas, self._canvas.y, box.container
        if not container and not box.signs:
            return
        middle, hull, room = x + width / 2, box.signs == Sign.HULL.ascii, width - 7
        fill = _TINTS[container.port % len(_TINTS)] if container else _HULL_TINT if hull else "white"
        stroke, thickness = (
            ("black", 3 if Sign.BREACH.ascii in box.signs else 1) if container else ("#777", 0.5)
        )
        inset = 0.5 + thickness / 2
        size = {"width": width - 2 * inset, "height": _BOX_HEIGHT - 2 * inset}
        canvas.add("rect", x=x + inset, y=y + inset, **size, fill=fill, stroke=stroke, stroke_width=thickness)
        if not container:
            canvas.label(box.signs, middle, y + 23, width, 14)
            return
        name = self._sheet.ports[container.port]
        port = f"{port_letter(container.port)} {name if container.has_real_port(name) else 'unknown'}"
        canvas.label(port, middle, y + 13, width - 24, _LINE, font_weight="bold")
        canvas.label(printable(container.id), middle, y + 24, room, _LINE)
        canvas.label(f"{container.weight / 1e6:.1f}t {box.signs}".strip(), middle, y + 35, room, _LINE)
        # These repeat a sign, so that the eye finds it on a full page.
        if Sign.EDITED.ascii in box.signs:
            canvas.add("path", d=f"M{x + 1} {y + 1}h12l-12 14z")
        if container.hazards:
            canvas.add("path", d=f"M{x + width - 6.5} {y + 2}l5 6l-5 6l-5 -6z")
