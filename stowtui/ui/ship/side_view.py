"""The ship from the side: a column for each bay, the deck above the hold, each tier as a bar of its ports."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import pairwise
from math import ceil

from rich.segment import Segment
from rich.style import Style
from textual.geometry import Offset, Size
from textual.strip import Strip

from engines.problem import Container
from stowtui.signs import Sign, narrow_port_letter
from stowtui.ui.colours import Colours
from stowtui.ui.drawing import BLANK, window
from stowtui.ui.legend import MANY
from stowtui.ui.ship.bays import Bay, Layer, ShipTier, layers
from stowtui.ui.ship.marked_ship import MarkedShip
from stowtui.ui.text import FAINT, printable

_WIDTHS = range(2, 13)
_GUTTER, _STERN = 5, 2
_FIXED_LINES = 2  # the lids, and the bay numbers along the keel
_MOST_STRETCH = 2


@dataclass(frozen=True)
class _Row:
    label: Segment
    cells: list[list[Segment]]
    """One for each bay in sight."""
    on_deck: bool | None = None
    """The side of the lids on which the cursor frames it."""
    gap: Segment = Segment(" ")  # noqa: RUF009
    end: str = ""


class SideView:
    def __init__(self, colours: Colours) -> None:
        self._colours = colours
        self._shown, self._width, self._left, self._top = range(0), 0, 0, 0
        self._rows: list[_Row] = []
        self._rows_for: object = None
        self._joined = cache(self._join)

    def draw(self, marks: MarkedShip, bay: int, on_deck: bool, room: Size) -> list[Strip]:
        """At most as high as the room."""
        across, count = room.width - _GUTTER - _STERN - 1, len(marks.bays)
        self._width = max(_WIDTHS[0], min(_WIDTHS[-1], across // count - 1))
        self._shown = window(range(count), max(1, across // (self._width + 1)), self._shown.start, bay)
        self._left = max(0, across - len(self._shown) * (self._width + 1)) // 2
        if (wanted := (marks, self._shown, room)) != self._rows_for:
            self._rows_for, self._rows = wanted, self._layout(marks, room.height)
            self._joined = cache(self._join)
        self._top = max(0, room.height - len(self._rows)) // 2
        column, keel = bay - self._shown.start, len(self._rows) - 1
        strips = [
            self._joined(number, column if row.on_deck == on_deck or number == keel else None)
            for number, row in enumerate(self._rows)
        ]
        return [*[BLANK] * self._top, *strips][: room.height]

    def at(self, offset: Offset) -> tuple[int, bool] | None:
        """The bay, and the side of the lids, that are drawn there."""
        column, y = (offset.x - self._left - _GUTTER - 1) // (self._width + 1), offset.y - self._top
        on_deck = self._rows[y].on_deck if 0 <= y < len(self._rows) else None
        return (
            (self._shown[column], on_deck)
            if on_deck is not None and column in range(len(self._shown))
            else None
        )

    def _layout(self, marks: MarkedShip, height: int) -> list[_Row]:
        bays = [marks.bays[number] for number in self._shown]
        tiers = [_tiers(bay) for bay in bays]
        levels = marks.levels
        deck, hold = ([level for level in levels if level.on_deck == side] for side in (True, False))
        above, below = self._counts(marks, bays, True), self._counts(marks, bays, False)
        lines = min(height - _FIXED_LINES - len(above) - len(below), _MOST_STRETCH * len(levels))
        if lines > len(levels):
            lines -= lines % len(levels)  # so that all tiers are equally high
        hold_lines = max(bool(hold), min(lines - bool(deck), lines * len(hold) // max(1, len(levels))))

        at_stern = self._shown.stop == len(marks.bays)

        def rows(side: Sequence[ShipTier], count: int) -> list[_Row]:
            starts = [n * len(side) // count for n in range(count + 1)] if side else []
            bands = [side[a : max(a + 1, b)] for a, b in pairwise(starts)]
            drawn = []
            for number, band in enumerate(bands):
                cells = [
                    self._cell(marks, [x for lv in band for x in own.get(lv, ())], band[0]) for own in tiers
                ]
                label, end = _outline(band[0].on_deck, count - 1 - number, count)
                if not band[0].on_deck:  # An end of the ship that is scrolled away is not drawn.
                    label, end = " " * _GUTTER if self._shown.start else label, end * at_stern
                drawn.append(_Row(Segment(label, FAINT), cells, band[0].on_deck, end=end))
            return drawn[::-1]

        lid = Segment("═" * self._width, FAINT)
        lids = _Row(
            Segment("═" * _GUTTER, FAINT), [[lid]] * len(bays), None, Segment("═", FAINT), "═" * _STERN
        )
        names = [[Segment(printable(bay.label)[-self._width :].center(self._width))] for bay in bays]
        more_fore, more_aft = "◄" * bool(self._shown.start), "►" * (self._shown.stop < len(marks.bays))
        keel = _Row(Segment(f"bay{more_fore}".ljust(_GUTTER), FAINT), names, end=more_aft)
        on_deck, in_hold = rows(deck, max(1, lines - hold_lines)), rows(hold, hold_lines)
        return [*above, *on_deck, lids, *in_hold, *below, keel]

    def _counts(self, marks: MarkedShip, bays: list[Bay], on_deck: bool) -> list[_Row]:
        """The lines of figures for the deck or the hold of each bay."""
        colours, carry = self._colours, marks.carry
        lines: list[tuple[str, Callable[[str], int], Style]]
        if carry:
            kinds = {"free": Sign.VALID, "swap": Sign.SWAP} if carry.origin else {"free": Sign.VALID}
            kinds |= {"?": Sign.UNDECIDED} if carry.total(Sign.UNDECIDED) else {}
            lines = [
                (label, partial(lambda sign, name: carry.counts[name, sign], sign), colours.good)
                for label, sign in kinds.items()
            ]
        elif marks.highlight:
            found = Counter(spot.location for spot in marks.highlighted)
            lines = [("found", found.__getitem__, colours.good)]
        else:
            kinds_of_note: list[tuple[str, Callable[[str], int], Style]] = [
                (f"{Sign.BREACH:>3}", marks.fault_counts.__getitem__, colours.warning),
                ("edits", lambda name: len(marks.edits_in(name)), colours.good),
            ]
            names = [each.name for each in marks.ship.locations if each.on_deck == on_deck]
            lines = [kind for kind in kinds_of_note if any(map(kind[1], names))]
        rows = []
        for label, count, style in lines if any(bay.section(on_deck) for bay in bays) else ():
            totals = (sum(count(location.name) for location in bay.section(on_deck)) for bay in bays)
            texts = (str(n or "") if len(str(n)) <= self._width else MANY for n in totals)
            cells = [[Segment(text.center(self._width), style)] for text in texts]
            rows.append(_Row(Segment(label.ljust(_GUTTER), FAINT), cells, on_deck))
        return rows

    def _cell(self, marks: MarkedShip, parts: list[Layer], level: ShipTier) -> list[Segment]:
        width, colours = self._width, self._colours
        if not parts:
            return [Segment((" " if level.on_deck else Sign.HULL) * width, FAINT)]
        cargo = [container for part in parts for container in part.cargo]
        halves = max(1, sum(part.halves for part in parts))
        filled = min(width, ceil(width * sum(c.length for c in cargo) / 20 / halves))
        shown = cargo if marks.carry else [container for container in cargo if not marks.hides(container)]
        lit = ceil(filled * len(shown) / max(1, len(cargo)))
        letters = self._bar(marks, shown, lit) if shown else []
        letters += [Segment(Sign.OTHER, FAINT)] * (filled - lit) + [Segment(Sign.OPEN, FAINT)] * (
            width - filled
        )
        moved = {marks.carry.name} if marks.carry else marks.moved or ()
        flags = (
            (Sign.MOVED, moved, colours.cursor),
            (Sign.BREACH, marks.breaches, colours.breach),
            (Sign.EDITED, marks.edited, colours.good),
        )
        signs = [
            Segment(s, style) for s, names, style in flags if names and any(c.id in names for c in shown)
        ]
        signs = signs[: width - 1]
        return list(Segment.simplify([*letters[: width - len(signs)], *signs]))

    def _bar(self, marks: MarkedShip, cargo: list[Container], length: int) -> list[Segment]:
        """Each port has its share of the letters. By weight, it gives the mean in tonnes."""
        if marks.by_weight:
            mean = sum(container.weight for container in cargo) // len(cargo)
            figure, style = str(round(mean / 1e6)), self._colours.weight(mean, *marks.weight_range)
            return [Segment(c, style) for c in figure.center(length)[: self._width]]
        ports = sorted(container.port for container in cargo)
        sampled = (ports[(2 * n + 1) * len(ports) // (2 * length)] for n in range(length))
        return [Segment(narrow_port_letter(port), self._colours.port(port)) for port in sampled]

    def _join(self, line: int, cursor: int | None) -> Strip:
        row, style = self._rows[line], self._colours.good
        gaps = {} if cursor is None else {cursor: Segment("[", style), cursor + 1: Segment("]", style)}
        segments = [Segment(" " * self._left), row.label]
        for number, cell in enumerate(row.cells):
            segments.append(gaps.get(number, _between(row, number)))
            chosen = number == cursor and row.on_deck is None
            segments += Segment.apply_style(cell, post_style=self._colours.cursor) if chosen else cell
        return Strip(
            [*segments, gaps.get(len(row.cells), _between(row, len(row.cells))), Segment(row.end, FAINT)]
        ).simplify()


def _between(row: _Row, number: int) -> Segment:
    """The gap before a cell. The hull runs through it."""
    sides = row.cells[max(0, number - 1) : number + 1]
    return Segment(Sign.HULL, FAINT) if all(Sign.HULL in cell[0].text for cell in sides) else row.gap


def _tiers(bay: Bay) -> dict[ShipTier, list[Layer]]:
    tiers: dict[ShipTier, list[Layer]] = {}
    for location in bay.locations:
        for level, layer in location.derived(layers).items():
            tiers.setdefault(level, []).append(layer)
    return tiers


def _outline(on_deck: bool, from_top: int, lines: int) -> tuple[str, str]:
    """The bow and the stern beside one line."""
    if on_deck:
        return ("deck" * (from_top == lines - 1)).rjust(_GUTTER), ""
    rake = from_top * (_GUTTER - 1) // max(1, lines - 1)
    bow = ("\\".rjust(rake + 1) + Sign.HULL * _GUTTER)[:_GUTTER]
    return bow, Sign.HULL + "│" if from_top < lines - 1 else "/"
