"""The jobs that report what has changed: a container, a file of them, a plug, or a call."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

from engines.errors import InputError
from stowtui.configurator import Command, Outcome, commands
from stowtui.formats.lists.updates import BareList, read_updates
from stowtui.ui.dialogs.cargo_questions import CargoQuestions, port_completions, port_named
from stowtui.ui.dialogs.dialog import confirm
from stowtui.ui.dialogs.menu import Menu
from stowtui.ui.dialogs.prompt import Prompt, ask_file
from stowtui.ui.jobs.picking import ask_call, ask_container, ask_plug
from stowtui.ui.jobs.repairing import disrupt

if TYPE_CHECKING:
    from stowtui.ui.ship.page import ShipPage


async def edit(page: ShipPage) -> None:
    if name := await ask_container("Correct", page.ship, page.occupant):
        page.show_container(name)
        items = CargoQuestions(page.ship.ports, page.try_out).corrections(page.ship.find(name)[0])
        choice = await Menu("What has changed?", items).ask()
        if command := choice if choice is None or isinstance(choice, Command) else await choice():
            await disrupt(page, command)


async def update(page: ShipPage) -> None:
    async def read(path: Path) -> Outcome:
        try:
            await page.change(lambda: read_updates(path), "Reading")
        except BareList:
            text = f"{path.name} has container numbers, and no column such as Weight, VGM or Cancelled."
            if not await confirm("Cancel them all?", text, "cancel these containers", "choose another file"):
                raise InputError("nothing has changed: give another file") from None
            return await page.try_out(commands.Update(path, "cancel"), strict=True)
        return await page.try_out(commands.Update(path), strict=True)

    advice = "A .csv, .xlsx or text file: container numbers with weights, or just the numbers to cancel."
    if outcome := await ask_file("Apply", advice, read):
        await disrupt(page, outcome)


async def unplug(page: ShipPage) -> None:
    if spot := await ask_plug(page.ship, page.spot):
        page.go(spot)
        await disrupt(page, commands.Unplug(page.workspace.position(spot)))


async def skip(page: ShipPage) -> None:
    if not (port := await ask_call("Skip which port?", page.ship)):
        return
    call = page.ship.ports.index(port)
    others = [*page.ship.ports[call + 1 :], *reversed(page.ship.ports[:call])]

    async def read(text: str) -> Outcome:
        return await page.try_out(commands.Divert(port, port_named(others, text)), strict=True)

    advice = "Another call, or a new port, which takes its place in the rotation."
    proposal = others[0] if others else ""
    prompt = Prompt[Outcome](
        f"Cargo for {port} goes to", read, advice, proposal, lambda text: port_completions(others, text)
    )
    if outcome := await prompt.ask():
        await disrupt(page, outcome)
