"""The ship as a table: every location with its fill, cost, ports, breaches and edits."""

from collections.abc import Collection

from rich.text import Text

from engines.ship import Location
from stowtui.signs import Sign
from stowtui.ui.legend import port_chip
from stowtui.ui.pages.table_page import PointedTable
from stowtui.ui.ship.bays import layers
from stowtui.ui.ship.marked_ship import MarkedShip
from stowtui.ui.text import FAINT, line

_BAR, _WIDEST_TITLE = 4, 33


class LocationTable(PointedTable):
    def __init__(self) -> None:
        super().__init__(cursor_type="row", cell_padding=0)
        self._filled_for: object = None

    def show(self, marks: MarkedShip, selected: int, chosen: Collection[str]) -> None:
        """`chosen` are the locations that are marked for an area."""
        if (wanted := (marks, frozenset(chosen))) != self._filled_for:
            self._filled_for = wanted
            counts = ("     free", " swaps") if marks.carry else (" breaches", " edits")
            self.clear(columns=True)
            self.add_columns("   ", "location ", "fill", " boxes", " cost", *counts, "  ports")
            self.add_rows(
                [line(" *" * (at.name in chosen)), *self._row(marks, at)] for at in marks.ship.locations
            )
        if self.cursor_row != selected:
            self.move_cursor(row=selected)

    def _row(self, marks: MarkedShip, location: Location) -> list[Text]:
        colours, name = self.app.colours, location.name
        room = sum(layer.halves for layer in location.derived(layers).values())
        share = min(1, sum(len(slot.part.columns) for slot in location.plan.values()) / max(1, room))
        filled, title = round(share * _BAR), line(f"{name:<5} {location.title}")
        title.truncate(_WIDEST_TITLE, overflow="ellipsis")
        if carry := marks.carry:
            first = line((f"{carry.counts[name, Sign.VALID] or '':>9}", colours.good))
            second = carry.counts[name, Sign.SWAP]
        else:
            breaches = f"! {marks.fault_counts[name]}" if marks.fault_counts[name] else ""
            first = line((f"{breaches if marks.inspection else '?':>9}", colours.warning))
            second = len(marks.edits_in(name))
        chips = (port_chip(port, colours) for port in sorted({c.port for c in location.problem.containers}))
        unplaced = len(location.unplaced)
        return [
            line(title, " "),
            line(("■" * filled + "·" * (_BAR - filled), FAINT), f"{share:5.0%}"),
            line(f"{len(location.plan):>6}"),
            line(f"{location.cost.total if marks.inspection else '?':>5}"),
            first,
            line((f"{second or '':>6}", colours.good)),
            line("  ", *chips, (f" {unplaced} to place" * bool(unplaced), colours.warning)),
        ]
