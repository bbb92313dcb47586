"""Where the cursor is on the ship. All its views share it."""

from engines.problem import Part
from engines.ship import Spot
from stowtui.ui.keymap import step_through
from stowtui.ui.ship.bays import Bay, BayCell, ShipTier, place_of
from stowtui.ui.ship.marked_ship import MarkedShip

_ALONG = {"left": "up", "right": "down"}
"""As `step_through` names the ways along a list."""


class ShipCursor:
    def __init__(self) -> None:
        self._bay, self._half = 0, Part.FORE
        self._wanted = BayCell(0, ShipTier(True, 0))
        """It rests on the nearest cell, and so finds its place again after a narrow bay or a low row."""

    def bay_number(self, marks: MarkedShip) -> int:
        return min(self._bay, len(marks.bays) - 1)

    def bay(self, marks: MarkedShip) -> Bay:
        return marks.bays[self.bay_number(marks)]

    def place(self, marks: MarkedShip) -> BayCell:
        return self.bay(marks).nearest(self._wanted) or self._wanted

    def spot(self, marks: MarkedShip) -> Spot | None:
        """What it covers on screen. None only where a ship or a bay has no cell."""
        half = self._half_spot(marks)
        return half and Spot(half.location, marks.of(half.location).covered(half.slot))

    def target(self, marks: MarkedShip) -> Spot | None:
        """The slot here for the container in hand."""
        half, length = self._half_spot(marks), marks.carry.container.length if marks.carry else 40
        return half and Spot(half.location, marks.of(half.location).target(half.slot, length))

    def go(self, marks: MarkedShip, spot: Spot) -> None:
        self._bay = marks.bay_numbers[spot.location]
        self._wanted = place_of(marks.ship.by_name[spot.location], spot.slot)
        if spot.slot.part is not Part.FORTY:
            self._half = spot.slot.part

    def go_to_bay(self, number: int) -> None:
        self._bay = number

    def step_along(self, action: str, marks: MarkedShip) -> None:
        """From bay to bay, and between deck and hold."""
        if action in ("up", "page_up"):
            self._wanted = self._wanted._replace(level=ShipTier(True, 0))
        elif action in ("down", "page_down"):
            below = [level for level in self.bay(marks).levels if not level.on_deck]
            self._wanted = self._wanted._replace(level=max(below, default=self._wanted.level))
        else:
            self._bay = step_through(
                _ALONG.get(action, action), self.bay_number(marks), 1, len(marks.bays) - 1
            )

    def step_within(self, action: str, marks: MarkedShip) -> None:
        """From slot to slot of a bay, over the edges of its locations and round the hull."""
        bay, here, spot = self.bay(marks), self.place(marks), self.spot(marks)
        if spot is None:
            return
        if action in ("left", "right", "first", "last"):
            level = self._wanted.level if self._wanted.level.on_deck == here.level.on_deck else here.level
            rows = sorted({place.across for place in bay.cells if place.level.on_deck == level.on_deck})
            near = rows[max(0, rows.index(here.across) - 1) :][:3] if action in _ALONG else rows
            cells = (bay.cells[bay.nearest(BayCell(across, level)) or here] for across in near)
            stops = [Spot(name, stop) for name, slot in cells for stop in marks.of(name).stops(*slot[:2])]
            position = step_through(_ALONG.get(action, action), stops.index(spot), 1, len(stops) - 1)
            self.go(marks, stops[position])
            self._wanted = self._wanted._replace(level=level)
        else:
            levels = bay.levels[::-1]
            level = levels[step_through(action, levels.index(here.level), len(levels), len(levels) - 1)]
            own = [place for place in bay.cells if place.across == here.across]
            if (
                action in ("page_up", "page_down")
                and (end := (max if action == "page_up" else min)(own)) != here
            ):
                level = end.level
            row = (place for place in bay.cells if place.level == level)
            self._wanted = min(row, key=lambda place: abs(place.across - here.across))

    def _half_spot(self, marks: MarkedShip) -> Spot | None:
        cell = self.bay(marks).cells.get(self.place(marks)) if marks.bays else None
        return cell and Spot(cell.location, cell.slot._replace(part=self._half))
