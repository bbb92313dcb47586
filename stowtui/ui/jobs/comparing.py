"""The job of comparing the plan with another, such as the terminal's final BAPLIE."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from engines.errors import InputError
from engines.problem.naming import counted
from stowtui.configurator import Change, list_changes
from stowtui.formats import read_document
from stowtui.ui.dialogs.menu import Menu, MenuItem
from stowtui.ui.dialogs.prompt import ask_file
from stowtui.ui.ship.highlight import Highlight

if TYPE_CHECKING:
    from stowtui.ui.ship.page import ShipPage


async def compare(page: ShipPage) -> None:
    def differences(path: Path) -> tuple[Path, tuple[Change, ...]]:
        other = read_document(path)
        if not other.container_count:
            raise InputError(f"{path} has no containers: give a BAPLIE, or another plan")
        return path, list_changes(page.workspace.current().locations, other.locations)

    advice = "The terminal's final BAPLIE, or any other plan of this ship. Nothing changes."
    answer = await ask_file(
        "Compare with", advice, lambda path: page.change(lambda: differences(path), "Reading")
    )
    if answer is None:
        return
    path, changes = answer
    if not changes:
        page.highlight = None
        page.say(f"{path.name} agrees with this plan in every container.")
        return
    notes = {change.container: _difference(change) for change in changes}
    page.highlight = Highlight.of_notes("differences", notes)
    items = [MenuItem(f"{name}  {note}", name, detail=f"{name}: {note}.") for name, note in notes.items()]
    title = f"{counted(len(changes), 'difference')} in {path.name}. Choose one to go there"
    if name := await Menu(title, items, search=True).ask():
        if any(name in location.plan for location in page.ship.locations):
            page.show_container(name)
        else:
            page.say(f"{name}: {notes[name]}.")


def _difference(change: Change) -> str:
    if change.note == "added":
        return f"only there, {f'in {change.target}' if change.target else 'without a slot'}"
    if change.note == "cancelled":
        return f"only here, {f'in {change.origin}' if change.origin else 'without a slot'}"
    moved = f"{change.origin or 'no slot'} here, {change.target or 'no slot'} there"
    return "; ".join(filter(None, (moved * (change.origin != change.target), change.note)))
