"""The actions on the whole file, which the overview and a location's page share."""

from __future__ import annotations

from pathlib import Path

from stowtui.configurator import changes_text
from stowtui.configurator.changes import write_changes
from stowtui.ui.desk import Desk
from stowtui.ui.files.saving import choose_export, save, start_recording
from stowtui.ui.files.workspace import Workspace
from stowtui.ui.lines import line
from stowtui.ui.views.dialog import Dialog
from stowtui.ui.views.page import Handler, Page


class FilePage(Page):
    def __init__(self, desk: Desk, workspace: Workspace) -> None:
        super().__init__(desk)
        self.workspace = workspace

    def own_actions(self) -> dict[str, Handler]:
        return {
            "save": lambda: self.save(self.workspace.target),
            "save_as": lambda: self.save(None),
            "changes": self._show_changes,
            "record": self._record,
        }

    async def settle(self) -> None:
        """Waits for whatever the plan on show still lacks."""

    async def save(self, target: Path | None) -> None:
        await self.settle()
        await self.report(await save(self.desk, self.workspace, target) or "Not saved.")

    async def _record(self) -> None:
        await self.report(await start_recording(self.desk, self.workspace))

    async def _show_changes(self) -> None:
        await self.settle()
        changes = self.workspace.changes()
        if not changes:
            self.say("No container differs from the file as it was opened.")
            return
        heading, *rows = changes_text(changes).splitlines()
        lines = [line((heading, self.desk.palette.faint)), *map(line, rows)]
        answers = {"t": "write as text", "c": "write as CSV"}
        answer = await Dialog(
            self.desk, f"Changes since opening: {len(changes)}", lambda _: lines, answers
        ).run()
        if answer is None:
            return
        ending = "-changes.csv" if answer == "c" else "-changes.txt"
        if target := await choose_export(
            self.desk,
            self.workspace,
            "Write to",
            "The name's ending gives the form: .csv, .xlsx, or else text.",
            ending,
        ):
            write_changes(changes, target)
            self.say(f"Wrote {target}.")
