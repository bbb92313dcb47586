"""The jobs that set a ship up as it arrives: its profile, its calls, its cargo on board and its breaches."""

from __future__ import annotations

from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING

from engines.problem.words import counted, some
from stowtui.configurator import Outcome, commands
from stowtui.configurator.ship.edits import breach_count
from stowtui.ui.dialogs.cargo_questions import port_completions, port_named
from stowtui.ui.dialogs.dialog import Dialog
from stowtui.ui.dialogs.prompt import Prompt, ask_files
from stowtui.ui.jobs.picking import cargo_of
from stowtui.ui.jobs.repairing import faults_of, places_of
from stowtui.ui.key_words import job_keys
from stowtui.ui.ship.captions import breach_text
from stowtui.ui.wording import sentence

if TYPE_CHECKING:
    from stowtui.ui.ship.page import ShipPage

_PORTS_COUNTED = 5


async def load_profile(page: ShipPage) -> None:
    workspace, known = page.workspace, page.workspace.document.warnings

    async def load(paths: list[Path]) -> list[Path]:
        await page.change(lambda: workspace.load_vessel(paths), "Loading")
        return paths

    advice = "STAF or OpenVesselDefinition, or earlier BAPLIEs of this ship; * stands for several."
    if paths := await ask_files(
        "Profile", advice + " Edits stay, but cannot be undone." * workspace.can_undo, load
    ):
        warnings = sum(text not in known for text in workspace.document.warnings)
        names = some([path.name for path in paths], 2)
        done = f"Loaded {names}: {counted(len(page.ship.locations), 'location')}"
        await _conclude(
            page, done + f", {counted(warnings, 'warning')} ({page.key_for('notes')})" * bool(warnings)
        )


async def set_rotation(page: ShipPage) -> None:
    before = page.workspace.document
    await page.action_rotation()
    if page.workspace.document is not before:
        await _conclude(page, "The rotation is set")


async def mark_on_board(page: ShipPage) -> None:
    counts = Counter(c.load_port.upper() for c, spot in cargo_of(page.ship) if spot and c.load_port)
    if not counts:
        text = f"The file gives no container's port of loading: {page.key_for('lock')} locks one in its bay."
        page.say(text, alarming=True)
        return
    here = page.workspace.document.this_port
    ports = list(dict.fromkeys(filter(None, (here, *counts, *page.ship.ports))))

    async def read(text: str) -> Outcome:
        return await page.try_out(commands.At(port_named(ports, text)), strict=True)

    loaded = some([f"{port} {count:,}" for port, count in counts.most_common()], _PORTS_COUNTED)
    advice = f"What was loaded at any other port is locked. Loaded at: {loaded}."
    prompt = Prompt[Outcome]("The ship is at", read, advice, here, lambda text: port_completions(ports, text))
    if outcome := await prompt.ask():
        await page.recount(await page.apply(outcome))


async def tolerate(page: ShipPage) -> None:
    if not (faults := await faults_of(page)):
        page.say("There is no breach to tolerate.")
        return
    lines = (f"- {': '.join((*finding.locations[:1], breach_text(finding)))}" for finding in faults)
    text = "\n".join(("They stay listed, and hinder no other work. Nothing may add to them.", "", *lines))
    answers = {"enter": "tolerate", "esc": "leave them"}
    if await Dialog(
        f"Tolerate {breach_count(len(faults))}?", text, answers, {"y": "enter", "n": "esc"}
    ).ask():
        await page.recount(await page.apply(commands.Tolerate()))


async def _conclude(page: ShipPage, done: str) -> None:
    """Says what the plan is now like, and what can be done about it."""
    faults, keymap = await faults_of(page), page.app.keymap
    if not faults:
        page.say(f"{sentence(done)}. No rule is broken.")
        return
    keys = f"{keymap.label('breaches')} lists, {keymap.label('repair')} repairs"
    keys += f", {job_keys('tolerate', keymap)} tolerates"
    page.say(f"{sentence(done)}.\n{breach_count(len(faults))} in {some(places_of(faults), 2)}: {keys}.")
