"""The actions on the whole file, which every page of an open plan has."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from rich.text import Text

from engines.errors import InputError
from stowtui.configurator import Command, Outcome, Status, commands
from stowtui.ui.dialogs.cargo_questions import is_doubt
from stowtui.ui.dialogs.command_line import ask_command
from stowtui.ui.dialogs.dialog import Dialog
from stowtui.ui.dialogs.prompt import ask_path, read_path
from stowtui.ui.dialogs.rotation import RotationDialog
from stowtui.ui.open_file import OpenFile
from stowtui.ui.pages.destination import Destination
from stowtui.ui.pages.page import Page
from stowtui.ui.pages.stepper import Milestone, Stepper
from stowtui.ui.text import line
from stowtui.ui.wording import sentence
from stowtui.vessel import WHOLE_SHIP

T = TypeVar("T")

_ORDER_FORMS = {"t": ("text", ".txt"), "h": ("HTML with bay plans", ".html"), "c": ("CSV", ".csv")}


class PlanPage(Page[Destination]):
    def __init__(self, file: OpenFile, stepper: Stepper | None) -> None:
        super().__init__()
        self.file, self.workspace, self.stepper = file, file.workspace, stepper
        self.by_weight = False
        self._typed_lines: list[str] = []

    @property
    def milestone(self) -> Milestone:
        raise NotImplementedError

    def completions(self, text: str) -> list[str]:
        """Of a command line."""
        raise NotImplementedError

    async def obey(self, command: Command) -> None:
        """Carries out a typed command."""
        raise NotImplementedError

    async def apply_and_show(self, command: Command) -> tuple[Outcome, Milestone]:
        """For a command not aimed with the cursor, which then goes to what has changed."""
        raise NotImplementedError

    async def settle(self) -> None:
        """Waits for whatever the plan on show still lacks."""

    async def change(self, step: Callable[[], T], doing: str) -> T:
        """Takes a short step on the workspace, on the engine's thread."""
        return await self.app.work(step, doing)

    async def try_out(self, command: Command, *, strict: bool = False) -> Outcome:
        """Works out a short step on the ship, and changes nothing. If `strict`, a refusal is raised."""
        outcome = await self.change(lambda: self.workspace.preview(command, location=WHOLE_SHIP), "Checking")
        if strict and not outcome.ok:
            raise InputError(outcome.message)
        return outcome

    async def recount(self, outcome: Outcome, *, typed: bool = False) -> None:
        """Says what was done, with a dialog for any warnings, which the next step would wipe out.

        Doubts about what was `typed` were raised at its prompt.
        """
        self.say(done := f"{sentence(outcome.message)}.", alarming=not outcome.ok)
        lines = outcome.warning.splitlines()
        if warnings := [f"- {sentence(text)}" for text in lines if not (typed and is_doubt(text))]:
            await Dialog("Done, with warnings", "\n".join((done, "", *warnings))).ask()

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
        saved = await self.file.save(target)
        self.say(saved.text if saved else "Not saved.")
        if saved and saved.warnings:
            await saved.show_warnings()

    def action_shade(self) -> None:
        self.by_weight = not self.by_weight

    async def action_undo(self) -> None:
        await self.apply_and_show(commands.Undo())

    async def action_redo(self) -> None:
        await self.apply_and_show(commands.Redo())

    async def action_command(self) -> None:
        match await ask_command(self.completions, self._typed_lines):
            case Command() as command:
                await self.obey(command)
            case "save", name:
                await self.save(read_path(name) if name else self.file.target)
            case "quit", _:
                await self.app.quit()

    async def action_open_script(self) -> None:
        if path := await ask_path("Script", "It is stepped through from the plan as it is now."):
            self.stepper = Stepper(path)

    async def action_step(self) -> None:
        outcome = await self.stepper.forward(self.milestone, self.apply_and_show) if self.stepper else None
        if outcome is None:
            self.say("The script is at its end.")
        elif outcome.explanation:
            await self.explain(outcome)

    async def action_step_back(self) -> None:
        if self.stepper:
            self.say(await self.stepper.back(self.milestone, self.apply_and_show))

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
        from stowtui.printout import make_work_order, order_text, write_order  # Not needed to start.

        await self.settle()
        workspace = self.workspace
        order = await self.change(
            lambda: make_work_order(workspace.original, workspace.current()), "Comparing"
        )
        if not order.differences:
            self.say("No container differs from the file as it was opened.")
            return

        def lines(width: int) -> list[Text]:
            return [*map(line, order_text(order, width).splitlines())]

        answers = {key: f"write as {form}" for key, (form, _) in _ORDER_FORMS.items()}
        if answer := await Dialog(f"Changes since opening: {len(order.differences)}", lines, answers).ask():
            advice = "The name's ending gives the form: .html, .csv, .xlsx, or else text."
            if target := await self.file.choose_export(
                "Write to", advice, f"-changes{_ORDER_FORMS[answer][1]}"
            ):
                await self.change(lambda: write_order(order, target), "Writing")
                self.say(f"Wrote {target}.")
