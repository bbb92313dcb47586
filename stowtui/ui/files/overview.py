"""The vessel overview: every location with its fill, ports, breaches and edits."""

from __future__ import annotations

from collections.abc import Awaitable, Callable

from textual.geometry import Size
from textual.strip import Strip

from engines.checker import check_plan
from engines.problem.naming import counted
from stowtui.configurator import list_changes
from stowtui.document import Location
from stowtui.ui.desk import Desk
from stowtui.ui.files.file_page import FilePage
from stowtui.ui.files.notes import notes_text
from stowtui.ui.files.rotation import ask_rotation
from stowtui.ui.files.workspace import Workspace
from stowtui.ui.legend import port_chip, rotation_line
from stowtui.ui.lines import Panel, fit, line
from stowtui.ui.views.dialog import Dialog
from stowtui.ui.views.menu import Entry, Menu
from stowtui.ui.views.page import Handler
from stowtui.ui.views.table import TablePage
from stowtui.ui.wording import describe
from stowtui.vessel import neighbours, rotation_of, select_location

_BAR = 8
_NO_LOCATION = (
    "This file has no location below deck.\nTo stow a list as cargo, run: stowtui LOCATION-FILE --cargo LIST"
)
_HINTS = (
    ("choose", "open"),
    ("mark", "mark area"),
    ("find", "find"),
    ("changes", "changes"),
    ("save", "save"),
    ("notes", "notes"),
    ("rotation", "ports"),
)


class OverviewPage(TablePage, FilePage):
    introduction = (
        "Each line is one below-deck location. Open one, correct it and come back: the edits of all are "
        "kept and saved together. Mark neighbours in a bay to open them as one area."
    )

    def __init__(
        self, desk: Desk, workspace: Workspace, enter: Callable[[str, str | None], Awaitable[None]]
    ) -> None:
        """`enter` takes a location's name, and a container to go to."""
        super().__init__(desk, workspace)
        self._enter = enter
        self._document = workspace.document
        self._marked: set[str] = set()
        self._rows: dict[int, Strip] = {}

    @property
    def row_count(self) -> int:
        return len(self._document.locations)

    def own_actions(self) -> dict[str, Handler]:
        actions = {**TablePage.own_actions(self), **FilePage.own_actions(self), "notes": self._notes}
        if self.row_count:
            actions |= {"choose": self._open, "rotation": self._rotation, "find": self._find}
            actions |= {"cancel": self._marked.clear, "mark": self._mark}
        return actions

    def reload(self) -> None:
        self._document, self._rows = self.workspace.current(), {}

    async def enter(self, name: str, container: str | None = None) -> None:
        names = [location.name for location in self._document.locations]
        self.selected = min(map(names.index, self.workspace.parts(name)))
        self.reload()
        try:
            await self._enter(name, container)
        finally:
            self.reload()

    def panels(self, size: Size) -> list[Panel]:
        document, palette = self._document, self.desk.palette
        title = line((document.title or self.workspace.path.name, palette.strong))
        counts = f"{counted(self.row_count, 'location')}, {counted(document.container_count, 'container')}"
        head = self.head(size, title, line("unsaved  " * self.workspace.dirty, counts))
        ports = rotation_of(document)
        legend = rotation_line(ports, range(len(ports)), document.rotation_guessed, size.width - 2, palette)
        heading = f"  {'location':<{self._title_width}} {'fill':<{_BAR + 5}} boxes breaches edits  ports"
        return self.table(size, head, heading, self.foot(size, [legend], _HINTS, self._advice()))

    def row(self, number: int) -> Strip:
        location = self._document.locations[number]
        if number not in self._rows:
            self._rows[number] = self._summary(location)
        return line("* " if location.name in self._marked else "  ", self._rows[number])

    @property
    def _title_width(self) -> int:
        return min(30, max([8, *(len(_title(location)) for location in self._document.locations)]))

    def _summary(self, location: Location) -> Strip:
        palette, problem = self.desk.palette, location.problem
        halves = {(*slot[:2], column) for slot in problem.slots for column in slot.part.columns}
        share = min(1, sum(len(slot.part.columns) for slot in location.plan.values()) / max(1, len(halves)))
        unplaced = len(problem.containers) - len(location.plan)
        breaches = sum(not b.tolerated for b in check_plan(problem, location.plan, partial=bool(unplaced)))
        edits = 0
        if location.name in self.workspace.edited:
            edits = len(list_changes([select_location(self.workspace.original, location.name)], [location]))
        filled = round(share * _BAR)
        return line(
            fit(line(_title(location)), self._title_width),
            (" " + "■" * filled + "·" * (_BAR - filled), palette.faint),
            f"{share:5.0%} {len(location.plan):>5} ",
            (f"{f'! {breaches}' if breaches else '':>8} ", palette.warning),
            (f"{edits or '':>5}  ", palette.good),
            *(port_chip(port, palette) for port in sorted({c.port for c in problem.containers})),
            (f" {unplaced} to place" * bool(unplaced), palette.warning),
        )

    def _advice(self) -> str:
        keymap, warnings = self.desk.keymap, self._document.warnings
        if self._marked:
            return (
                f"{keymap.label('choose')} opens the marked locations as one area; stability is not checked."
            )
        listed = f"{counted(len(warnings), 'warning')} about this file: {keymap.label('notes')} shows more."
        empty = _NO_LOCATION * (not self.row_count)
        return self.workspace.warning or empty or listed * bool(warnings)

    def _mark(self) -> None:
        name = self._document.locations[self.selected].name
        if name in self._marked or neighbours(self._document, name):
            self._marked ^= {name}
            self.selected = min(self.selected + 1, self.row_count - 1)
        else:
            self.say("This location has no neighbour in its bay.")

    async def _open(self) -> None:
        name = self._document.locations[self.selected].name
        if self._marked:
            name = select_location(self._document, "+".join(self._marked)).name
        self._marked.clear()
        await self.enter(name)

    async def _find(self) -> None:
        entries = [
            Entry(describe(location.problem, name), (location.name, name), location.name)
            for location in self._document.locations
            for name in location.problem.by_id
        ]
        if found := await Menu(self.desk, "Find a container below deck", entries, search=True).run():
            await self.enter(*found)

    async def _rotation(self) -> None:
        await ask_rotation(self.desk, self.workspace)
        self.reload()

    def _notes(self) -> Awaitable[object]:
        return Dialog(self.desk, "Notes", notes_text(self._document)).run()


def _title(location: Location) -> str:
    return f"{location.name:<5} {location.title}"
