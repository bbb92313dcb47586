"""The body of the ship's page: one of its views, with the legend or the best slots beneath."""

from collections.abc import Collection
from dataclasses import dataclass

from rich.text import Text
from textual import events, getters
from textual.containers import Container
from textual.geometry import Offset, Size
from textual.message import Message
from textual.strip import Strip

from engines.ship import Location, Spot
from stowtui.ui.app import StowApp
from stowtui.ui.drawing import Drawing, padded, strip
from stowtui.ui.keymap import step_through
from stowtui.ui.legend import short_legend
from stowtui.ui.pages.destination import View
from stowtui.ui.ship import captions
from stowtui.ui.ship.bay_view import BayView
from stowtui.ui.ship.cursor import ShipCursor
from stowtui.ui.ship.marked_ship import MarkedShip
from stowtui.ui.ship.proposal import Proposal
from stowtui.ui.ship.side_view import SideView
from stowtui.ui.ship.table import LocationTable
from stowtui.ui.text import FAINT, STRONG, fit, line

_CHOICE_WIDTH, _CHOICE_SHARE, _LEAST_PICTURE = 38, 0.2, 10
_MOST_CHOICES, _MOST_ABOVE_BAY, _WIDE_CELL = 10, 16, 7


class ShipViews(Container):
    app = getters.app(StowApp)

    @dataclass
    class Pointed(Message):
        offset: Offset

    def __init__(self, view: View) -> None:
        self.view, self.cursor = view, ShipCursor()
        self._drawing, self._table = Drawing(), LocationTable()
        super().__init__(self._drawing, self._table)
        self._side, self._bay = SideView(self.app.colours), BayView(self.app.colours)
        self._side_lines = 0
        """From the top, those that the side view has."""
        self._narrow_cell = self._bay.least_width

    def location(self, marks: MarkedShip) -> Location | None:
        """Under the cursor."""
        spot = self.cursor.spot(marks)
        return marks.ship.by_name[spot.location] if spot else None

    def steer(self, action: str, marks: MarkedShip) -> None:
        if self.view == "table":
            last = len(marks.ship.locations) - 1
            self.select(marks, step_through(action, self._row(marks), max(1, self.size.height - 2), last))
        elif self.view == "bay":
            self.cursor.step_within(action, marks)
        else:
            self.cursor.step_along(action, marks)

    def select(self, marks: MarkedShip, row: int) -> None:
        location = marks.ship.locations[row]
        if location.problem.slots:
            self.cursor.go(marks, Spot(location.name, location.problem.slots[0]))

    def point(self, marks: MarkedShip, offset: Offset) -> bool:
        """Brings the cursor to a click. True if it was there already."""
        if self.view == "bay" and (half := self._bay.at(offset - Offset(0, self._side_lines))):
            before = self.cursor.spot(marks)
            self.cursor.go(marks, half)
            return before == self.cursor.spot(marks)
        if offset.y < self._side_lines and (section := self._side.at(offset)):
            if section == (self.cursor.bay_number(marks), self.cursor.place(marks).level.on_deck):
                return self.view == "side"
            self.cursor.go_to_bay(section[0])
            self.cursor.step_along("up" if section[1] else "down", marks)
        return False

    def zoom(self) -> None:
        self._bay.least_width = self._narrow_cell if self._bay.least_width == _WIDE_CELL else _WIDE_CELL

    def show(self, marks: MarkedShip, area: Collection[str], room: Size) -> list[Text]:
        """Returns the items of the legend for which there is no room."""
        spot, tabled = self.cursor.spot(marks), self.view == "table"
        self._drawing.display, self._table.display = not tabled, tabled
        if tabled:
            self._table.show(marks, self._row(marks), area)
        if tabled or spot is None:
            self._drawing.paint([])
            return []
        bay = self.cursor.bay(marks) if self.view == "bay" else None
        needed = len(bay.levels) + 1 if bay else _LEAST_PICTURE
        foot = self._choices(
            marks, Size(room.width, min(room.height - needed, int(room.height * _CHOICE_SHARE) + 1))
        )
        key_lines = int(room.height > needed + len(foot) and not (foot and bay is None))
        key, left_over = short_legend(
            captions.legend_signs(marks, bay), False, room.width - 2, key_lines, self.app.colours
        )
        foot += [strip(" ", row) for row in key]
        height = room.height - len(foot)
        self._side_lines = self._room_above_bay(marks, height) if bay else height
        drawn = self._from_the_side(marks, Size(room.width, self._side_lines)) if self._side_lines > 0 else []
        if bay:
            drawn = padded(drawn, self._side_lines)
            drawn += self._bay.draw(marks, bay, spot, Size(room.width, height - self._side_lines))
        self._drawing.paint([*padded(drawn, height), *foot])
        return left_over

    def show_proposal(self, proposal: Proposal, room: Size) -> None:
        self._drawing.display, self._table.display = True, False
        whole = proposal.marks.bays and (proposal.whole_ship or not proposal.moves)
        self._drawing.paint(self._from_the_side(proposal.marks, room) if whole else proposal.draw(room))

    def on_click(self, event: events.Click) -> None:
        if event.widget is self._drawing:
            self.post_message(self.Pointed(event.screen_offset - self.region.offset))

    def _from_the_side(self, marks: MarkedShip, room: Size) -> list[Strip]:
        return self._side.draw(
            marks, self.cursor.bay_number(marks), self.cursor.place(marks).level.on_deck, room
        )

    def _room_above_bay(self, marks: MarkedShip, height: int) -> int:
        """A high window keeps the ship in sight, in the same lines for every bay."""
        spare = min(_MOST_ABOVE_BAY, height - len(marks.levels) - 2)
        return spare if spare >= _LEAST_PICTURE and self._bay.least_width != _WIDE_CELL else 0

    def _choices(self, marks: MarkedShip, room: Size) -> list[Strip]:
        """The head of the ranked list, in columns."""
        if marks.carry is None or not marks.carry.best or room.height < 2:
            return []
        columns = max(1, room.width // _CHOICE_WIDTH)
        best, width = (
            marks.carry.best[: min(_MOST_CHOICES, (room.height - 1) * columns)],
            min(_CHOICE_WIDTH + 1, (room.width - 2) // columns),
        )
        target = self.cursor.target(marks)
        items = [
            fit(
                line(
                    (f"{rank:>2} ", FAINT),
                    (captions.of_choice(marks, spot), STRONG if spot == target else None),
                ),
                width - 1,
            )
            for rank, spot in enumerate(best, 1)
        ]
        lines, label = -(-len(items) // columns), self.app.keymap.label
        keys = f"  {label('next_slot')} goes to each in turn, {label('switch_pane')} lists them"
        heading = strip(" ", ("Best slots", STRONG), (keys, FAINT))
        return [heading, *(strip(" ", line(" ").join(items[n::lines])) for n in range(lines))]

    def _row(self, marks: MarkedShip) -> int:
        location = self.location(marks)
        return list(marks.ship.by_name).index(location.name) if location else 0
