"""A step that awaits a yes or a no, and its drawing: both ends of a move, the moves, and their cost."""

from collections.abc import Sequence

from rich.text import Text
from textual.geometry import Size
from textual.strip import Strip

from engines.problem.words import counted
from engines.quality.cost import cost_change
from engines.ship import Ship, Spot, Transfer
from stowtui.configurator import Outcome
from stowtui.configurator.balance_words import bays_text, shift_text
from stowtui.ui.colours import Colours
from stowtui.ui.drawing import padded, strip, window
from stowtui.ui.keymap import step_through
from stowtui.ui.ship.bay_view import BayView
from stowtui.ui.ship.inspection import differences
from stowtui.ui.ship.marked_ship import MarkedShip
from stowtui.ui.text import FAINT, STRONG, centred, fit, line, wrap
from stowtui.ui.wording import describe_container, sentence

_END_CELL_WIDTH = 4
_BAY_WORDS = 15
"""The shortest that the change in one bay can be written."""
_LEAST_PICTURE, _LIST_SHARE = 5, 0.3


class Proposal:
    def __init__(self, before: Ship, colours: Colours) -> None:
        self.outcome: Outcome | None = None
        """The best so far."""
        self.improving = True
        self.whole_ship = False
        """Whether the side view is shown in place of the ends."""
        self.marks = MarkedShip(before, moved=())
        """Of the ship after the step."""
        self._before, self._colours = before, colours
        self._selected, self._listed = 0, range(0)
        self._ends = BayView(colours), BayView(colours)
        for end in self._ends:
            end.least_width = _END_CELL_WIDTH

    @property
    def moves(self) -> Sequence[Transfer]:
        return (self.outcome and self.outcome.transfers) or ()

    @property
    def cheapening(self) -> bool:
        """A fill has a plan, and is still lowering its cost."""
        return self.improving and bool(self.outcome and self.outcome.cost)

    def offer(self, outcome: Outcome) -> None:
        self.outcome, after = outcome, outcome.ship or self._before
        moved = {move.container for move in self.moves} or set(differences(self._before, after))
        self.marks = MarkedShip(after, moved=moved)
        self.steer("")

    def steer(self, action: str) -> None:
        self._selected = step_through(action, self._selected, max(1, len(self._listed)), len(self.moves) - 1)

    def facts(self, width: int, this_port: str) -> list[Text]:
        assert self.outcome is not None
        outcome, ship, colours = self.outcome, self.marks.ship, self._colours
        lines = []
        if self.moves:
            proof = "the fewest possible" if outcome.minimal else "not proven the fewest"
            if self.improving:
                proof = "looking for a cheaper plan…" if outcome.minimal else "looking for fewer…"
            count = f"{outcome.on_board} already on board" if this_port else "not known which are on board"
            lines.append(
                line(
                    (counted(len(self.moves), "move"), STRONG),
                    f", {proof}; ",
                    (count, colours.warning if outcome.on_board else None),
                )
            )
        lines.append(line(("Shift ", STRONG), shift_text(ship)))
        if self.moves:
            cost = f"Cost {cost_change(self._before.cost, ship.cost)}"
            lines += wrap(cost if len(cost) <= width else cost.replace("; ", ";\n"), width)
        choices = (bays_text(ship, shown) for shown in range(width // _BAY_WORDS, 0, -1))
        if bays := next((text for text in choices if len(text) <= width), ""):
            lines.append(line((sentence(bays), FAINT)))
        warnings = "\n".join(map(sentence, outcome.warning.splitlines()))
        return lines + (wrap(warnings, width, colours.warning) if warnings else [])

    def draw(self, room: Size) -> list[Strip]:
        """The selected move's two ends, as they would be, above the list."""
        lines = min(len(self.moves), max(2, int(room.height * _LIST_SHARE)))
        picture = Size(room.width // 2, room.height - lines)
        strips: list[Strip] = []
        if picture.height >= _LEAST_PICTURE:
            move = self.moves[self._selected]
            ends = zip(self._ends, ("From", "To"), (move.origin, move.target), strict=True)
            left, right = (self._end(*end, picture) for end in ends)
            strips = [
                Strip.join([a.adjust_cell_length(picture.width), b]) for a, b in zip(left, right, strict=True)
            ]
        else:
            lines = max(1, room.height)
        self._listed = window(range(len(self.moves)), lines, self._listed.start, self._selected)
        return strips + [self._move(number, room.width) for number in self._listed]

    def _end(self, view: BayView, word: str, spot: Spot | None, room: Size) -> list[Strip]:
        marks = self.marks
        if spot is None:
            strips = [strip(centred((f"{word} the quay", STRONG), room.width))]
        else:
            heading = line((f"{word} {marks.ship.label(spot)}", STRONG), (f"  {spot.location}", FAINT))
            bay, half = marks.bays[marks.bay_numbers[spot.location]], spot.slot
            cursor = Spot(spot.location, marks.of(spot.location).covered(half))
            drawn = view.draw(marks, bay, cursor, Size(room.width, room.height - 1))
            strips = [strip(centred(heading, room.width)), *drawn]
        return padded(strips, room.height)

    def _move(self, number: int, width: int) -> Strip:
        ship, (name, origin, target) = self.marks.ship, self.moves[number]
        container = ship.by_name[target.location].problem.by_id[name]
        route = f"{ship.label(origin) if origin else 'no slot'} → {ship.label(target)}"
        hidden_below = number == self._listed.stop - 1 < len(self.moves) - 1
        more = "▼" if hidden_below else "▲" if number == self._listed.start > 0 else " "
        chosen = number == self._selected
        text = (
            f"{'>' if chosen else ' '}{number + 1:>3}  {route}  {describe_container(container, ship.ports)}"
        )
        return strip(
            fit((text.ljust(width - 2), self._colours.cursor if chosen else None), width - 2), " ", more
        )
