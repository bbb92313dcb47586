"""A bay in cross-section, seen from aft: the deck, the lids with the row numbers, and the hold."""

from collections.abc import Sequence

from rich.segment import Segment
from textual.geometry import Offset, Size
from textual.strip import Strip

from engines.problem import Part
from engines.ship import Spot
from stowtui.signs import Sign
from stowtui.ui.colours import Colours
from stowtui.ui.drawing import BLANK, GUIDE, window
from stowtui.ui.location.cells import CellPainter
from stowtui.ui.ship.bays import Bay, BayCell, ShipTier, place_of
from stowtui.ui.ship.marked_ship import MarkedShip
from stowtui.ui.text import FAINT, STRONG

_CELL_WIDTHS = (15, 13, 11, 9, 7, 5, 4, 3, 2)
_GUTTER, _HALF_GAP = 3, Segment(" ")
_TALL_WIDTH = 7
"""From this width a cell has room for a second line, with the end of the container's number."""


class BayView:
    def __init__(self, colours: Colours) -> None:
        self.least_width = _CELL_WIDTHS[-1]
        """Of a cell. Rows that do not fit scroll."""
        self._colours = colours
        self._width, self._height, self._origin = 1, 1, Offset()
        self._rows, self._levels = range(0), range(0)
        """Those in sight, as indices of the bay's."""
        self._lines: list[ShipTier | None] = []
        """From the top; None is the lids."""
        self._bay: Bay | None = None
        self._drawn: dict[tuple[ShipTier, int, Spot | None], Strip] = {}
        self._drawn_for: object = None

    def draw(self, marks: MarkedShip, bay: Bay, cursor: Spot, room: Size) -> list[Strip]:
        """At most as high as the room."""
        here = place_of(marks.ship.by_name[cursor.location], cursor.slot)
        self._fit(bay, bay.nearest(here) or here, room)
        if (wanted := (marks, bay, self._rows, self._levels, room, self._width)) != self._drawn_for:
            self._drawn_for, self._drawn = wanted, {}
        strips, line = [BLANK] * self._origin.y, 0
        for number, level in enumerate(self._lines):
            line = line + 1 if number and self._lines[number - 1] == level else 0
            if level is None:
                strips.append(self._lids(bay, here.across))
                continue
            key = level, line, cursor if level == here.level else None
            if key not in self._drawn:
                self._drawn[key] = self._tier(marks, bay, *key)
            strips.append(self._drawn[key])
        return strips[: room.height]

    def at(self, offset: Offset) -> Spot | None:
        """The half cell that is drawn there."""
        x, y = offset - self._origin
        column, inside = divmod(x - _GUTTER - 1, self._width + 1)
        level = self._lines[y] if 0 <= y < len(self._lines) else None
        if self._bay is None or level is None or not 0 <= column < len(self._rows):
            return None
        cell = self._bay.cells.get(BayCell(self._bay.rows[self._rows[column]], level))
        half = Part.FORE if inside < self._width / 2 else Part.AFT
        return cell and Spot(cell.location, cell.slot._replace(part=half))

    def _fit(self, bay: Bay, here: BayCell, room: Size) -> None:
        across, down = room.width - _GUTTER - 2, max(1, room.height - 1)
        fitting = (w for w in _CELL_WIDTHS if (w + 1) * len(bay.rows) <= across)
        self._width = max(self.least_width, next(fitting, 0))
        self._height = 2 if self._width >= _TALL_WIDTH and 2 * len(bay.levels) <= down else 1
        most_rows, row, level = (
            max(1, across // (self._width + 1)),
            bay.rows.index(here.across),
            bay.levels.index(here.level),
        )
        if self._bay is None or bay.label != self._bay.label:
            self._rows, self._levels = range(0), range(0)
        self._bay = bay
        self._rows = _following(self._rows, len(bay.rows), most_rows, row)
        self._levels = _following(self._levels, len(bay.levels), down, level)
        shown = [bay.levels[number] for number in reversed(self._levels) for _ in range(self._height)]
        self._lines = [*(lv for lv in shown if lv.on_deck), None, *(lv for lv in shown if not lv.on_deck)]
        spare = across - len(self._rows) * (self._width + 1)
        self._origin = Offset(max(0, spare // 2), max(0, room.height - len(self._lines)) // 2)

    def _lids(self, bay: Bay, cursor: int) -> Strip:
        """A gap parts one hatch from the next."""
        decked = not bay.section(on_deck=False)
        hatches = {p.across: spot.location for p, spot in bay.cells.items() if p.level.on_deck == decked}
        rows = [bay.rows[number] for number in self._rows]
        segments = [Segment(" " * self._origin.x + ("◄" * bool(self._rows.start)).rjust(_GUTTER))]
        for before, across in zip([None, *rows], rows, strict=False):
            lid = "═" if across in hatches else "─"
            joined = before is not None and hatches.get(before) == hatches.get(across)
            name = bay.row_name(across)[-self._width :]
            left, right = (self._width - len(name)) // 2, (self._width - len(name) + 1) // 2
            style = self._colours.cursor if across == cursor else None
            segments += [Segment((lid if joined else " ") + lid * left, FAINT), Segment(name, style)]
            segments.append(Segment(lid * right, FAINT))
        return Strip([*segments, Segment(" ►" * (self._rows.stop < len(bay.rows)))])

    def _tier(self, marks: MarkedShip, bay: Bay, level: ShipTier, line: int, cursor: Spot | None) -> Strip:
        cells = [bay.cells.get(BayCell(bay.rows[number], level)) for number in self._rows]
        outside = Segment((" " if level.on_deck else Sign.HULL) * self._width, FAINT)
        gaps = _gaps(cells, " " if level.on_deck else Sign.HULL)
        segments = [Segment(" " * self._origin.x), *self._tier_name(bay, level, line)]
        for number, cell in enumerate(cells):
            if cell is None:
                segments += [gaps[number], outside]
                continue
            (name, slot), part = cell, None
            if cursor and cursor.location == name and cursor.slot[:2] == slot[:2]:
                part = cursor.slot.part
                if part is not Part.AFT and not line:
                    gaps[number] = Segment(">", STRONG)
                if part is not Part.FORE and not line:
                    gaps[number + 1] = Segment("<", STRONG)
            painter = CellPainter(marks.of(name), self._colours, self._width, self._height)
            segments += [gaps[number], *painter.cell(slot.stack, slot.tier, line, part)]
        return Strip(_blended([*segments, gaps[-1]])).simplify()

    def _tier_name(self, bay: Bay, level: ShipTier, line: int) -> list[Segment]:
        number, shown = bay.levels.index(level), self._levels
        more_above, more_below = number == shown.stop - 1 < len(bay.levels) - 1, number == shown.start > 0
        name = "" if line else f"{level.number:02d}" if bay.numbered else str(level.number)
        return [
            Segment("▲" if more_above else "▼" if more_below else " "),
            Segment(name[-2:].rjust(2), FAINT),
        ]


def _gaps(cells: Sequence[Spot | None], outside: str) -> list[Segment]:
    pairs = zip([None, *cells], [*cells, None], strict=True)
    return [GUIDE if left or right else Segment(outside, FAINT) for left, right in pairs]


def _blended(segments: list[Segment]) -> list[Segment]:
    """A gap between two shaded slots is shaded too, which spares the terminal two changes of colour.

    Its line is ASCII, with one byte for three: a full bay has hundreds.
    """
    for number in range(1, len(segments) - 1):
        left, right = (segment.style or FAINT for segment in segments[number - 1 : number + 2 : 2])
        if segments[number] in (GUIDE, _HALF_GAP) and left.bgcolor and right.bgcolor and not left.bold:
            segments[number] = Segment("|" if segments[number] == GUIDE else " ", left)
    return segments


def _following(shown: range, count: int, most: int, position: int) -> range:
    """It jumps to have the cursor in the middle, since every scroll sends the whole drawing."""
    stays = position in shown or (not shown and position < most)
    return window(range(count), most, shown.start if stays else position - most // 2, position)
