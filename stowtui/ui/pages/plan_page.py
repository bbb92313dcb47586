"""The actions on the whole file, which every page of an open plan has."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from stowtui.configurator import Outcome, Status, changes_text
from stowtui.configurator.changes import write_changes
from stowtui.ui.dialogs.dialog import Dialog
from stowtui.ui.dialogs.rotation import RotationDialog
from stowtui.ui.open_file import OpenFile
from stowtui.ui.pages.destination import Destination
from stowtui.ui.pages.page import Page
from stowtui.ui.text import FAINT, line
from stowtui.ui.wording import sentence

T = TypeVar("T")


class PlanPage(Page[Destination]):
    def __init__(self, file: OpenFile) -> None:
        super().__init__()
        self.file, self.workspace = file, file.workspace

    async def settle(self) -> None:
        """Waits for whatever the plan on show still lacks."""

    async def change(self, step: Callable[[], T], doing: str) -> T:
        """Takes a short step on the workspace, on the engine's thread."""
        return await self.app.work(step, doing)

    def tell(self, outcome: Outcome, cancelled: bool = False) -> None:
        if outcome.status is Status.UNDECIDED and cancelled:
            self.say("Cancelled while still undecided: nothing has changed.")
        else:
            alarming = not outcome.ok or bool(outcome.warning)
            self.say(sentence(outcome.warning or outcome.message), alarming=alarming)

    async def explain(self, outcome: Outcome, cancelled: bool = False) -> None:
        """Like `tell`, with a dialog for the details."""
        self.tell(outcome, cancelled)
        if details := outcome.explanation.details if outcome.explanation else ():
            text = "\n".join((self.message, "", *(f"- {sentence(detail)}" for detail in details)))
            await Dialog("Why", text, passing=("step", "step_back")).ask()
        else:
            await self.report(self.message, alarming=self.alarming)

    async def save(self, target: Path | None) -> None:
        await self.settle()
        await self.report(await self.file.save(target) or "Not saved.")

    async def action_save(self) -> None:
        await self.save(self.file.target)

    async def action_save_as(self) -> None:
        await self.save(None)

    async def action_record(self) -> None:
        advice = "Every step since the file was opened is written, and so is each one from now on."
        if target := await self.file.choose_export("Record to", advice, ".stow"):
            await self.report(f"Recording to {', '.join(map(str, self.workspace.record_to(target)))}.")

    async def action_rotation(self) -> None:
        await self.settle()
        if ports := await RotationDialog(self.workspace.current()).ask():
            await self.change(lambda: self.workspace.set_rotation(ports), "Setting the rotation")

    async def action_changes(self) -> None:
        await self.settle()
        changes = self.workspace.changes()
        if not changes:
            self.say("No container differs from the file as it was opened.")
            return
        heading, *rows = changes_text(changes).splitlines()
        lines = [line((heading, FAINT)), *map(line, rows)]
        answers = {"t": "write as text", "c": "write as CSV"}
        if answer := await Dialog(f"Changes since opening: {len(changes)}", lambda _: lines, answers).ask():
            advice = "The name's ending gives the form: .csv, .xlsx, or else text."
            ending = "-changes.csv" if answer == "c" else "-changes.txt"
            if target := await self.file.choose_export("Write to", advice, ending):
                write_changes(changes, target)
                self.say(f"Wrote {target}.")
