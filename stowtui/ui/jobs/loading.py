"""The jobs that give containers slots: a swap, a late container, and a load list."""

from __future__ import annotations

from typing import TYPE_CHECKING

from engines.problem.words import counted
from stowtui.configurator import commands
from stowtui.configurator.ship.lookup import unknown_cells
from stowtui.ui.dialogs.cargo_questions import CargoQuestions
from stowtui.ui.dialogs.dialog import confirm
from stowtui.ui.dialogs.prompt import ask_file
from stowtui.ui.jobs.picking import ask_container
from stowtui.ui.jobs.repairing import faults_of, repair_except
from stowtui.ui.wording import unlock_warning

if TYPE_CHECKING:
    from stowtui.ui.ship.page import ShipPage


async def swap(page: ShipPage) -> None:
    first = await ask_container("Swap", page.ship, page.occupant)
    second = first and await ask_container(f"Swap {first} with", page.ship, None, but=first)
    if first and second and await _is_loose(page, first) and await _is_loose(page, second):
        page.say("")
        if await page.propose(commands.Swap(first, second)):
            page.show_container(first)


async def add(page: ShipPage) -> None:
    if command := await CargoQuestions(page.ship.ports, page.try_out).ask_new():
        await take_on(page, command)


async def take_on(page: ShipPage, command: commands.Add) -> None:
    """Adds the container, and proposes its best slot."""
    await page.recount(outcome := await page.apply(command), typed=True)
    if not outcome.ok:
        return
    name, label = page.workspace.find(command.name), page.key_for
    page.say("")
    await page.carry(name)
    carry = page.lookout.carry
    if carry and carry.best:
        page.say(f"The best of {counted(len(carry.best), 'free slot')}; {label('cancel')} shows the others.")
        if not await page.propose(commands.Place(name, page.workspace.position(carry.best[0]))):
            page.say(page.message * page.alarming, alarming=page.alarming)  # It stays added, and in hand.
        return
    page.lookout.carry = None
    if advice := unknown_cells(page.workspace.document):
        await page.report(f"{name} is added, and has no free slot{advice}.", alarming=True)
    else:
        page.say(f"{name} has no free slot: others must move.")
        await _propose_slots(page, repair_except(await faults_of(page)))


async def load_list(page: ShipPage) -> None:
    advice = "A spreadsheet, a COPRAR, a MOVINS or a BAPLIE, with the cargo to load."
    outcome = await ask_file("Load list", advice, lambda path: page.try_out(commands.Load(path), strict=True))
    if outcome and (outcome := await page.apply(outcome)).ok:
        await page.recount(outcome)
        if page.ship.unplaced:
            await _propose_slots(page, commands.Fill())


async def _propose_slots(page: ShipPage, command: commands.Command) -> None:
    if not await page.propose(command) and not page.alarming:
        page.say(f"The cargo is added and has no slot yet; {page.key_for('undo')} takes it back.")


async def _is_loose(page: ShipPage, name: str) -> bool:
    """Offers to unlock it."""
    container, home = page.ship.find(name)
    if home is None or name not in home.problem.locked or home.closed:
        return True
    text = unlock_warning(container) if container.special else f"{name} is locked."
    unlock = await confirm("Unlock?", text, "unlock", "keep it locked")
    return unlock and (await page.apply(commands.Unlock(name))).ok
