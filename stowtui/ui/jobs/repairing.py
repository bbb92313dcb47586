"""A change to the cargo or the ship, and the repair of what it breaks."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING

from engines.problem.words import some
from engines.ship import Finding
from stowtui.configurator import Command, Outcome, commands
from stowtui.configurator.ship.edits import breach_count
from stowtui.ui.wording import sentence

if TYPE_CHECKING:
    from stowtui.ui.ship.page import ShipPage


async def disrupt(page: ShipPage, step: Command | Outcome) -> None:
    """Takes the step, and proposes a repair. Locations that it makes no worse are left as they are."""
    before, waiting = set(await faults_of(page)), len(page.ship.unplaced)
    outcome = await page.apply(step)
    if not outcome.ok:
        await page.explain(outcome)
        return
    await page.recount(outcome, typed=isinstance(step, Command))
    done, label = sentence(outcome.message.partition("; ")[0]), page.key_for
    new = [finding for finding in await faults_of(page) if finding not in before]
    if not new and len(page.ship.unplaced) <= waiting:
        page.say(f"{done}. No breach comes of it.")
        return
    harm = f"{breach_count(len(new))} in {some(places_of(new), 2, 'and')}" if new else "cargo without a slot"
    page.say(f"{done}.\nIt leaves {harm}: {label('choose')} accepts this repair.")
    if not await page.propose(repair_except(before, new)):
        cause = f"\n{page.message}" * page.alarming
        text = f"{done}. Not repaired; {label('undo')} takes it back.{cause}"
        await page.report(text, alarming=page.alarming)


async def faults_of(page: ShipPage) -> list[Finding]:
    survey = await page.lookout.checked()
    return survey.findings[: survey.faults]


def places_of(findings: Iterable[Finding]) -> list[str]:
    return list(dict.fromkeys(name for finding in findings for name in finding.locations))


def repair_except(old: Iterable[Finding], new: Iterable[Finding] = ()) -> commands.Repair:
    left = sorted({*places_of(old)} - {*places_of(new)})
    return commands.Repair("except", ",".join(left)) if left else commands.Repair()
