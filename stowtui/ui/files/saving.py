"""Saving, exporting and quitting. Nothing is overwritten, and no work dropped, without a question."""

from __future__ import annotations

from pathlib import Path

from engines.checker import check_plan
from engines.errors import InputError
from engines.problem.naming import counted
from stowtui.document import Document
from stowtui.examples import FOLDER
from stowtui.formats import write_document
from stowtui.ui.desk import Desk
from stowtui.ui.files.workspace import Workspace
from stowtui.ui.views.dialog import Dialog
from stowtui.ui.views.prompt import ask_path

_KEPT_SUFFIXES = {"baplie": ".edi"}


async def save(desk: Desk, workspace: Workspace, target: Path | None) -> str | None:
    """Asks for a name if there is no target. Returns what to tell the user; None if nothing was saved."""
    advice = "The extension gives the format: .toml keeps everything; .edi, .csv, .xlsx and .txt export."
    target = target or await ask_path(desk, "Save as", advice, workspace.target or _proposal(workspace))
    if target is None or not await _may_save(desk, workspace, target):
        return None
    document = workspace.current()
    warnings = write_document(document, target)
    workspace.mark_saved(target)
    return "\n".join([f"Saved {target}{_faults(document, workspace)}.", *warnings])


async def choose_export(
    desk: Desk, workspace: Workspace, label: str, advice: str, ending: str
) -> Path | None:
    target = await ask_path(desk, label, advice, _named_after_input(workspace, ending))
    return target if target and await _may_replace(desk, workspace, target) else None


async def start_recording(desk: Desk, workspace: Workspace) -> str:
    advice = "Every step since the file was opened is written, and so is each one from now on."
    target = await choose_export(desk, workspace, "Record to", advice, ".stow")
    if target is None:
        return ""
    workspace.recorder.path = target
    workspace.record()
    if workspace.recorder.warning:
        workspace.recorder.path, warning, workspace.recorder.warning = None, workspace.recorder.warning, ""
        raise InputError(warning)
    return f"Recording to {', '.join(map(str, workspace.recorder.write() or [target]))}."


async def confirm_quit(desk: Desk, workspace: Workspace) -> bool:
    text = f"{workspace.path.name} has changes that are not saved."
    while workspace.dirty:
        answers = {"s": "save and quit", "y": "quit without saving", "esc": "stay"}
        answer = await Dialog(desk, "Quit?", text, answers, aliases={"d": "y", "n": "esc"}).run()
        if answer != "s":
            workspace.abandoned = answer == "y"
            return workspace.abandoned
        try:
            report = await save(desk, workspace, workspace.target)
        except (InputError, OSError) as error:
            text, workspace.target = f"Not saved: {error}", None
        else:
            if report and "\n" in report:
                await Dialog(desk, "Saved, with warnings", report).run()
    return True


async def _may_save(desk: Desk, workspace: Workspace, target: Path) -> bool:
    agreed = target == workspace.saved_to or (
        target == workspace.launch.output and not _is_input(workspace, target)
    )
    if agreed and not workspace.changed_elsewhere(target):
        return True
    return await _may_replace(desk, workspace, target)


async def _may_replace(desk: Desk, workspace: Workspace, target: Path) -> bool:
    if _is_example(target):
        raise InputError("the bundled examples cannot be changed: save in another folder")
    if not target.exists():
        return True
    text = f"{target} is the file that you opened." if _is_input(workspace, target) else f"{target} exists."
    if workspace.changed_elsewhere(target):
        text += "\nSomeone else has changed it meanwhile, and their changes would be lost."
    answers = {"y": "overwrite", "esc": "keep it"}
    return await Dialog(desk, "Overwrite?", text, answers, aliases={"n": "esc"}).run() == "y"


def _is_input(workspace: Workspace, target: Path) -> bool:
    return target.exists() and workspace.path.exists() and target.samefile(workspace.path)


def _is_example(path: Path) -> bool:
    return path.resolve().parent == FOLDER.resolve()


def _proposal(workspace: Workspace) -> Path:
    suffix = _KEPT_SUFFIXES.get(workspace.document.format, ".toml")
    return _named_after_input(workspace, f"-edited{suffix}")


def _named_after_input(workspace: Workspace, ending: str) -> Path:
    """In the current folder, which is the user's own, wherever the input lies."""
    return Path(workspace.path.stem.removesuffix("-edited") + ending)


def _faults(document: Document, workspace: Workspace) -> str:
    """What the user should know about the locations that were edited."""
    edited = [location for location in document.locations if location.name in workspace.edited]
    unplaced = sum(len(location.problem.containers) - len(location.plan) for location in edited)
    breaches = sum(
        not breach.tolerated
        for location in edited
        for breach in check_plan(
            location.problem, location.plan, partial=len(location.plan) < len(location.problem.containers)
        )
    )
    faults = [f"{counted(unplaced, 'container')} unplaced"] * bool(unplaced)
    faults += [f"{counted(breaches, 'rule')} broken"] * bool(breaches)
    return f", with {' and '.join(faults)}" if faults else ""
