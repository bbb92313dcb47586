"""The first page when no file is given."""

from __future__ import annotations

from pathlib import Path

from textual.geometry import Size
from textual.strip import Strip

from stowtui.examples import EXAMPLES
from stowtui.ui.desk import Desk
from stowtui.ui.files.workspace import Workspace
from stowtui.ui.launch import Launch
from stowtui.ui.lines import Panel, line
from stowtui.ui.views.page import Handler
from stowtui.ui.views.prompt import ask_path
from stowtui.ui.views.table import TablePage

_NAME_WIDTH = 10


class ExamplesPage(TablePage):
    introduction = "Open a bundled example or a file of your own. The examples themselves are never changed."

    def __init__(self, desk: Desk, launch: Launch) -> None:
        super().__init__(desk)
        self._launch = launch
        self._opened: Workspace | None = None

    @property
    def row_count(self) -> int:
        return len(EXAMPLES) + 1

    async def choose(self) -> Workspace:
        await self.run()
        assert self._opened is not None
        return self._opened

    def own_actions(self) -> dict[str, Handler]:
        return {**super().own_actions(), "choose": self._open}

    def row(self, number: int) -> Strip:
        if number == len(EXAMPLES):
            return line(" " * _NAME_WIDTH, "Open a file of your own…")
        example = EXAMPLES[number]
        return line((example.name.ljust(_NAME_WIDTH), self.desk.palette.strong), example.title)

    def panels(self, size: Size) -> list[Panel]:
        title = line(("stowtui", self.desk.palette.strong), "  stow a hold without dead ends")
        advice = "From the shell: stowtui NAME opens an example, stowtui FILE your own file."
        foot = self.foot(size, [], [("down", "next"), ("choose", "open")], advice)
        return self.table(size, self.head(size, title, line()), "Examples", foot)

    async def _open(self) -> None:
        path: Path | None
        if self.selected < len(EXAMPLES):
            path = EXAMPLES[self.selected].path
        else:
            path = await ask_path(self.desk, "Open", "A location, a BAPLIE or a container list.")
        if path:
            self._opened = Workspace(self._launch, path)
            self.close()
