"""The vessel overview: every location with its fill, ports, breaches and edits."""

from collections.abc import Callable
from typing import TypeVar

from rich.text import Text
from textual.coordinate import Coordinate

from engines.checker import check_plan
from engines.problem.naming import counted
from stowtui.configurator import list_changes
from stowtui.document import Location
from stowtui.ui.dialogs.dialog import Dialog
from stowtui.ui.dialogs.menu import Menu, MenuItem
from stowtui.ui.dialogs.notes import notes_text
from stowtui.ui.legend import port_chip, rotation_line
from stowtui.ui.open_file import OpenFile
from stowtui.ui.pages.plan_page import Destination, PlanPage
from stowtui.ui.pages.table_page import TablePage
from stowtui.ui.text import FAINT, STRONG, line
from stowtui.ui.wording import describe
from stowtui.vessel import neighbours, rotation_of, select_location

T = TypeVar("T")

_BAR, _WIDEST_TITLE = 8, 30
_NO_LOCATION = (
    "This file has no location below deck.\nTo stow a list as cargo, run: stowtui LOCATION-FILE --cargo LIST"
)
_HINTS = {"choose": "open", "mark": "mark area", "find": "find", "changes": "changes", "save": "save"}


class OverviewPage(PlanPage, TablePage[Destination]):
    introduction = (
        "Each line is one below-deck location. Open one, correct it and come back: the edits of all are "
        "kept and saved together. Mark neighbours in a bay to open them as one area."
    )

    def __init__(self, file: OpenFile) -> None:
        super().__init__(file)
        self._document = file.workspace.document
        self._marked: set[str] = set()
        self._coming_from: set[str] = set()
        self._rows: dict[str, tuple[Location, list[Text]]] = {}
        """Kept while a location stays the same, since checking a whole ship takes a while."""

    def point_at(self, name: str) -> None:
        """The selection is there when the page is next shown."""
        self._coming_from = self.workspace.parts(name)

    async def show(self) -> None:
        with self.app.batch_update():
            await super().show()
            self._reload()

    async def change(self, step: Callable[[], T], doing: str) -> T:
        try:
            return await super().change(step, doing)
        finally:
            self._reload()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return bool(self._document.locations) or action not in (
            "choose",
            "rotation",
            "find",
            "cancel",
            "mark",
        )

    def redraw(self) -> None:
        document, label = self._document, self.app.keymap.label
        counts = counted(len(document.locations), "location"), counted(document.container_count, "container")
        ports, width = rotation_of(document), self.app.size.width - 2
        warned = f"{counted(len(document.warnings), 'warning')} about this file: {label('notes')} shows more."
        advice = (
            f"{label('choose')} opens the marked locations as one area; stability is not checked."
            * bool(self._marked)
            or self.workspace.warning
            or _NO_LOCATION * (not document.locations)
            or warned * bool(document.warnings)
        )
        self.show_frame(
            (document.title or self.workspace.path.name, STRONG),
            "unsaved  " * self.workspace.dirty + ", ".join(counts),
            [rotation_line(ports, range(len(ports)), document.rotation_guessed, width, self.app.colours)],
            advice,
            [*_HINTS.items(), ("notes", "notes"), ("rotation", "ports")],
        )

    def action_choose(self) -> None:
        name = self._document.locations[self.table.cursor_row].name
        if self._marked:
            name = select_location(self._document, "+".join(self._marked)).name
        self.leave(Destination(name))

    def action_mark(self) -> None:
        row = self.table.cursor_row
        name = self._document.locations[row].name
        if name in self._marked or neighbours(self._document, name):
            self._marked ^= {name}
            self.table.update_cell_at(Coordinate(row, 0), line(" *" * (name in self._marked)))
            self.steer("down")
        else:
            self.say("This location has no neighbour in its bay.")

    def action_cancel(self) -> None:
        if self._marked:
            self._reload()

    async def action_find(self) -> None:
        items = [
            MenuItem(describe(location.problem, name), Destination(location.name, name), location.name)
            for location in self._document.locations
            for name in location.problem.by_id
        ]
        if found := await Menu("Find a container below deck", items, search=True).ask():
            self.leave(found)

    async def action_notes(self) -> None:
        await Dialog("Notes", notes_text(self._document)).ask()

    def _reload(self) -> None:
        self._document, self._marked, table = self.workspace.current(), set(), self.table
        locations = self._document.locations
        selected = next(
            (n for n, at in enumerate(locations) if at.name in self._coming_from), table.cursor_row
        )
        self._coming_from = set()
        table.clear(columns=True)
        table.add_columns("   ", "location ", "fill", " boxes", " breaches", " edits", "  ports")
        for location in locations:
            if location.name not in self._rows or self._rows[location.name][0] is not location:
                self._rows[location.name] = location, self._row(location)
            table.add_row(line(), *self._rows[location.name][1])
        table.move_cursor(row=selected)

    def _row(self, location: Location) -> list[Text]:
        colours, problem = self.app.colours, location.problem
        halves = {(*slot[:2], column) for slot in problem.slots for column in slot.part.columns}
        share = min(1, sum(len(slot.part.columns) for slot in location.plan.values()) / max(1, len(halves)))
        unplaced = len(problem.containers) - len(location.plan)
        breaches = sum(not b.tolerated for b in check_plan(problem, location.plan, partial=bool(unplaced)))
        edits = 0
        if location.name in self.workspace.edited:
            edits = len(list_changes([select_location(self.workspace.original, location.name)], [location]))
        filled, title = round(share * _BAR), line(f"{location.name:<5} {location.title}")
        title.truncate(_WIDEST_TITLE, overflow="ellipsis")
        chips = (port_chip(port, colours) for port in sorted({c.port for c in problem.containers}))
        return [
            line(title, " "),
            line(("■" * filled + "·" * (_BAR - filled), FAINT), f"{share:5.0%}"),
            line(f"{len(location.plan):>6}"),
            line((f"{f'! {breaches}' if breaches else '':>9}", colours.warning)),
            line((f"{edits or '':>6}", colours.good)),
            line("  ", *chips, (f" {unplaced} to place" * bool(unplaced), colours.warning)),
        ]
