"""The drawing of the stacks and tiers, fitted to the room there is and scrolling with its headers kept."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from rich.segment import Segment
from rich.text import Text
from textual import events
from textual.geometry import Size
from textual.message import Message
from textual.strip import Strip

from engines.problem import Part, Problem, Slot
from engines.rules.loads import stack_sums
from stowtui.document import Location
from stowtui.ui.drawing import BLANK, GUIDE, Drawing, strip, window
from stowtui.ui.legend import short_legend
from stowtui.ui.location.cells import CellPainter
from stowtui.ui.location.deck_cargo import DeckCargo
from stowtui.ui.location.marked_plan import MarkedPlan
from stowtui.ui.text import FAINT, STRONG, Piece, centred, line

_CELL_WIDTHS = (23, 19, 15, 13, 11, 9, 7, 5, 4)
_GUTTER = 3
_MARGIN_LINES = 3  # the stack numbers, and the weight and height left


@dataclass(frozen=True)
class _GridFit:
    cell_width: int
    cell_height: int
    stacks: range
    """Those in sight, as are `tiers`."""
    tiers: range
    deck_lines: int

    @property
    def width(self) -> int:
        return _GUTTER + len(self.stacks) * (self.cell_width + 1) + 1


class BayGrid(Drawing):
    @dataclass
    class Clicked(Message):
        half: Slot

    def __init__(self) -> None:
        super().__init__()
        self.decks: list[Location] = []
        """Those above the location."""
        self._fit = _GridFit(1, 1, range(0), range(0), 0)
        self._painter: CellPainter | None = None
        self._margins: tuple[list[Strip], list[Strip]] = [], []
        self._margins_for: object = None
        self._drawn: dict[tuple[int, int, Slot | None], Strip] = {}
        """Kept for one painter, so that a cursor key draws only what it touches."""

    def show(self, marks: MarkedPlan, cursor: Slot, room: Size, least_width: int) -> list[Text]:
        """The legend goes below the grid. Returns those of its items for which there is no room."""
        fitted = self._fit_into(marks, cursor, room)
        painter = CellPainter(marks, self.app.colours, fitted.cell_width, fitted.cell_height)
        if (painter, fitted) != (self._painter, self._fit):
            self._painter, self._fit, self._drawn = painter, fitted, {}
        if (stowed := (marks.state.problem, marks.plan, fitted)) != self._margins_for:
            self._margins_for, self._margins = stowed, self._draw_margins(marks)
        cells = [
            self._tier(painter, tier, row, cursor if cursor.tier == tier else None)
            for tier in reversed(fitted.tiers)
            for row in range(fitted.cell_height)
        ]
        strips = [*self._margins[0], *cells, *self._margins[1]]
        self.styles.width = width = max(fitted.width, least_width)
        free = max(0, room.height - len(strips))
        stowing = marks.reach is None and not marks.preview
        key, left_over = short_legend(marks.legend_signs, stowing, width - 2, free, painter.colours)
        strips += [BLANK] * (free - len(key)) + [strip(" ", row) for row in key]
        self.paint(strips)
        return left_over

    def on_click(self, event: events.Click) -> None:
        fitted = self._fit
        column, inside = divmod(event.x - _GUTTER - 1, fitted.cell_width + 1)
        row = (event.y - 1 - fitted.deck_lines) // fitted.cell_height
        if 0 <= column < len(fitted.stacks) and 0 <= row < len(fitted.tiers):
            half = Part.FORE if inside < fitted.cell_width / 2 else Part.AFT
            self.post_message(self.Clicked(Slot(fitted.stacks[column], fitted.tiers[-1 - row], half)))

    def _fit_into(self, marks: MarkedPlan, cursor: Slot, room: Size) -> _GridFit:
        stacks, tiers = range(len(marks.state.problem.stacks)), marks.tiers
        across = room.width - _GUTTER - 1
        width = next((w for w in _CELL_WIDTHS if (w + 1) * len(stacks) <= across), _CELL_WIDTHS[-1])
        deck_lines = len(DeckCargo(marks.state, self.decks).tiers)
        if deck_lines:  # and the hatch lid
            deck_lines = deck_lines + 1 if len(tiers) + _MARGIN_LINES + deck_lines < room.height else 1
        down = max(1, room.height - _MARGIN_LINES - deck_lines)
        height = max(1, min(down // max(1, len(tiers)), 3 if width >= 13 else 2 if width >= 7 else 1))
        stacks = window(stacks, max(1, across // (width + 1)), self._fit.stacks.start, cursor.stack)
        tiers = window(tiers, down, self._fit.tiers.start, cursor.tier)
        return _GridFit(width, height, stacks, tiers, deck_lines)

    def _draw_margins(self, marks: MarkedPlan) -> tuple[list[Strip], list[Strip]]:
        problem, fitted, deck = marks.state.problem, self._fit, DeckCargo(marks.state, self.decks)
        width, stacks, tiers = fitted.cell_width, fitted.stacks, fitted.tiers

        def margin(label: str, entry: Callable[[int], Piece], left: str = " ", right: str = "") -> Strip:
            cells = (line(" " if n > stacks.start else left, centred(line(entry(n)), width)) for n in stacks)
            return strip((f"{label:>{_GUTTER}}", FAINT), *cells, right)

        def on_deck(tier: int, stack: int) -> Piece:
            return deck.cell(stack, tier, width), FAINT

        deck_lines = [margin("dk", lambda n: (deck.count(n, width), FAINT))]
        if fitted.deck_lines > 1:
            deck_lines = [margin(str(tier), partial(on_deck, tier)) for tier in deck.tiers]
            deck_lines.append(strip((f"{'dk':>{_GUTTER}}" + "─" * (fitted.width - _GUTTER), FAINT)))
        more_left, more_right = "◄" if stacks.start else " ", "►" * (stacks.stop < len(problem.stacks))
        more_above, more_below = (
            "▲ " * (tiers.stop < marks.tiers.stop),
            "▼ " * (tiers.start > marks.tiers.start),
        )
        names = margin(more_above, partial(_stack_name, problem), more_left, more_right)
        tonnes = margin(f"{more_below}t", partial(self._room, marks, "weight", 1e6))
        metres = margin("m", partial(self._room, marks, "height", 1e3))
        return [names, *deck_lines[: fitted.deck_lines]], [tonnes, metres]

    def _room(self, marks: MarkedPlan, measure: str, unit: float, stack: int) -> Piece:
        """What is left under the stack's tightest limit, with the forced containers counted."""
        sums = stack_sums(marks.state.problem, marks.plan, stack)
        left = [on.most - used for on, used in sums if on.most is not None and on.measure == measure]
        if not left:
            return "n/a", FAINT
        text = f"{min(left) / unit:.1f}"
        if len(text) > self._fit.cell_width:
            text = f"{min(left) // unit:.0f}"
        return text, self.app.colours.warning if min(left) < 0 else None

    def _tier(self, painter: CellPainter, tier: int, row: int, cursor: Slot | None) -> Strip:
        if known := self._drawn.get((tier, row, cursor)):
            return known
        problem, stacks = painter.marks.problem, self._fit.stacks
        gaps: dict[int, Segment] = {}
        if cursor and not row:
            if cursor.part is not Part.AFT:
                gaps[cursor.stack] = Segment(">", STRONG)
            if cursor.part is not Part.FORE:
                gaps[cursor.stack + 1] = Segment("<", STRONG)
        segments = [Segment(f"{'' if row else _tier_name(problem, tier):>{_GUTTER}}", FAINT)]
        for stack in stacks:
            part = cursor.part if cursor and cursor.stack == stack else None
            inside = tier < len(problem.stacks[stack].cells)
            cell = painter.cell(stack, tier, row, part) if inside else [Segment(" " * painter.width)]
            segments += [gaps.get(stack, GUIDE), *cell]
        strip = self._drawn[tier, row, cursor] = Strip([*segments, gaps.get(stacks.stop, GUIDE)])
        return strip


def _stack_name(problem: Problem, stack: int) -> str:
    address = problem.stacks[stack].address
    return f"{address.row:02d}" if address else str(stack + 1)


def _tier_name(problem: Problem, tier: int) -> str:
    numbers = (s.address.tiers[tier] for s in problem.stacks if s.address and tier < len(s.address.tiers))
    return next((f"{number:02d}" for number in numbers), str(tier + 1))
