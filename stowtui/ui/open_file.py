"""The questions about the open file. Nothing is overwritten, and no work dropped, without one."""

from functools import partial
from pathlib import Path
from typing import NamedTuple

from engines.errors import InputError
from engines.problem.words import counted, some
from engines.ship import Ship
from stowtui.configurator.ship.asking import faults
from stowtui.configurator.ship.edits import breach_count
from stowtui.examples import FOLDER
from stowtui.formats import MessageHeader, writes_baplie
from stowtui.ui.app import StowApp
from stowtui.ui.dialogs.dialog import Dialog, confirm
from stowtui.ui.dialogs.header import ask_header
from stowtui.ui.dialogs.prompt import ask_path
from stowtui.ui.launch import Launch
from stowtui.workspace import Workspace

_KEPT_SUFFIXES = {"baplie": ".edi"}
_RECOVERY_ANSWERS = {"enter": "restore it", "d": "discard it", "esc": "not now"}


class Saved(NamedTuple):
    text: str
    """Any faults of the plan have a second line, which leaves no room for advice on the part in sight."""
    warnings: tuple[str, ...]

    async def show_warnings(self) -> None:
        await Dialog(
            "Saved, with warnings", "\n".join((self.text, "", *(f"- {w}" for w in self.warnings)))
        ).ask()


class OpenFile:
    def __init__(self, launch: Launch, path: Path) -> None:
        """Raises `InputError` for a file that cannot be used."""
        self._launch = launch
        document = launch.read(path)
        self.workspace = Workspace(document, launch.settings, location=launch.location, empty=launch.empty)
        if launch.record:
            self.workspace.record_to(launch.record)
        self.journal = self.workspace.start_journal(launch.flags)
        self.target = launch.output
        """Where saving goes without asking for a name."""
        self._header = MessageHeader()
        self._abandoned = False

    def close(self) -> None:
        self.workspace.close(discard=self._abandoned)

    def farewell(self) -> list[str]:
        workspace = self.workspace
        kept = workspace.dirty and not self._abandoned and not self.journal.warning
        remarks = (
            f"saved {workspace.saved_to}" * bool(workspace.saved_to),
            f"the unsaved work is offered back when you next open {workspace.path}" * kept,
            workspace.warning,
        )
        return list(filter(None, remarks))

    async def offer_recovery(self, app: StowApp) -> str | None:
        """Offers back what earlier runs left unsaved. The location last worked on, if work was restored."""
        for recovery in self.journal.recoveries():
            text = f"An earlier run on {self.workspace.path.name} left {recovery.summary}."
            answers = {k: label for k, label in _RECOVERY_ANSWERS.items() if k != "d" or not recovery.running}
            body, aliases = "\n".join((text, *recovery.cautions)), {"y": "enter", "r": "enter", "n": "esc"}
            answer = await Dialog("Restore unsaved work?", body, answers, aliases).ask()
            try:
                if answer == "enter":
                    restore = partial(self.workspace.recover, recovery, self._launch.read)
                    return await app.work(restore, "Restoring")
                if answer == "d":
                    self.journal.discard(recovery)
            except InputError as error:
                await Dialog("Not done", f"{error}\nThe journal is kept, and will be offered again.").ask()
        return None

    async def save(self, target: Path | None) -> Saved | None:
        """Asks for a name if there is no target. None if nothing was saved."""
        advice = "The extension gives the format: .toml keeps everything; .edi, .csv, .xlsx and .txt export."
        suffix = _KEPT_SUFFIXES.get(self.workspace.document.format, ".toml")
        target = target or await ask_path("Save as", advice, self.target or self._named(f"-edited{suffix}"))
        if target is None or not (self._is_agreed(target) or await self._may_replace(target)):
            return None
        document = self.workspace.current()
        if target != self.workspace.saved_to and writes_baplie(document, target):
            if (header := await ask_header(document, self._header)) is None:
                return None
            self._header = header
        warnings = self.workspace.save(target, self._header)
        self.target = target
        return Saved(f"Saved {target}.{_shortcomings(document.ship)}", warnings)

    async def choose_export(self, label: str, advice: str, ending: str) -> Path | None:
        target = await ask_path(label, advice, self._named(ending))
        return target if target and await self._may_replace(target) else None

    async def confirm_quit(self) -> bool:
        text = f"{self.workspace.path.name} has changes that are not saved."
        while self.workspace.dirty:
            answers = {"s": "save and quit", "y": "quit without saving", "esc": "stay"}
            answer = await Dialog("Quit?", text, answers, aliases={"d": "y", "n": "esc"}).ask()
            if answer != "s":
                self._abandoned = answer == "y"
                return self._abandoned
            try:
                saved = await self.save(self.target)
            except (InputError, OSError) as error:
                text, self.target = f"Not saved: {error}", None
            else:
                if saved and saved.warnings:
                    await saved.show_warnings()
        return True

    def _is_agreed(self, target: Path) -> bool:
        given = target == self._launch.output and not self._is_input(target)
        return (given or target == self.workspace.saved_to) and not self.workspace.changed_elsewhere(target)

    async def _may_replace(self, target: Path) -> bool:
        if target.resolve().parent == FOLDER.resolve():
            raise InputError("the bundled examples cannot be changed: save in another folder")
        if not target.exists():
            return True
        text = f"{target} is the file that you opened." if self._is_input(target) else f"{target} exists."
        if self.workspace.changed_elsewhere(target):
            text += "\nSomeone else has changed it meanwhile, and their changes would be lost."
        return await confirm("Overwrite?", text, "overwrite", "keep it")

    def _is_input(self, target: Path) -> bool:
        return target.exists() and self.workspace.path.exists() and target.samefile(self.workspace.path)

    def _named(self, ending: str) -> Path:
        """After the input, but in the current folder, which is the user's own."""
        return Path(self.workspace.path.stem.removesuffix("-edited") + ending)


def _shortcomings(ship: Ship) -> str:
    """Of the whole plan, on a line of their own."""
    found, unplaced = faults(ship), ship.unplaced
    places = list(dict.fromkeys(name for finding in found for name in finding.locations))
    where = f" in {some(places, joint='and')}" * bool(places and len(ship.locations) > 1)
    rules = some(list(dict.fromkeys(finding.breach.rule for finding in found)), 2)
    parts = [f"{breach_count(len(found))}{where} ({rules})"] * bool(found)
    parts += [f"{counted(len(unplaced), 'container')} unplaced"] * bool(unplaced)
    return f"\nIt has {', and '.join(parts)}." if parts else ""
