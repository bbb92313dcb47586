"""Moving, swapping, repairing and lifting."""

from __future__ import annotations

from engines.correction import Reach
from engines.problem.naming import stack_label
from stowtui.configurator import Command, Outcome, commands
from stowtui.printout.grid import port_letter
from stowtui.ui.stowing.station import Station
from stowtui.ui.views.dialog import Dialog
from stowtui.ui.views.menu import Entry, Menu
from stowtui.ui.wording import sentence

_REACH_SECONDS = 1.0


def pick_up(station: Station) -> None:
    name, problem = station.occupant, station.state.problem
    if name is None or name not in station.state.placed:
        station.say("Put the cursor on a placed container to move it.")
    elif name in problem.locked:
        reason = f" ({problem.by_id[name].special})" * bool(problem.by_id[name].special)
        station.say(
            f"{name} is locked{reason}: {station.desk.keymap.label('lock')} unlocks it.", alarming=True
        )
    else:
        station.start_moving(name)


def put_back(station: Station) -> None:
    if station.preview:
        station.preview = None
    else:
        station.analyst.move(None)
    station.say("Cancelled: nothing has changed.")


async def drop(station: Station) -> None:
    analyst, slot = station.analyst, station.target
    name = analyst.moving
    assert name is not None
    if slot == station.state.placed[name]:
        put_back(station)
    elif await analyst.until(lambda: slot in analyst.reach, _REACH_SECONDS):
        other = station.scene.occupants.get(slot)
        swaps = other is not None and analyst.reach.get(slot) is Reach.SWAP
        await propose(station, commands.Swap(name, other) if other and swaps else commands.Move(name, slot))


async def swap(station: Station) -> None:
    name, other = station.analyst.moving, station.occupant
    if name is None:
        pick_up(station)
        if station.analyst.moving:
            station.say(f"Go to the other container and press {station.desk.keymap.label('swap')} again.")
    elif other is None:
        station.say("There is no container here to swap with.")
    else:
        await propose(station, commands.Swap(name, other))


async def propose(station: Station, command: Command) -> None:
    configurator = station.analyst.configurator
    outcome = await station.analyst.call(
        lambda budget: configurator.preview(command, budget), "Looking for the fewest moves"
    )
    if not outcome.ok:
        await show_explanation(station, outcome)
    elif outcome.moves:
        station.preview, station.preview_top, station.in_list = outcome, 0, False
    else:
        station.tell(outcome)


async def accept(station: Station) -> None:
    outcome, station.preview = station.preview, None
    assert outcome is not None
    station.analyst.moving = None
    await station.apply(outcome)


async def show_explanation(station: Station, outcome: Outcome) -> None:
    station.tell(outcome)
    details = outcome.explanation.details if outcome.explanation else ()
    if details:
        points = (f"- {sentence(detail)}" for detail in details)
        await Dialog(station.desk, "Why", "\n".join((station.message, "", *points))).run(
            ("step", "step_back")
        )
    else:
        await station.report(station.message, alarming=station.alarming)


async def lift(station: Station) -> None:
    state, stack = station.state, station.here.stack
    problem = state.problem
    ports = sorted({problem.by_id[name].port for name in state.placed if name not in problem.locked})
    entries = [
        Entry(sentence(stack_label(problem, stack)), commands.Lift("stack", stack + 1), "s"),
        *(
            Entry(
                f"All for {problem.ports[port]}",
                commands.Lift("port", problem.ports[port]),
                port_letter(port),
            )
            for port in ports
        ),
        Entry("Everything", commands.Lift("all"), "e"),
    ]
    if command := await Menu(station.desk, "Lift the unlocked containers of", entries).run():
        await station.apply(command, station.take_first)


async def list_breaches(station: Station) -> None:
    breaches = sorted(station.state.breaches, key=lambda breach: breach.tolerated)
    if not breaches:
        station.say("No placed container breaks a rule.")
        return
    entries = [
        Entry("Tolerated: " * b.tolerated + sentence(b.message), b.slots, detail=sentence(b.message))
        for b in breaches
    ]
    if slots := await Menu(station.desk, "Breaches: choose one to go there", entries).run():
        station.in_list = False
        station.go(slots[0])
