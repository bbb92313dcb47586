"""Making and taking back choices, and asking why."""

from __future__ import annotations

from engines.correction import Reach
from stowtui.configurator import Outcome, Verdict, commands
from stowtui.ui.stowing.correcting import pick_up, show_explanation
from stowtui.ui.stowing.station import Station


async def choose(station: Station) -> None:
    if station.in_list:
        await _choose_row(station)
    elif station.hand:
        await _place(station, station.hand)
    elif station.occupant in station.state.placed:
        pick_up(station)
    elif station.occupant:
        await _place(station, station.occupant)
    elif station.cargo.to_place:
        station.steer("switch_pane")


async def remove(station: Station) -> None:
    name, here = station.occupant, station.here
    if name in station.scene.forced:
        station.say(f"{name} is forced, not placed: {station.desk.keymap.label('why')} says by what.")
    elif name:
        station.go(here)
        await station.apply(commands.Remove(name), lambda: station.take(name))
    elif here in station.state.kept_empty:
        await station.apply(commands.Release(here))
    else:
        station.say("There is no container here.")


async def keep_empty(station: Station) -> None:
    here = station.here
    station.go(here)
    await station.apply(commands.Release(here) if here in station.state.kept_empty else commands.Empty(here))


async def apply_and_show(station: Station, command: commands.Command) -> Outcome:
    """For a command not aimed with the cursor. If one container came or went, the cursor shows where."""
    before = station.state.placed

    def show_difference() -> None:
        differences = before.items() ^ station.state.placed.items()
        if len(differences) == 1:
            ((name, slot),) = differences
            station.go(slot)
            if name in station.state.unplaced:
                station.take(name)

    return await station.apply(command, show_difference)


async def why(station: Station) -> None:
    state, name, moving = station.state, station.occupant, station.analyst.moving
    if moving:
        await _why_not_move(station, moving)
        return
    if state.feasible is False:
        question = commands.Why()
    elif name in station.scene.forced:
        question = commands.Why(name)
    elif station.hand:
        question = commands.Why(station.hand, station.target)
    else:
        question = commands.Why(name) if name else commands.Why("empty", station.here)
    await show_explanation(station, await station.apply(question))


async def _why_not_move(station: Station, name: str) -> None:
    """For a slot out of reach, the cause; for one in reach, why the others cannot all stay."""
    slot, configurator = station.target, station.analyst.configurator
    outcome: Outcome | None = None
    if station.analyst.reach.get(slot, Reach.UNDECIDED) in (Reach.UNREACHABLE, Reach.UNDECIDED):
        move = commands.Move(name, slot)
        outcome = await station.analyst.call(
            lambda budget: configurator.preview(move, budget), "Looking for the cause"
        )
    if outcome is None or outcome.ok:
        outcome = await station.apply(commands.Why(name, slot))
    await show_explanation(station, outcome)


async def _choose_row(station: Station) -> None:
    station.select_row(station.cargo.selected)
    station.in_list = False
    name = station.hand
    if name and station.cargo.rows and station.cargo.rows[station.cargo.selected].to_place:
        await station.analyst.until(
            lambda: station.state.verdict(name, station.target) is not Verdict.UNDECIDED, 1
        )
        if station.state.verdict(name, station.target) in (Verdict.INVALID, Verdict.NOT_OFFERED):
            station.take(name, guide=True)


async def _place(station: Station, name: str) -> None:
    slot = station.target if station.hand else station.here
    outcome = await station.apply(commands.Place(name, slot), lambda: station.take(station.hand, guide=True))
    if not outcome.ok:
        await station.report(station.message, alarming=station.alarming)
