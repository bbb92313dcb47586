"""Lays out the stacks and tiers in the room there is, scrolling with the headers kept."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from textual.geometry import Size
from textual.strip import Strip

from engines.problem import Part, Problem, Slot
from stowtui.ui.lines import Piece, fit, line, scrolled
from stowtui.ui.palette import Palette
from stowtui.ui.stowing.cells import CellPainter
from stowtui.ui.stowing.deck import Deck
from stowtui.ui.stowing.margins import room_left
from stowtui.ui.stowing.scene import Scene

_CELL_WIDTHS = (23, 19, 15, 13, 11, 9, 7, 5, 4)
_GUTTER = 3
_MARGIN_LINES = 3  # the stack numbers, and the weight and height left


@dataclass(frozen=True)
class Layout:
    cell_width: int
    cell_height: int
    stacks: int
    """How many are in sight, as are `tiers`."""
    tiers: int
    deck_lines: int

    @classmethod
    def of(cls, scene: Scene, room: Size) -> Layout:
        problem = scene.state.problem
        stacks, tiers = max(1, len(problem.stacks)), max(1, len(_tiers(scene)))
        across = room.width - _GUTTER - 1
        width = next((w for w in _CELL_WIDTHS if (w + 1) * stacks <= across), _CELL_WIDTHS[-1])
        deck_lines = len(Deck(scene.state).tiers)
        if deck_lines:  # and the hatch lid
            deck_lines = deck_lines + 1 if tiers + _MARGIN_LINES + deck_lines < room.height else 1
        down = max(1, room.height - _MARGIN_LINES - deck_lines)
        height = max(1, min(down // tiers, 3 if width >= 13 else 2 if width >= 7 else 1))
        return cls(width, height, max(1, min(stacks, across // (width + 1))), min(tiers, down), deck_lines)

    @property
    def width(self) -> int:
        return _GUTTER + self.stacks * (self.cell_width + 1) + 1


class Grid:
    def __init__(self, palette: Palette) -> None:
        self._palette = palette
        self._first_stack = self._first_tier = 0
        self._painter: CellPainter | None = None
        self._margins: dict[tuple[Layout, range, range], tuple[list[Strip], list[Strip]]] = {}
        self._drawn: dict[tuple[range, int, int, Slot | None], Strip] = {}
        """Kept for one painter, like the margins, so that a cursor key draws only what it touches."""

    def lines(self, scene: Scene, layout: Layout, cursor: Slot) -> list[Strip]:
        stack_count, hold = len(scene.state.problem.stacks), _tiers(scene)
        self._first_stack = scrolled(self._first_stack, cursor.stack, layout.stacks, stack_count)
        self._first_tier = hold.start + scrolled(
            self._first_tier - hold.start, cursor.tier - hold.start, layout.tiers, len(hold)
        )
        stacks = range(self._first_stack, min(stack_count, self._first_stack + layout.stacks))
        tiers = range(self._first_tier, self._first_tier + layout.tiers)
        painter = CellPainter(scene, self._palette, layout.cell_width, layout.cell_height)
        if painter != self._painter:
            self._painter, self._drawn, self._margins = painter, {}, {}
        if (key := (layout, stacks, tiers)) not in self._margins:
            self._margins[key] = self._draw_margins(scene, *key)
        above, below = self._margins[key]
        cells = (
            self._tier(painter, stacks, tier, row, cursor if cursor.tier == tier else None)
            for tier in reversed(tiers)
            for row in range(layout.cell_height)
        )
        return [*above, *cells, *below]

    def _draw_margins(
        self, scene: Scene, layout: Layout, stacks: range, tiers: range
    ) -> tuple[list[Strip], list[Strip]]:
        problem, palette, width, hold = scene.state.problem, self._palette, layout.cell_width, _tiers(scene)

        def margin(label: str, entry: Callable[[int], Piece], left: str = " ", right: str = "") -> Strip:
            cells = (line(" " if n > stacks.start else left, _centred(line(entry(n)), width)) for n in stacks)
            return line((f"{label:>{_GUTTER}}", palette.faint), *cells, right)

        deck = Deck(scene.state)
        deck_lines = [margin("dk", lambda n: (deck.count(n, width), palette.faint))]
        if layout.deck_lines > 1:
            deck_lines = [margin(str(tier), partial(self._on_deck, deck, tier, width)) for tier in deck.tiers]
            deck_lines.append(line((f"{'dk':>{_GUTTER}}" + "─" * (layout.width - _GUTTER), palette.faint)))
        rooms = {n: room_left(scene, n, width, palette) for n in stacks}
        more_left, more_right = "◄" if stacks.start else " ", "►" * (stacks.stop < len(problem.stacks))
        names = margin("▲ " * (tiers.stop < hold.stop), partial(_stack_name, problem), more_left, more_right)
        return [names, *deck_lines[: layout.deck_lines]], [
            margin("▼ t" if tiers.start > hold.start else "t", lambda n: rooms[n][0]),
            margin("m", lambda n: rooms[n][1]),
        ]

    def slot_at(self, layout: Layout, x: int, y: int) -> Slot | None:
        """The half cell at a point of the panel."""
        column, inside = divmod(x - _GUTTER - 1, layout.cell_width + 1)
        row = (y - 1 - layout.deck_lines) // layout.cell_height
        if not (0 <= column < layout.stacks and 0 <= row < layout.tiers):
            return None
        half = Part.FORE if inside < layout.cell_width / 2 else Part.AFT
        return Slot(self._first_stack + column, self._first_tier + layout.tiers - 1 - row, half)

    def _on_deck(self, deck: Deck, tier: int, width: int, stack: int) -> Piece:
        return deck.cell(stack, tier, width), self._palette.faint

    def _tier(self, painter: CellPainter, stacks: range, tier: int, row: int, cursor: Slot | None) -> Strip:
        key = stacks, tier, row, cursor
        if key not in self._drawn:
            self._drawn[key] = self._draw_tier(painter, *key)
        return self._drawn[key]

    def _draw_tier(
        self, painter: CellPainter, stacks: range, tier: int, row: int, cursor: Slot | None
    ) -> Strip:
        problem = painter.scene.state.problem
        guide = ("│", self._palette.faint)
        gaps: dict[int, Piece] = {}
        if cursor and not row:
            if cursor.part is not Part.AFT:
                gaps[cursor.stack] = (">", self._palette.strong)
            if cursor.part is not Part.FORE:
                gaps[cursor.stack + 1] = ("<", self._palette.strong)
        pieces: list[Piece] = [
            (f"{'' if row else _tier_name(problem, tier):>{_GUTTER}}", self._palette.faint)
        ]
        for stack in stacks:
            part = cursor.part if cursor and cursor.stack == stack else None
            inside = tier < len(problem.stacks[stack].cells)
            pieces += [
                gaps.get(stack, guide),
                painter.cell(stack, tier, row, part) if inside else " " * painter.width,
            ]
        return line(*pieces, gaps.get(stacks.stop, guide))


def _tiers(scene: Scene) -> range:
    """Without those at the bottom that are all hull."""
    problem = scene.state.problem
    lowest = min((slot.tier for slot in (*problem.slots, *scene.plan.values())), default=0)
    return range(lowest, max((len(stack.cells) for stack in problem.stacks), default=0))


def _stack_name(problem: Problem, stack: int) -> str:
    address = problem.stacks[stack].address
    return f"{address.row:02d}" if address else str(stack + 1)


def _tier_name(problem: Problem, tier: int) -> str:
    numbers = (s.address.tiers[tier] for s in problem.stacks if s.address and tier < len(s.address.tiers))
    return next((f"{number:02d}" for number in numbers), str(tier + 1))


def _centred(strip: Strip, width: int) -> Strip:
    return fit(line(" " * ((width - strip.cell_length) // 2), strip), width)
