"""The job of comparing the plan with another, such as the terminal's final BAPLIE."""

from __future__ import annotations

from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from engines.errors import InputError
from engines.problem.words import counted
from stowtui.formats import read_document
from stowtui.ui.dialogs.dialog import Dialog
from stowtui.ui.dialogs.menu import Menu, MenuItem
from stowtui.ui.dialogs.prompt import ask_file
from stowtui.ui.ship.highlight import Highlight
from stowtui.ui.wording import sentence
from stowtui.vessel import differences

if TYPE_CHECKING:
    from stowtui.ui.ship.page import ShipPage


async def compare(page: ShipPage) -> None:
    def read(path: Path) -> tuple[str, differences.Comparison]:
        other = read_document(path)
        if not other.container_count:
            raise InputError(f"{path} has no containers: give a BAPLIE, or another plan")
        return path.name, differences.compare(page.workspace.current(), other)

    advice = "The terminal's final BAPLIE, or any other plan of this ship. Nothing changes."
    answer = await ask_file("Compare with", advice, lambda path: page.change(partial(read, path), "Reading"))
    if answer is None:
        return
    name, (found, uncompared) = answer
    if uncompared:
        await Dialog("Not all can be compared", "\n".join(uncompared)).ask()
    if not found:
        page.highlight = None
        page.say(f"{name} agrees with this plan in every container.")
        return
    notes = {each.container: f"in {name}: {_words(each)}" for each in found if each.before}
    page.highlight = Highlight.of_notes("differences", notes)
    items = [
        MenuItem(f"{each.container}  {_words(each)}", each, detail=f"{sentence(_words(each))}.")
        for each in found
    ]
    title = f"{counted(len(found), 'difference')} in {name}. Choose one to go there"
    if chosen := await Menu(title, items, search=True).ask():
        _go_to(page, chosen)


def _go_to(page: ShipPage, difference: differences.Difference) -> None:
    if difference.before and difference.before.location and difference.origin:
        page.show_container(difference.container)
        return
    with suppress(InputError):  # The other plan may use a slot that is not known here.
        page.go(page.workspace.spot(difference.target))
    page.say(f"{difference.container}: {_words(difference)}.")


def _words(difference: differences.Difference) -> str:
    """What the other plan has."""
    if difference.before is None:
        return f"extra, {f'in {difference.target}' if difference.target else 'without a slot'}"
    if difference.after is None:
        return "missing" + f" from {difference.origin}" * bool(difference.origin)
    return "moved from " * bool(difference.moved and difference.target) + difference.words
